"""Claims about replicators with random payoffs."""

SOURCE = "Bouzat and Zanette, “Survival and extinction in the replicator model: Dynamics and statistics”"
