"""Orbits of both models, by one adaptive Runge-Kutta method in the logarithms of abundance."""
