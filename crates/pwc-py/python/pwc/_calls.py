"""`solve`, `promise`, `check` and `generate`."""

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from datetime import date, time
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from pwc import _native, _tables
from pwc._instance import Instance
from pwc._keywords import Drawing, Format, Reading, Solving, given
from pwc._promise import Displaced, Earlier, Promise
from pwc._result import Result, point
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


def promise(
    jobs: "Table | Instance",
    job: str | int,
    *,
    by: str | float | date | time | None = None,
    plan: "Table | Result | None" = None,
    **keywords: Unpack[Solving],
) -> Promise:
    """The earliest end for `job`, one of the `jobs`, that makes no other late or later.

    `plan` is the plan that the others have; by default that of `keep`, or the best that is found.
    If `by`, or else the job's due date, is earlier, the answer says what that would displace.
    """
    problem = _read(jobs, keywords, Solving)
    wanted, old = None if by is None else str(by), None if plan is None else _source(plan)
    text, words, promised, sooner = problem.promise(str(job), wanted, old)
    answer, notes = json.loads(text), problem.remarks(warnings=False)
    earlier = answer["earlier"] and Earlier(
        point(answer["earlier"]["by"]),
        sooner and Result._of(sooner, notes),
        [Displaced(it["job"], point(it["end"]), it["by"]) for it in answer["earlier"]["displaced"]],
    )
    end, bound, result = point(answer["end"]), point(answer["bound"]), Result._of(promised, notes)
    return Promise(answer["job"], end, bound, answer["is_earliest"], result, earlier, words)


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
