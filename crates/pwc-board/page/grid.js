// A table as it was read, whose cells can be changed as in a spreadsheet.
import { capitalised, fill, keepingFocus, make, options, part } from "./dom.js";
import { attempt } from "./messages.js";
import { ROW_HEIGHT, Rows } from "./rows.js";
import { edit, inWords, textOf, work } from "./server.js";

const UNITS = [["", "No unit"], ["s", "in seconds"], ["min", "in minutes"], ["h", "in hours"], ["d", "in days"]];
const NUMBERS_WIDTH = 56;

const grid = part("grid"), rows = new Rows(grid, buildRow), editor = make("input", { id: "editor", hidden: true, ariaLabel: "The cell" });
/** The chosen cell. */
export const at = { sheet: 0, row: 1, column: 0 };
/** @type {number[]} */
let widths = [];

const sheet = () => work.book.sheets[at.sheet];
/** @param {number} column */
const leftOf = column => widths.slice(0, column).reduce((sum, width) => sum + width, NUMBERS_WIDTH);

/** @param {number} row */
function buildRow(row) {
  const { rows: all, header, columns } = sheet(), cells = all[row] ?? [];
  const remarks = work.book.remarks.filter(it => it.sheet === at.sheet && it.row === row && it.severity !== "note");
  const built = widths.map((_, column) => {
    const cell = cells[column], remark = remarks.find(it => (it.column ?? column) === column), isChosen = row === at.row && column === at.column;
    const kinds = [remark?.severity, typeof cell === "object" && cell[0], (!columns[column]?.isUsed || row < header) && "unused"];
    const properties = { role: "gridcell", className: kinds.filter(Boolean).join(" "), title: inWords(remark?.text ?? ""), ariaSelected: `${isChosen}` };
    const element = make("div", { ...properties, id: isChosen ? "chosen-cell" : "" }, textOf(cell));
    Object.assign(element.dataset, { row, column });
    return element;
  });
  return make("div", { className: row === header ? "header" : "" }, make("div", { role: "rowheader" }, `${row + 1}`), ...built);
}

/** @param {number} column */
function buildHeading(column) {
  const { rows: all, header, columns, roles } = sheet(), name = textOf(all[header]?.[column]), { role, unit, isTime } = columns[column] ?? {};
  /** @param {"role" | "unit"} what @param {string[][]} choices @param {string | null} chosen */
  const select = (what, choices, chosen) => {
    const control = make("select", { ariaLabel: `${capitalised(what)} of ${name}` }, ...options(choices.map(([a, b]) => [a, b]), chosen ?? ""));
    control.addEventListener("change", () => attempt(edit(`column-${what}`, { sheet: at.sheet, column, [what]: control.value || null })));
    return control;
  };
  const known = [...new Set([...roles, role ?? roles[0]])].map(it => [it, capitalised(it ?? "")]);
  const hasUnit = isTime && (unit !== null || all.slice(header + 1, header + 200).some(cells => /^[\d.,]+$/.test(textOf(cells[column]))));
  const hasRoles = name !== "" && roles.length > 0;
  return make("div", { role: "columnheader" }, hasRoles && select("role", [["", "Not used"], ...known], role), hasUnit && select("unit", UNITS, unit));
}

export function showGrid() {
  const { rows: all, header } = sheet(), sample = all.slice(header, header + 200);
  const count = all.reduce((most, cells) => Math.max(most, cells.length), 1);
  const letters = (/** @type {number} */ column) => Math.max(...sample.map(cells => textOf(cells[column]).length), 0);
  widths = Array.from({ length: count }, (_, column) => Math.min(Math.max(letters(column) * 7.6 + 20, 104), 320));
  grid.style.setProperty("--columns", [NUMBERS_WIDTH, ...widths].map(width => `${width}px`).join(" "));
  // One more row than there is, to type a new one into.
  Object.assign(rows, { count: all.length + 1, fixed: header + 1 });
  Object.assign(at, { row: Math.min(at.row, all.length), column: Math.min(at.column, count - 1) });
  keepingFocus(rows.top, () => fill(rows.top, make("div", {}), ...widths.map((_, column) => buildHeading(column))));
  rows.draw();
}

/** @param {number} row @param {number} column */
export function goTo(row, column) {
  Object.assign(at, { row: Math.max(Math.min(row, rows.count - 1), 0), column: Math.max(Math.min(column, widths.length - 1), 0) });
  grid.scrollLeft = Math.min(Math.max(grid.scrollLeft, leftOf(at.column + 1) - grid.clientWidth), leftOf(at.column) - NUMBERS_WIDTH);
  rows.reveal(at.row);
}

/** @param {string[][]} block The texts from the chosen cell on. */
function write(block) {
  const cells = block.flatMap((texts, down) => texts.map((text, right) => /** @type {const} */ ([at.row + down, at.column + right, text])));
  const changed = cells.filter(([row, column, text]) => text !== textOf(sheet().rows[row]?.[column]));
  // The new last row is there at once, so that the keyboard can go on below it.
  if (changed.length && at.row === rows.count - 1) rows.count++;
  if (changed.length) attempt(edit("cells", { sheet: at.sheet, cells: changed }));
}

function beginEditing(value = textOf(sheet().rows[at.row]?.[at.column])) {
  goTo(at.row, at.column);
  Object.assign(editor.style, { left: `${leftOf(at.column)}px`, top: `${rows.top.offsetHeight + at.row * ROW_HEIGHT}px`, width: `${widths[at.column]}px` });
  Object.assign(editor, { value, hidden: false }).focus();
}

/** @param {boolean} isKept */
function endEditing(isKept) {
  if (editor.hidden) return;
  editor.hidden = true;
  if (isKept) write([[editor.value]]);
}

editor.addEventListener("blur", () => endEditing(true));
editor.addEventListener("keydown", event => {
  const step = { Enter: [1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0], Tab: [0, event.shiftKey ? -1 : 1], Escape: [0, 0] }[event.key];
  if (!step || event.isComposing) return;
  event.preventDefault();
  endEditing(event.key !== "Escape");
  grid.focus();
  goTo(at.row + step[0], at.column + step[1]);
});
grid.append(editor);
grid.setAttribute("aria-activedescendant", "chosen-cell");
grid.addEventListener("keydown", event => {
  if (event.target !== grid) return;
  const { key } = event, down = rows.stepOf(event), right = { ArrowLeft: -1, ArrowRight: 1, Home: -widths.length, End: widths.length }[key];
  if (down || right) goTo(at.row + (down ?? 0), at.column + (right ?? 0));
  else if (key === "Enter" || key === "F2") beginEditing();
  else if (key === "Delete" || key === "Backspace") write([[""]]);
  else if (key.length === 1 && !event.ctrlKey && !event.metaKey) beginEditing(key);
  else return;
  event.preventDefault();
});
grid.addEventListener("mousedown", event => {
  const { row, column } = event.target instanceof HTMLElement ? event.target.dataset : {};
  if (!row || !column) return;
  event.preventDefault();
  grid.focus();
  goTo(+row, +column);
  if (event.detail === 2) beginEditing();
});
document.addEventListener("paste", event => {
  const text = event.clipboardData?.getData("text/plain");
  if (document.activeElement === grid && text) write(text.replace(/\r?\n$/, "").split(/\r?\n/).map(line => line.split("\t")));
});
document.addEventListener("copy", event => {
  if (document.activeElement !== grid) return;
  event.preventDefault();
  event.clipboardData?.setData("text/plain", textOf(sheet().rows[at.row]?.[at.column]));
});
