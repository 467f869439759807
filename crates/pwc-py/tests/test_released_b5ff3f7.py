"""The Python names of commit b5ff3f7. They must work in every later release, so this file is never
edited: a later release gets a file of its own."""

import pickle
from datetime import date, datetime, timedelta
from pathlib import Path

import pwc
import pwc.errors
import pytest

STORED = Path(__file__).parents[2] / "pwc-cli/tests/released_b5ff3f7/stored"
FIELDS = """format_version status stop_reason objective_kind objective lower_bound gap seconds method
    root_bound nodes jobs machines unit working_hours closed_days flow_time flow_time_bound
    flow_time_gap mean_wait max_wait late_jobs max_tardiness machine_use notes schedule"""
JOBS = [
    {"Part": "lid", "duration": 3, "priority": "low", "due": datetime(2027, 3, 1, 11)},
    {"Part": "pin", "duration": 2, "priority": "high", "due": datetime(2027, 3, 1, 10)},
]
READING = dict(
    machines=1,
    objective="tardiness",
    from_=datetime(2027, 3, 1, 8),
    hours="daily 08:00-16:00",
    closed=[date(2027, 3, 8), (date(2027, 3, 26), date(2027, 3, 29))],
    weights={"low": 1, "high": 5},
    unit="h",
    columns={"job": "Part"},
    sheet=None,
    round=0.5,
    date_order="dmy",
    decimal="point",
    encoding="utf-8",
)


def test_solve_and_check_take_every_keyword(tmp_path):
    seen = []
    result = pwc.solve(
        jobs=JOBS,
        warm_start=pwc.solve(JOBS, method="wspt", **READING),
        progress=lambda cost, bound: seen.append((cost, bound)),
        output=tmp_path / "plan",
        gantt=tmp_path / "plan.svg",
        method="auto",
        time_limit=timedelta(minutes=10),
        memory_limit="1G",
        gap=0,
        threads=1,
        seed=1,
        format="csv",
        **READING,
    )
    assert isinstance(result, pwc.Result)
    assert (result.status, result.objective, seen[-1]) == ("optimal", 2, (2, 2))
    assert pwc.check(jobs=JOBS, schedule=tmp_path / "plan", **READING) == 2
    assert pwc.check(JOBS, result, **READING) == 2


def test_a_result_has_every_field_and_method(tmp_path):
    result = pwc.solve(JOBS, **READING)
    for own in [result, pickle.loads(pickle.dumps(result))]:
        assert all(hasattr(own, name) for name in FIELDS.split())
    job, machine, start, end, due, tardiness = run = result.schedule[1]
    assert run == pwc.Run(job, machine, start, end, due, tardiness)
    assert (run.job, run.machine, run.tardiness) == ("lid", 1, 2)
    assert [time.hour for time in [run.start, run.end, run.due]] == [10, 13, 11]
    for frame in [result.to_pandas(), result.to_polars()]:
        assert list(frame.columns)[:6] == ["job", "machine", "start", "end", "due", "tardiness"]
    result.save(path=tmp_path / "plan", format="json")
    result.gantt(path=tmp_path / "plan.html")
    assert "lid" in (tmp_path / "plan").read_text()
    assert "lid" in (tmp_path / "plan.html").read_text()
    assert "optimal" in str(result)


def test_generate_takes_every_keyword():
    drawn = dict(jobs=4, machines=2, p_min=5, p_max=100, w_min=2, w_max=10, seed=3)
    instance = pwc.generate(load=1.5, shape="uniform", tardiness_factor=0.6, due_range=0.4, **drawn)
    assert (STORED / "drawn.txt").read_text().startswith(instance.text)
    assert instance == pwc.Instance(text=str(instance))
    assert (instance.machines, [*instance.jobs[0]]) == (2, ["duration", "weight", "release", "due"])
    assert pwc.solve(pwc.generate(alpha=0.6, **drawn)).status == "optimal"


def test_the_stored_workbook_opens():
    shop = dict(machines=3, hours="Mon-Fri 06:00-12:00,12:30-16:00", closed="2027-03-08")
    cost = pwc.check(STORED / "week.csv", STORED / "plan.xlsx", objective="tardiness", **shop)
    assert cost == 81


def test_the_errors_keep_their_classes():
    for name, base in [
        ("InputError", ValueError),
        ("ScheduleError", pwc.InputError),
        ("SolverError", RuntimeError),
        ("InputWarning", UserWarning),
    ]:
        assert getattr(pwc, name) is getattr(pwc.errors, name)
        assert issubclass(getattr(pwc, name), base)
    with pytest.raises(pwc.ScheduleError):
        pwc.check([{"job": "a", "duration": 1}], [dict(job="a", machine=2, start=0)], machines=1)
    assert isinstance(pwc.__version__, str)
