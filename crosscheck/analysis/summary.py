"""An analysis as sections of text and tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from crosscheck.analysis.answer import answer
from crosscheck.analysis.findings import Findings
from crosscheck.analysis.model import NamedModel
from crosscheck.display.numbers import to_float
from crosscheck.display.sections import Section
from crosscheck.display.text import variable
from theory import Certificate, Equilibrium, Stability
from theory.equilibria import Part

_MOST_ROWS = 8
_MOST_PARTS = _MOST_RANGES = 3
_MOST_SPECIES_ROWS = 30
_LARGEST_EXACT = 10_000
_STATE_NAMES = "ABCDEF"
_WHOLE_LISTS = {"stable": "It holds every stable equilibrium (proved).", "ess": "It holds every ESS (proved)."}


def summary(findings: Findings) -> list[Section]:
    return [
        Section("", answer(findings)),
        _lasting_states(findings),
        *([_simulations(findings)] if findings.attractors else []),
        *_ranges(findings),
        Section("All orbits", list(_global_answers(findings))),
        Section("Cross-check", list(_cross_check(findings))),
    ]


def equation(on_simplex: bool) -> str:
    return "x_i' = x_i ((A x)_i - x.A x)" if on_simplex else "x_i' = x_i (r_i + (A x)_i)"


def equilibrium_table(model: NamedModel, records: Sequence[Equilibrium], most: int) -> Section:
    rows = [[_label(record), _place(model, record), _reason(record)] for record in records[:most]]
    return Section(
        "", header=["Stability", "State", "Why"], rows=rows, footnote=_more(len(records) - most, "equilibria")
    )


def _lasting_states(findings: Findings) -> Section:
    """A line about each, and a table with a column for each."""
    records = [record for label in ("stable", "neutral", "undetermined") for record in findings.labelled(label)]
    if not records:
        return Section("Stable states", ["Every equilibrium is unstable." if findings.complete else "None was found."])
    shown = dict(zip(_STATE_NAMES, records, strict=False))
    present = sorted({i for record in shown.values() for i in record.support})
    columns = [_numbers([record.point[i] for i in present[:_MOST_SPECIES_ROWS]]) for record in shown.values()]
    return Section(
        "Stable states" if records[-1].stability is Stability.STABLE else "States that are, or may be, stable",
        [f"{name} is {_label(r)}: {_reason(r)}.{_extent(findings.model, r)}" for name, r in shown.items()],
        ["Species", *shown],
        [[findings.species[i], *values] for i, *values in zip(present, *columns, strict=False)],
        _more(len(records) - len(shown), "such states") or _more(len(present) - _MOST_SPECIES_ROWS, "species"),
    )


def _more(count: int, things: str) -> str:
    return f"There are {count:,} more {things}; --json gives them all." if count > 0 else ""


def _extent(model: NamedModel, record: Equilibrium) -> str:
    if record.dimension:
        shown = record.parts[-_MOST_PARTS:]  # the part that is not unstable comes last
        parts = (f" It is {part.stability} inside the part {_hull(model, part)}." for part in shown)
        return f" Its column is one point of {_place(model, record)}.{''.join(parts)}"
    return "" if record.support else " It has no species."


def _label(record: Equilibrium) -> str:
    label = " and ".join(dict.fromkeys(f"partly {part.stability}" for part in record.parts)) or record.stability
    if record.ess is None or not record.uninvadable:
        return label
    whole = record.uninvadable_corners == record.corners
    return f"{label}, {'ESS' if record.ess else 'Nash, not ESS' if whole else 'partly Nash, not ESS'}"


def _place(model: NamedModel, record: Equilibrium) -> str:
    if not record.dimension:
        return _state(model, record.point)
    return f"a continuum of dimension {record.dimension}, {_hull(model, record)}"


def _hull(model: NamedModel, piece: Equilibrium | Part) -> str:
    corners = " and ".join(f"({_state(model, corner)})" for corner in piece.corners[:4])
    more = f" and {len(piece.corners) - 4} more" if len(piece.corners) > 4 else ""
    return f"with the corners {corners}{more}{' and no bound' if piece.directions else ''}"


def _reason(record: Equilibrium) -> str:
    return "; elsewhere, ".join(dict.fromkeys(part.reason for part in record.parts)) or record.reason


def _state(model: NamedModel, state: Sequence[Any]) -> str:
    present = [i for i, value in enumerate(state) if value][:_MOST_SPECIES_ROWS]
    names = (variable(model.species[i]) for i in present)
    return ", ".join(map("{} = {}".format, names, _numbers([state[i] for i in present]))) or "no species"


def _numbers(values: Sequence[Any]) -> list[str]:
    """Exact, if all of them are short."""
    if all(max(value.numerator, value.denominator) < _LARGEST_EXACT for value in values):
        return [str(value) for value in values]
    return [f"{to_float(value):.6g}" for value in values]


def _simulations(findings: Findings) -> Section:
    rows = [
        [
            f"{a.share.value:.0%}",
            "{:.0%} to {:.0%}".format(*a.share.interval),
            f"chaos, Lyapunov exponent {a.lyapunov_exponent:.3g}" if a.kind == "chaos" else a.kind,
            findings.model.names(a.support or a.culprits) if a.support or a.culprits or a.kind == "equilibrium" else "",
        ]
        for a in findings.attractors
    ]
    title = f"Fates of {findings.attractors[0].share.samples} random starts (seed {findings.seed})"
    more = f"--json gives {len(rows) - _MOST_ROWS} more rows." if len(rows) > _MOST_ROWS else ""
    more += " Starts that had not settled may add to any share, or have another fate." if findings.unsettled else ""
    more += (
        "" if findings.model.on_simplex else " Starts are log-uniform, from 0.001 to 10 times each species' own scale."
    )
    return Section(
        title, header=["Share", "95% interval", "Fate", "Species"], rows=rows[:_MOST_ROWS], footnote=more.strip()
    )


def _ranges(findings: Findings) -> Iterator[Section]:
    for attractor in findings.attractors[:_MOST_RANGES]:
        if attractor.ranges is not None:
            shown = attractor.support[:_MOST_SPECIES_ROWS]
            rows = [[findings.species[i], *(f"{value:.3g}" for value in attractor.ranges[i])] for i in shown]
            orbit = "chaotic orbit" if attractor.kind == "chaos" else "cycle"
            period = f", with a period of {attractor.period:.4g}" if attractor.period else ""
            note = "Other starts swing by other amounts." if attractor.varies else ""
            yield Section(f"One simulated {orbit}{period}", [], ["Species", "Least", "Greatest"], rows, note)


def _global_answers(findings: Findings) -> Iterator[str]:
    yield _ruling("Permanent", findings.permanence)
    if findings.persistence.holds and not findings.permanent:
        yield _ruling("Persistent, within bounds that depend on the start", findings.persistence)
    yield _ruling("One globally stable equilibrium", findings.global_stability)
    if findings.almost_global_stability.holds and not findings.global_stability.holds:
        yield _ruling("One that attracts almost every start", findings.almost_global_stability)
    if findings.resistance is not None:
        yield f"Resistance Q* = {findings.resistance:.6g}: the survivors are the species with a higher trait."
    if domain := findings.feasibility_domain:
        low, high = domain.interval
        share = f"{domain.value:.3g}" if low else f"under {high:.3g}"
        yield (
            f"Feasibility domain: {share} of all growth directions give every species a positive "
            f"equilibrium (95% interval {low:.3g} to {high:.3g})."
        )


def _ruling(question: str, certificate: Certificate) -> str:
    if certificate.holds is None:
        return f"{question}: undecided; {certificate.reason}."
    return f"{question}: {'yes' if certificate.holds else 'no'} ({certificate.method}); {certificate.reason}."


def _cross_check(findings: Findings) -> Iterator[str]:
    records, total = findings.equilibria, len(findings.equilibria)
    counts = Counter("labelled in parts" if record.parts else record.stability for record in records)
    labels = ", ".join(f"{counts[label]} {label}" for label in (*Stability, "labelled in parts") if counts[label])
    continua = sum(record.dimension > 0 for record in records)
    found = f"{total} equilibri{'um' if total == 1 else 'a'}" + (f" (continua: {continua})" if continua else "")
    yield f"Equation: {equation(findings.model.on_simplex)}, where A_ij is the effect of j on i."
    if findings.complete:
        yield f"Exact theory finds {found}: {labels}. The list is complete."
    else:
        yield f"Exact theory certifies {found}{': ' * bool(total)}{labels}. The list is not complete."
        yield from (_WHOLE_LISTS[kind] for kind in findings.complete_lists)
    yield from (f"Limit reached: {limit}." for limit in findings.limits)
    if not findings.agreement:
        yield f"The witnesses disagree in {len(findings.disagreements)} places."
    elif findings.compared:
        which = "every one" if findings.compared == total else f"the {findings.compared} that both computed"
        yield f"Both witnesses agree on {which}."
        if beyond := findings.compared - findings.labels_confirmed:
            yield f"At {beyond} of them floating point does not decide stability, so the label is theory's alone."
