"""Every rest point of a rational system, with its exact stability."""
