"""A schedule with its proof."""

import html
import json
from dataclasses import dataclass, field, fields
from datetime import datetime, timedelta
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypeAlias

from pwc._flags import Format, Solving, flags
from pwc._native import Plan

if TYPE_CHECKING:
    import pandas
    import polars

Time: TypeAlias = float | datetime | timedelta


class Run(NamedTuple):
    """One job's place. Times are of the releases' kind; a clock time is the time after midnight."""

    job: str
    machine: int
    start: Time
    end: Time
    due: Time | None
    tardiness: float | None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The fields of the JSON result. `str` gives the summary."""

    format_version: int
    status: Literal["optimal", "feasible"]
    stop_reason: str
    objective_kind: Literal["completion", "tardiness"]
    objective: float
    lower_bound: float
    gap: float
    seconds: float
    method: str
    root_bound: float | None
    nodes: int
    jobs: int
    machines: int
    unit: str | None
    working_hours: str | None
    closed_days: str | None
    flow_time: float
    flow_time_bound: float | None
    flow_time_gap: float | None
    mean_wait: float
    max_wait: float
    late_jobs: int | None
    max_tardiness: float | None
    machine_use: float
    notes: list[str]
    """How the list was read."""
    _native: Plan | None = field(repr=False)

    @classmethod
    def _of(cls, plan: Plan, notes: list[str]) -> Self:
        return cls(**json.loads(plan.figures()), notes=notes, _native=plan)

    @cached_property
    def schedule(self) -> list[Run]:
        """By machine, then by start."""
        return [
            Run(**run | {key: _time(run[key]) for key in ["start", "end", "due"]})
            for run in json.loads(self._plan().json())["schedule"]
        ]

    def to_pandas(self) -> "pandas.DataFrame":
        """The schedule, with a row for each job."""
        import pandas

        return pandas.DataFrame(self.schedule, columns=list(Run._fields))

    def to_polars(self) -> "polars.DataFrame":
        """The schedule, with a row for each job."""
        import polars

        columns = {key: [getattr(run, key) for run in self.schedule] for key in Run._fields}
        return polars.DataFrame(columns, strict=False)

    def save(self, path: str | PathLike[str], format: Format | None = None) -> None:
        """Writes the file whole or not at all: JSON, CSV or xlsx by its ending, else text."""
        self._plan().save(path, flags({"format": format}, Solving))

    def gantt(self, path: str | PathLike[str]) -> None:
        """Draws the chart: a picture as .svg, or a page with zoom and details as .html."""
        self._plan().gantt(path)

    def _plan(self) -> Plan:
        if self._native is None:
            raise TypeError("a pickled result has only its fields; save or draw it before")
        return self._native

    def __getstate__(self) -> dict[str, Any]:
        own = {field.name: getattr(self, field.name) for field in fields(self)}
        return own | {"schedule": self.schedule, "_native": None}

    def __repr__(self) -> str:
        return f"<Result: {self.status}, cost {self.objective}, bound {self.lower_bound}>"

    def __str__(self) -> str:
        return self._native.summary().rstrip() if self._native else repr(self)

    def _repr_html_(self) -> str:
        chart = self._native.svg() if self._native else ""
        fitted = chart.replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)
        return f"<pre>{html.escape(str(self))}</pre>{fitted}"


def _time(value: float | str | None) -> Time | None:
    if not isinstance(value, str):
        return value
    if "T" in value:
        return datetime.fromisoformat(value)
    hours, minutes, seconds, *_ = [*value.lstrip("-").split(":"), "0"]
    length = timedelta(hours=int(hours), minutes=int(minutes), seconds=float(seconds))
    return -length if value.startswith("-") else length
