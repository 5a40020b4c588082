"""Lets pytest run claims, and their foils, with no set-up. Installing the package registers it.

It is loaded in every project of the environment, by whichever pytest is there. So it imports nothing of ours until
there is a claim, asks nothing of the objects that it is shown, and uses only what pytest 6 has too.
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from crosscheck.claims.claim import Claim


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("crosscheck")
    group.addoption("--crosscheck-seed", type=int, default=0, metavar="N", help="the seed for claims")
    group.addoption(
        "--crosscheck-effort", default="default", choices=["quick", "default", "full"], help="their sample sizes"
    )


def pytest_pycollect_makeitem(collector: pytest.Collector, obj: Any) -> list[pytest.Item] | None:
    claims = sys.modules.get("crosscheck.claims.claim")
    if not claims or not issubclass(type(obj), claims.Claim):  # isinstance asks for __class__, which wakes a proxy
        return None
    return [ClaimItem.from_parent(collector, name=claim.id, claim=claim) for claim in (obj, obj.foil) if claim]


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, **keywords: Any) -> None:
        super().__init__(**keywords)
        self.claim = claim

    def runtest(self) -> None:
        from crosscheck import check

        option = self.config.option
        result = check(self.claim, seed=option.crosscheck_seed, effort=option.crosscheck_effort)
        if not result.as_expected:
            pytest.fail(str(result), pytrace=False)

    def reportinfo(self) -> tuple[Any, int | None, str]:
        return self._file, None, self.claim.id

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if not self.config.option.fulltrace:
            excinfo.traceback = excinfo.traceback.cut(path=self._file)
        return super().repr_failure(excinfo)

    @property
    def _file(self) -> Any:
        return getattr(self, "path", None) or self.fspath
