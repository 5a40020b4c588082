"""The settings that Kärenlampi ran."""

CONNECTIVITIES = (1.0, 0.1, 0.01)
PRESSURES = (1.0, 5.0)
SYMMETRIES = (-1.0, -0.5, 0.0, 0.5, 1.0)
SPECIATIONS = 30_000
SPARSE = 0.01
"""The connectivity of all of the paper's figures."""


def paper_runs(connectivity: float) -> int:
    return 8 if connectivity == SPARSE else 1
