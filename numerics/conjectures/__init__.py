"""The hunt for a system that violates a statement about a family."""

from numerics.conjectures.problem import Problem, Range, Tree
from numerics.conjectures.search import LAW, Hunt, hunt

__all__ = ["LAW", "Hunt", "Problem", "Range", "Tree", "hunt"]
