"""Conditions on the signs of polynomials, written in terms of their irreducible factors."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from theory.conjectures.formulas import FALSE, TRUE, Formula, all_of, any_of, applied, names_in, negated
from theory.conjectures.polynomials import Polynomial, Ring


class _Product(NamedTuple):
    sign: int
    powers: tuple[tuple[str, int], ...] = ()
    """The factors whose sign is not fixed."""


class Signs:
    """Names what formulas refer to: variables x, factors f, unknowns u, multiples t, and truth values p."""

    def __init__(self, ring: Ring, fixed: Sequence[int]) -> None:
        """`fixed` has the sign of each variable, or 0 where that is not known."""
        self.ring, self._fixed = ring, fixed
        self._factors: dict[str, Polynomial] = {}
        self._multiples: dict[str, tuple[str, Polynomial]] = {}
        self._names: dict[tuple[str, object], str] = {}
        self._factored: dict[str, _Product] = {}

    def positive(self, *factors: Polynomial) -> Formula:
        return self.among({1}, *factors)

    def all_positive(self, polynomials: Iterable[Polynomial]) -> Formula:
        return all_of(map(self.positive, polynomials))

    def among(self, signs: Collection[int], *factors: Polynomial) -> Formula:
        """The product of the factors has one of these signs."""
        if len(signs) > 1:
            return negated(any_of(self.among({other}, *factors) for other in (-1, 0, 1) if other not in signs))
        sign, powers = 1, dict[str, int]()
        for product in map(self._product_of, factors):
            sign *= product.sign
            powers |= {name: powers.get(name, 0) + power for name, power in product.powers}
        vanishes = any_of(f"(= {name} 0.0)" for name in powers) if sign else TRUE
        if 0 in signs:
            return vanishes
        odd = [name for name, power in powers.items() if power % 2]
        if len(odd) == len(powers) == 1 and sign:
            return f"({'>' if sign in signs else '<'} {odd[0]} 0.0)"
        flipped = applied("xor", [f"(< {name} 0.0)" for name in odd]) if odd else FALSE
        return all_of([negated(vanishes), negated(flipped) if sign in signs else flipped])

    def name(self, letter: str, key: object) -> str:
        return self._names.setdefault((letter, key), f"{letter}{len(self._names)}")

    def multiple(self, unknown: str, polynomial: Polynomial) -> str:
        name = self.name("t", (unknown, str(polynomial)))
        self._multiples[name] = unknown, polynomial
        return name

    def factors_in(self, formula: Formula) -> dict[str, Polynomial]:
        return {name: self._factors[name] for name in names_in(formula) if name in self._factors}

    def multiples_in(self, formula: Formula) -> dict[str, tuple[str, Polynomial]]:
        return {name: self._multiples[name] for name in names_in(formula) if name in self._multiples}

    def _product_of(self, polynomial: Polynomial) -> _Product:
        if (key := str(polynomial)) not in self._factored:
            (sign, parts), powers = self.ring.factors(polynomial), []
            for factor, power in parts:
                if fixed := self._fixed_sign(factor):
                    sign *= fixed**power
                else:
                    self._factors[name := self.name("f", str(factor))] = factor
                    powers.append((name, power))
            self._factored[key] = _Product(sign, tuple(powers))
        return self._factored[key]

    def _fixed_sign(self, polynomial: Polynomial) -> int:
        """Where all its terms have one known sign, or are squares of that sign beside one that is known."""
        seen, strict = set(), False
        for powers, coefficient in polynomial.terms():
            sign, vanishes = 1 if coefficient > 0 else -1, False
            for fixed, power in zip(self._fixed, powers, strict=False):
                sign *= fixed if power % 2 else 1
                vanishes |= power > 0 and not fixed
            seen.add(sign)
            strict |= not vanishes
            if not sign or len(seen) > 1:
                return 0
        return seen.pop() * strict
