"""Named machines, hard limits, the objectives and order books."""

from datetime import timedelta

import pandas
import polars
import pytest

import pwc


def test_machines_by_name_or_from_a_file(tmp_path):
    jobs = [{"job": "a", "duration": 4, "machines": "Mill"}, {"job": "b", "duration": 2}]
    result = pwc.solve(jobs, machines=["Lathe", "Mill"])
    assert (result.objective, result.machine_names) == (6, ["Lathe", "Mill"])

    table = tmp_path / "machines.csv"
    table.write_text("machine,speed\nLathe,1\nMill,2\n")
    result = pwc.solve(jobs, machines=table)
    assert result.objective == 4
    with pytest.raises(pwc.InputError):
        result.save(table)


def test_no_plan_is_an_error_of_its_own():
    with pytest.raises(pwc.NoPlanError, match="no plan exists .* `a`"):
        pwc.solve([{"job": "a", "duration": 4, "latest end": 3}], machines="Saw")


def test_machines_as_records_or_a_frame():
    records = [{"machine": "Lathe", "speed": 1}, {"machine": "Mill", "speed": 2}]
    frames = [pandas.DataFrame(records), polars.DataFrame(records), polars.LazyFrame(records)]
    for table in [records, {"machine": ["Lathe", "Mill"], "speed": [1, 2]}, *frames]:
        assert pwc.solve([{"duration": 4}], machines=table).objective == 2
    with pytest.raises(pwc.InputError, match="`machines`.*no column `machine`"):
        pwc.solve([{"duration": 4}], machines=[{"speed": 1}])


def test_a_result_a_file_or_a_frame_is_kept(tmp_path):
    jobs = [{"job": "a", "duration": 4}, {"job": "b", "duration": 5}]
    old = pwc.solve(jobs, machines=["Saw"], output=tmp_path / "plan.xlsx")
    today = [*jobs, {"job": "rush", "duration": 1}]
    for plan in [old, tmp_path / "plan.xlsx", old.to_pandas()]:
        result = pwc.solve(today, machines=["Saw"], keep=plan, from_=1)
        assert [run.job for run in result.schedule] == ["a", "rush", "b"]
        assert (result.kept_jobs, result.moved_jobs, result.new_jobs) == (1, 1, 1)
        assert pwc.check(today, result, machines=["Saw"], keep=plan, from_=1) == 19


def test_a_generated_shop_is_solved_as_it_is():
    shop = pwc.generate(jobs=9, machines=3, alpha=0.5, differ=["speeds", "busy"])
    assert (shop.machines, len(shop.jobs)) == (3, 9)
    assert pwc.solve(shop).machine_names == ["M1", "M2", "M3"]


def test_a_generated_plant_has_its_families_dates_and_limits():
    dated = pwc.generate(jobs=9, machines=2, load=1, families=3, lead_times=[50, 90])
    assert {job["due"] - job["release"] for job in dated.jobs} == {50, 90}
    planted = pwc.generate(jobs=30, machines=2, alpha=0, families=3, fixed=0.2, promised=0.5)
    assert pwc.solve(planted, objective="tardiness").objective == 0


def test_the_other_objectives():
    jobs = [{"duration": 2, "due": 5, "earliness": 3}, {"duration": 4, "due": 5, "weight": 2}]
    costs = {"just-in-time": 2, "late-jobs": 1, "lateness": 1, "makespan": 6}
    for objective, cost in costs.items():
        result = pwc.solve(jobs, machines=1, objective=objective)
        assert (result.objective_kind, result.objective) == (objective, cost)
        assert pwc.check(jobs, result, machines=1, objective=objective) == cost


def test_an_order_book_with_rates_and_changeovers():
    orders = [
        {"order": 1, "product": "Lid", "qty": 20, "status": "Open"},
        {"order": 2, "product": "Pin", "qty": 10, "status": "Open"},
        {"order": 3, "product": "Pin", "qty": 99, "status": "Done"},
    ]
    rates = polars.DataFrame({"product": ["Lid", "Pin"], "min each": [1, 1]})
    matrix = pandas.DataFrame([[0, 5], [40, 0]], index=["Lid", "Pin"], columns=["Lid", "Pin"])
    for changeovers, skip, cost in [
        (matrix, {"status": ["done", "cancelled"]}, 55),
        (
            [
                {"from": a, "to": b, "duration": 5}
                for a, b in ["Lid Pin".split(), "Pin Lid".split()]
            ],
            ["status=done"],
            45,
        ),
        (timedelta(minutes=5), "status=done", 45),
    ]:
        result = pwc.solve(orders, machines=1, rates=rates, changeovers=changeovers, skip=skip)
        assert (result.objective, result.changeovers, result.changeover_time) == (cost, 1, 5)
    with pytest.warns(pwc.InputWarning, match='skip="status=Done"'):
        pwc.solve(orders, machines=1, rates=rates)


@pytest.mark.parametrize("holder", [list, tuple, iter, pandas.Series, polars.Series, pandas.Index])
@pytest.mark.parametrize("names", [["101"], [7, 8], ["Saw, big", "Mill"], ["plan.csv"]])
def test_names_are_taken_whole(holder, names):
    result = pwc.solve([{"duration": 1}], machines=holder(names))
    assert result.machine_names == [str(name) for name in names]


def test_words_and_headers_may_hold_commas():
    customers = ["Acme, Inc.", "Acme", "Bolt"]
    jobs = {"job": ["a", "b", "c"], "Time, a=b": [1, 2, 3], "customer": customers}
    jobs["priority"] = ["low", "high, very", "low"]
    keywords = dict(columns={"duration": "Time, a=b"}, weights={"high, very": 9, "low": 1})
    for words, left in [(["Acme, Inc."], "bc"), ("Acme, Inc.", "bc"), ("Acme,Bolt", "a")]:
        result = pwc.solve(jobs, machines=1, skip={"customer": words}, **keywords)
        assert "".join(run.job for run in result.schedule) == left


def test_a_frame_has_every_column_of_the_plan_and_keeps_its_machines_by_name(tmp_path):
    jobs = [{"job": "a", "duration": 4, "family": "X", "machines": "Mill"}]
    old = pwc.solve(jobs, machines=["Saw", "Mill"], changeovers=1, output=tmp_path / "plan.csv")
    for frame in [old.to_pandas(), old.to_polars()]:
        assert set(pandas.read_csv(tmp_path / "plan.csv")) | {"family"} <= set(frame.columns)
        new = pwc.solve(jobs, machines=["Mill", "Saw"], keep=frame, from_=1)
        assert (new.kept_jobs, new.schedule[0].machine) == (1, 1)


def test_settings_come_from_the_list_then_a_file_then_the_keywords(examples, tmp_path):
    shop, more = examples / "shop.xlsx", tmp_path / "more.csv"
    more.write_text("setting,value\nobjective,late-jobs\nunit,h")
    assert pwc.solve(shop).settings["objective"] == "tardiness"
    result = pwc.solve(shop, settings=more, unit="s")
    assert (result.objective_kind, result.unit) == ("late-jobs", "s")
    assert result.working_hours == "Mon-Fri 08:00-16:00"


def test_a_plan_goes_on_from_now_with_the_floors_own_words():
    jobs = [{"job": name, "hours": hours} for name, hours in [("a", 4), ("b", 5), ("c", 6)]]
    old = pwc.solve(jobs, machines=1)
    today = [job | {"status": word} for job, word in zip(jobs, ["Klar", "Kör", "Ny"], strict=True)]
    today.append({"job": "rush", "hours": 1, "status": "Ny"})
    floor = dict(machines=1, now=6, status={"done": ["Klar"], "running": "Kör"}, steady=1)
    for plan in [old, old.to_pandas()]:
        result = pwc.solve(today, keep=plan, freeze=timedelta(hours=4), **floor)
        assert [(run.job, run.end) for run in result.schedule] == [
            ("b", 9),
            ("c", 15),
            ("rush", 16),
        ]
        assert (result.running_jobs, result.reordered_jobs) == (1, 0)
        assert list(result.to_pandas()["change"]) == ["running", "same", "new"]


def test_a_promise_and_the_reasons_for_lateness():
    jobs = [{"job": "old", "p": 4, "due": 4}, {"job": "new", "p": 2, "due": 3}]
    promise = pwc.promise(jobs, "new", machines=1, objective="tardiness")
    assert (promise.end, promise.is_earliest) == (6, True)
    assert [(it.job, it.end, it.by) for it in promise.earlier.displaced] == [("old", 6, 2)]
    assert "can be promised for 6" in str(promise)
    assert list(promise.plan.why_late) == ["new"]
    assert "works 3 on old" in promise.plan.why_late["new"]
    assert pwc.promise(jobs, "new", by=6, plan=promise.plan, machines=1).earlier is None


def test_changeovers_of_attributes_are_combined():
    jobs = [{"p": 1, "colour": "red", "size": "S"}, {"p": 1, "colour": "blue", "size": "L"}]
    rules = [
        {"attribute": name, "from": "*", "to": "*", "duration": time}
        for name, time in [("colour", 3), ("size", 5)]
    ]
    for combine, cost in [("sum", 11), ("longest", 8)]:
        assert pwc.solve(jobs, machines=1, changeovers=rules, combine=combine).objective == cost


def test_predecessors_tools_and_setters():
    jobs = [{"job": "a", "p": 4, "tools": "Die"}, {"job": "b", "p": 1, "after": "a", "lag": 2}]
    result = pwc.solve(jobs, machines=2, tools=[{"tool": "Die", "mount": 3}], setters=1)
    assert (result.status, result.objective) == ("optimal", 7 + 10)
    drawn = pwc.generate(jobs=8, machines=4, load=1, operations=2, moulds=3, setters=1)
    assert pwc.solve(drawn).status == "optimal"
