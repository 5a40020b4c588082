"""Cells of text, as every format gives them and every layout takes them: their names, places and values."""
