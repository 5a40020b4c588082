"""What follows if a system is permanent, and if it is not. No condition on signs is known that says just that."""

from itertools import combinations

from theory.conjectures.criteria import feasible, rate_among, uninvadable
from theory.conjectures.faces import Face, Family
from theory.conjectures.formulas import FALSE, TRUE, Formula, all_of, any_of, applied, implies, negated
from theory.conjectures.signs import Signs


def if_permanent(family: Family, signs: Signs) -> Formula:
    """One interior rest point that is no saddle and contracts volumes, and nothing on the boundary that attracts."""
    interior, boundary = family.face(tuple(range(family.species))), _boundary(family)
    if family.species == 1:
        return signs.all_positive([interior.determinant, *interior.numerators.values()])
    origin_repels = FALSE if family.on_simplex else signs.all_positive(family.growth)
    reachable = {face: negated(origin_repels) if not face.support else TRUE for face in boundary}
    return all_of(
        [
            signs.all_positive([interior.determinant, *interior.numerators.values(), interior.contraction]),
            *(negated(uninvadable(face, signs, {-1})) for face in boundary),
            implies(_bounded(family, signs), _mix(reachable, signs, ">=")),
        ]
    )


def if_not_permanent(family: Family, signs: Signs) -> Formula:
    """Then Jansen's average Lyapunov function cannot exist."""
    return implies(_bounded(family, signs), _mix(dict.fromkeys(_boundary(family), TRUE), signs, "<="))


def _boundary(family: Family) -> list[Face]:
    sizes = range(family.on_simplex, family.species)
    return [family.face(support) for size in sizes for support in combinations(range(family.species), size)]


def _mix(faces: dict[Face, Formula], signs: Signs, relation: str) -> Formula:
    """Some mix of the rest points of these faces, each allowed under its formula, gives every species a rate ≤ or ≥ 0.

    By Ville's theorem, that is so exactly when no positive weights make the sum of the rates positive (or negative)
    at each of them. Continua need no place here: in a bounded system they are mixes of isolated rest points.
    """
    parts, used = [], []
    totals: dict[int, list[str]] = {}
    for face, allowed in faces.items():
        share = signs.name("u", (relation, face.support))  # divided by the determinant
        used.append(is_used := f"(not (= {share} 0.0))")
        parts.append(implies(is_used, all_of([allowed, feasible(face, signs)])))
        parts.append(implies(f"(> {share} 0.0)", signs.positive(face.determinant)))
        parts.append(implies(f"(< {share} 0.0)", signs.positive(-face.determinant)))
        for i in face.outsiders:
            totals.setdefault(i, []).append(term := signs.multiple(share, face.rate(i)))
            for comparison, sign in ((">", 1), ("<", -1)):  # implied, but it lets signs alone decide
                parts.append(f"(= ({comparison} {term} 0.0) {all_of([is_used, rate_among({sign}, face, signs, i)])})")
    return all_of([any_of(used), *parts, *(f"({relation} {applied('+', terms)} 0.0)" for terms in totals.values())])


def _bounded(family: Family, signs: Signs) -> Formula:
    """Enough for all orbits to end up in one bounded region: each species is limited, and no pair gains together."""
    if family.on_simplex:
        return TRUE
    a, everyone = family.matrix, range(family.species)
    limited = signs.all_positive(-a[i][i] for i in everyone)
    if family.species == 2:
        one_is_unaided = [signs.among({-1, 0}, a[0][1]), signs.among({-1, 0}, a[1][0])]
        return all_of([limited, any_of([*one_is_unaided, signs.positive(family.face((0, 1)).determinant)])])
    return all_of([limited, *(signs.among({-1, 0}, a[i][j] + a[j][i]) for i, j in combinations(everyone, 2))])
