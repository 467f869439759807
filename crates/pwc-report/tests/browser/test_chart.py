"""The chart's page in a real browser. `cargo xtask test` names the programs in PWC and PWC_BROWSER."""

import json
import os
import subprocess
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

MARKUP = "</script><img src=x onerror=alert(1)><!-- & \"'"
LIST = [
    {"job": "Lid", "hours": 3, "weight": 9, "release": "2027-03-05 14:00", "due": "2027-03-05"},
    {"job": MARKUP, "hours": 4, "weight": 2, "release": "2027-03-06 10:00"},
    {"job": "Pin", "hours": 0.25, "weight": 1, "release": "2027-03-09 09:00"},
]
HOURS = ["--hours", "Mon-Fri 06:00-16:00"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=os.environ["PWC_BROWSER"])


@pytest.fixture
def chart(browser, tmp_path: Path):
    """Opens the chart of a list, and fails the test on any complaint or request of the page."""
    page, complaints = browser.new_page(viewport={"width": 1200, "height": 700}), []
    for event in ["console", "pageerror", "dialog"]:
        page.on(event, lambda complaint: complaints.append(str(complaint)))
    page.on("request", lambda call: call.url.endswith("plan.html") or complaints.append(call.url))

    def open_chart(jobs, *flags):
        file = tmp_path / "plan.html"
        command = [os.environ["PWC"], "solve", "-", "-m1", "--format=json", "--gantt", file, *flags]
        done = subprocess.run(command, input=json.dumps(jobs), text=True, capture_output=True)
        assert done.returncode == 0, done.stderr
        page.goto(file.as_uri())
        return page, json.loads(done.stdout)

    yield open_chart
    settle(page)
    page.close()
    assert complaints == []


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def picture(page):
    settle(page)
    return page.evaluate("document.querySelector('canvas').toDataURL()")


def point_at(page, share):
    """Moves the mouse to the first lane, so far along the plot."""
    box = page.locator("canvas").bounding_box()
    page.mouse.move(box["x"] + 96 + share * (box["width"] - 126), box["y"] + 50)


def test_the_tooltip_tells_the_job_under_the_mouse(chart):
    page, _ = chart(LIST, *HOURS)
    point_at(page, 0.1)
    assert page.locator("#details").inner_text().splitlines() == [
        "Lid",
        "Machine 1, weight 9",
        "Released 2027-03-05 14:00, waits 0 h",
        "Starts 2027-03-05 14:00, takes 3 h",
        "Pauses from 2027-03-05 16:00 to 2027-03-08 06:00",
        "Ends 2027-03-08 07:00",
        "Due 2027-03-06 00:00, 1 h late",
    ]
    point_at(page, 0.7)
    expect(page.locator("#details")).to_be_hidden()


@pytest.mark.parametrize("flags", [[], HOURS])
def test_zoom_changes_what_is_under_the_mouse(chart, flags):
    page, _ = chart(LIST, *flags)
    whole = picture(page)
    page.click("#in")
    assert picture(page) != whole
    page.click("#out")
    assert picture(page) == whole
    point_at(page, 0.01)
    page.mouse.wheel(0, -2000)
    settle(page)
    point_at(page, 0.9)
    expect(page.locator("#details")).to_contain_text("Lid")
    page.click("#all")
    assert picture(page) == whole


def test_find_shows_a_job_or_says_that_there_is_none(chart):
    page, _ = chart(LIST)
    page.fill("#find", "pIN")
    expect(page.locator("#details")).to_contain_text("Starts 2027-03-09 09:00, takes 0.25 h")
    page.fill("#find", "nothing")
    expect(page.locator("#found")).to_have_text("No such job")
    expect(page.locator("#details")).to_be_hidden()


def test_markup_in_a_name_stays_text(chart):
    page, _ = chart(LIST, *HOURS)
    page.fill("#find", "<img")
    assert page.locator("#details").inner_text().splitlines()[0] == MARKUP
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(
    "hours",
    [
        "Mon-Fri 22:00-02:00,02:30-06:00; Sat 05:00-09:10; 2027-03-15..2027-03-16 9am-5pm",
        "daily 06:00-18:00,18:00-06:00",
        None,
    ],
)
@pytest.mark.parametrize("zone", [None, "America/New_York"])
@pytest.mark.parametrize("first", [datetime(2027, 3, 1, 12), datetime(2027, 10, 26, 12)])
def test_the_pages_calendar_agrees_with_the_result(chart, hours, zone, first):
    jobs = [
        {"job": f"j{n}", "minutes": 80 * (n % 7), "release": str(first + timedelta(hours=11 * n))}
        for n in range(40)
    ]
    closed = "2027-02-27..2027-03-01,2027-03-04,2027-03-09..2027-03-12"
    flags = ["--hours", hours, "--closed", closed] if hours else []
    page, result = chart(jobs, *flags, *(["--zone", zone] if zone else []), "--method=wspt")
    for run in result["schedule"]:
        page.fill("#find", run["job"])
        start, end = (run[key].replace("T", " ")[:16] for key in ["start", "end"])
        details = page.locator("#details").inner_text()
        assert f"Starts {start}," in details and details.endswith(f"Ends {end}")


@pytest.mark.parametrize(
    ("jobs", "flags"),
    [
        ([], []),
        ([{"p": 0}], []),
        ([LIST[0], {"job": "Far", "hours": 1, "release": "9000-01-01"}], HOURS),
    ],
)
def test_odd_plans_are_drawn(chart, jobs, flags):
    page, _ = chart(jobs, *flags)
    expect(page.locator("#headline")).to_contain_text("proved optimal")
    page.click("#in")


def test_changeovers_and_colours_by_family(chart):
    jobs = [
        {"job": "Lid", "hours": 1, "family": "Tin"},
        {"job": "Pin", "hours": 4, "family": MARKUP},
    ]
    page, _ = chart(jobs, "--changeovers", "1h")
    expect(page.locator("#colours")).to_contain_text(MARKUP)
    by_family = picture(page)
    page.get_by_role("button", name="Colour by weight").click()
    assert picture(page) != by_family
    point_at(page, 0.8)
    expect(page.locator("#details")).to_contain_text(f"Family {MARKUP}, after a changeover of 1 h")


def test_a_plan_from_now_marks_that_time_and_what_is_running(chart):
    jobs = [{"job": "Lid", "duration": 9, "actual start": 0}, {"job": "Pin", "duration": 1}]
    page, _ = chart(jobs, "--now", "2")
    expect(page.locator("#signs")).to_contain_text("running")
    point_at(page, 0.4)
    expect(page.locator("#details")).to_contain_text("weight 1, running")
    pixel_at_now = "chart.canvas.getContext('2d').getImageData(chart.xOf(0), 30, 1, 1).data.join()"
    assert page.evaluate(pixel_at_now) == "43,122,61,255"
