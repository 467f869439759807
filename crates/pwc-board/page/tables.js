// The view of the tables: which there are, and what the reading has to say about them.
import { button, fill, keepingFocus, make, onClick, options, part } from "./dom.js";
import { field, openDialog } from "./form.js";
import { at, goTo, showGrid } from "./grid.js";
import { attempt } from "./messages.js";
import { edit, inWords, work } from "./server.js";
import { openSettings, settingLabel } from "./settings.js";

/** @type {[key: string, words: string][]} */
const KINDS = [["jobs", "Orders"], ["machines", "Machines"], ["rates", "Rates"], ["changeovers", "Changeovers"], ["tools", "Tools"], ["keep", "The plan before"]];

const [addTable, tableRole] = [part("add-table", "select"), part("table-role", "select")];

/** @param {{sheet: number | null, row?: number | null, column?: number | null}} place */
export function showCell({ sheet, row, column }) {
  at.sheet = sheet ?? at.sheet;
  showTables();
  goTo(row ?? work.book.sheets[at.sheet].header + 1, column ?? 0);
}

/** @param {import("./server.js").Remark} remark */
function buildRemark(remark) {
  const { severity, text, sheet, row, settings } = remark, link = { className: "link" };
  // Any value but a plain word is only an example.
  const advice = settings.map(({ name, value }) => value && /^[a-z-]+$/.test(value)
    ? button(`Set “${settingLabel(name)}” to ${value}`, () => attempt(edit("settings", { values: { [name]: value } })), link)
    : button(`Set “${settingLabel(name)}”…`, () => attempt(openSettings(name)), link));
  const jump = sheet !== null && row !== null && button("Go to the cell", () => {
    showCell(remark);
    part("grid").focus();
  }, link);
  return make("li", { className: severity }, inWords(text), jump, ...advice);
}

export function showTables() {
  const { sheets, remarks } = work.book, serious = remarks.filter(it => it.severity !== "note");
  Object.assign(part("remark-count"), { textContent: serious.length ? `${serious.length}` : "", className: serious[0]?.severity ?? "" });
  fill(part("remarks"), ...remarks.map(buildRemark));
  if (!sheets.length) return;
  at.sheet = Math.min(at.sheet, sheets.length - 1);
  const tabs = sheets.map(({ name }, sheet) => button(name, () => showCell({ sheet }), { ariaCurrent: `${sheet === at.sheet}` }));
  keepingFocus(part("sheets"), () => fill(part("sheets"), ...tabs));
  const missing = KINDS.filter(([key]) => key !== "keep" && !sheets.some(it => it.key === key));
  fill(addTable, ...options([["", "Add a table…"], ...missing], ""));
  addTable.hidden = !missing.length;
  fill(tableRole, ...options([...KINDS, ["", "Nothing that is used"]], sheets[at.sheet].key ?? ""));
  showGrid();
}

addTable.addEventListener("change", () => attempt(edit("add-table", { key: addTable.value }).then(() => showCell({ sheet: work.book.sheets.length - 1 }))));
tableRole.addEventListener("change", () => attempt(edit("table-role", { sheet: at.sheet, key: tableRole.value || null })));
onClick("add-row", () => attempt(edit("add-row", { sheet: at.sheet, row: at.row + 1, texts: [] }).then(() => {
  goTo(at.row + 1, 0);
  return part("grid").focus();
})));
onClick("delete-row", () => attempt(edit("delete-row", { sheet: at.sheet, row: at.row })));
onClick("add-column", () => openDialog("Add a column", [
  field({ name: "header", label: "Its header", required: true, help: `These are understood: ${work.book.sheets[at.sheet].roles.join(", ")}.` }),
], { Add: ({ header }) => edit("add-column", { sheet: at.sheet, header }) }));
