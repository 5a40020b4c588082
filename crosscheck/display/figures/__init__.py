"""Draws data with matplotlib. Nothing here decides anything."""
