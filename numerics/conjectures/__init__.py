"""The hunt for a system that violates a statement about a family."""

from numerics.conjectures.search import LAW, Hunt, hunt
from numerics.conjectures.problem import Problem, Range, Tree

__all__ = ["LAW", "Hunt", "Problem", "Range", "Tree", "hunt"]
