"""The keywords, which are the command's flags, and their values as the native module takes them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from datetime import date, time, timedelta, tzinfo
from os import PathLike
from typing import Any, Literal, Required, TypeAlias, TypedDict

from pwc._values import DAY, EPOCH, Given, Source, plain

Format: TypeAlias = Literal["text", "json", "csv", "xlsx", "work-lists", "why-late"]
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
    tools: Any
    """Their table: a path, a frame or records."""
    setters: int | None
    combine: Literal["sum", "longest"]
    skip: Rows
    only: Rows
    objective: Objective
    from_: str | float | date | time | None
    now: str | float | date | time | None
    freeze: str | float | timedelta | None
    status: str | Mapping[str, str | Iterable[str]] | None
    hours: str | None
    closed: str | Iterable[str | date | tuple[date, date]] | None
    count: Literal["working", "clock"]
    zone: str | tzinfo | None
    due_at: Literal["day-end", "midnight"] | None
    weights: str | Mapping[str, float] | None
    unit: Literal["ms", "s", "min", "h", "d", "wk"] | None
    columns: str | Mapping[str, str | None] | None
    sheet: str | Mapping[str, str] | None
    round: str | float | timedelta | None
    date_order: Literal["dmy", "mdy"] | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    settings: str | PathLike[str] | None
    """A file of settings, which the keywords beat."""


class Solving(Reading, total=False):
    method: Literal["auto", "bp-h", "bp-1", "af", "ti", "ils", "wspt"]
    time_limit: float | timedelta
    memory_limit: str | int
    gap: float
    steady: float
    threads: int
    seed: int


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
    operations: int | None
    moulds: int | None
    operators: int | None
    setters: int | None
    due_range: float
    seed: int


def given(
    keywords: Mapping[str, Any], known: type, source: Callable[[object], Source]
) -> dict[str, Given | tuple[Source]]:
    """`source` takes a table in any form."""
    for key in keywords:
        if key not in known.__annotations__ and f"{key}_" not in known.__annotations__:
            raise TypeError(f"unexpected keyword argument {key!r}")

    def of(key: str, value: Any) -> Given | tuple[Source]:
        if key == "closed":
            return _days(value)
        if key in ("machines", "keep", "rates", "changeovers", "tools"):
            value = list(value) if isinstance(value, Iterator) else value
            if _is_table(value):
                return (source(value),)
        return _given(value)

    return {key: of(key, value) for key, value in keywords.items() if value is not None}


def _is_table(value: Any) -> bool:
    """As against a number, a duration, a text or names."""
    is_frame_or_result = any(hasattr(type(value), name) for name in ("columns", "schedule"))
    if is_frame_or_result or isinstance(value, PathLike | bytes | Mapping):
        return True
    if isinstance(value, str) or not isinstance(value, Iterable):
        return False
    rows = list(value)
    return not rows or any(isinstance(row, Mapping | tuple) or is_dataclass(row) for row in rows)


def _given(value: object) -> Given:
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, Mapping):
        return {str(name): _given(item) for name, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_given(item) for item in value]
    return "" if value is None else str(value)


def _days(days: object, between: str = ",") -> str:
    if isinstance(days, Iterable) and not isinstance(days, str):
        return between.join(_days(day, "..") for day in days)
    match plain(days):
        case ("date" | "datetime", int(nanos), _) if nanos % DAY == 0:
            return str(EPOCH.date() + timedelta(nanos // DAY))
    return str(days)
