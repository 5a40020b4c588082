"""`crosscheck report` and `crosscheck list`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from crosscheck.cli.options import Scheduler, Seed, Workers
from crosscheck.cli.scheduler import connected
from crosscheck.cli.terminal import progress, resumable, say
from crosscheck.display.sections import Section, show
from crosscheck.storage.files import Folder, as_json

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
    from crosscheck.report.catalogue import catalogue, describe_failure, select
    from crosscheck.report.document import report_data
    from crosscheck.report.page import report_page, tally
    from crosscheck.storage.checkpoints import Store
    from crosscheck.storage.journal import Journal
    from numerics.tasks import ClusterError

    files = files or []
    claims = select(prefixes or [], files)
    folder = Folder(out, ["index.html", "results.json"], files)
    effort = Effort.QUICK if quick else Effort.FULL if full else Effort.DEFAULT
    results, broken = [], []
    with (
        resumable(out),
        connected(scheduler) as client,
        Store(out, "report") as store,
        progress(len(claims) + 1) as begin,
    ):
        trial = Trial(seed, effort, workers, None, client, Journal(store, {"seed": seed, "effort": str(effort)}))
        for claim in claims:
            begin(claim.id)
            try:
                results.append(run(claim, trial, len(claims)))
            except (Exception, SystemExit) as error:
                if isinstance(error, ClusterError) or claim in catalogue():  # a fault of ours keeps its traceback
                    raise
                broken.append(f"{claim.id} could not run: {describe_failure(error, files)}")
        begin("Drawing the report")
        options = [word for file in files for word in ("--claims", str(file))]
        if results:
            page = report_page(results, trial, options, broken)
            folder.write({"index.html": page, "results.json": as_json(report_data(results, trial, broken))})
        store.clear()
    rows = [[r.claim.id, r.verdict, r.surprise] for r in results]
    show([Section("", header=["Claim", "Verdict", ""], rows=rows, footnote=tally(results))], Console())
    if results:
        say(f"Wrote {out / 'index.html'} and {out / 'results.json'}.")
    if broken:
        raise ValueError("; ".join(broken))
    surprises = [r for r in results if not r.as_expected and not (quick and r.verdict == "inconclusive")]
    for result in surprises:
        for line in str(result).splitlines():
            say(line)
    raise typer.Exit(1 if surprises else 0)


def list_claims(prefixes: Prefixes = None, files: ClaimFiles = None) -> None:
    """List the claims, with the verdict that each is expected to get."""
    from crosscheck.report.catalogue import select

    claims, console = select(prefixes or [], files or []), Console()
    rows = [[claim.id, str(claim.expected), claim.statement] for claim in claims]
    if console.is_terminal:
        show([Section(f"{name} (expected: {expected})", [statement]) for name, expected, statement in rows], console)
    else:
        print("\n".join("\t".join(row) for row in rows))
