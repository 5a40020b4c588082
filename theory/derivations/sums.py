"""Sums over any number of species, so that an identity can be checked for every N at once."""

from collections.abc import Mapping
from typing import Any

import sympy


def total(term: sympy.Expr, sums: Mapping[Any, Any]) -> sympy.Expr:
    """The sum of `term` over the species, given the sum of each product of per-species symbols in it."""
    varying = set().union(*(sympy.S(product).free_symbols for product in sums))
    parts = (part.as_independent(*varying, as_Add=False) for part in sympy.Add.make_args(sympy.expand(term)))
    return sympy.Add(*(constant * sums[product] for constant, product in parts if constant != 0))
