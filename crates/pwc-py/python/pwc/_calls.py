"""`solve`, `check` and `generate`."""

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from pwc import _native, _tables
from pwc._instance import Instance
from pwc._keywords import Drawing, Format, Reading, Solving, given
from pwc._result import Result
from pwc._values import Source
from pwc.errors import InputWarning

if TYPE_CHECKING:
    import pandas
    import polars

Path: TypeAlias = str | PathLike[str]
Table: TypeAlias = "Path | Iterable[Any] | pandas.DataFrame | polars.DataFrame | polars.LazyFrame"


def solve(
    jobs: "Table | Instance",
    *,
    warm_start: "Table | Result | None" = None,
    progress: Callable[[float, float], object] | None = None,
    output: Path | None = None,
    format: Format | None = None,
    gantt: Path | None = None,
    **keywords: Unpack[Solving],
) -> Result:
    """Finds the best schedule, with a lower bound on its cost.

    `jobs` is a path, a pandas or Polars frame, records, or a dict of lists. The keywords are the
    flags of `pwc solve`, such as `machines`, `objective`, `hours` and `time_limit`.

    `progress(cost, bound)` is called on this thread as either improves, and stops the search by
    returning true. So does Ctrl-C. The result then has the `stop_reason` "interrupted".
    """

    def observer(cost: str, bound: str) -> object:
        return progress is not None and progress(json.loads(cost), json.loads(bound))

    problem = _read(jobs, keywords, Solving)
    if warm_start is not None:
        problem.start_from(_source(warm_start))
    plan = problem.solve(None if progress is None else observer, output, format, gantt)
    return Result._of(plan, problem.remarks(warnings=False))


def check(
    jobs: "Table | Instance", schedule: "Table | Result", **keywords: Unpack[Reading]
) -> float:
    """The cost of a feasible schedule; any other raises `ScheduleError`.

    The schedule needs `job`, `machine` and `start`. Give the keywords that `solve` read the jobs with.
    """
    cost: float = json.loads(_read(jobs, keywords, Reading).check(_source(schedule)))
    return cost


def generate(**keywords: Unpack[Drawing]) -> Instance:
    """The random instance that `pwc generate` prints with these flags."""
    return Instance(_native.generate(given(keywords, Drawing, _source)))


def _read(jobs: object, keywords: Mapping[str, Any], known: type) -> _native.Problem:
    problem = _native.Problem(_source(jobs), given(keywords, known, _source))
    for warning in problem.remarks(warnings=True):
        warnings.warn(warning, InputWarning, stacklevel=3)
    return problem


def _source(table: object) -> Source:
    if isinstance(table, str | PathLike | bytes):
        return table
    if isinstance(table, Instance):
        return table.text.encode()
    return _tables.columns(table._rows if isinstance(table, Result) else table)
