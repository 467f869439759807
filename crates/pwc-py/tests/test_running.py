"""A search among threads, callbacks and signals. None of these searches could end by itself."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pwc
import pytest
from pwc import _native

HARD = pwc.generate(jobs=3000, machines=7, load=2)
FOREVER = 3600


def test_the_callback_sees_the_search_and_stops_it():
    seen = []

    def watch(cost, bound):
        seen.append((cost, bound, threading.get_ident()))
        return len(seen) == 2

    result = pwc.solve(HARD, progress=watch, time_limit=FOREVER)
    costs, bounds, threads = zip(*seen, strict=True)
    assert (result.stop_reason, threads) == ("interrupted", (threading.get_ident(),) * 2)
    assert bounds[0] <= bounds[1] <= result.lower_bound < result.objective <= costs[1] <= costs[0]


def test_the_callbacks_exception_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        pwc.solve(HARD, progress=lambda cost, bound: cost / 0, time_limit=FOREVER)


def test_python_runs_while_two_threads_solve():
    started, stop = threading.Barrier(3, timeout=60), threading.Event()

    def solve():
        calls = []

        def watch(cost, bound):
            calls.append(cost)
            if len(calls) == 1:
                started.wait()
            return stop.wait(60)

        return pwc.solve(HARD, progress=watch, time_limit=FOREVER).stop_reason

    with ThreadPoolExecutor(2) as pool:
        searches = [pool.submit(solve) for _ in range(2)]
        started.wait()
        stop.set()
    assert [search.result() for search in searches] == ["interrupted"] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="the signal is sent as Unix does")
def test_ctrl_c_returns_the_best_plan():
    # The other thread gets to speak only if the search has released the interpreter lock.
    script = f"""
import pwc, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
jobs = pwc.generate(jobs=3000, machines=7, load=2)
started = threading.Event()
threading.Thread(target=lambda: started.wait() and print("searching", flush=True)).start()
result = pwc.solve(jobs, time_limit={FOREVER}, progress=lambda cost, bound: started.set())
print(result.stop_reason, pwc.check(jobs, result) == result.objective)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, text=True
    ) as child:
        try:
            assert child.stdout.readline() == "searching\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "interrupted True\n"
        finally:
            child.kill()


def test_a_panic_is_an_exception():
    with pytest.raises(pwc.SolverError, match="on purpose"):
        _native.panic()


def test_nothing_else_is_imported():
    script = "import pwc, sys; pwc.solve({'p': [1]}, machines=1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "pwc" in loaded and not {"numpy", "pandas", "polars"} & set(loaded)
