"""What does this system do? One model, as both witnesses see it."""
