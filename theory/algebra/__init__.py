"""Exact algebra that knows nothing of species: matrices, polynomials, cones and linear inequalities."""

from theory.algebra.cones import non_negative_rays
from theory.algebra.definite_sets import DefiniteSet
from theory.algebra.diagonal_scaling import simple_weights, stabilising_weights, weighted_form
from theory.algebra.inequalities import positive_weights
from theory.algebra.matrices import (
    Vector,
    column,
    diagonal,
    dot,
    echelon,
    schur_complement,
    submatrix,
    symmetrised,
    to_flint,
    to_sympy,
    trace,
)
from theory.algebra.quadratic_forms import Sign, definiteness
from theory.algebra.spectra import Spectrum, has_no_positive_root, mirrored, spectrum

__all__ = [
    "DefiniteSet",
    "Sign",
    "Spectrum",
    "Vector",
    "column",
    "definiteness",
    "diagonal",
    "dot",
    "echelon",
    "has_no_positive_root",
    "mirrored",
    "non_negative_rays",
    "positive_weights",
    "schur_complement",
    "simple_weights",
    "spectrum",
    "stabilising_weights",
    "submatrix",
    "symmetrised",
    "to_flint",
    "to_sympy",
    "trace",
    "weighted_form",
]
