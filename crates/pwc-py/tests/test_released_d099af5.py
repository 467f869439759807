"""The Python names that commit d099af5 has beyond b5ff3f7. They must work in every later release,
so this file is never edited: a later release gets a file of its own."""

from datetime import datetime, timedelta
from pathlib import Path

import pwc
import pwc.errors
import pytest

STORED = Path(__file__).parents[2] / "pwc-cli/tests/released_d099af5/stored"
TABLES = {name: STORED / f"{name}.csv" for name in ["machines", "rates", "changeovers"]}
OPTIMA = {
    "completion": 1803,
    "tardiness": 14,
    "just-in-time": 153,
    "late-jobs": 1,
    "lateness": 7,
    "makespan": 166,
}
FIELDS = """machine_names zone early_jobs changeovers changeover_time kept_jobs moved_jobs new_jobs
    dropped_jobs"""

pytestmark = pytest.mark.filterwarnings("ignore::pwc.InputWarning")


@pytest.mark.parametrize("objective", OPTIMA)
def test_the_stored_list_and_its_plans_keep_their_cost(objective):
    reading = dict(TABLES, objective=objective, skip={"status": "done"})
    assert pwc.solve(STORED / "orders.csv", **reading).objective == OPTIMA[objective]
    for ending in ["json", "csv", "xlsx"]:
        plan = STORED / f"plan-{objective}.{ending}"
        assert pwc.check(STORED / "orders.csv", plan, **reading) == OPTIMA[objective]


def test_tables_may_be_names_records_and_one_duration():
    result = pwc.solve(
        STORED / "orders.csv",
        machines=["Old", "New", "Spare"],
        rates=[{"product": "Lid", "time each (min)": 1}],
        changeovers=timedelta(minutes=10),
        only={"product": ["Lid"]},
        objective="makespan",
    )
    assert (result.objective, list(result.machine_names)) == (95, ["Old", "New", "Spare"])


def test_a_result_or_a_stored_plan_is_kept():
    shop = dict(objective="tardiness", hours="Mon-Fri 08:00-16:00", due_at="day-end")
    noon = datetime(2027, 3, 1, 12)
    result = pwc.solve(STORED / "shop.xlsx", keep=STORED / "shop-plan.xlsx", from_=noon, **shop)
    assert all(hasattr(result, name) for name in FIELDS.split())
    assert (result.objective, result.kept_jobs, result.new_jobs) == (0, 4, 0)
    assert pwc.solve(STORED / "shop.xlsx", keep=result, from_=noon, **shop).moved_jobs == 0
    assert pwc.solve(STORED / "shop.xlsx", zone="Europe/Berlin", **shop).zone == "Europe/Berlin"


def test_generate_draws_machines_that_differ():
    ways = ["unrelated", "speeds", "eligible", "busy"]
    drawn = pwc.generate(jobs=3, machines=2, load=1.2, tardiness_factor=0.4, differ=ways, seed=3)
    assert drawn.text == (STORED / "drawn.json").read_text()


def test_a_list_without_any_plan_raises_its_own_error():
    assert pwc.NoPlanError is pwc.errors.NoPlanError
    assert issubclass(pwc.NoPlanError, RuntimeError)
    with pytest.raises(pwc.NoPlanError):
        pwc.solve(STORED / "no-plan.json")
