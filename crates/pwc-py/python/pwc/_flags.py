"""The keywords, which are the command's flags."""

from collections.abc import Iterable, Mapping
from datetime import date, time, timedelta, tzinfo
from typing import Any, Literal, Required, TypeAlias, TypedDict

from pwc._values import DAY, EPOCH, plain

Format: TypeAlias = Literal["text", "json", "csv", "xlsx"]
Objective: TypeAlias = Literal[
    "completion", "tardiness", "just-in-time", "late-jobs", "lateness", "makespan"
]
Rows: TypeAlias = str | Iterable[str] | Mapping[str, Any] | None
"""`"status=Done,Cancelled"`, several such, or each column with its word or words."""


class Reading(TypedDict, total=False):
    machines: Any
    """A number, names, or their table: a path, a frame or records."""
    keep: Any
    """An earlier plan: a result, a path, a frame or records."""
    rates: Any
    """Their table: a path, a frame or records."""
    changeovers: Any
    """One duration, or their table: a path, a frame or records."""
    skip: Rows
    only: Rows
    objective: Objective
    from_: str | float | date | time | None
    hours: str | None
    closed: str | Iterable[str | date | tuple[date, date]] | None
    zone: str | tzinfo | None
    due_at: Literal["day-end", "midnight"] | None
    weights: str | Mapping[str, float] | None
    unit: Literal["ms", "s", "min", "h", "d", "wk"] | None
    columns: str | Mapping[str, str | None] | None
    sheet: str | None
    round: str | float | timedelta | None
    date_order: Literal["dmy", "mdy"] | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None


class Solving(Reading, total=False):
    method: Literal["auto", "bp-h", "bp-1", "af", "ti", "ils", "wspt"]
    time_limit: float | timedelta
    memory_limit: str | int
    gap: float
    threads: int
    seed: int
    format: Format | None


class Drawing(TypedDict, total=False):
    jobs: Required[int]
    machines: Required[int]
    alpha: float | None
    load: float | None
    shape: Literal["uniform", "equal-ratios", "near-ratios", "few-lengths", "shop"]
    differ: str | list[str] | tuple[str, ...] | None
    p_min: int
    p_max: int
    w_min: int
    w_max: int
    tardiness_factor: float | None
    lead_times: list[int] | tuple[int, ...] | None
    families: int
    fixed: float | None
    promised: float | None
    due_range: float
    seed: int


def flags(keywords: Mapping[str, Any], known: type) -> list[str]:
    words = []
    for key, value in keywords.items():
        if key not in known.__annotations__ and f"{key}_" not in known.__annotations__:
            raise TypeError(f"unexpected keyword argument {key!r}")
        if value is not None and key in ("skip", "only"):
            words += [f"--{key}={choice}" for choice in _choices(value)]
        elif value is not None:
            spelled = _days(value) if key == "closed" else _spelled(value)
            words.append(f"--{key.rstrip('_').replace('_', '-')}={spelled}")
    return words


def _spelled(value: object) -> str:
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, Mapping):
        return ",".join(f"{key}={'' if own is None else own}" for key, own in value.items())
    if isinstance(value, list | tuple | set | frozenset):
        return ",".join(map(str, value))
    return str(value)


def _choices(rows: Any) -> list[str]:
    if isinstance(rows, Mapping):
        return [f"{column}={_spelled('' if own is None else own)}" for column, own in rows.items()]
    return [rows] if isinstance(rows, str) else list(rows)


def _days(days: object, between: str = ",") -> str:
    if isinstance(days, Iterable) and not isinstance(days, str):
        return between.join(_days(day, "..") for day in days)
    match plain(days):
        case ("date" | "datetime", int(nanos), _) if nanos % DAY == 0:
            return str(EPOCH.date() + timedelta(nanos // DAY))
    return str(days)
