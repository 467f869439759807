"""Solve one instance with a general solver, and print the result as JSON."""

from __future__ import annotations

import argparse
import json
import math
import time
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

# The tables of a job list that `solve_shop` reads, with their columns.
COLUMNS = {
    "jobs": {"job", "duration", "weight", "release", "due", "machines", "after", "lag", "tools"},
    "machines": {"machine", "from", "down"},
    "tools": {"tool", "count", "mount"},
}


@dataclass(frozen=True)
class Job:
    length: int
    weight: int
    release: int
    due: int = 0

    def cost(self, end: int) -> int:
        return self.weight * max(0, end - self.due)


@dataclass(frozen=True, eq=False)
class Step:
    """A job's variables in CP-SAT. It uses its machine and its tools from `begin` on.

    From `since` on, which may be earlier, no other job has its machine or its mould.
    """

    since: Any
    begin: Any
    start: Any
    end: Any
    on: dict[str, Any]


@dataclass(frozen=True)
class Result:
    objective: int | None
    lower_bound: int
    seconds: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["highs", "cp-sat"])
    parser.add_argument("file", type=Path, help="as `pwc generate` prints it")
    parser.add_argument("--objective", required=True, help="as in `pwc solve`; for CP-SAT")
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--workers", type=int, required=True, help="for CP-SAT")
    args = parser.parse_args()

    text = args.file.read_text()
    if text.startswith("{"):
        shop = json.loads(text)
        # Without any of its rules, the answer would be to an easier problem.
        if key := next(unread_keys(shop), None):
            parser.error(f"{args.file} has `{key}`, which the model for CP-SAT lacks")
        print(json.dumps(asdict(solve_shop(shop, args.objective, args.time_limit, args.workers))))
        return
    header, *lines = text.splitlines()
    machines = int(header.split()[1])
    every_job = [Job(*map(int, line.split())) for line in lines]
    if args.peer == "highs":
        result = solve_arc_flow(every_job, machines, args.time_limit)
    else:
        result = solve_cumulative(
            every_job, machines, args.objective, args.time_limit, args.workers
        )
    print(json.dumps(asdict(result)))


def solve_arc_flow(every_job: list[Job], machines: int, time_limit: float) -> Result:
    """The paper's arc-flow model, on HiGHS with one thread."""
    import highspy

    # A job of length zero takes no machine, and ends at its release date.
    jobs = [job for job in every_job if job.length > 0]
    fixed_cost = sum(job.cost(job.release) for job in every_job if job.length == 0)
    if not jobs:
        return Result(fixed_cost, fixed_cost, 1e-6)
    end = horizon(jobs, machines)
    stops = sorted({job.release for job in jobs} | {end})
    nodes = normal_patterns(jobs, stops)
    row_of = {moment: len(jobs) + index for index, moment in enumerate(nodes)}

    costs: list[float] = []
    capacities: list[float] = []
    starts: list[int] = []
    rows: list[int] = []
    values: list[float] = []
    job_arcs: list[int] = []

    def add_arc(tail: int, head: int, cost: int, capacity: int) -> None:
        costs.append(cost)
        capacities.append(capacity)
        starts.append(len(rows))
        rows.extend((row_of[tail], row_of[head]))
        values.extend((1, -1))

    for tail in nodes[:-1]:
        add_arc(tail, stops[bisect_right(stops, tail)], 0, machines)
        for number, job in enumerate(jobs):
            head = tail + job.length
            if job.release <= tail and head <= end:
                job_arcs.append(len(costs))
                add_arc(tail, head, job.cost(head), 1)
                rows.append(number)
                values.append(1)

    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("time_limit", time_limit)
    # Costs are whole numbers, so a gap under one is a proof.
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("mip_abs_gap", 0.99)
    supply = [machines] + [0] * (len(nodes) - 2) + [-machines]
    lower, upper = [1] * len(jobs) + supply, [math.inf] * len(jobs) + supply
    model.addRows(len(lower), lower, upper, 0, [], [], [])
    model.addCols(len(costs), costs, [0] * len(costs), capacities, len(rows), starts, rows, values)
    integer = [int(highspy.HighsVarType.kInteger)] * len(job_arcs)
    model.changeColsIntegrality(len(job_arcs), job_arcs, integer)
    model.changeObjectiveOffset(fixed_cost)

    started = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - started
    info = model.getInfo()
    proved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    found = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
    objective = info.objective_function_value if found else None
    return rounded(objective, info.mip_dual_bound, proved, seconds)


def solve_cumulative(
    jobs: list[Job], machines: int, objective: str, time_limit: float, workers: int
) -> Result:
    """One interval for each job under a cumulative constraint, on CP-SAT."""
    from ortools.sat.python import cp_model

    end = horizon(jobs, machines) + waiting(objective, jobs)
    model = cp_model.CpModel()
    starts = [model.new_int_var(job.release, end - job.length, "") for job in jobs]
    runs = [
        model.new_fixed_size_interval_var(start, job.length, "") for start, job in zip(starts, jobs)
    ]
    model.add_cumulative(runs, [int(job.length > 0) for job in jobs], machines)
    minimise(model, objective, jobs, [start + job.length for start, job in zip(starts, jobs)], end)
    return run_cp_sat(model, time_limit, workers)


def unread_keys(shop: dict[str, Any]) -> Iterator[str]:
    """What `solve_shop` would pass over. The objective comes from the command line."""
    yield from (key for key in shop if key not in {*COLUMNS, "setters", "objective"})
    for table, columns in COLUMNS.items():
        keys = (key for row in shop.get(table, []) for key in row)
        yield from (key for key in keys if key not in columns and not key.startswith("duration on"))


def solve_shop(shop: dict[str, Any], objective: str, time_limit: float, workers: int) -> Result:
    """An optional interval for each job and machine that can run it, on CP-SAT."""
    from ortools.sat.python import cp_model

    model, rows = cp_model.CpModel(), shop["jobs"]
    places = {row["job"]: place for place, row in enumerate(rows)}
    tools = {tool["tool"]: {"count": 1, "mount": 0, **tool} for tool in shop.get("tools", [])}
    lanes: dict[str, list[Any]] = {}
    end = max(row["release"] for row in rows)
    for machine in shop["machines"]:
        down = [span.split("..") for span in listed(machine, "down")]
        spans = [(0, machine.get("from", 0))] + [(int(first), int(last)) for first, last in down]
        end = max(end, *(last for _, last in spans))
        lanes[machine["machine"]] = [
            model.new_fixed_size_interval_var(first, last - first, "")
            for first, last in spans
            if first < last
        ]
    lengths = [lengths_of(row, list(lanes)) for row in rows]
    mounts = [max((tools[it]["mount"] for it in listed(row, "tools")), default=0) for row in rows]
    end += sum(max(own.values()) for own in lengths) + sum(mounts)
    end += sum(row.get("lag", 0) for row in rows)
    # An operation that others wait for has no due date.
    paying = [n for n, row in enumerate(rows) if "due" in row or row["weight"] > 0]
    jobs = [Job(0, rows[n]["weight"], rows[n]["release"], rows[n].get("due", 0)) for n in paying]
    end += waiting(objective, jobs)

    steps: list[Step] = []
    # A mould stays on a machine that is down, so these lanes are without the downtime.
    claims: dict[str, list[Any]] = {name: [] for name in lanes}
    for row, own, mount in zip(rows, lengths, mounts):
        start, done = (model.new_int_var(row["release"], end, "") for _ in range(2))
        since, begin = (model.new_int_var(0, end, "") if mount else start for _ in range(2))
        step = Step(since, begin, start, done, {name: model.new_bool_var("") for name in own})
        model.add_exactly_one(step.on.values())
        model.add(done == start + sum(own[name] * chosen for name, chosen in step.on.items()))
        for name, chosen in step.on.items():
            for lane, first in [(lanes, begin), (claims, since)][: 1 + any(mounts)]:
                size = model.new_int_var(own[name], end, "") if mount else own[name]
                lane[name].append(model.new_optional_interval_var(first, size, done, chosen, ""))
        for before in listed(row, "after"):
            model.add(start >= steps[places[before]].end + row.get("lag", 0))
        steps.append(step)
    for intervals in [*lanes.values(), *claims.values()]:
        model.add_no_overlap(intervals)
    mounting = []
    for name, tool in tools.items():
        users = [step for step, row in zip(steps, rows) if name in listed(row, "tools")]
        sizes = [model.new_int_var(0, end, "") for _ in users]
        held = [
            model.new_interval_var(it.since if tool["mount"] else it.begin, size, it.end, "")
            for it, size in zip(users, sizes)
        ]
        model.add_cumulative(held, [1] * len(held), tool["count"])
        mounting += mount_intervals(model, users, tool["mount"]) if tool["mount"] else []
    model.add_cumulative(mounting, [1] * len(mounting), shop.get("setters", len(rows)))
    minimise(model, objective, jobs, [steps[n].end for n in paying], end)
    return run_cp_sat(model, time_limit, workers)


def listed(row: dict[str, Any], key: str) -> list[str]:
    return [part for part in row.get(key, "").split(", ") if part]


def lengths_of(row: dict[str, Any], machines: list[str]) -> dict[str, int]:
    """On each machine that can run the job."""
    names = listed(row, "machines") or machines
    lengths = {name: row.get(f"duration on {name}", row.get("duration")) for name in names}
    return {name: length for name, length in lengths.items() if length is not None}


def mount_intervals(model: Any, users: list[Step], mount: int) -> list[Any]:
    """Each user of a mould mounts it, or takes over the machine and the mould from another."""
    intervals = []
    for step in users:
        mounts = model.new_bool_var("")
        model.add(step.begin == step.start - mount * mounts)
        model.add(step.since == step.begin).only_enforce_if(mounts)
        model.add(step.since <= step.begin)
        ways = [mounts]
        for other in (it for it in users if it is not step):
            ways.append(model.new_bool_var(""))
            model.add(step.since == other.end).only_enforce_if(ways[-1])
            for name, chosen in step.on.items():
                model.add(other.on.get(name, 0) >= chosen).only_enforce_if(ways[-1])
        model.add_exactly_one(ways)
        intervals.append(model.new_optional_fixed_size_interval_var(step.begin, mount, mounts, ""))
    return intervals


def waiting(objective: str, jobs: list[Job]) -> int:
    """What the horizon grows by where jobs wait for their due dates."""
    return max(0, *(job.due for job in jobs)) if objective == "just-in-time" else 0


def minimise(model: Any, objective: str, jobs: list[Job], ends: list[Any], last: int) -> None:
    """No job ends after `last`. A job's earliness is its weight."""
    most = last + max(abs(job.due) for job in jobs)
    dues = [0 if objective in ("completion", "makespan") else job.due for job in jobs]
    if objective in ("lateness", "makespan"):
        worst = model.new_int_var(-most, most, "")
        model.add_max_equality(worst, [end - due for end, due in zip(ends, dues)])
        model.minimize(worst)
        return
    costs = []
    for job, end, due in zip(jobs, ends, dues):
        if objective == "late-jobs":
            own = model.new_bool_var("")
            model.add(end <= due).only_enforce_if(~own)
        elif due <= job.release + job.length:
            own = end - due
        else:
            own = model.new_int_var(0, most, "")
            model.add(own >= end - due)
            if objective == "just-in-time":
                model.add(own >= due - end)
        costs.append(job.weight * own)
    model.minimize(sum(costs))


def run_cp_sat(model: Any, time_limit: float, workers: int) -> Result:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    started = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - started
    proved = status == cp_model.OPTIMAL
    objective = solver.objective_value if proved or status == cp_model.FEASIBLE else None
    return rounded(objective, solver.best_objective_bound, proved, seconds)


def horizon(jobs: list[Job], machines: int) -> int:
    """Equation 1 of the paper: some optimal schedule ends by this time."""
    longest = max(job.length for job in jobs)
    other_work = sum(job.length for job in jobs) - longest
    return max(job.release for job in jobs) + other_work // machines + longest


def normal_patterns(jobs: list[Job], stops: list[int]) -> list[int]:
    """The times at which a job may start or end: the stops, and runs of jobs from them."""
    reached, pending = set(stops), list(stops)
    while pending:
        moment = pending.pop()
        ends = {moment + job.length for job in jobs if job.release <= moment}
        new = {end for end in ends - reached if end <= stops[-1]}
        reached |= new
        pending.extend(new)
    return sorted(reached)


def rounded(objective: float | None, bound: float, proved: bool, seconds: float) -> Result:
    cost = None if objective is None else round(objective)
    if proved and cost is not None:
        return Result(cost, cost, seconds)
    return Result(cost, math.ceil(bound - 1e-3) if math.isfinite(bound) else 0, seconds)


if __name__ == "__main__":
    main()
