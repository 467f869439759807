"""How quickly the board answers in Chromium. `cargo xtask bench-board` runs it."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

PLANT = (
    "-m 20 --load 1.3 --families 40 --differ speeds --tardiness-factor 0.4 --due-range 0.6 --seed 1"
)

# From the mouse's move to the frame that shows the server's answer.
DRAG = """([x, y]) => new Promise((done, fail) => {
    setTimeout(() => fail(new Error("a drag got no answer")), 30000);
    const began = performance.now(), box = document.getElementById("details");
    const shown = () => requestAnimationFrame(() => done(performance.now() - began));
    new MutationObserver((_, it) => (it.disconnect(), shown())).observe(box, { childList: true });
    const move = new PointerEvent("pointermove", { clientX: x, clientY: y });
    document.getElementById("chart").dispatchEvent(move);
})"""

# The time of each frame while the wheel zooms in, and then scrolls along.
SCROLL = """async ([x, y]) => {
    const times = [], frame = () => new Promise(requestAnimationFrame);
    for (let turn = 0, last = await frame(); turn < 240; turn++) {
        const delta = turn < 80 ? { deltaY: -15 } : { deltaX: 40 };
        const wheel = new WheelEvent("wheel", { clientX: x, clientY: y, ...delta });
        document.getElementById("chart").dispatchEvent(wheel);
        const now = await frame();
        times.push(now - last);
        last = now;
    }
    return times;
}"""


def spread(milliseconds: list[float]) -> str:
    """The median, and the time that 19 in 20 keep."""
    most = statistics.quantiles(milliseconds, n=20)[-1]
    return f"{statistics.median(milliseconds):.0f} / {most:.0f}"


def point_at_an_order(page: Page, x: float, y: float) -> None:
    """Moves the mouse along a machine's lane until it is over a bar."""
    for step in range(200):
        page.mouse.move(x + 3 * step, y)
        if page.is_visible("#details"):
            return
    raise RuntimeError("the lane shows no order")


def measure(page: Page, file: Path) -> list[str]:
    page.wait_for_selector("#welcome")
    began = time.perf_counter()
    page.set_input_files("#files", file)
    page.wait_for_selector("#orders [role=gridcell]")
    first_plan = time.perf_counter() - began
    page.click("#solve")
    page.wait_for_selector("#solve:text('Solve')")
    x, y = page.evaluate("(({x, y}) => [x, y])(chart.getBoundingClientRect())")
    frames = page.evaluate(SCROLL, [x + 600, y + 44])
    point_at_an_order(page, x + 600, y + 44)
    page.mouse.down()
    drags = [page.evaluate(DRAG, [x + 200 + 20 * step, y + 44 + 9 * step]) for step in range(40)]
    began = time.perf_counter()
    page.mouse.up()
    page.wait_for_selector("#inspector:has-text('Released')")
    page.wait_for_selector("#undo[title^='Undo moving']", state="attached")
    drop = time.perf_counter() - began
    return [f"{first_plan:.2f}", spread(drags), f"{1000 * drop:.0f}", spread(frames)]


def main() -> None:
    pwc, browser = sys.argv[1:]
    print("| Orders | First plan (s) | Drag (ms) | Drop (ms) | Frame (ms) |")
    print("| ---: | ---: | ---: | ---: | ---: |")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser)
        for orders in [2000, 20000]:
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder) / "plant.json"
                drawn = subprocess.check_output(
                    [pwc, "generate", f"--jobs={orders}", *PLANT.split()]
                )
                file.write_bytes(drawn)
                command = [pwc, "serve", "--port=0", "--no-open"]
                variables = {**os.environ, "XDG_STATE_HOME": folder}
                with subprocess.Popen(command, stdout=subprocess.PIPE, env=variables) as server:
                    try:
                        assert server.stdout
                        page = chromium.new_page(viewport={"width": 1920, "height": 1080})
                        page.goto(server.stdout.readline().decode().strip())
                        print(f"| {orders:,} | {' | '.join(measure(page, file))} |")
                    finally:
                        server.kill()


if __name__ == "__main__":
    main()
