"""Claims about invader-driven replicators."""

SOURCE = "Garcia-Romero, “Exploring the principles of coexistence in invader-driven replicator dynamics”"
