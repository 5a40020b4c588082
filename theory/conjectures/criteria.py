"""The atoms about one rest point, as conditions on signs."""

from itertools import combinations, combinations_with_replacement

from theory.conjectures.atoms import ESS, Atom, Invades, Stable, Uninvadable
from theory.conjectures.faces import Face
from theory.conjectures.formulas import FALSE, Formula, all_of, any_of, negated
from theory.conjectures.signs import Signs
from theory.system import Support


def exact_condition(atom: Atom, face: Face, signs: Signs) -> Formula:
    if isinstance(atom, Stable):
        if face.is_gradient:
            return all_of([_may_be_stable(face, signs), _definite(face, signs)])
        if (necessary := _may_be_stable(face, signs)) == FALSE:
            return FALSE
        return all_of([necessary, signs.all_positive(face.hurwitz())])
    if isinstance(atom, ESS):
        ties = (group for size in range(len(face.outsiders)) for group in combinations(face.outsiders, size + 1))
        return all_of([_may_be_ess(face, signs), negated(any_of(_spreads(face, signs, group) for group in ties))])
    if isinstance(atom, Invades):
        return all_of([feasible(face, signs), rate_among({1}, face, signs, atom.invader)])
    return uninvadable(face, signs, {-1, 0}) if isinstance(atom, Uninvadable) else feasible(face, signs)


def rough_consequence(atom: Atom, holds: bool, face: Face, signs: Signs) -> Formula | None:
    """What follows cheaply if the atom holds, or if it does not. None where the exact condition is as cheap."""
    if not (isinstance(atom, ESS) or (isinstance(atom, Stable) and len(face.residents) > 1)):
        return None
    if not holds:  # by Lyapunov's theorem, a definite form is enough for both
        return negated(all_of([uninvadable(face, signs, {-1}), _definite(face, signs)]))
    return _may_be_ess(face, signs) if isinstance(atom, ESS) else _may_be_stable(face, signs)


def feasible(face: Face, signs: Signs) -> Formula:
    return all_of(signs.positive(numerator, face.determinant) for numerator in face.numerators.values())


def rate_among(allowed: set[int], face: Face, signs: Signs, outsider: int) -> Formula:
    return signs.among(allowed, face.rate(outsider), face.determinant)


def uninvadable(face: Face, signs: Signs, allowed: set[int]) -> Formula:
    return all_of([feasible(face, signs), *(rate_among(allowed, face, signs, i) for i in face.outsiders)])


def _may_be_stable(face: Face, signs: Signs) -> Formula:
    return signs.all_positive([face.determinant, *face.numerators.values(), *(-face.rate(i) for i in face.outsiders)])


def _may_be_ess(face: Face, signs: Signs) -> Formula:
    return all_of([uninvadable(face, signs, {-1, 0}), _definite(face, signs)])


def _definite(face: Face, signs: Signs) -> Formula:
    return signs.all_positive(face.form.leading_minors(face.residents))


def _spreads(face: Face, signs: Signs, group: Support) -> Formula:
    """These outsiders all tie, and some mix of them does no worse against itself than the residents do.

    The least such group shows by its determinant and cofactors (the criterion of Cottle, Habetler and Lemke).
    """
    if (tied := all_of(rate_among({0}, face, signs, i) for i in group)) == FALSE:
        return FALSE
    members = (*face.residents, *group)
    cofactors = (face.form.cofactor(members, i, j) for i, j in combinations_with_replacement(group, 2))
    return all_of([tied, signs.among({-1, 0}, face.form.minor(members, members)), signs.all_positive(cofactors)])
