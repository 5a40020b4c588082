"""Random systems with random starts, and what can be observed of them."""
