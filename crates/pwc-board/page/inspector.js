// The panel beside the chart: the chosen order, or else the plan's figures.
import { canBeEdited, editOrder, moveOrder, promiseOrder, recordProgress } from "./dialogs.js";
import { button, fill, keepingFocus, make, part } from "./dom.js";
import { attempt } from "./messages.js";
import { isPinned } from "./orders.js";
import { isLate } from "./plan.js";
import { ask, edit, work } from "./server.js";

/** @typedef {import("./plan.js").Job} Job @typedef {import("./server.js").Planned} Planned */

/** @param {Job} job */
export const togglePin = job => attempt(edit("pin", { job: job.name }));

/** @param {Planned} planned */
function summary({ lines }) {
  const { before, pins } = work.book, all = [...lines, ...before ? [["The plan before", before]] : []];
  return [
    make("h2", {}, "The plan"),
    make("p", { className: "quiet" }, work.state.doing === "Solving" ? "It is the best so far." : `It was ${work.state.how}.`),
    make("dl", {}, ...all.flatMap(([term, text]) => [make("dt", {}, term), make("dd", {}, text)])),
    pins.length > 0 && make("div", { className: "tools" }, button(`Unpin all ${pins.length}`, () => attempt(edit("unpin-all")))),
  ];
}

/** @param {Job} job */
function whyLate(job) {
  const box = make("p", { className: "why", hidden: true });
  ask(`why/${job.id}`).then(reason => Object.assign(box, { hidden: !reason, textContent: reason }), () => {});
  return box;
}

/** @param {Job} job @param {Planned} planned @param {() => void} close */
function order(job, { plan, products }, close) {
  const [machine, start] = job.more.before ?? [job.lane.machine, job.start], lane = plan.lanes.find(it => it.machine === machine);
  const lines = [
    ...products?.[job.id] ? [`Product ${products[job.id]}`] : [],
    ...plan.details(job),
    ...job.more.news?.length ? [`Since the plan before: ${job.more.news.join(", ").toLowerCase()}`] : [],
    ...lane && (lane !== job.lane || start !== job.start) ? [`It was to start ${plan.startText(start)} on ${lane.name}`] : [],
  ];
  const isFixed = work.state.isStale || job.shade === null;
  return [
    make("h2", {}, job.name, isPinned(job) && " (pinned)"),
    ...lines.map(line => make("p", {}, line)),
    isLate(job) && whyLate(job),
    make(
      "div",
      { className: "tools" },
      button(isPinned(job) ? "Unpin" : "Pin", () => togglePin(job), { disabled: isFixed && !isPinned(job) }),
      button("Move…", () => moveOrder(job, plan), { disabled: isFixed || isPinned(job) }),
      button("Edit…", () => editOrder(job), { disabled: !canBeEdited(job) }),
      button("Progress…", () => recordProgress(job, plan)),
      button("Find a date…", () => promiseOrder(job)),
      button("Close", close),
    ),
  ];
}

/** @param {Planned} planned @param {Job | null} chosen @param {() => void} close */
export function inspect(planned, chosen, close) {
  const panel = part("inspector");
  keepingFocus(panel, () => fill(panel, ...chosen ? order(chosen, planned, close) : summary(planned)));
}
