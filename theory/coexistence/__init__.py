"""Answers about all orbits at once, each with a certificate that is checked exactly."""
