"""Python and the command give the same results and the same messages."""

import json
import re
import warnings
from datetime import date, datetime

import pandas as pd
import polars as pl
import pwc
import pytest

HOURS = "Mon-Fri 06:00-12:00,12:30-16:00"
CASES = [
    ("small.txt", {}),
    ("print-shop.json", {}),
    ("workshop.csv", {"machines": 3}),
    ("orders.csv", {"machines": 2}),
    ("orders.csv", {"machines": 2, "objective": "tardiness", "method": "wspt"}),
    ("week.csv", {"machines": 3, "objective": "tardiness", "hours": HOURS, "closed": "2027-03-08"}),
]


def as_json(result, fields):
    def spelled(run):
        return {
            k: v.isoformat() if isinstance(v, datetime) else v for k, v in run._asdict().items()
        }

    own = {key: getattr(result, key) for key in fields}
    return own | {"schedule": [spelled(run) for run in result.schedule], "seconds": 0}


def as_flags(message):
    """A message with its keywords as the command words them."""

    def flag(match):
        name, value = match[1].rstrip("_").replace("_", "-"), match[2] or match[3]
        return f'--{name} "{value}"' if " " in value else f"--{name} {value}"

    message = re.sub(r'\b([a-z_]+)=(?:"([^"]*)"|(\d+))', flag, message)
    return re.sub(r"`(columns|hours|gantt|time_limit)`", lambda it: f"--{it[1]}", message).replace(
        "--time_limit", "--time-limit"
    )


def causes(messages):
    """Without their places: a file has rows, and a frame has entries."""
    return [re.sub(r"^(row|entry) \d+", "", message) for message in messages]


def solve_and_listen(jobs, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = pwc.solve(jobs, **keywords)
    assert all(own.category is pwc.InputWarning and own.filename == __file__ for own in caught)
    return result, [as_flags(str(warning.message)) for warning in caught]


@pytest.mark.parametrize(("name", "keywords"), CASES)
def test_an_example_gives_the_same_result(command, examples, tmp_path, name, keywords):
    file = examples / name
    expected, said = command("solve", file, format="json", **keywords)
    result, warned = solve_and_listen(file, **keywords)
    assert (result.notes, warned) == (said["note"], said["warning"])
    result.save(tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_text()) | {"seconds": 0} == expected | {
        "seconds": 0
    }
    if name.endswith(".csv"):
        runs = [{key: run[key] for key in pwc.Run._fields} for run in expected["schedule"]]
        expected["schedule"] = runs
        frames = [pd.read_csv(file, dtype={"order": str}), pl.read_csv(file, infer_schema=False)]
        for jobs in [str(file), *frames, frames[1].to_dicts(), frames[1].to_dict(as_series=False)]:
            result, warned = solve_and_listen(jobs, **keywords)
            assert as_json(result, expected) == expected | {"seconds": 0}
            assert causes(warned) == causes(said["warning"])


@pytest.mark.parametrize(
    ("jobs", "keywords"),
    [
        ([{"p": 1}], {}),
        ([{"p": 1}, {"p": -1}], {"machines": 1}),
        ([{"job": "a", "p": 1}, {"job": "a", "p": 2}], {"machines": 1}),
        ([{"job": "a", "p": 1}, {"job": "b"}], {"machines": 1}),
        ([{"p": 1}], {"machines": 1, "objective": "tardiness"}),
        ([{"p": 1}], {"machines": 1, "hours": "Mon"}),
        ([{"p": 1}], {"machines": 1, "time_limit": -1}),
        ([{"p": 1}], {"machines": 1, "method": "bp-h"}),
        ([{"p": 1}], {"machines": 1, "gantt": "plan.png"}),
    ],
)
def test_bad_input_has_the_same_message(command, tmp_path, jobs, keywords):
    file = tmp_path / "jobs.json"
    file.write_text(json.dumps(jobs))
    [message] = command("solve", file, **keywords)[1]["error"]
    for source, expected in [(file, message), (jobs, message.removeprefix(f"{file}: "))]:
        with pytest.raises(pwc.InputError) as raised:
            pwc.solve(source, **keywords)
        assert isinstance(raised.value, ValueError) and as_flags(str(raised.value)) == expected
        assert "--" not in str(raised.value)


def test_generate_draws_the_same_instance(command):
    keywords = {"jobs": 12, "machines": 2, "alpha": 0.6, "seed": 3, "tardiness_factor": 0.6}
    instance = pwc.generate(**keywords)
    assert str(instance) == command("generate", **keywords)[0]
    results = [
        pwc.solve(instance, objective="tardiness"),
        pwc.solve(instance.jobs, machines=instance.machines, objective="tardiness"),
    ]
    assert results[0].schedule == results[1].schedule and results[0].objective > 0


def test_keywords_take_pythons_own_types():
    jobs = [{"Teil": "a", "hours": 9, "prio": "Low"}]
    result = pwc.solve(
        jobs,
        machines=1,
        columns={"job": "Teil"},
        weights={"low": 0.5},
        from_=datetime(2027, 3, 1, 8),
        hours="daily 08:00-16:00",
        closed=[pd.Timestamp("2027-03-02"), (date(2027, 3, 3), date(2027, 3, 5))],
    )
    assert (result.objective, result.schedule[0].end) == (4.5, datetime(2027, 3, 6, 9))
    with pytest.raises(TypeError, match="'machine'"):
        pwc.solve(jobs, machine=1)
