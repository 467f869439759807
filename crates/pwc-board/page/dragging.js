// Moving an order with the mouse or the keys. The server says what each place would do, or why the order cannot go there.
import { part } from "./dom.js";
import { showBox } from "./legend.js";
import { attempt, causeOf } from "./messages.js";
import { act, ask } from "./server.js";

/** @typedef {import("./plan.js").Job} Job @typedef {import("./plan.js").Lane} Lane */

/** An order that is put down within so many pixels of the one before it closes up. */
const SNAP = 14;

export class Move {
  /** The place that is asked for. @type {{job: number, machine: number, start: number, snap: number} | null} */
  #wanted = null;
  #isAsking = false;
  #isOver = false;

  /** @param {import("./chart.js").Chart} chart @param {Job} job */
  constructor(chart, job) {
    this.chart = chart;
    this.job = job;
    /** With the keys: its lane, and the number of other jobs before it there. */
    this.slot = { lane: job.lane, place: job.lane.jobs.indexOf(job) };
  }

  /** @param {Lane} lane @param {number} start */
  dragTo(lane, start) {
    this.#aim(lane, start, SNAP * this.chart.view.length / this.chart.plotWidth);
  }

  /** @param {number} right @param {number} down */
  step(right, down) {
    const { plan, ghost } = this.chart, lane = plan.lanes[this.slot.lane.place + down] ?? this.slot.lane;
    const others = lane.jobs.filter(job => job.id !== this.job.id), time = (ghost ?? this.job).start;
    const wanted = down ? others.filter(job => job.start + job.end < 2 * time).length : this.slot.place + right;
    const place = Math.max(Math.min(wanted, others.length), 0);
    this.slot = { lane, place };
    this.#aim(lane, others[place]?.start ?? others.at(-1)?.end ?? this.job.start, plan.span);
    if (this.chart.ghost) this.chart.reveal(this.chart.ghost);
  }

  /** @param {boolean} isKept */
  end(isKept) {
    this.#isOver = true;
    const clear = () => {
      this.chart.ghost = null;
      this.chart.redraw();
    };
    part("details").hidden = true;
    if (isKept && this.#wanted) attempt(act("drag", this.#wanted)).finally(clear);
    else clear();
  }

  /** @param {Lane} lane @param {number} start @param {number} snap */
  #aim(lane, start, snap) {
    const { chart, job } = this;
    this.#wanted = { job: job.id, machine: lane.machine, start: Math.round(start) + chart.plan.style.first, snap: Math.round(snap) };
    chart.ghost = { lane, start, end: start + job.end - job.start, isRefused: chart.ghost?.isRefused ?? false };
    chart.redraw();
    this.#preview();
  }

  /** One question is under way at a time, and the next is about the latest place. */
  async #preview() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    const { chart } = this, asked = this.#wanted, { first } = chart.plan.style;
    /** @type {{start?: number, end?: number, lines: string[]}} */
    const { start, end, lines } = await ask("try", JSON.stringify(asked)).catch(error => ({ lines: [causeOf(error)] }));
    this.#isAsking = false;
    if (this.#isOver || !chart.ghost) return;
    const { ghost } = chart, box = chart.canvas.getBoundingClientRect();
    ghost.isRefused = start === undefined;
    if (asked !== this.#wanted) this.#preview();
    else if (start !== undefined && end !== undefined) Object.assign(ghost, { start: start - first, end: end - first });
    chart.redraw();
    part("details").className = ghost.isRefused ? "refused" : "";
    const near = { x: box.left + chart.xOf(ghost.start), y: box.top + chart.topOf(ghost.lane) + chart.barHeight };
    showBox(part("details"), [`${this.job.name} ${ghost.isRefused ? "cannot go there" : `on ${ghost.lane.name}`}`, ...lines], near);
  }
}
