// The orders of the plan as a list, and the filters that it shares with the chart.
import { fill, make, options, part } from "./dom.js";
import { isLate } from "./plan.js";
import { Rows } from "./rows.js";
import { work } from "./server.js";

/** @typedef {import("./plan.js").Job} Job @typedef {import("./server.js").Planned} Planned */

const [list, find, filter] = [part("orders"), part("find", "input"), part("filter", "select")];

/** @param {Job} job */
export const isPinned = job => work.book.pins.includes(job.name);

/** @param {Planned} planned @returns {[words: string, test: (job: Job) => boolean][]} */
function filtersOf({ plan }) {
  const news = new Set(plan.jobs.flatMap(job => job.more.news ?? [])), pins = new Set(work.book.pins);
  /** @type {(words: string, test: (job: Job) => boolean) => [string, (job: Job) => boolean]} */
  const named = (words, test) => [words, test];
  return [
    named("All orders", () => true),
    ...plan.style.lateColour ? [named("Late", isLate)] : [],
    named("Pinned", job => pins.has(job.name)),
    ...[...news].map(words => named(words, job => job.more.news?.includes(words) ?? false)),
    ...plan.lanes.map(lane => named(`On ${lane.name}`, job => job.lane === lane)),
    ...plan.stocks.map(({ name, uses }) => {
      const users = new Set(uses.map(([id]) => id));
      return named(`With ${name}`, job => users.has(job.id));
    }),
  ];
}

/** @param {Planned} planned @returns {[heading: string, width: number, text: (job: Job) => string][]} */
function columnsOf({ plan, products }) {
  const { families, lateColour } = plan.style;
  /** @type {([string, number, (job: Job) => string] | null | false)[]} */
  const columns = [
    ["Order", 3, job => job.name],
    products && ["Product", 3, job => products[job.id]],
    !products && !!families?.names.length && ["Family", 3, job => families.names[job.family ?? -1] ?? ""],
    ["Machine", 3, job => job.lane.name],
    ["Start", 4, job => plan.startText(job.start)],
    ["End", 4, job => job.more.runsOn?.[1] ?? plan.endText(job.end)],
    lateColour !== null && ["Late by", 2.5, job => isLate(job) ? plan.lengthText(job.end - (job.due ?? 0)) : ""],
    ["Notes", 4, job => [...isPinned(job) ? ["Pinned"] : [], ...job.shade === null ? [plan.style.keptWords] : [], ...job.more.news ?? []].join(", ")],
  ];
  return columns.filter(column => !!column);
}

export class Orders {
  /** Those that pass the filters, by their starts. @type {Job[]} */
  jobs = [];
  /** @type {ReturnType<typeof columnsOf>} */
  #columns = [];
  #rows = new Rows(list, row => this.#build(this.jobs[row]));

  /** @param {import("./chart.js").Chart} chart @param {(job: Job | null) => void} choose */
  constructor(chart, choose) {
    this.chart = chart;
    this.choose = choose;
    filter.addEventListener("change", () => this.show());
    find.addEventListener("input", () => this.show());
    find.addEventListener("keydown", event => {
      if (event.key !== "Enter") return;
      choose(this.jobs.find(job => job.name.toLowerCase() === find.value.trim().toLowerCase()) ?? this.jobs[0] ?? null);
      if (chart.chosen) chart.canvas.focus();
    });
    list.setAttribute("aria-activedescendant", "chosen-order");
    list.addEventListener("keydown", event => {
      const step = this.#rows.stepOf(event);
      if (!step) return;
      event.preventDefault();
      const row = chart.chosen ? this.jobs.indexOf(chart.chosen) + step : 0;
      choose(this.jobs[Math.max(Math.min(row, this.jobs.length - 1), 0)] ?? null);
    });
  }

  show() {
    const { planned } = work, text = find.value.trim().toLowerCase();
    if (!planned) return;
    const { plan, products } = planned, filters = filtersOf(planned), [words, test] = filters.find(([it]) => it === filter.value) ?? filters[0];
    // An open list of choices would close if it were built anew.
    if (filters.map(([it]) => it).join("") !== filter.textContent) fill(filter, ...options(filters.map(([it]) => [it, it]), words));
    /** @param {Job} job */
    const isFound = job => !text || [job.name, job.more.order, products?.[job.id], plan.style.families?.names[job.family ?? -1]].some(it => it?.toLowerCase().includes(text));
    this.jobs = plan.jobs.filter(job => test(job) && isFound(job)).toSorted((a, b) => a.start - b.start);
    this.chart.matches = this.jobs.length < plan.jobs.length ? new Set(this.jobs) : null;
    this.chart.redraw();
    this.#columns = columnsOf(planned);
    list.style.setProperty("--columns", this.#columns.map(([, width]) => `minmax(0, ${width}fr)`).join(" "));
    const headings = this.#columns.map(([heading], at) => at ? heading : `${plan.followers.size ? "Operations" : "Orders"}: ${this.jobs.length}`);
    fill(this.#rows.top, ...headings.map(heading => make("div", { role: "columnheader" }, heading)));
    this.#rows.count = this.jobs.length;
    this.#rows.draw();
  }

  showChosen() {
    const row = this.chart.chosen ? this.jobs.indexOf(this.chart.chosen) : -1;
    if (row < 0) this.#rows.draw();
    else this.#rows.reveal(row);
  }

  /** @param {Job} job */
  #build(job) {
    const cells = this.#columns.map(([heading, , text]) => make("div", { role: "gridcell", className: heading === "Late by" ? "late" : "" }, text(job)));
    const isChosen = job === this.chart.chosen;
    return make("div", { id: isChosen ? "chosen-order" : "", ariaSelected: `${isChosen}`, onclick: () => this.choose(job) }, ...cells);
  }
}
