"""Small systems with symbolic entries: when each equilibrium exists, and when it is stable."""
