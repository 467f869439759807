// The dialogs for the day's work.
import { make } from "./dom.js";
import { field, openDialog } from "./form.js";
import { act, edit, textOf, work } from "./server.js";

/** @typedef {import("./plan.js").Job} Job @typedef {import("./plan.js").Plan} Plan */

/** @param {string} text */
const hint = text => make("p", { className: "quiet" }, text);
/** @param {Plan} plan @returns {[string, string][]} */
const machinesOf = plan => plan.lanes.map(lane => [lane.name, lane.name]);

/** The table of orders, and the row of one of them, or -1. @param {Job} [job] */
function ordersTable(job) {
  const place = work.book.sheets.findIndex(it => it.key === "jobs"), sheet = work.book.sheets[place];
  const names = sheet.columns.findIndex(column => column.role === "job");
  const named = sheet.rows.findIndex((cells, at) => at > sheet.header && textOf(cells[names]) === job?.name);
  // A job may also go by its position, or by its order and operation.
  const row = named < 0 && job && !work.state.isStale ? (work.planned?.rows[job.id] ?? 0) - 1 : named;
  /** @param {number} column */
  const text = column => textOf(sheet.rows[row]?.[column]);
  const fields = () => sheet.rows[sheet.header].flatMap((header, column) => {
    const placeholder = job ? "" : textOf(sheet.rows[sheet.header + 1]?.[column]);
    const described = { name: `${column}`, label: textOf(header), value: text(column), required: column === names };
    return textOf(header) ? [field({ ...described, placeholder: placeholder && `such as ${placeholder}` })] : [];
  });
  return { place, sheet, names, row, text, fields };
}

/** @param {Job} job */
export const canBeEdited = job => work.book.sheets.some(it => it.key === "jobs") && ordersTable(job).row >= 0;

/** @param {Job} job */
export function editOrder(job) {
  const { place: sheet, row, text, fields } = ordersTable(job);
  openDialog(`Edit ${job.name}`, fields(), {
    Save: values => {
      const changed = Object.entries(values).filter(([column, value]) => value !== text(+column));
      return edit("cells", { sheet, cells: changed.map(([column, value]) => [row, +column, value]) });
    },
    "Delete the order": () => edit("delete-row", { sheet, row }),
  });
}

/** @param {Plan} plan */
export function newOrder(plan) {
  const { place, sheet, names, fields } = ordersTable();
  /** @param {Record<string, string>} values */
  const add = values => edit("add-row", { sheet: place, texts: sheet.rows[sheet.header].map((_, column) => values[column] ?? "") });
  openDialog("New order", fields(), {
    "Add and find a date": async values => {
      await add(values);
      if (work.book.isRead) await act("promise", { job: values[names] ?? `${plan.jobs.length + 1}` });
    },
    Add: add,
  });
}

/** @param {Job} job */
export function promiseOrder(job) {
  openDialog(`A date for ${job.name}`, [
    hint("This finds its earliest end that leaves every other order on time, or no later than it is now."),
    field({ name: "by", label: "Wanted by", placeholder: "its due date", help: "If that is earlier, you also learn which orders it would displace." }),
  ], { "Find the date": ({ by }) => act("promise", { job: job.name, by }) });
}

/** @param {Job} job @param {Plan} plan */
export function moveOrder(job, plan) {
  openDialog(`Move ${job.name}`, [
    field({ name: "machine", label: "Machine", choices: machinesOf(plan), value: job.lane.name }),
    field({ name: "start", label: "Start", value: plan.startText(job.start), required: true, help: "The orders after it keep their sequence, and shift." }),
  ], { Move: values => act("move", { job: job.name, ...values }) });
}

/** @param {Job} job @param {Plan} plan */
export function recordProgress(job, plan) {
  const { sheet, text } = ordersTable(job);
  /** @param {string} role */
  const stated = role => ({ name: role, value: text(sheet.columns.findIndex(column => column.role === role)) });
  const states = [...new Set(["", "running", "done", stated("status").value])];
  const hasQuantities = sheet.columns.some(column => column.role === "quantity");
  openDialog(`Progress of ${job.name}`, [
    field({ ...stated("status"), label: "It is", choices: states.map(state => [state, state || "waiting"]) }),
    field({ ...stated("actual start"), label: "Started at", placeholder: `planned: ${plan.startText(job.start)}` }),
    field({ ...stated("actual end"), label: "Ended at", placeholder: `planned: ${plan.endText(job.end)}` }),
    field({ ...stated("actual machine"), label: "On machine", placeholder: `planned: ${job.lane.name}` }),
    hasQuantities && field({ ...stated("quantity done"), label: "Quantity done" }),
    field({ ...stated("remaining"), label: "Time still needed" }),
    hint("Fill in what you know. It counts when you plan again."),
  ], { Record: values => edit("record", { job: job.name, values }) });
}

/** @param {Plan} plan */
function timeNow(plan) {
  const clock = new Date(Date.now() - new Date().getTimezoneOffset() * 60000).toISOString().slice(0, 16).replace("T", " ");
  const planned = plan.startText(plan.style.now?.time ?? 0);
  return plan.style.firstDay && clock > planned ? clock : planned;
}

/** @param {Plan} plan @param {Job | null} chosen */
export function machineDown(plan, chosen) {
  openDialog("Machine down", [
    field({ name: "machine", label: "Machine", choices: machinesOf(plan), value: chosen?.lane.name }),
    field({ name: "from", label: "From", value: timeNow(plan), required: true }),
    field({ name: "until", label: "Until", required: true }),
  ], { Record: values => edit("down", values) });
}

/** @param {Plan} plan */
export function planAgain(plan) {
  const { freeze, steady } = work.book.settings;
  openDialog("Plan again", [
    hint("The new plan begins with what you have recorded, and changes this one only for a gain. You can then compare the two."),
    field({ name: "now", label: "It is now", value: timeNow(plan), required: true }),
    field({ name: "freeze", label: "Leave alone", value: freeze, placeholder: "such as 4h", help: "Orders that start within this time keep their machine and sequence." }),
    field({ name: "steady", label: "Pay for calm (%)", value: steady, placeholder: "0", help: "The plan may cost this much more, if it then changes less." }),
  ], { "Plan again": values => edit("plan-again", { values }) });
}

/** @param {[path: string, words: string][]} files */
const links = files => make("ul", {}, ...files.map(([path, words]) => make("li", {}, make("a", { href: `download/${path}`, download: "" }, words))));

export function downloads() {
  const { book, state, planned } = work;
  openDialog("Download", [
    planned && !state.isStale ? links([
      ["plan.xlsx", "The plan as a workbook, with the work lists"],
      ["plan.csv", "The plan as CSV"],
      ["plan.json", "The plan as JSON"],
      ["plan.txt", "The plan as text"],
      ["chart.html", "The chart as a page"],
      ["chart.svg", "The chart as a picture"],
      ["work-lists.html", "The work lists as a page"],
      ["why-late.txt", "Why orders are late"],
    ]) : hint("Solve the list as it is now, and its plan can be downloaded here."),
    links([["list", "Your list, with all changes, pins and settings"]]),
    hint("In a terminal, these commands solve that list as the board does, and check a plan of it:"),
    make("pre", {}, book.commands.join("\n")),
  ]);
}
