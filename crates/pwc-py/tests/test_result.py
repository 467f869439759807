"""What a result gives, and takes back."""

import doctest
import pickle
import shutil
from pathlib import Path

import pwc
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::pwc.InputWarning")
KEYWORDS = {"machines": 3, "objective": "tardiness", "hours": "Mon-Fri 06:00-16:00"}


def test_each_form_of_a_plan_is_checked_and_starts_a_search(examples, tmp_path):
    jobs = examples / "week.csv"
    result = pwc.solve(jobs, **KEYWORDS, output=tmp_path / "plan.csv", gantt=tmp_path / "plan.svg")
    result.save(tmp_path / "plan.xlsx")
    result.save(tmp_path / "plan", format="json")
    result.gantt(tmp_path / "plan.html")
    frames = [result.to_pandas(), result.to_polars()]
    assert frames[0]["start"].dtype.kind == "M" and frames[1]["due"].dtype.is_temporal()
    files = [tmp_path / name for name in ["plan.csv", "plan.xlsx", "plan"]]
    assert pwc.solve(jobs, **KEYWORDS, method="wspt").objective > result.objective
    for plan in [result, pickle.loads(pickle.dumps(result)), result.schedule, *frames, *files]:
        assert pwc.check(jobs, plan, **KEYWORDS) == result.objective
        assert (
            pwc.solve(jobs, **KEYWORDS, method="wspt", warm_start=plan).objective
            == result.objective
        )
    assert len(list(tmp_path.iterdir())) == 5


def test_a_schedule_that_breaks_a_rule_is_rejected():
    plan = [{"job": 1, "machine": 1, "start": 0}, {"job": 2, "machine": 1, "start": 1}]
    with pytest.raises(pwc.ScheduleError, match="overlap on machine 1"):
        pwc.check({"p": [2, 2]}, plan, machines=1)


def test_the_list_is_not_overwritten(examples, tmp_path):
    jobs = shutil.copy(examples / "workshop.csv", tmp_path)
    with pytest.raises(pwc.InputError, match="also uses that file"):
        pwc.solve(jobs, machines=3).save(jobs)


def test_a_notebook_shows_the_summary_and_the_chart():
    page = pwc.solve({"job": ["<b>", "<i>"], "p": [1, 2]}, machines=1)._repr_html_()
    assert "proved optimal" in page and page.count("<svg ") == 1
    assert "&lt;i&gt;" in page and "<i>" not in page


def test_the_examples_in_the_docs_hold(examples, tmp_path, monkeypatch):
    root = Path(examples).parents[1]
    shutil.copytree(examples, tmp_path / "data/examples")
    monkeypatch.chdir(tmp_path)
    for page in ["docs/python.md", "README.md"]:
        text = (root / page).read_text(encoding="utf-8").replace("```", "")
        test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
        assert tried and not failed
    assert doctest.testmod(pwc) == (0, 3)


def test_text_under_the_name_of_a_workbook_gets_the_commands_warning(tmp_path):
    with pytest.warns(pwc.InputWarning, match="end in .xlsx") as caught:
        pwc.solve([{"duration": 3}], machines=1, output=tmp_path / "a.xls").save(tmp_path / "b.ods")
    assert [warning.filename for warning in caught if "xlsx" in str(warning)] == [__file__] * 2
