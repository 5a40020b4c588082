"""Exact algebra that knows nothing of species: matrices, polynomials, cones and linear inequalities."""
