// The view of the plan: the chart, the list and the panel, and what the mouse and the keys do in the chart.
import { Chart } from "./chart.js";
import { machineDown, newOrder, planAgain } from "./dialogs.js";
import { fill, onClick, part } from "./dom.js";
import { Move } from "./dragging.js";
import { inspect, togglePin } from "./inspector.js";
import { legendOf, showBox } from "./legend.js";
import { Orders, isPinned } from "./orders.js";
import { work } from "./server.js";

/** @typedef {import("./plan.js").Job} Job */

/** A press that moves fewer pixels is a click. */
const LEAST_DRAG = 5;

export class Planning {
  /** @type {Move | null} */
  #move = null;
  /** @type {{job: Job | null, isHeld: boolean, x: number, y: number} | null} */
  #press = null;

  /** @param {import("./plan.js").Plan} plan */
  constructor(plan) {
    const chart = this.chart = new Chart(part("chart", "canvas"), plan, part("lanes"));
    this.orders = new Orders(chart, job => this.choose(job));
    chart.isPlain = true;
    chart.onPoint = (job, event) => this.#point(job, event);
    chart.onPress = (job, event) => {
      this.#endMove(false);
      // On the lane of a tool, a job can be chosen but not dragged.
      const isHeld = job !== null && chart.laneAt(event.offsetY) !== undefined;
      this.#press = { job, isHeld, x: event.offsetX, y: event.offsetY };
      return isHeld;
    };
    chart.canvas.addEventListener("pointerup", () => {
      if (this.#press && !this.#move) this.choose(this.#press.job, false);
      this.#endMove(true);
    });
    for (const end of ["pointercancel", "blur"]) chart.canvas.addEventListener(end, () => this.#endMove(false));
    chart.canvas.addEventListener("keydown", event => { if (this.#key(event)) event.preventDefault(); });
    onClick("in", () => chart.zoom(0.5));
    onClick("out", () => chart.zoom(2));
    onClick("all", () => chart.show(0, chart.plan.span));
    onClick("new-order", () => newOrder(chart.plan));
    onClick("down", () => machineDown(chart.plan, chart.chosen));
    onClick("plan-again", () => planAgain(chart.plan));
    for (const id of ["by-family", "compare"]) part(id).addEventListener("change", () => this.#showLegend());
  }

  /** @param {import("./plan.js").Plan} plan */
  show(plan) {
    const { chart } = this, name = chart.chosen?.name;
    chart.setPlan(plan);
    chart.chosen = plan.jobs.find(job => job.name === name) ?? null;
    chart.pinned = new Set(work.book.pins);
    part("lanes").style.setProperty("--wanted", `${chart.wantedHeight()}px`);
    part("by-family").hidden = !plan.style.families?.names.length;
    part("compare").hidden = !plan.jobs.some(job => job.more.before);
    this.#showLegend();
    this.orders.show();
    this.#inspect();
  }

  /** @param {Job | null} job */
  choose(job, reveals = true) {
    this.chart.chosen = job;
    if (job && reveals) this.chart.reveal(job);
    this.chart.redraw();
    this.orders.showChosen();
    this.#inspect();
  }

  #inspect() {
    if (work.planned) inspect(work.planned, this.chart.chosen, () => this.choose(null));
  }

  #showLegend() {
    const [isByFamily, showsBefore] = ["by-family", "compare"].map(id => !part(id).hidden && part(id).querySelector(":checked") !== null);
    const { colours, signs } = legendOf(Object.assign(this.chart, { isByFamily, showsBefore }));
    fill(part("colours"), ...colours);
    fill(part("signs"), ...signs);
    this.chart.redraw();
  }

  /** @param {Job | null} under @param {MouseEvent} event */
  #point(under, event) {
    const { chart } = this, press = this.#press;
    const isDragged = press && (this.#move || Math.hypot(event.offsetX - press.x, event.offsetY - press.y) >= LEAST_DRAG);
    if (isDragged && press.job && press.isHeld) {
      const start = press.job.start + chart.timeAt(event.offsetX) - chart.timeAt(press.x);
      if (!this.#move) this.choose(press.job, false);
      (this.#move ??= new Move(chart, press.job)).dragTo(chart.laneAt(event.offsetY) ?? chart.ghost?.lane ?? press.job.lane, start);
    } else if (isDragged) this.#press = null;
    if (this.#move) return;
    part("details").className = "";
    showBox(part("details"), under ? [under.name + (isPinned(under) ? " (pinned)" : ""), ...chart.plan.details(under)] : [], event);
  }

  /** @param {boolean} isKept */
  #endMove(isKept) {
    this.#move?.end(isKept);
    this.#move = this.#press = null;
  }

  /** Whether the key means something here. @param {KeyboardEvent} event */
  #key({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    const { chart } = this, { chosen } = chart, factor = { "+": 0.5, "=": 0.5, "-": 2 }[key];
    const [right, down] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key] ?? [0, 0];
    if (ctrlKey || metaKey || altKey) return false;
    if ((right || down) && chosen && (shiftKey || this.#move)) (this.#move ??= new Move(chart, chosen)).step(right, down);
    else if (right || down) this.choose(this.#neighbour(right, down));
    else if (this.#move && (key === "Enter" || key === "Escape")) this.#endMove(key === "Enter");
    else if (key === "Escape") this.choose(null);
    else if (key.toLowerCase() === "p" && chosen) togglePin(chosen);
    else if (factor) chart.zoom(factor, chosen ? chart.xOf(chosen.start) : undefined);
    else return false;
    return true;
  }

  /** @param {number} right @param {number} down */
  #neighbour(right, down) {
    const { chosen, plan } = this.chart;
    if (!chosen) return this.orders.jobs[0] ?? null;
    if (right) return chosen.lane.jobs[chosen.lane.jobs.indexOf(chosen) + right] ?? chosen;
    const lanes = plan.lanes.filter(lane => lane.jobs.length), jobs = lanes[lanes.indexOf(chosen.lane) + down]?.jobs ?? [chosen];
    return jobs.find(job => job.end > chosen.start) ?? jobs[jobs.length - 1];
  }
}
