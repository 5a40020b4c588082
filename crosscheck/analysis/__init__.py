"""One system, as both witnesses see it."""
