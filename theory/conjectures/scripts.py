"""A formula as a problem for z3, in three strengths. What has no solution in a weaker form has none at all."""

import math
from collections.abc import Callable, Collection, Iterator
from itertools import combinations_with_replacement

from theory.conjectures.formulas import Formula, applied, names_in, numeral
from theory.conjectures.polynomials import Polynomial
from theory.conjectures.signs import Signs

Monomial = tuple[int, ...]
"""Its variables, each as often as its power."""

_MOST_PRODUCT_TERMS = 12_000


def by_signs(formula: Formula, signs: Signs, integers: Collection[int] = ()) -> str:
    """Each factor that is not linear is a free number."""
    linear = {name: _term(f, _product) for name, f in signs.factors_in(formula).items() if f.total_degree() == 1}
    return _script(formula, signs, integers, linear)


def by_products(formula: Formula, signs: Signs, integers: Collection[int], order: int) -> str | None:
    """Each monomial is a free number, and a product of up to `order` factors has the product of their signs.

    That is still linear, and it holds the identities among determinants. None if there are too many products.
    """
    factors = signs.factors_in(formula)
    bases = {f"x{k}": variable for k, variable in enumerate(signs.ring.generators.values())}
    bases |= {name: factor for name, factor in factors.items() if len(factor) > 1}
    monomials: dict[Monomial, str] = {}

    def named(monomial: Monomial) -> str:
        return f"x{monomial[0]}" if len(monomial) == 1 else monomials.setdefault(monomial, f"m{len(monomials)}")

    facts, terms = [], 0
    for names, product in _products(bases, order):
        facts.append(_sign_rule(_term(product, named), names))
        if (terms := terms + len(product)) > _MOST_PRODUCT_TERMS:
            return None
    definitions = {name: _term(factor, named) for name, factor in factors.items()}
    facts += [_sign_rule(name, [f"x{k}" for k in monomial]) for monomial, name in monomials.items()]
    script = _script(applied("and", [formula, *facts]), signs, integers, definitions)
    return "\n".join([*map(_declared, monomials.values()), script])


def in_full(formula: Formula, signs: Signs, integers: Collection[int]) -> str:
    definitions = {name: _term(factor, _product) for name, factor in signs.factors_in(formula).items()}
    definitions |= {name: f"(* {u} {_term(f, _product)})" for name, (u, f) in signs.multiples_in(formula).items()}
    return _script(formula, signs, integers, definitions)


def _script(formula: Formula, signs: Signs, integers: Collection[int], definitions: dict[str, str]) -> str:
    variables = [
        f"(declare-const n{k} Int) (define-fun x{k} () Real (to_real n{k}))" if k in integers else _declared(f"x{k}")
        for k in range(len(signs.ring.variables))
    ]
    free = [_declared(name) for name in names_in(formula) if name not in definitions]
    defined = [f"(define-fun {name} () Real {term})" for name, term in definitions.items()]
    return "\n".join([*variables, *free, *defined, f"(assert {formula})"])


def _products(bases: dict[str, Polynomial], order: int) -> Iterator[tuple[list[str], Polynomial]]:
    """Those whose degree is at most one more than that of any factor."""
    degrees = {name: int(base.total_degree()) for name, base in bases.items()}
    most = max(degrees.values(), default=0) + 1
    for size in range(2, order + 1):
        for names in combinations_with_replacement([name for name in bases if degrees[name] <= most - size + 1], size):
            if sum(map(degrees.__getitem__, names)) <= most and names[-1][0] != "x":
                yield list(names), math.prod(map(bases.__getitem__, names))


def _sign_rule(product: str, factors: list[str]) -> Formula:
    vanishes = applied("or", [f"(= {factor} 0.0)" for factor in factors])
    flipped = applied("xor", [f"(< {factor} 0.0)" for factor in factors])
    return f"(let ((v {product})) (ite {vanishes} (= v 0.0) (ite {flipped} (< v 0.0) (> v 0.0))))"


def _declared(name: str) -> str:
    return f"(declare-const {name} {'Bool' if name[0] == 'p' else 'Real'})"


def _term(polynomial: Polynomial, written: Callable[[Monomial], str]) -> str:
    terms = []
    for powers, coefficient in polynomial.terms():
        monomial = tuple(k for k, power in enumerate(powers) for _ in range(power))
        terms.append(f"(* {numeral(coefficient)} {written(monomial)})" if monomial else numeral(coefficient))
    return applied("+", terms or ["0.0"])


def _product(monomial: Monomial) -> str:
    return applied("*", [f"x{k}" for k in monomial])
