"""How sure is a sample? Estimates with their intervals, for claims, sweeps and figures alike."""
