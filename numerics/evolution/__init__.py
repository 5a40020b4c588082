"""Kärenlampi's ecosystems, which evolve by speciation and extinction."""
