"""`crosscheck report` and `crosscheck list`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console

from crosscheck.cli.options import Scheduler, Seed, Workers
from crosscheck.cli.scheduler import connected
from crosscheck.cli.terminal import progress, resumable, say
from crosscheck.display.sections import Section, show
from crosscheck.display.text import counted
from crosscheck.storage.files import Folder, as_json
from crosscheck.storage.namesakes import WITNESSES
from crosscheck.storage.provenance import PACKAGE, Part

if TYPE_CHECKING:
    from crosscheck.claims.claim import Claim

Prefixes = Annotated[list[str] | None, typer.Argument(metavar="ID_PREFIX", help="Only the claims whose ids start so.")]
ClaimFiles = Annotated[
    list[Path] | None, typer.Option("--claims", metavar="FILE", help="A Python file of your own claims, which is run.")
]


def report(
    prefixes: Prefixes = None,
    quick: Annotated[bool, typer.Option("--quick", help="Small samples; verdicts may be inconclusive.")] = False,
    full: Annotated[bool, typer.Option("--full", help="At least the papers' sample sizes.")] = False,
    seed: Seed = 0,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where index.html and results.json go.")] = Path("report"),
    workers: Workers = None,
    scheduler: Scheduler = None,
    files: ClaimFiles = None,
) -> None:
    """Check claims, and write a report of the verdicts. After an interruption, the same command resumes."""
    if quick and full:
        raise ValueError("--quick and --full exclude each other; give one")
    from crosscheck.claims.run import run
    from crosscheck.claims.trial import Effort, Trial
    from crosscheck.report.catalogue import catalogue, describe_failure
    from crosscheck.report.document import claim_file_data, report_data
    from crosscheck.report.page import report_page, tally
    from crosscheck.storage.checkpoints import Store
    from crosscheck.storage.journal import Journal
    from numerics.tasks import ClusterError

    files = files or []
    claims = _selected(prefixes or [], files)
    claim_files = [claim_file_data(file) for file in files]
    folder = Folder(out, ["index.html", "results.json"], files)
    effort = Effort.QUICK if quick else Effort.FULL if full else Effort.DEFAULT
    results, broken, parts = [], [], []
    with (
        resumable(out),
        connected(scheduler) as client,
        Store(out, "report") as store,
        progress(len(claims) + 1) as begin,
    ):
        journal = Journal(store, {"seed": seed, "effort": str(effort)}, [claim.id for claim in claims])
        trial = Trial(seed, effort, workers, None, client, journal)
        for claim in claims:
            begin(claim.id)
            try:
                results.append(run(claim, trial, len(claims)))
            except (Exception, SystemExit) as error:
                if isinstance(error, ClusterError) or claim in catalogue():  # a fault of ours keeps its traceback
                    raise
                broken.append(f"{claim.id} could not run: {describe_failure(error, files)}")
            parts += [{"claim": claim.id, **part} for part in journal.take_earlier_parts()]
        begin("Drawing the report")
        options = [word for file in files for word in ("--claims", str(file))]
        if results:
            page = report_page(results, trial, options, [*broken, *map(_caution, parts)])
            data = report_data(results, trial, broken, claim_files, parts)
            folder.write({"index.html": page, "results.json": as_json(data)})
        journal.clear()
    rows = [[r.claim.id, r.label + "*" * bool(r.claim.caveat), r.surprise] for r in results]
    key = ". * The test is narrower than the words." * any(r.claim.caveat for r in results)
    show([Section("", header=["Claim", "Verdict", ""], rows=rows, footnote=tally(results) + key)], Console())
    _tell_of_resuming(parts, journal.unused)
    if results:
        say(f"Wrote {out / 'index.html'} and {out / 'results.json'}.")
    if broken:
        raise ValueError("; ".join(broken))
    surprises = [r for r in results if not r.as_expected and not (quick and r.verdict == "inconclusive")]
    for result in surprises:
        for line in str(result).splitlines():
            say(line)
    raise typer.Exit(1 if surprises else 0)


def _selected(prefixes: Sequence[str], files: Sequence[Path]) -> "list[Claim]":
    from crosscheck.report.catalogue import select

    for namesake in {file.parent / f"{package}.py" for file in files for package in WITNESSES} - set(files):
        if namesake.exists():
            say(f"Warning: your claims cannot import {namesake}, as a package of {PACKAGE} has its name; rename it.")
    return select(prefixes, files)


def _caution(part: Part) -> str:
    release = " ".join(f"{name} {part['versions'].get(name)}" for name in (PACKAGE, "source"))
    return (
        f"The verdict of {part['claim']} rests in part on {counted(part['results'], 'stored result')} of other "
        f"versions ({release}). Run it with another --out for a verdict of the present versions alone."
    )


def _tell_of_resuming(parts: Sequence[Part], unused: int) -> None:
    for part in parts:
        say(f"Warning: {_caution(part)}")
    if unused:
        say(f"Not used, as no task of this run is known to be the same: {counted(unused, 'stored result')}.")


def list_claims(prefixes: Prefixes = None, files: ClaimFiles = None) -> None:
    """List the claims, with the verdict that each is expected to get."""
    claims, console = _selected(prefixes or [], files or []), Console()
    rows = [[claim.id, str(claim.expected), claim.statement] for claim in claims]
    if console.is_terminal:
        show([Section(f"{name} (expected: {expected})", [statement]) for name, expected, statement in rows], console)
    else:
        print("\n".join("\t".join(row) for row in rows))
