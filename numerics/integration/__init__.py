"""Orbits of both models in the logarithms of abundance: explicit where that is cheaper, and implicit where stiff."""
