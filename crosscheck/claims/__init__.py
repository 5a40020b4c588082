"""Claims, the evidence that they yield, and the rules that turn evidence into a verdict."""
