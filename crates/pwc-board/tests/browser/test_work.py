"""The five parts of a planner's work."""

import json
import re
import shlex

import pytest
from playwright.sync_api import expect


def cell(page, row, column):
    return page.locator(f"#grid [data-row='{row}'][data-column='{column}']")


def point(page, lane, share):
    """The place of a bar, so far along the plot."""
    box = page.locator("#chart").bounding_box()
    return box["x"] + 96 + share * (box["width"] - 126), box["y"] + 56 + 76 * lane


def test_an_error_is_shown_at_its_cell_and_mended_there(board):
    page = board.start()
    board.drop({"week.csv": "Order,Hours,Note\nLid,2,x\nPin,soon,y\n"})
    expect(page.locator("#grid .error")).to_have_text("soon")
    board.press("Go to the cell")
    page.keyboard.type("3\n")
    board.press("Set “Machines”…")
    expect(page.locator("dialog [name=machines]")).to_be_focused()
    board.submit("Apply", machines="1")
    board.expect_cost("7 h")


def test_a_columns_role_and_unit_can_be_changed(board):
    page = board.start()
    board.drop({"a.csv": "job,duration,Rank\nLid,2,1\nPin,3,5\n", "machines.csv": "machine\nSaw"})
    board.expect_cost("7")
    page.click("[data-view=tables]")
    expect(page.get_by_label("Role of duration")).to_have_value("duration")
    page.get_by_label("Role of Rank").select_option("weight")
    board.expect_cost("27")
    page.get_by_label("Unit of duration").select_option("min")
    board.expect_cost("27 min")
    board.press("Solve")
    board.expect_cost("20 min")


def test_every_setting_of_the_command_has_a_control(shop):
    flags = set(re.findall(r"^ +(?:-., )?--([a-z-]+)", shop.pwc("solve", "--help"), re.MULTILINE))
    of_files = {
        "keep",
        "rates",
        "tools",
        "sheet",
        "settings",
        "warm-start",
        "gantt",
        "format",
        "output",
    }
    wanted = flags - of_files - {"verbose", "help"}
    shop.press("Settings…")
    controls = shop.page.locator("dialog [name]")
    expect(controls.first).to_be_visible()
    assert set(controls.evaluate_all("all => all.map(it => it.name)")) == wanted


def test_a_long_search_shows_its_plan_and_can_be_stopped(board):
    page = board.start()
    drawn = "generate --jobs 900 -m 4 --load 1.4 --families 12 --differ speeds --seed 1"
    board.drop({"plant.json": board.pwc(*drawn.split())})
    expect(page.locator("#figures")).to_contain_text("Solving…")
    expect(page.locator("#figures")).to_contain_text("gap")
    expect(page.locator("#orders")).to_contain_text("Orders: 900")
    board.press("Stop")
    expect(page.locator("#inspector")).to_contain_text("until you stopped")
    expect(page.locator("#solve")).to_have_text("Solve")


def test_orders_are_found_filtered_and_explained(shop):
    page = shop.page
    page.select_option("#filter", "Late")
    expect(page.locator("#orders")).to_contain_text("Orders: 1")
    page.locator("#orders").get_by_text("B", exact=True).click()
    expect(page.locator(".why")).to_contain_text("Saw works 4 on A and gives it 1; Mill works 5")
    page.select_option("#filter", "All orders")
    page.mouse.click(*point(page, 1, 0.3))
    expect(page.locator("#inspector h2")).to_have_text("C")


def test_a_drag_tells_its_effect_and_can_be_undone(shop):
    page = shop.page
    page.mouse.move(*point(page, 0, 0.8))
    page.mouse.down()
    page.mouse.move(*point(page, 0, 0.12), steps=4)
    for words in ["Costs 5 more", "Makes late: A", "Now on time: B"]:
        expect(page.locator("#details")).to_contain_text(words)
    page.mouse.up()
    shop.expect_cost("6")
    shop.press("Undo")
    shop.expect_cost("1")
    shop.press("Redo")
    shop.expect_cost("6")


def test_a_drag_says_why_an_order_cannot_go_there(shop):
    page = shop.page
    page.mouse.move(*point(page, 0, 0.3))
    page.mouse.down()
    page.mouse.move(*point(page, 1, 0.3), steps=4)
    expect(page.locator("#details.refused")).to_contain_text("Mill")
    page.mouse.up()
    expect(page.locator("#messages")).to_contain_text("“A”")
    shop.expect_cost("1")


def test_the_keyboard_moves_pins_solves_and_undoes(shop):
    keys = shop.page.keyboard
    keys.type("/b\n")
    keys.press("Shift+ArrowLeft")
    expect(shop.page.locator("#details")).to_contain_text("Costs 5 more")
    keys.press("Enter")
    shop.expect_cost("6")
    keys.press("p")
    expect(shop.page.locator("#inspector h2")).to_have_text("B (pinned)")
    keys.press("Control+Enter")
    expect(shop.page.locator("#figures")).to_contain_text("proved best")
    shop.expect_cost("6")
    for _ in range(3):
        keys.press("Control+z")
    shop.expect_cost("1")
    keys.press("ArrowDown")
    expect(shop.page.locator("#inspector h2")).to_have_text("C")


def test_a_new_order_gets_a_date(shop):
    shop.press("New order…")
    shop.submit("Add and find a date", **{"0": "E", "1": "2", "2": "2", "3": "1"})
    expect(shop.page.locator(".promise")).to_contain_text("E can be promised for 7")
    expect(shop.page.locator(".promise")).to_contain_text("displaces one order")
    shop.press("Promise 7")
    shop.expect_cost("6")


def test_the_day_is_recorded_planned_again_and_compared(shop):
    page = shop.page
    for order, progress in {"A": {"status": "done"}, "C": {"actual_start": "0"}}.items():
        shop.choose(order)
        shop.press("Progress…")
        shop.submit("Record", **progress)
    shop.press("Machine down…")
    shop.submit("Record", **{"machine": "Saw", "from": "4", "until": "30"})
    expect(page.locator("#messages")).to_contain_text("Solve to bring the plan up to date")
    shop.press("Plan again…")
    shop.submit("Plan again", now="4")
    shop.expect_cost("2")
    page.get_by_role("checkbox", name="Plan before").check()
    page.select_option("#filter", "Other machine")
    expect(page.locator("#orders")).to_contain_text("Orders: 1")
    shop.choose("B")
    expect(page.locator("#inspector")).to_contain_text("It was to start 4 on Saw")
    assert_the_command_agrees(shop)


def test_cells_are_typed_pasted_and_deleted(shop):
    page = shop.page
    page.click("[data-view=tables]")
    cell(page, 5, 0).click()
    paste = """() => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", "E\\t9\\t9\\t1\\r\\nF\\t1\\t99\\t1\\r\\n");
        document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }"""
    page.evaluate(paste)
    expect(cell(page, 6, 2)).to_have_text("99")
    shop.press("Delete row")
    expect(cell(page, 5, 0)).to_have_text("F")
    cell(page, 2, 2).dblclick()
    page.fill("#editor", "3")
    shop.press("Solve")
    shop.expect_cost("3")


def assert_the_command_agrees(board):
    cost = float(board.page.inner_text("#cost").split()[0])
    board.download("Your list")
    board.press("Download…")
    solve, check = (shlex.split(line)[1:] for line in board.page.inner_text("pre").splitlines())
    board.press("Close")
    for form in ["a workbook", "CSV", "JSON"]:
        plan = board.download(f"The plan as {form}")
        board.pwc(*(plan.name if word == "plan.xlsx" else word for word in check))
    board.pwc(*solve[:-1], "again.json")
    assert json.loads((board.folder / "again.json").read_text())["objective"] == cost


def test_the_example_with_a_pin_is_taken_away(board):
    page = board.start()
    board.press("Open the example")
    board.expect_cost("0 min")
    board.choose("A-101")
    board.press("Move…")
    board.submit("Move", machine="New press", start="2027-03-02 13:00")
    board.press("Pin")
    expect(page.locator("#inspector h2")).to_contain_text("pinned")
    board.press("Solve")
    expect(page.locator("#figures")).to_contain_text("proved best")
    assert page.inner_text("#cost") != "0 min"
    assert_the_command_agrees(board)
    for words in ["as text", "chart as a page", "as a picture", "lists as a page", "Why orders"]:
        assert "A-101" in board.download(words).read_text()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_machine_has_its_page_of_work(board, paper):
    page = board.start()
    board.press("Open the example")
    board.expect_cost("0 min")
    board.press("Work lists")
    expect(page.frame_locator("#paper").locator("h2")).to_have_count(3)
    page.goto(board.address + "work-lists")
    assert page.pdf(format=paper).count(b"/Type /Page\n") == 3


def test_a_route_and_its_tools_are_shown_and_a_drag_keeps_them(board):
    page = board.start()
    board.drop(
        {
            "orders.csv": "order,operation,machines,duration,mould\nA,10,Saw,4,Jig\nA,20,Mill,4,\n",
            "machines.csv": "machine\nSaw\nMill\n",
            "moulds.csv": "tool,count\nJig,1\n",
        }
    )
    board.expect_cost("8")
    page.mouse.click(*point(page, 2, 0.2))
    expect(page.locator("#inspector")).to_contain_text("Holds Jig")
    page.mouse.move(*point(page, 1, 0.7))
    page.mouse.down()
    page.mouse.move(*point(page, 1, 0.4), steps=4)
    expect(page.locator("#details.refused")).to_contain_text("too soon after “A/10”")
    page.keyboard.press("Escape")
    page.mouse.up()
    board.choose("A/10")
    board.press("Move…")
    board.submit("Move", start="3")
    board.expect_cost("11")
    board.press("Pin")
    expect(page.locator("#inspector h2")).to_contain_text("pinned")
    assert_the_command_agrees(board)
