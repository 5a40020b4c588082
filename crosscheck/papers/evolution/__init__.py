"""Claims about ecosystems that evolve by speciation and extinction."""

SOURCE = "Kärenlampi, “Symmetry of interactions rules in incompletely connected random replicator ecosystems”"
