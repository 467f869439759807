"""Values come with their types."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pwc
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::pwc.InputWarning")
BERLIN = ZoneInfo("Europe/Berlin")


def forms(columns):
    frame = pd.DataFrame(columns)
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return [
        columns,
        records,
        frame,
        frame.convert_dtypes(),
        frame.convert_dtypes(dtype_backend="pyarrow"),
        frame.astype("category"),
        frame.set_index("job"),
        frame.to_dict("records"),
        list(frame.itertuples(index=False)),
        pl.DataFrame(columns),
        pl.DataFrame(columns).lazy(),
    ]


@pytest.mark.parametrize("zone", [None, BERLIN])
def test_every_form_of_table_gives_the_same_plan(zone):
    # Summer time begins between the two releases.
    columns = {
        "job": ["0042", "7"],
        "duration": [timedelta(hours=26), timedelta(seconds=90)],
        "weight": [1.125, None],
        "release": [datetime(2027, 3, 27, 12, tzinfo=zone), datetime(2027, 3, 28, 12, tzinfo=zone)],
        "due": [date(2027, 3, 27), None],
    }
    for jobs in forms(columns):
        result = pwc.solve(jobs, machines=2, objective="tardiness", unit="h")
        runs = {run.job: run for run in result.schedule}
        assert result.objective == 14 * 1.125
        assert runs["7"].end == datetime(2027, 3, 28, 12, 1, 30, tzinfo=zone)
        assert (runs["0042"].due, runs["7"].due) == (datetime(2027, 3, 28, tzinfo=zone), None)
        assert runs["7"].start.tzinfo == (zone and timezone(timedelta(hours=2)))


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_pandas_midnights_are_dates_and_its_units_all_count(unit):
    def due(*texts):
        dates = pd.to_datetime(list(texts)).as_unit(unit)
        frame = pd.DataFrame({"p": pd.to_timedelta(["1h"] * 2).as_unit(unit), "due": dates})
        result = pwc.solve(frame, machines=1, objective="tardiness", from_=date(2027, 3, 1))
        return min(run.due for run in result.schedule if run.due)

    assert due("2027-03-02", None) == datetime(2027, 3, 3)
    assert due("2027-03-02 00:00", "2027-03-02 09:00") == datetime(2027, 3, 2)


@pytest.mark.parametrize(
    ("duration", "hours"),
    [
        (np.int8(3), 3),
        (np.float32(0.1), 0.1),
        (0.1 + 0.2, 0.3),
        (Decimal("1.250"), 1.25),
        (Fraction(1, 3), 0.3333333333),
        (np.timedelta64(90, "m"), 1.5),
        (np.timedelta64(1800 * 10**9, "ns"), 0.5),
        (pd.Timedelta("2 days"), 48),
        ("1h 30min", 1.5),
    ],
)
def test_numbers_of_any_kind_are_exact(duration, hours):
    assert pwc.solve([{"p": duration}], machines=1, unit="h").objective == hours


def test_narrow_floats_and_categories_in_frames():
    columns = {"p": [0.1, 0.2], "priority": ["low", "high"]}
    for frame in [
        pd.DataFrame(columns).astype({"p": "float32", "priority": "category"}),
        pd.DataFrame(columns).astype({"p": "Float32"}),
        pl.DataFrame(columns, schema={"p": pl.Float32, "priority": pl.Categorical}),
    ]:
        assert pwc.solve(frame, machines=1, weights={"low": 1, "high": 10}).objective == 2.3


@pytest.mark.parametrize("missing", [None, float("nan"), pd.NA, pd.NaT, np.datetime64("NaT", "ns")])
def test_a_missing_value_is_an_empty_cell(missing):
    with pytest.warns(pwc.InputWarning, match="entry 1: `w` is empty, and taken as 1"):
        assert pwc.solve([{"p": 2, "w": missing}], machines=1).objective == 2
    with pytest.raises(pwc.InputError, match="entry 1, key `p`: the cell is empty"):
        pwc.solve([{"p": missing, "w": 1}], machines=1)


def test_clock_times_come_back_as_the_time_after_midnight():
    @dataclass
    class Job:
        hours: float
        release: time

    for jobs in [[Job(2, time(23, 30))], pl.DataFrame({"hours": [2], "release": [time(23, 30)]})]:
        result = pwc.solve(jobs, machines=1)
        assert result.schedule[0].end == timedelta(hours=25.5)
        assert pwc.check(jobs, result, machines=1) == 2


@pytest.mark.parametrize(
    "jobs",
    [
        [(1, 2)],
        {"p": 1},
        {"p": [1], "w": [1, 2]},
        [{"p": True}],
        [{"p": 10**30}],
        [{"p": float("inf")}],
        [{"p": timedelta(-1)}],
        [{"p": np.timedelta64(1, "M")}],
        [{"p": [1]}],
        [{"job": "\ud800", "p": 1}],
        "no such file",
    ],
)
def test_what_is_no_list_is_refused(jobs):
    with pytest.raises(pwc.InputError):
        pwc.solve(jobs, machines=1)


def test_no_jobs_cost_nothing():
    for jobs in [[], pd.DataFrame({"p": []}), pl.DataFrame()]:
        result = pwc.solve(jobs, machines=1)
        assert (result.objective, len(result.to_pandas()), len(result.to_polars())) == (0, 0, 0)
