"""Answers about all orbits at once, each with a certificate that is checked exactly."""

from theory.coexistence.certificate import Certificate
from theory.coexistence.global_stability import certify_global_stability
from theory.coexistence.invasion_graph import Graph, graph_of_invasions
from theory.coexistence.permanence import certify_permanence, certify_persistence

__all__ = [
    "Certificate",
    "Graph",
    "certify_global_stability",
    "certify_permanence",
    "certify_persistence",
    "graph_of_invasions",
]
