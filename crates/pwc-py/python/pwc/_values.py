"""Python's objects as the few kinds of value that the native module takes."""

import enum
import numbers
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from os import PathLike
from typing import Any, Literal, NamedTuple, TypeAlias

TimeKind: TypeAlias = Literal["date", "midnight", "datetime", "time", "duration"]
Plain: TypeAlias = None | int | float | str | tuple[str] | tuple[TimeKind, int, int | None]

SECOND = 10**9
DAY = 86_400 * SECOND
EPOCH = datetime(1970, 1, 1)


class Column(NamedTuple):
    name: str
    values: list[Any]
    kind: TimeKind | None = None
    """With a kind, the values count ticks on their own clock, from 1970 or from zero."""
    tick: int = 1
    """In nanoseconds."""
    offsets: list[int] | None = None
    """Each date-time's seconds east of UTC."""
    zone: str | None = None
    """The name of the date-times' zone."""


Source: TypeAlias = str | PathLike[str] | bytes | list[Column]
Given: TypeAlias = str | list["Given"] | dict[str, "Given"]


def plain(value: object) -> Plain:
    """A time comes as its kind, the nanoseconds on its own clock, and its offset. A decimal
    comes as its digits, in a tuple."""
    pandas, numpy = sys.modules.get("pandas"), sys.modules.get("numpy")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if numpy and isinstance(value, numpy.generic):
        return _from_numpy(numpy, value)
    match value:
        case None | str() | float():
            return value
        case bool():
            return str(value).upper()
        case enum.Enum():
            return value.value if isinstance(value.value, int | float | str) else value.name
        case numbers.Integral():
            return int(value) if abs(int(value)) < 2**63 else str(value)
        case Decimal() if value.is_finite() and abs(value.adjusted()) < 100:
            return (f"{value:f}",)
        case numbers.Real() | Decimal():
            return float(value)
        case datetime():
            offset = value.utcoffset()
            east = None if offset is None else _nanos(offset) // SECOND
            return "datetime", _nanos(value.replace(tzinfo=None) - EPOCH), east
        case date():
            return "date", (value - EPOCH.date()).days * DAY, None
        case time(tzinfo=None):
            return "time", _nanos(datetime.combine(EPOCH, value) - EPOCH), None
        case timedelta():
            return "duration", _nanos(value), None
    return str(value)


def zone_name(zone: object) -> str | None:
    """Of a `ZoneInfo`, or of a zone of pytz."""
    return getattr(zone, "key", None) or getattr(zone, "zone", None)


def _nanos(length: timedelta) -> int:
    finer: int = getattr(length, "nanoseconds", 0)
    return length.days * DAY + length.seconds * SECOND + length.microseconds * 1000 + finer


def _from_numpy(numpy: Any, value: Any) -> Plain:
    if value.dtype.kind == "f":
        # The digits that it shows: the float32 nearest to 0.1 is not 0.1 as a float64.
        return float(str(value))
    if value.dtype.kind in "mM" and numpy.datetime_data(value.dtype)[0] == "ns":
        kind: TimeKind = "duration" if value.dtype.kind == "m" else "datetime"
        return None if numpy.isnat(value) else (kind, value.item(), None)
    if value.dtype.kind == "m" and isinstance(value.item(), int):
        return str(value)
    return plain(value.item())
