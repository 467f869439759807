// The header, and the choice of a view.
import { downloads } from "./dialogs.js";
import { fill, make, onClick, part } from "./dom.js";
import { attempt, showMessages } from "./messages.js";
import { Planning } from "./planning.js";
import { act, follow, listeners, upload, work } from "./server.js";
import { openSettings } from "./settings.js";
import { showCell, showTables } from "./tables.js";

const VIEWS = ["tables", "plan", "lists"];
const chooser = part("files", "input"), paper = part("paper", "iframe");
/** @type {Planning | undefined} */
let planning;
let view = VIEWS.find(it => `#${it}-view` === location.hash) ?? "plan";
let wasRead = true;

function showView() {
  const { book, planned, state } = work, hasList = book.sheets.length > 0, hasPlan = planned !== null && !state.isStale;
  part("welcome").hidden = hasList;
  for (const it of VIEWS) part(it).hidden = !hasList || it !== view;
  for (const tab of document.querySelectorAll("[data-view]")) tab.ariaCurrent = `${tab.getAttribute("data-view") === view}`;
  history.replaceState(null, "", `#${view}-view`);
  // Lists that a search would replace twice a second are not worth drawing.
  const lists = hasPlan && !state.doing ? `work-lists?${state.planRevision}` : "";
  if (view === "lists" && lists && paper.dataset.shown !== lists) paper.contentWindow?.location.replace(paper.dataset.shown = lists);
  paper.hidden = part("print").hidden = !lists;
  part("lists-note").textContent = lists ? "Each machine begins a new page." : state.doing ? "The work lists come when the search ends." : "Solve the list first.";
}

function showHeader() {
  const { book, state } = work, { figures, doing } = state;
  part("name").textContent = book.name || "Planning board";
  document.title = book.name ? `${book.name} – planning board` : "Planning board";
  const shown = figures && (!state.isStale || doing === "Solving") ? [
    make("span", {}, "Cost ", make("strong", { id: "cost" }, figures.cost)),
    figures.isBest ? make("span", { className: "best" }, "proved best") : make("span", { title: `No plan costs less than ${figures.bound}` }, `gap ${figures.gap}`),
  ] : [];
  fill(part("figures"), doing && make("span", { className: "doing" }, `${doing}…`), ...shown);
  for (const way of /** @type {const} */ (["undo", "redo"])) {
    Object.assign(part(way), { hidden: !state.undo && !state.redo, disabled: !state[way], title: state[way] ? `${part(way).textContent} ${state[way]}` : "" });
  }
  Object.assign(part("solve"), { textContent: doing ? "Stop" : "Solve", disabled: !book.isRead });
  part("no-plan").textContent = doing ? "Looking for a first plan…" : book.isRead ? "There is no plan yet. Press Solve." : "The list has an error. See Tables.";
  for (const [name, is] of Object.entries({ "has-list": book.sheets.length, "has-plan": work.planned, "is-stale": state.isStale })) {
    document.body.classList.toggle(name, Boolean(is));
  }
}

listeners.push(changed => {
  const { book, planned } = work, error = book.remarks.find(remark => remark.severity === "error");
  const isNewError = changed.book && error && (wasRead || view !== "tables");
  if (isNewError) view = "tables";
  wasRead = !error;
  showHeader();
  showMessages();
  showView();
  if (changed.book) showTables();
  if (isNewError && document.activeElement !== part("grid")) showCell(error);
  if (planned && (changed.book || changed.plan || changed.search)) (planning ??= new Planning(planned.plan)).show(planned.plan);
});

/** @param {Promise<unknown>} request */
const open = request => attempt(request.then(() => {
  view = work.book.isRead ? "plan" : "tables";
  showView();
  return showCell(work.book.remarks.find(it => it.severity === "error") ?? { sheet: Math.max(work.book.sheets.findIndex(it => it.key === "jobs"), 0) });
}));

for (const tab of document.querySelectorAll("[data-view]")) {
  tab.addEventListener("click", () => {
    view = tab.getAttribute("data-view") ?? view;
    showView();
  });
}
for (const id of ["open", "choose"]) onClick(id, () => chooser.click());
for (const way of ["undo", "redo"]) onClick(way, () => attempt(act(way)));
onClick("example", () => open(act("example")));
onClick("settings", () => attempt(openSettings()));
onClick("download", downloads);
onClick("solve", () => attempt(act(work.state.doing ? "stop" : "solve")));
onClick("print", () => paper.contentWindow?.print());
chooser.addEventListener("change", () => {
  if (chooser.files?.length) open(upload([...chooser.files]));
  chooser.value = "";
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, event => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("is-under-files", type === "dragover");
    if (type === "drop") open(upload([...event.dataTransfer.files]));
  });
}
addEventListener("keydown", event => {
  if (event.defaultPrevented || document.querySelector("dialog[open], input:not([type=checkbox]):focus")) return;
  const key = `${event.ctrlKey || event.metaKey ? "Ctrl-" : ""}${event.key.toLowerCase()}`;
  const id = { "Ctrl-z": event.shiftKey ? "redo" : "undo", "Ctrl-y": "redo", "Ctrl-enter": "solve", "/": "find" }[key];
  if (!id) return;
  event.preventDefault();
  if (id === "find") part(id).focus();
  else part(id).click();
});
attempt(follow());
