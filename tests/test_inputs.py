"""Both witnesses read the same input as the same system, each with its own code."""

from functools import reduce

import numpy as np
import pandas as pd
import pytest
import sympy

import numerics
import theory

WITNESSES = pytest.mark.parametrize("witness", [theory, numerics])
CYCLE = [[0.2, 0.1, 0.3], [0.3, 0.2, 0.1], [0.1, 0.3, 0.2]]
FRAME = pd.DataFrame([[-1, -0.5], [-0.2, -1]], index=["x", "y"], columns=["x", "y"])


@WITNESSES
@pytest.mark.parametrize("wrap", [np.asarray, pd.DataFrame])
def test_single_precision_means_the_decimal_that_it_prints_as(witness, wrap):
    payoff = witness.Replicator(wrap(np.array(CYCLE, np.float32))).payoff
    assert np.array(payoff, float).tolist() == CYCLE


@WITNESSES
def test_fractions_as_text_keep_their_ties(witness):
    assert witness.LotkaVolterra(["1/3", 1], [["-1/3", "-1/3"], [-1, -1]]).equilibrium().dimension == 1


@WITNESSES
def test_labels_in_two_orders_are_refused(witness):
    assert witness.LotkaVolterra(pd.Series({"x": 1, "y": 2}), FRAME).equilibrium([1]).point[1] == 2
    with pytest.raises(ValueError, match="different orders"):
        witness.Replicator(FRAME[["y", "x"]])
    with pytest.raises(ValueError, match="different orders"):
        witness.LotkaVolterra(pd.Series({"y": 2, "x": 1}), FRAME)


def test_a_start_in_another_order_is_refused():
    with pytest.raises(ValueError, match="different orders"):
        numerics.LotkaVolterra.competitive(-FRAME).simulate(pd.Series({"y": 0.9, "x": 0.1}), [1])


def test_a_stranger_symbol_is_not_substituted_in_silence():
    with pytest.raises(ValueError, match="own symbols"):
        theory.Replicator([[sympy.Symbol("a", positive=True)]]).subs({sympy.Symbol("a"): 1})


a, b, c, d = sympy.symbols("a:d")
SUM = a + b + c + d


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (lambda: a ** (10**9), "a power above 100,000"),
        (lambda: (a**1000 + 1) ** 1000, "a power above 100,000"),
        (lambda: a**50_000, "degree"),
        (lambda: SUM**200, "count of terms"),
        (lambda: sympy.sqrt(SUM**200 + 1), "count of terms"),
        (lambda: SUM ** sympy.Rational(401, 2), "count of terms"),
        (lambda: sympy.exp(10**9 * a) + 1, "numerator"),
        (lambda: sympy.Add(*sympy.symbols("x:1500")), "count of symbols"),
        (lambda: reduce(lambda inner, _: sympy.Add(1, inner, evaluate=False), range(400), a), "nested"),
    ],
)
def test_an_entry_too_large_to_work_with_is_refused_before_the_work(entry, cause):
    with pytest.raises(ValueError, match=cause):
        theory.LotkaVolterra(1, [[-1, entry()], [1, -1]]).conditions()


def test_a_long_entry_still_takes_numbers_and_a_function_still_has_conditions():
    assert theory.Replicator([[SUM**200]]).subs({a: 1, b: 1, c: 0, d: 0}).payoff[0, 0] == 2**200
    assert theory.Replicator([[0, sympy.exp(5)], [1, 0]]).equilibria()[-1].stability == "stable"
