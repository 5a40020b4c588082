"""The analytic Jacobian J of a field, and linear systems with I − cJ.

A negligible species has a zero column, so only the block of the others is factorised. LAPACK is not used for that,
because its rounding depends on its threads.
"""

from typing import NamedTuple

import numpy as np

from numerics.arguments import Floats, Indices
from numerics.compiling import inlined
from numerics.integration.field import Field, evaluate, multiply
from numerics.integration.simd import WIDTH, aligned, element, load, spread, store, summed


class Jacobian(NamedTuple):
    size: Indices
    """One number: how many species are not negligible."""
    members: Indices
    columns: Floats
    """Row k is the column of J for members[k]."""
    factors: Floats
    """L and U of the block, with rows in the order of `order`."""
    order: Indices
    rates: Floats
    shares: Floats
    solution: Floats


def empty_jacobian(field: Field) -> Jacobian:
    species, room = field.species, len(field.growth)
    count, members, order = np.zeros((3, species), np.int64)
    return Jacobian(count, members, aligned(species, room), aligned(species, room), order, *aligned(3, room))


@inlined
def linearise(field: Field, logs: Floats, jacobian: Jacobian) -> None:
    """Column j is x_j a_j, with a_j that of the matrix. On the simplex it is x_j (a_j − x·a_j − rates − rate_j)."""
    rates, shares, count = jacobian.rates, jacobian.shares, 0
    total = evaluate(field, logs, rates)
    for at in range(0, field.size, WIDTH):
        store(shares, at, load(field.abundances, at) / total if field.on_simplex else load(field.abundances, at))
        store(field.abundances, at, 0.0)
    for j in range(field.species):
        if shares[j] > 0:
            column, jacobian.members[count] = jacobian.columns[count], j
            field.active[0], field.abundances[j] = j, shares[j]
            multiply(field, 1, column)
            field.abundances[j], count = 0.0, count + 1
            if field.on_simplex:
                shift = dot(shares, column, field.size) + shares[j] * rates[j]
                for at in range(0, field.size, WIDTH):
                    store(column, at, load(column, at) - shares[j] * load(rates, at) - shift)
    jacobian.size[0] = count


@inlined
def factorise(jacobian: Jacobian, c: float) -> None:
    """Gauss's elimination with partial pivoting. A singular block gives NaN, and so a shorter step."""
    count, factors, order = jacobian.size[0], jacobian.factors, jacobian.order
    for row in range(count):
        order[row] = row
        for k in range(count):
            factors[row, k] = (row == k) - c * jacobian.columns[k, jacobian.members[row]]
    for k in range(count):
        best = k
        for row in range(k + 1, count):
            if abs(factors[order[row], k]) > abs(factors[order[best], k]):
                best = row
        order[k], order[best] = order[best], order[k]
        pivot = factors[order[k]]
        for row in range(k + 1, count):
            target = factors[order[row]]
            multiple = target[k] = target[k] / pivot[k]
            for j in range(np.uint64(k + 1), np.uint64(count)):
                target[j] -= multiple * pivot[j]


@inlined
def solve(field: Field, jacobian: Jacobian, c: float, vector: Floats) -> None:
    """Replaces b by the x of (I − cJ) x = b."""
    count, members, order, x = jacobian.size[0], jacobian.members, jacobian.order, jacobian.solution
    for k in range(count):
        row, value = jacobian.factors[order[k]], vector[members[order[k]]]
        for j in range(k):
            value -= row[j] * x[j]
        x[k] = value
    for k in range(count - 1, -1, -1):
        row, value = jacobian.factors[order[k]], x[k]
        for j in range(np.uint64(k + 1), np.uint64(count)):
            value -= row[j] * x[j]
        x[k] = value / row[k]
    for k in range(count if count < field.species else 0):  # the negligible species follow, as x = b + cJx
        for at in range(0, field.size, WIDTH):
            store(vector, at, load(vector, at) + c * x[k] * load(jacobian.columns, (k, at)))
    for k in range(count):
        vector[members[k]] = x[k]


@inlined
def dot(left: Floats, right: Floats, size: int) -> float:
    terms = spread(0.0)
    for at in range(0, size, WIDTH):
        terms += load(left, at) * load(right, at)
    return element(summed(terms), 0)
