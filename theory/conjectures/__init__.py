"""Statements about a family of systems: their atoms, a decision by z3, and the exact test of one system."""

from theory.conjectures.atoms import (
    ESS,
    Atom,
    Feasible,
    Invades,
    Permanent,
    Stable,
    Uninvadable,
    every_support,
    some_support,
)
from theory.conjectures.conjecture import Conjecture, Model, Point
from theory.conjectures.expressions import possible_signs
from theory.conjectures.families import family
from theory.conjectures.instance import Instance
from theory.conjectures.prover import Finding, search
from theory.conjectures.shrinking import shrunk

__all__ = [
    "ESS",
    "Atom",
    "Conjecture",
    "Feasible",
    "Finding",
    "Instance",
    "Invades",
    "Model",
    "Permanent",
    "Point",
    "Stable",
    "Uninvadable",
    "every_support",
    "family",
    "possible_signs",
    "search",
    "shrunk",
    "some_support",
]
