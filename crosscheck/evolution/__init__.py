"""What do evolving ecosystems do? One history or a grid, with checkpoints, tables and figures."""
