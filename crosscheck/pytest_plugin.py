"""Lets pytest run claims, and their foils, with no set-up. Installing the package registers it."""

from pathlib import Path
from typing import Any

import pytest

from crosscheck.claims.claim import Claim


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("crosscheck")
    group.addoption("--crosscheck-seed", type=int, default=0, metavar="N", help="the seed for claims")
    group.addoption(
        "--crosscheck-effort", default="default", choices=["quick", "default", "full"], help="their sample sizes"
    )


def pytest_pycollect_makeitem(collector: pytest.Collector, obj: object) -> list[pytest.Item] | None:
    if not isinstance(obj, Claim):
        return None
    return [ClaimItem.from_parent(collector, name=claim.id, claim=claim) for claim in (obj, obj.foil) if claim]


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, **keywords: Any) -> None:
        super().__init__(**keywords)
        self.claim = claim

    def runtest(self) -> None:
        from crosscheck.report.catalogue import check  # numba and sympy load only where there is a claim

        option = self.config.option
        result = check(self.claim, seed=option.crosscheck_seed, effort=option.crosscheck_effort)
        if not result.as_expected:
            pytest.fail(str(result), pytrace=False)

    def reportinfo(self) -> tuple[Path, int | None, str]:
        return self.path, None, self.claim.id

    def _traceback_filter(self, excinfo: pytest.ExceptionInfo[BaseException]) -> Any:
        return excinfo.traceback.cut(path=self.path)
