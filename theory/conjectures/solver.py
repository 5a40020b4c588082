"""One call of z3: in a context of its own, limited by a count of steps, and open to Ctrl-C."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import sympy
import z3

_NLSAT = "qfnra-nlsat", dict[str, int]()
_SIMPLEX = "smt", {"arith.solver": 2}
"""This one of z3's two counts a pivot by its size."""
_NO_TIMEOUT = 2**32 - 1
_POLL = 0.05
"""Seconds. Some systems deliver Ctrl-C only between waits."""


class Answer(NamedTuple):
    solvable: bool | None
    steps: int
    values: tuple[sympy.Expr, ...] = ()


def solve(script: str, steps: int, *, nonlinear: int = 0, seed: int | None = None) -> Answer:
    """A linear problem; or one for nlsat, whose solution has the values of the first `nonlinear` of x0, x1, ...

    The tactic is named, because z3's own choice for polynomials switches tactics by the clock.
    """
    context = z3.Context()
    tactic, options = _NLSAT if nonlinear else _SIMPLEX
    options = options if seed is None else {"shuffle_vars": True, "seed": seed}
    solver = z3.With(z3.Tactic(tactic, context), ctx=context, **options).solver()
    solver.set(rlimit=steps, timeout=_NO_TIMEOUT, ctrl_c=False)
    solver.from_string(script)
    outcome = _checked(solver, context)
    statistics = solver.statistics()
    spent = int(statistics.get_key_value("rlimit count")) if "rlimit count" in statistics.keys() else steps  # noqa: SIM118
    if outcome != z3.sat:
        return Answer(False if outcome == z3.unsat else None, spent)
    model = solver.model()
    found = {name.name(): model[name] for name in model.decls()}
    return Answer(True, spent, tuple(_number(found.get(f"x{k}", found.get(f"n{k}"))) for k in range(nonlinear)))


def _checked(solver: z3.Solver, context: z3.Context) -> z3.CheckSatResult:
    """z3's own handler would turn Ctrl-C into "unknown", and so into a verdict. This thread stays free to get it."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solver.check)
        try:
            while not future.done():
                wait([future], _POLL)
        finally:
            while not future.done():
                context.interrupt()
                wait([future], _POLL)
    return future.result()


def _number(value: z3.ExprRef | None) -> sympy.Expr:
    """A variable that z3 leaves out may have any value."""
    if value is None:
        return sympy.S.One
    if not z3.is_algebraic_value(value):
        return sympy.Rational(value.as_string())
    polynomial = sympy.Poly([_number(c) for c in value.poly()][::-1], sympy.Symbol("x"))
    near = _number(value.approx(60))
    return min(polynomial.real_roots(), key=lambda root: abs(root.evalf(70) - near))
