"""A schedule with its proof."""

import html
import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypeAlias

from pwc._keywords import Format, Objective
from pwc._native import Plan

if TYPE_CHECKING:
    import pandas
    import polars

Time: TypeAlias = float | datetime | timedelta
TIMES = ("start", "end", "due", "release")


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
    objective_kind: Objective
    objective: float
    lower_bound: float
    gap: float
    seconds: float
    method: str
    root_bound: float | None
    nodes: int
    jobs: int
    machines: int
    machine_names: list[str] | None = None
    """A run's `machine` is a place here, counted from one."""
    unit: str | None
    working_hours: str | None
    closed_days: str | None
    zone: str | None = None
    flow_time: float
    flow_time_bound: float | None
    flow_time_gap: float | None
    mean_wait: float
    max_wait: float
    late_jobs: int | None
    max_tardiness: float | None
    early_jobs: int | None = None
    machine_use: float
    changeovers: int | None = None
    changeover_time: float | None = None
    kept_jobs: int | None = None
    moved_jobs: int | None = None
    new_jobs: int | None = None
    dropped_jobs: int | None = None
    reordered_jobs: int | None = None
    running_jobs: int | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    """Those that made the plan and are no tables, by the names of their flags."""
    notes: list[str]
    """How the list was read."""
    _native: Plan | None = field(repr=False)

    @classmethod
    def _of(cls, plan: Plan, notes: list[str]) -> Self:
        return cls(**json.loads(plan.text("figures")), notes=notes, _native=plan)

    @cached_property
    def schedule(self) -> list[Run]:
        """By machine, then by start."""
        return [Run(*(_value(key, row[key]) for key in Run._fields)) for row in self._rows]

    @cached_property
    def _rows(self) -> list[dict[str, Any]]:
        """All columns of the plan with every digit, which a `datetime` or a float may not hold."""
        if self._native is None:
            return [run._asdict() for run in self.schedule]
        rows = json.loads(self._native.text("json"), parse_float=Decimal)["schedule"]
        waits = json.loads(f"[{','.join(self._native.waits())}]", parse_float=Decimal)
        return [row | {"wait": wait} for row, wait in zip(rows, waits, strict=True)]

    def _columns(self) -> dict[str, list[Any]]:
        keys = self._rows[0] if self._rows else Run._fields
        return {key: [_value(key, row[key]) for row in self._rows] for key in keys}

    def to_pandas(self) -> "pandas.DataFrame":
        """The plan with all its columns, and a row for each job."""
        import pandas

        frame = pandas.DataFrame(self._columns())
        for key, texts in self._dates():
            frame[key] = pandas.to_datetime(texts, format="ISO8601", utc=self.zone is not None)
            if self.zone:
                frame[key] = frame[key].dt.tz_convert(self.zone)
        return frame

    def to_polars(self) -> "polars.DataFrame":
        """The plan with all its columns, and a row for each job."""
        import polars

        # Polars knows no zone that is only an offset.
        zone = "UTC" if self.zone and self.zone.startswith("UTC") else self.zone
        frame = polars.DataFrame(self._columns(), strict=False)
        for key, texts in self._dates():
            unit: Literal["ns", "us"] = "ns" if any(map(_has_nanoseconds, texts)) else "us"
            dates = polars.Series(key, texts, polars.String)
            has_offset = dates.str.contains(r"T.*[Z+-]").any()
            form = "%Y-%m-%dT%H:%M:%S%.f" + ("%#z" if has_offset else "")
            frame = frame.with_columns(dates.str.to_datetime(form, time_unit=unit, time_zone=zone))
        return frame

    def _dates(self) -> Iterator[tuple[str, list[Any]]]:
        """The columns of dates whose zone or nanoseconds a frame would not get from `schedule`."""
        for key in TIMES:
            texts = [row.get(key) for row in self._rows]
            if any(isinstance(text, str) for text in texts) and (
                self.zone or any(map(_has_nanoseconds, texts))
            ):
                yield key, texts

    def save(self, path: str | PathLike[str], format: Format | None = None) -> None:
        """Writes the file whole or not at all: JSON, CSV or xlsx by its ending, else text."""
        self._plan().save(path, format)

    @property
    def why_late(self) -> dict[str, str]:
        """For each late job, the reason: too little time, or what fills its machines."""
        return dict(self._plan().why_late())

    def gantt(self, path: str | PathLike[str]) -> None:
        """Draws the chart: a picture as .svg, or a page with zoom and details as .html."""
        self._plan().gantt(path)

    def _plan(self) -> Plan:
        if self._native is None:
            raise TypeError("a pickled result has only its fields; save or draw it before")
        return self._native

    def __getstate__(self) -> dict[str, Any]:
        own = {field.name: getattr(self, field.name) for field in fields(self)}
        return own | {"schedule": self.schedule, "_rows": self._rows, "_native": None}

    def __repr__(self) -> str:
        return f"<Result: {self.status}, cost {self.objective}, bound {self.lower_bound}>"

    def __str__(self) -> str:
        return self._native.text("summary").rstrip() if self._native else repr(self)

    def _repr_html_(self) -> str:
        chart = self._native.text("svg") if self._native else ""
        fitted = chart.replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)
        return f"<pre>{html.escape(str(self))}</pre>{fitted}"


def _has_nanoseconds(text: object) -> bool:
    return isinstance(text, str) and re.search(r"T.*\.\d{7}", text) is not None


def _value(key: str, value: Decimal | int | str | None) -> Any:
    if key not in TIMES or not isinstance(value, str):
        return float(value) if isinstance(value, Decimal) else value
    if _has_nanoseconds(value) and (pandas := sys.modules.get("pandas")):
        return pandas.Timestamp(value)
    if "T" in value:
        return datetime.fromisoformat(value)
    hours, minutes, seconds, *_ = [*value.lstrip("-").split(":"), "0"]
    length = timedelta(hours=int(hours), minutes=int(minutes), seconds=float(seconds))
    return -length if value.startswith("-") else length


def point(value: int | float | str) -> Any:
    """A point in time from JSON, in the type that a run's `end` has."""
    return _value("end", value) if isinstance(value, str) else value
