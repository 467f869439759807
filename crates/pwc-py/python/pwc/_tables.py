"""Records and data frames as columns. Neither pandas nor Polars is imported here."""

import dataclasses
import sys
from collections.abc import Iterable, Mapping, Sized
from datetime import date
from typing import Any

from pwc._values import DAY, SECOND, Column, TimeKind, zone_name
from pwc.errors import InputError

TICKS = {"s": SECOND, "ms": 10**6, "us": 10**3, "ns": 1}


def columns(table: Any) -> list[Column]:
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas and isinstance(table, pandas.DataFrame):
        own = (series for _, series in table.items())
        return [_from_pandas(pandas, series) for series in [*_index(table), *own]]
    if polars and isinstance(table, polars.DataFrame | polars.LazyFrame):
        return [_from_polars(polars, series) for series in table.lazy().collect().get_columns()]
    if isinstance(table, Mapping):
        return _from_lists(table)
    if isinstance(table, Iterable):
        return _from_records(table)
    raise TypeError(f"expected records, a data frame or a path, not {type(table).__name__}")


def _index(frame: Any) -> list[Any]:
    """The levels that are columns too: those with a name, or else one of texts, which may be ids."""
    index = frame.index
    if (
        index.names == [None]
        and index.dtype.kind in "OU"
        and index.astype(object).inferred_type == "string"
    ):
        return [index.to_series(name="row label")]
    levels = (index.get_level_values(n) for n in range(index.nlevels))
    return [level.to_series() for level in levels if level.name not in [None, *frame.columns]]


def _of_objects(name: str, values: list[Any]) -> Column:
    filled = (value for value in values if value is not None and type(value) is not date)
    return Column(name, values, zone=zone_name(getattr(next(filled, None), "tzinfo", None)))


def _from_records(entries: Iterable[Any]) -> list[Column]:
    records = [_fields(entry, number) for number, entry in enumerate(entries, 1)]
    keys = dict.fromkeys(key for record in records for key in record)
    return [_of_objects(str(key), [record.get(key) for record in records]) for key in keys]


def _fields(entry: Any, number: int) -> Mapping[Any, Any]:
    if isinstance(entry, dict | Mapping):
        return entry
    if hasattr(entry, "_fields"):
        return dict(zip(entry._fields, entry, strict=True))
    if dataclasses.is_dataclass(entry):
        return {field.name: getattr(entry, field.name) for field in dataclasses.fields(entry)}
    raise InputError(f"entry {number}: expected an object with named fields, found `{entry!r:.60}`")


def _from_lists(table: Mapping[Any, Any]) -> list[Column]:
    for key, values in table.items():
        if isinstance(values, str | Mapping) or not isinstance(values, Sized):
            raise InputError(f"key `{key}`: expected a list, with a value for each job")
    if len({len(values) for values in table.values()}) > 1:
        raise InputError("the lists differ in length; each needs a value for each job")
    return [_of_objects(str(key), list(values)) for key, values in table.items()]


def _from_pandas(pandas: Any, series: Any) -> Column:
    name = " ".join(map(str, series.name)) if isinstance(series.name, tuple) else str(series.name)
    series = _dense(pandas, series)
    if series.dtype.kind == "f" and series.dtype.itemsize < 8:
        return Column(
            name, list(series.to_numpy(f"f{series.dtype.itemsize}", na_value=float("nan")))
        )
    if series.dtype.kind not in "mM" or hasattr(series.dtype, "pyarrow_dtype"):
        return _of_objects(name, series.tolist())
    tick, counts = TICKS[series.dt.unit], series.array.asi8
    if series.dtype.kind == "m":
        return Column(name, counts.tolist(), "duration", tick)
    if series.dt.tz is not None:
        local = series.dt.tz_localize(None).array.asi8
        offsets = (local - counts) // (SECOND // tick)
        return Column(
            name, local.tolist(), "datetime", tick, offsets.tolist(), zone_name(series.dt.tz)
        )
    # pandas holds dates as midnights, and itself writes a column of those without times.
    has_times = (counts[series.notna().to_numpy()] % (DAY // tick)).any()
    return Column(name, counts.tolist(), "datetime" if has_times else "midnight", tick)


def _dense(pandas: Any, series: Any) -> Any:
    """The same values, with times in NumPy's types, whatever holds them."""
    if isinstance(series.dtype, pandas.SparseDtype):
        series = series.sparse.to_dense()
    if isinstance(series.dtype, pandas.CategoricalDtype):
        dtype = series.cat.categories.dtype
        series = series.astype(dtype if dtype.kind in "fmM" else object)
    arrow = getattr(series.dtype, "pyarrow_dtype", None)
    if hasattr(arrow, "index_type"):
        arrow = getattr(arrow, "value_type", None)
        series = series.astype(pandas.ArrowDtype(arrow))
    if str(arrow).startswith(("timestamp", "duration")):
        return series.array.__arrow_array__().to_pandas()
    return series


def _from_polars(polars: Any, series: Any) -> Column:
    def times(kind: TimeKind, tick: int, offsets: list[int] | None = None) -> Column:
        return Column(series.name, series.to_physical().to_list(), kind, tick, offsets)

    match series.dtype:
        case polars.Date():
            return times("date", DAY)
        case polars.Time():
            return times("time", 1)
        case polars.Duration(time_unit=unit):
            return times("duration", TICKS[unit])
        case polars.Datetime(time_unit=unit, time_zone=None):
            return times("datetime", TICKS[unit])
        case polars.Datetime(time_unit=unit, time_zone=zone):
            utc, series = series.to_physical(), series.dt.replace_time_zone(None)
            offsets = (series.to_physical() - utc) // (SECOND // TICKS[unit])
            return times("datetime", TICKS[unit], offsets.fill_null(0).to_list())._replace(
                zone=zone
            )
        case polars.Float32():
            series = series.cast(polars.String).cast(polars.Float64)
    return Column(series.name, series.to_list())
