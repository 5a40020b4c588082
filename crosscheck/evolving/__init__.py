"""Runs evolving ecosystems, one or a grid, with checkpoints, tables and figures."""
