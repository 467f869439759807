"""Named machines and hard limits."""

import pytest

import pwc


def test_machines_by_name_or_from_a_file(tmp_path):
    jobs = [{"job": "a", "duration": 4, "machines": "Mill"}, {"job": "b", "duration": 2}]
    result = pwc.solve(jobs, machines=["Lathe", "Mill"], method="ils")
    assert (result.objective, result.machine_names) == (6, ["Lathe", "Mill"])

    table = tmp_path / "machines.csv"
    table.write_text("machine,speed\nLathe,1\nMill,2\n")
    result = pwc.solve(jobs, machines=table, method="ils")
    assert result.objective == 4
    with pytest.raises(pwc.InputError):
        result.save(table)


def test_no_plan_is_an_error_of_its_own():
    with pytest.raises(pwc.NoPlanError, match="no plan exists .* `a`"):
        pwc.solve([{"job": "a", "duration": 4, "latest end": 3}], machines="Saw", method="ils")
