"""Puts faults into a copy of the mathematics and the judge, one at a time, and counts those that the tests catch.

The exit status is 1 if a listed fault survives or the sound code fails, and 2 if a listed fault no longer applies.
"""

import argparse
import os
import sys
from collections import Counter
from pathlib import Path

from tests.mutants.campaign import fates
from tests.mutants.mutant import EQUIVALENTS, Mutant, equivalents, listed, mechanical, sample
from tests.mutants.sessions import Fate, load_libraries

_ROOT = Path(__file__).resolve().parents[2]
_EQUIVALENT = "equivalent"


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    if options.size < 0 or options.jobs < 1:
        parser.error("give a --size of 0 or more, and --jobs of 1 or more")
    try:
        faults, population = listed(_ROOT), mechanical(_ROOT)
    except ValueError as error:
        parser.error(str(error))
    for path, line in sorted(equivalents() - {(mutant.path, mutant.name) for mutant in population}):
        print(f"{path} no longer has the mutant `{line}`; remove it from {EQUIVALENTS.name}.")
    chosen = [*faults, *sample(population, options.size, options.seed)]
    if not (mutants := [mutant for mutant in chosen if options.only in f"{mutant.path}:{mutant.line}: {mutant.name}"]):
        parser.error(f"no mutant of this sample has {options.only!r} in its line of the output; give other text")
    try:
        of_faults, of_sample = _tallies(mutants, options.jobs)
    except RuntimeError as error:
        parser.exit(1, f"{error}\n")
    print(f"\nListed faults: {_score(of_faults)}")
    print(f"Mechanical mutants, drawn from {len(population):,} with seed {options.seed}: {_score(of_sample)}")
    return int(_caught(of_faults) < of_faults.total())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m tests.mutants", description=__doc__)
    parser.add_argument("--size", type=int, default=60, help="how many mechanical mutants (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="which sample of them (default: %(default)s)")
    parser.add_argument("--only", default="", metavar="TEXT", help="keep the mutants with this in their path or text")
    parser.add_argument("--jobs", type=int, default=min(os.cpu_count() or 1, 8), help="how many run at once")
    return parser


def _tallies(mutants: list[Mutant], jobs: int) -> tuple[Counter[str], Counter[str]]:
    """Of the listed faults and of the sample. Equivalent mutants run too, so that a wrong entry shows."""
    print("Running the tests on the sound code first.", flush=True)
    load_libraries()
    of_faults, of_sample, harmless = Counter(), Counter(), equivalents()
    for (fate, test), mutant in zip(fates(_ROOT, mutants, jobs), mutants, strict=True):
        is_harmless = (mutant.path, mutant.name) in harmless
        outcome = _EQUIVALENT if is_harmless and not test else fate
        (of_faults if mutant.is_listed else of_sample)[outcome] += 1
        print(f"{outcome:10} {mutant.path}:{mutant.line}: {mutant.name}", flush=True)
        if test:
            print(f"{'':10} at {test}" + f", though it is in {EQUIVALENTS.name}" * is_harmless, flush=True)
    return of_faults, of_sample


def _caught(tally: Counter[str]) -> int:
    return tally[Fate.CAUGHT] + tally[Fate.HUNG]


def _score(tally: Counter[str]) -> str:
    return (
        f"{_caught(tally)} of {tally.total()} caught, {tally[Fate.HUNG]} of them by a time-out; "
        f"{tally[_EQUIVALENT]} equivalent, {tally[Fate.SURVIVED]} survived, {tally[Fate.UNREACHED]} never run."
    )


if __name__ == "__main__":
    sys.exit(main())
