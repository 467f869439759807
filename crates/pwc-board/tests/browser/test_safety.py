"""Nothing is lost, and no one else gets in."""

import http.client
import json
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

MARKUP = "</script><img src=x onerror=alert(1)>"


def request(board, path, body=None, **headers):
    """To the test's own server. A path without a slash before it is under the secret."""
    address = urlsplit(board.address)
    connection = http.client.HTTPConnection(address.netloc, timeout=20)
    path = path if path.startswith("/") else address.path + path
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read().decode(errors="replace")


def move_and_pin(board):
    board.choose("B")
    board.press("Move…")
    board.submit("Move", start="0")
    board.press("Pin")
    expect(board.page.locator("#inspector h2")).to_contain_text("pinned")


def expect_the_pin(board):
    board.expect_cost("6")
    board.choose("B")
    expect(board.page.locator("#inspector h2")).to_have_text("B (pinned)")


def test_work_survives_a_reload_a_second_tab_and_a_killed_server(shop):
    first, second = shop.page, shop.tab()
    move_and_pin(shop)
    first.reload()
    expect_the_pin(shop)
    shop.page = second
    expect_the_pin(shop)
    shop.start()
    expect(first.locator("#messages")).to_contain_text("The board is not running")
    expect_the_pin(shop)


def test_a_tab_that_has_missed_a_change_is_refused(shop):
    edit = {"action": "edit", "edit": "delete-row", "sheet": 0, "row": 1, "revision": 0}
    status, answer = request(shop, "act", json.dumps(edit))
    assert status == 422 and "another tab" in answer


def test_work_of_format_version_1_opens(board):
    shutil.copytree(Path(__file__).parent.parent / "version-1", board.folder / "state/pwc")
    board.start()
    expect_the_pin(board)


@pytest.mark.parametrize("content", ['{"format_version": 99}', '{"format_version": 1, "wo'])
def test_work_that_cannot_be_read_is_left_as_it_is(board, content):
    saved = board.folder / "state/pwc/board.json"
    saved.parent.mkdir(parents=True)
    saved.write_text(content)
    board.start()
    board.press("Open the example")
    board.expect_cost("0 min")
    assert saved.read_text() == content


def test_the_users_file_is_never_written(board):
    file, text = board.folder / "mine.json", '{"machines": 1, "jobs": [{"job": "B", "p": 2}]}'
    file.write_text(text)
    board.start(file)
    board.expect_cost("2")
    board.choose("B")
    board.press("Edit…")
    board.submit("Save", **{"1": "6"})
    board.start(file)
    board.expect_cost("6")
    assert file.read_text() == text


def test_only_the_page_is_answered(shop):
    port = urlsplit(shop.address).port
    assert request(shop, "book")[0] == 200
    assert request(shop, "book", Host=f"localhost:{port}")[0] == 200
    for path in ["/", "/book", "//book", f"/{'0' * 32}/book"]:
        assert request(shop, path)[0] == 403
    assert request(shop, "book", Host=f"other.invalid:{port}")[0] == 403
    for origin in ["http://other.invalid", "null", f"http://127.0.0.1:{port + 1}"]:
        assert request(shop, "act", '{"action": "undo"}', Origin=origin)[0] == 403
    shop.expect_cost("1")


@pytest.mark.parametrize("setting", ["machines", "changeovers", "rates", "keep"])
def test_nothing_can_name_a_path(shop, setting):
    private = shop.folder / "private.csv"
    private.write_text("machine\nHidden\n")
    for path in ["../private.csv", "download/../../private.csv", f"download/{private}"]:
        assert request(shop, path)[0] == 404
    text = f"setting,value\n{setting},{private}\n"
    name = str(shop.folder / "written-settings.csv")
    request(shop, "files", f"{json.dumps([[name, len(text)]])}\n{text}")
    assert not any("Hidden" in request(shop, path)[1] for path in ["book", "plan", "state/"])
    assert not Path(name).exists()


def test_names_stay_text(board):
    page = board.start()
    jobs = [{"job": MARKUP, "p": 2, "due": 1, "family": MARKUP, MARKUP: 1}]
    board.drop({f"{MARKUP}.json": json.dumps({"machines": [{"machine": MARKUP}], "jobs": jobs})})
    board.expect_cost("2")
    board.choose(MARKUP)
    expect(page.locator(".why")).to_be_visible()
    board.press("Work lists")
    expect(page.frame_locator("#paper").locator("h2")).to_contain_text(MARKUP)
    assert [frame.locator("img").count() for frame in page.frames] == [0, 0]


def test_too_much_is_refused_before_it_is_sent(shop):
    status, answer = request(shop, "files", "", Content_Length=str(65 << 20))
    assert status == 413 and "64 MiB" in answer
    shop.drop({"long.csv": "p\n" + "1\n" * 200_001})
    expect(shop.page.locator("#messages")).to_contain_text("at most 200000 rows")
    shop.expect_cost("1")


def test_a_failed_solve_leaves_the_board_running(board):
    page = board.start()
    board.drop({"a.csv": "job,p,latest end\nA,2,2\nB,2,2\n", "machines.csv": "machine\nSaw"})
    expect(page.locator("#messages .error")).to_contain_text("“B”")
    board.drop({"machines.csv": "machine\nSaw\nMill"})
    board.expect_cost("4")
