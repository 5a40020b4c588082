"""Figures, tables, pages and terminals. Users' text stays text in all of them."""
