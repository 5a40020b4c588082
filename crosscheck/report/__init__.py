"""Which claims are there, and what became of them? Finds claims, checks them, and writes the report."""
