"""Do the tests notice a wrong formula? `python -m tests.mutants` puts faults into a scratch copy, one at a time.

mutmut leaves out decorated functions, and so every kernel, property and cached derivation. cosmic-ray starts a whole
test command for each mutant, which here spends longer on imports than on tests.
"""
