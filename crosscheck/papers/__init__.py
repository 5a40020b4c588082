"""The published claims that the toolkit checks: a folder for each paper, written as a user would write them."""

MODULES = [
    f"{__name__}.{module}"
    for module in (
        "replicator.small_systems",
        "competition.feasibility",
        "invader.selection",
    )
]
