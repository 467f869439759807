"""A list means the same in every kind of frame."""

import pickle
import random
import warnings
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pwc
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::pwc.InputWarning")
BERLIN = ZoneInfo("Europe/Berlin")


def frames(columns):
    """Each kind of table, and whether it is pandas' own, which holds days as midnights."""
    frame, table = pd.DataFrame(columns), pa.table(columns)
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    encoded = pa.table({name: table[name].dictionary_encode() for name in columns})
    backends = [
        frame,
        frame.convert_dtypes(),
        frame.astype("category"),
        table.to_pandas(types_mapper=pd.ArrowDtype),
        encoded.to_pandas(types_mapper=pd.ArrowDtype),
        frame.astype({"minutes": pd.SparseDtype(int)}),
    ]
    others = [columns, records, pl.DataFrame(columns)]
    return [(own, True) for own in backends] + [(own, False) for own in others]


@pytest.mark.parametrize("seed", range(40))
def test_every_frame_gives_one_instance_or_the_warning_about_midnights(seed):
    draws = random.Random(seed)
    zone, kind = draws.choice([None, BERLIN]), draws.choice(["days", "midnights", "moments"])
    due_at = draws.choice([None, None, "day-end", "midnight"])

    def moment(*hours):
        return datetime(2027, 3, draws.randint(26, 30), draws.choice(hours), tzinfo=zone)

    releases = [moment(0, 9, 23) for _ in range(3)]
    dues = [moment(0, 9) if kind == "moments" else moment(0) for _ in range(3)]
    written = [due.date() for due in dues] if kind == "days" else dues
    is_unclear = kind != "days" and all(due.hour == 0 for due in dues)
    columns = {"minutes": [30, 60, 90], "release": releases, "due": written}
    for table, holds_days in frames(columns):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = pwc.solve(table, machines=3, objective="tardiness", due_at=due_at)
        usual = "day-end" if holds_days and not zone else "midnight"
        are_days = kind == "days" or is_unclear and (due_at or usual) == "day-end"
        runs = sorted(result.schedule)
        assert [run.start for run in runs] == releases
        assert [run.due for run in runs] == [due + timedelta(int(are_days)) for due in dues]
        assert [run.start.utcoffset() for run in runs] == [own.utcoffset() for own in releases]
        assert ["due_at" in str(own.message) for own in caught] == [True] * (
            is_unclear and not due_at
        )


def test_the_hours_follow_a_frames_zone_and_the_result_keeps_it():
    columns = {"hours": [9], "release": [datetime(2027, 3, 26, 8, tzinfo=BERLIN)]}
    in_utc = {"hours": [9], "release": [datetime(2027, 3, 26, 7, tzinfo=timezone.utc)]}
    for jobs, zone in [
        (pd.DataFrame(columns), None),
        (pl.DataFrame(columns), None),
        (in_utc, BERLIN),
    ]:
        result = pwc.solve(jobs, machines=1, hours="Mon-Fri 08:00-16:00", zone=zone)
        for frame in [result.to_pandas(), result.to_polars()]:
            assert (frame["end"][0].hour, str(frame["end"][0].tzinfo)) == (9, "Europe/Berlin")


def test_ids_stay_as_they_are():
    ids = ["12345678901234567890", "12345678901234567891", "1.10"]
    decimals = {"job": [*map(Decimal, ids)], "p": [1, 2, 3]}
    for jobs in [decimals, pd.DataFrame(decimals), pd.DataFrame({"p": [1, 2, 3]}, index=ids)]:
        assert [run.job for run in pwc.solve(jobs, machines=1).schedule] == ids
    numbered = pd.DataFrame({"p": [1]}, index=[7])
    assert pwc.solve(numbered, machines=1).schedule[0].job == "1"


@pytest.mark.parametrize("step", [timedelta(minutes=5), pd.Timedelta("5min"), "5min"])
def test_a_step_with_a_unit_rounds_in_that_unit(step):
    assert pwc.solve([{"hours": 1.26}], machines=1, round=step).objective == 1.25


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_a_result_with_nanoseconds_passes_the_check(zone):
    releases = pd.to_datetime(["2027-03-01 08:00:00.000000123", "2027-03-01 08:00:01.000000456"])
    jobs = pd.DataFrame({"seconds": [2, 3], "release": releases.tz_localize(zone)})
    result = pwc.solve(jobs, machines=1)
    pickled = pickle.loads(pickle.dumps(result))
    for plan in [result, pickled, result.schedule, result.to_pandas(), result.to_polars()]:
        assert pwc.check(jobs, plan, machines=1) == result.objective == 7


@pytest.mark.parametrize("unit", ["D", "s", "ns"])
def test_closed_days_may_be_an_array(unit):
    days = np.array(["2027-03-02", "2027-03-04"], f"datetime64[{unit}]")
    jobs = [{"hours": 1, "release": date(2027, 3, 1)}]
    assert pwc.solve(jobs, machines=1, closed=days).closed_days == "2027-03-02,2027-03-04"
    assert pwc.solve(jobs, machines=1, closed=days[None]).closed_days == "2027-03-02..2027-03-04"


def test_save_protects_the_list_only_while_it_is_there(tmp_path):
    jobs, other = tmp_path / "jobs.csv", tmp_path / "plan.csv"
    jobs.write_text("p\n1")
    result = pwc.solve(jobs, machines=1)
    with pytest.raises(pwc.InputError, match="also uses"):
        result.save(jobs)
    # This leaves the list's inode under another name, as its reuse would.
    jobs.rename(other)
    result.save(other)
    assert other.read_text().startswith("job,")
