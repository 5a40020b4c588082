"""Whether a stated result is the derived one: True or False where that is shown, and None where it is not."""

from theory.derivations.agreement.functions import agreement

__all__ = ["agreement"]
