"""What the Python package costs beside the command. `cargo xtask bench-python` runs it."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pandas
import polars
import pwc


def seconds(call: Callable[[], object], repeats: int) -> float:
    """The median."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        call()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def reading(name: str, frame: pandas.DataFrame, command: str, folder: Path) -> None:
    """Both read the list, and then find that a schedule of no jobs leaves all out."""
    jobs, plan = folder / "jobs.csv", folder / "plan.json"
    frame.to_csv(jobs, index=False)
    plan.write_text("[]")

    def by_command() -> None:
        done = subprocess.run([command, "check", jobs, plan, "-m20"], capture_output=True)
        assert b"leaves out" in done.stderr

    def by_package(table: pandas.DataFrame | polars.DataFrame) -> None:
        try:
            pwc.check(table, [], machines=20)
        except pwc.ScheduleError:
            return
        raise AssertionError("an empty schedule passed")

    # In turns, so that a slow spell of the machine falls on all three.
    calls: list[Callable[[], None]] = [by_command]
    calls += [partial(by_package, table) for table in [frame, polars.from_pandas(frame)]]
    rounds = [[seconds(call, 1) for call in calls] for _ in range(21)]
    base, *others = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"| {name} | {1000 * base:.0f} | {' | '.join(f'{own / base:.2f}' for own in others)} |")


def main() -> None:
    small = pwc.generate(jobs=20, machines=3, alpha=0.6).jobs
    whole = seconds(lambda: pwc.solve(small, machines=3, method="wspt").schedule, 1000)
    print(f"20 records to a schedule by dispatch, the whole call: {1000 * whole:.2f} ms")

    middling = pwc.generate(jobs=150, machines=3, alpha=0.6, seed=1)
    alone = seconds(lambda: pwc.solve(middling), 3)
    with ThreadPoolExecutor(2) as pool:
        both = seconds(lambda: list(pool.map(pwc.solve, [middling] * 2)), 3)
    print(f"Two solves in two threads take {both / alone:.2f} times the {alone:.2f} s of one\n")

    numbers = pandas.DataFrame(pwc.generate(jobs=100_000, machines=20, load=2).jobs)
    named = numbers.assign(job=[f"Order {row}" for row in numbers.index])
    minutes = pandas.to_timedelta(numbers["release"], unit="min")
    dated = named.assign(release=pandas.Timestamp("2027-03-01") + minutes)
    dated = dated.assign(duration=pandas.to_timedelta(numbers["duration"], unit="min"))
    print("| 100,000 rows | Command on CSV (ms) | pandas, ratio | Polars, ratio |")
    print("| --- | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in [
            ("Whole numbers", numbers),
            ("Names and decimals", named.assign(duration=numbers["duration"] / 4)),
            ("Names, dates and timedeltas", dated),
        ]:
            reading(name, frame, sys.argv[1], Path(folder))


if __name__ == "__main__":
    main()
