"""What the hunt is sure of, the exact analysis finds too; and where it does not, there is no verdict."""

import numpy as np
import pytest
import sympy

from crosscheck import Feasible, Permanent, Stable, decide, family
from crosscheck.conjectures import judge
from crosscheck.conjectures.translation import problem_of
from numerics.conjectures import faces
from tests.theory.conjectures.test_conditions import atoms_of
from theory import LotkaVolterra
from theory.conjectures import Conjecture, Finding, Instance, criteria

SYSTEMS = 24
a, b = sympy.symbols("a b", positive=True)
RING = LotkaVolterra.competitive([[1, a, b], [b, 1, a], [a, b, 1]])


@pytest.mark.parametrize(("kind", "species"), [("game", 3), ("game", 4), ("zero-sum game", 3), ("lotka-volterra", 3)])
def test_no_margin_has_the_wrong_sign_at_or_beside_a_tie(kind, species):
    model, generator = family(kind, species), np.random.default_rng(0)
    conjecture = Conjecture.of(model, Feasible(0), None)
    shape = (SYSTEMS, len(conjecture.symbols))
    nudges = generator.normal(size=shape) * generator.choice([0, 1e-16, 1e-13, 1e-10, 1e-5, 1], (SYSTEMS, 1))
    scales = 10.0 ** (generator.choice([0, 0, 0, 6], (SYSTEMS, 1)) * generator.integers(-2, 3, shape))
    points = (
        (generator.integers(-2, 3, shape) + nudges) * scales * 10.0 ** generator.choice([0, 0, -60, 60], (SYSTEMS, 1))
    )
    instances = [
        Instance(conjecture, dict(zip(conjecture.symbols, map(sympy.Rational, p), strict=True))) for p in points
    ]
    sure = []
    for atom in [*atoms_of(conjecture), *[Permanent()] * (species < 4)]:
        margins, _ = problem_of(Conjecture.of(model, Feasible(0), atom)).margins(points)
        sure += list(margins != 0)
        for margin, instance in zip(margins, instances, strict=True):
            assert not margin or instance.truth(atom) in (margin > 0, None), (atom, instance.model)
    assert np.mean(sure) > 0.6


def test_a_fault_in_the_numerics_is_a_loud_error(monkeypatch):
    monkeypatch.setattr(faces, "_decay", lambda jacobians: np.ones(len(jacobians.centre)))
    with pytest.raises(RuntimeError, match="the hunt is sure of what the exact analysis denies"):
        decide(RING, sympy.Equivalent(Stable(0, 1, 2), a + b < 2))


def test_a_fault_in_the_conditions_is_a_loud_error(monkeypatch):
    monkeypatch.setattr(criteria.Face, "hurwitz", lambda face: [])
    with pytest.raises(RuntimeError, match="z3 solves the conditions"):
        decide(RING, sympy.Equivalent(Stable(0, 1, 2), a + b < 2))


def test_a_proof_against_the_hunt_is_a_loud_error(monkeypatch):
    monkeypatch.setattr(judge, "search", lambda *_: Finding(impossible=True))
    monkeypatch.setattr(Instance, "truth", lambda *_: None)
    with pytest.raises(RuntimeError, match="z3 rules out any"):
        decide(RING, Stable(0, 1, 2))
