"""The board in a real browser. `cargo xtask test` names the programs in PWC and PWC_BROWSER."""

import os
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


class Board:
    """A server with its own folder for the work, and a page on it."""

    def __init__(self, browser, folder):
        self.folder, self.complaints, self.server = folder, [], None
        self.context = browser.new_context(viewport={"width": 1280, "height": 800})

    def start(self, *arguments):
        self.kill()
        command = [os.environ["PWC"], "serve", "--port=0", "--no-open", *arguments]
        variables = {**os.environ, "XDG_STATE_HOME": str(self.folder / "state")}
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=variables)
        self.address = self.server.stdout.readline().strip()
        self.page = self.tab()
        return self.page

    def tab(self):
        page, address = self.context.new_page(), self.address
        for event in ["pageerror", "dialog"]:
            page.on(event, lambda complaint: self.complaints.append(str(complaint)))
        page.on("request", lambda it: it.url.startswith(address) or self.complaints.append(it.url))
        page.goto(address)
        return page

    def kill(self):
        if self.server:
            self.server.kill()
            self.server.communicate()

    def press(self, name):
        scope = self.page.locator("dialog") if self.page.is_visible("dialog") else self.page
        scope.get_by_role("button", name=name, exact=True).first.click()

    def submit(self, name, **fields):
        """Fills in the open dialog by its fields' names, and waits until it is accepted."""
        for field, value in fields.items():
            control = self.page.locator(f"dialog [name='{field.replace('_', ' ')}']")
            is_choice = control.evaluate("it => it.tagName") == "SELECT"
            control.select_option(value) if is_choice else control.fill(value)
        self.press(name)
        expect(self.page.locator("dialog")).to_be_hidden()

    def drop(self, files):
        carrier = self.page.evaluate_handle(
            """files => {
                const carrier = new DataTransfer();
                for (const name in files) carrier.items.add(new File([files[name]], name));
                return carrier;
            }""",
            files,
        )
        expect(self.page.locator("section:visible")).to_have_count(1)
        self.page.dispatch_event("body", "drop", {"dataTransfer": carrier})

    def expect_cost(self, cost):
        expect(self.page.locator("#cost")).to_have_text(cost)
        expect(self.page.locator("#solve")).to_have_text("Solve")

    def choose(self, order):
        self.page.fill("#find", order)
        self.page.press("#find", "Enter")
        expect(self.page.locator("#inspector h2")).to_contain_text(order)
        self.page.fill("#find", "")

    def download(self, words):
        self.press("Download…")
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=words).click()
        self.press("Close")
        path = self.folder / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def pwc(self, *arguments):
        command = [os.environ["PWC"], *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=os.environ["PWC_BROWSER"])


@pytest.fixture
def board(browser, tmp_path: Path):
    """It fails the test on any fault of the page, or request to another place."""
    board = Board(browser, tmp_path)
    yield board
    board.context.close()
    board.kill()
    assert board.complaints == []


@pytest.fixture
def shop(board):
    """Its one best plan has A and then B on the saw, where B is 1 late, and C and D on the mill."""
    board.start()
    board.drop(
        {
            "orders.csv": "job,duration,due,weight,machines\n"
            "A,4,4,3,Saw\nB,2,5,1,\nC,5,5,2,Mill\nD,1,20,1,Mill\n",
            "machines.csv": "machine\nSaw\nMill\n",
            "settings.csv": "setting,value\nobjective,tardiness\n",
        }
    )
    board.expect_cost("1")
    return board
