"""Draws the README's picture: `python examples/picture.py zeeman.png`."""

import sys

import numpy as np
from matplotlib.figure import Figure

import crosscheck
import numerics

game, names = numerics.Replicator([[0, 6, -4], [-3, 0, 5], [-1, 3, 0]]), ["A", "B", "C"]
figure = Figure(figsize=(12, 3.8), layout="constrained")
portrait, graph, series = figure.subplots(1, 3)
crosscheck.plot_portrait(game, portrait, species=names)
crosscheck.plot_invasion_graph(game, graph, species=names)
crosscheck.plot_time_series(game.simulate([0.1, 0.1, 0.8], np.linspace(0, 25, 300)), series, species=names)
figure.savefig(sys.argv[1], dpi=110, metadata={"Software": None})
