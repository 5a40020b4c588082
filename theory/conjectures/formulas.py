"""Logic as SMT-LIB text. Text is quick to build, and lets every call of z3 start from nothing."""

import re
from collections.abc import Iterable

Formula = str
TRUE, FALSE = "true", "false"


def all_of(parts: Iterable[Formula]) -> Formula:
    return _joined("and", parts, neutral=TRUE, absorbing=FALSE)


def any_of(parts: Iterable[Formula]) -> Formula:
    return _joined("or", parts, neutral=FALSE, absorbing=TRUE)


def negated(formula: Formula) -> Formula:
    return {TRUE: FALSE, FALSE: TRUE}.get(formula) or f"(not {formula})"


def implies(premise: Formula, conclusion: Formula) -> Formula:
    return any_of([negated(premise), conclusion])


def applied(operator: str, terms: list[str]) -> str:
    return terms[0] if len(terms) == 1 else f"({operator} {' '.join(terms)})"


def numeral(value: int) -> str:
    return f"{value}.0" if value >= 0 else f"(- {-value}.0)"


def names_in(formula: Formula) -> list[str]:
    """All but the variables, which are always declared."""
    return list(dict.fromkeys(re.findall(r"\b[fptu]\d+\b", formula)))


def _joined(operator: str, parts: Iterable[Formula], neutral: Formula, absorbing: Formula) -> Formula:
    kept: dict[Formula, None] = {}
    for part in parts:
        if part == absorbing:
            return absorbing
        if part != neutral:
            kept[part] = None
    return applied(operator, list(kept)) if kept else neutral
