"""Results and checkpoints, written whole and opened again."""
