// A plan as `data.rs` writes it, and its times in words. Times count in steps from the chart's left edge.
import { AROUND_THE_CLOCK, DAY, throughChanges, workingTime } from "./calendar.js";

/**
 * @typedef {[fill: string, ink: string]} Colours
 *
 * @typedef {object} Style
 * @property {string} headline
 * @property {string} figures
 * @property {string} weights What the shades mean.
 * @property {Colours[]} shades
 * @property {Colours | null} keptShade That of jobs which have begun.
 * @property {string | null} keptWords
 * @property {{time: number, colour: string} | null} now
 * @property {Colours} outageColours
 * @property {string} stockColour
 * @property {{names: string[], fills: string[], ink: string, changeover: string} | null} families
 * @property {string | null} lateColour Only if there are due dates.
 * @property {string | null} earlyColour Only if it costs to be early.
 * @property {number} span
 * @property {string} unit
 * @property {number} stepsPerUnit
 * @property {number} atZero The axis' value at the instance's time zero. Values are seconds, or else plain units.
 * @property {number} first The instance's time at the left edge.
 * @property {number} perStep
 * @property {number[] | null} clockSteps The round numbers of seconds between ticks.
 * @property {string | null} firstDay
 * @property {import("./calendar.js").Week & {colour: string, mostFolds: number, mostStepWithinDays: number} | null} calendar
 * @property {[number, number][]} changes
 *
 * @typedef {object} More What only some jobs have.
 * @property {[release: string, due: string | null]} [given]
 * @property {[work: number, end: string]} [runsOn] If it does not pause in closed time.
 * @property {string} [order] Of which it is an operation.
 * @property {[id: number, lag: number][]} [after] What it waits for.
 * @property {string[]} [tools]
 * @property {string[]} [news] How it differs from the plan before.
 * @property {[machine: number, start: number]} [before]
 *
 * @typedef {[id: number, name: string, focus: number, start: number, end: number, release: number, due: number | null,
 *   weight: number, shade: number | null, family: number | null, changeover: number, begin: number, more: More]} Row
 * @typedef {{machine: number, name: string, focus: number, busy: number, outages: [number, number, string][]}} Machine
 * @typedef {{name: string, units: number, busy: number, uses: [id: number, unit: number, begin: number, end: number][]}} Stock
 *   A tool, or the setters.
 * @typedef {{style: Style, lanes: (Machine & {rows: Row[]})[], stocks: Stock[]}} ChartData
 * @typedef {Machine & {place: number, jobs: Job[]}} Lane
 * @typedef {ReturnType<typeof fieldsOf> & {lane: Lane}} Job
 */

const MOST_PAUSES = 3;

/** @param {Row} row */
function fieldsOf([id, name, focus, start, end, release, due, weight, shade, family, changeover, begin, more]) {
  return { id, name, focus, start, end, release, due, weight, shade, family, changeover, begin, more };
}

/** @param {Job} job */
export const isLate = job => job.due !== null && job.end > job.due;
/** @param {number} value */
const plain = value => String(Number.isInteger(value) ? value : +value.toFixed(6));
/** @param {number} value */
const two = value => String(Math.floor(value)).padStart(2, "0");

export class Plan {
  /** @param {ChartData} data */
  constructor({ style, lanes, stocks }) {
    this.style = style;
    this.span = Math.max(style.span, 1);
    /** @type {Lane[]} */
    this.lanes = lanes.map(({ rows, ...machine }, place) => {
      /** @type {Lane} */
      const lane = { ...machine, place, jobs: [] };
      lane.jobs = rows.map(row => Object.assign(fieldsOf(row), { lane }));
      return lane;
    });
    this.jobs = this.lanes.flatMap(lane => lane.jobs);
    this.stocks = stocks.map((stock, at) => Object.assign(stock, { place: lanes.length + at, focus: [...stock.name].length }));
    this.byId = this.jobs.toSorted((a, b) => a.id - b.id);
    /** The jobs that wait for each. @type {Map<Job, Job[]>} */
    this.followers = new Map();
    for (const job of this.jobs) {
      for (const before of this.awaitedBy(job)) (this.followers.get(before) ?? this.followers.set(before, []).get(before))?.push(job);
    }
    const waiting = this.jobs.filter(job => job.start > job.release);
    /** The times at which jobs begin to wait, and those at which they stop. */
    this.queue = [Float64Array.from(waiting, job => job.release).toSorted(), Float64Array.from(waiting, job => job.start).toSorted()];
    /** With a calendar, the axis' values are working time, which this maps to the clock. */
    this.hours = throughChanges(style.calendar ? workingTime(style.calendar) : AROUND_THE_CLOCK, style.changes);
    this.atZero = this.hours.worked(style.atZero) + style.first * style.perStep;
  }

  /** @param {number} time */
  axisValue(time) {
    return this.atZero + time * this.style.perStep;
  }

  /** @param {Job} job */
  awaitedBy(job) {
    return job.more.after?.map(([id]) => this.byId[id]) ?? [];
  }

  /**
   * The job with all that it waits for, and all that waits for it.
   * @param {Job} job
   */
  routeOf(job) {
    const [earlier, later] = [new Set([job]), new Set([job])];
    for (const other of earlier) for (const next of this.awaitedBy(other)) earlier.add(next);
    for (const other of later) for (const next of this.followers.get(other) ?? []) later.add(next);
    return new Set([...earlier, ...later]);
  }

  /** @param {Job} job */
  isEarly(job) {
    return this.style.earlyColour !== null && job.due !== null && job.end < job.due;
  }

  /**
   * A reading of the clock as its day and its time of day. A plain number has no day.
   * @param {number} value
   */
  momentParts(value) {
    const { clockSteps, firstDay } = this.style;
    if (!clockSteps) return ["", plain(value)];
    // A due date may lie before the first day.
    const millis = Math.round(value * 1000), wholeDay = DAY * 1000;
    const clock = firstDay ? (millis % wholeDay + wholeDay) % wholeDay : millis, seconds = clock % 60000 / 1000;
    const tail = seconds ? (seconds < 10 ? ":0" : ":") + seconds : "";
    const day = firstDay ? new Date(Date.parse(firstDay) + millis).toISOString().slice(0, 10) : "";
    return [day, `${two(clock / 3600000)}:${two(clock / 60000 % 60)}${tail}`];
  }

  /** @param {number} time */
  startText(time) {
    return this.momentParts(this.hours.resumption(this.axisValue(time))).join(" ").trim();
  }

  /** @param {number} time */
  endText(time) {
    return this.momentParts(this.hours.closing(this.axisValue(time))).join(" ").trim();
  }

  /** @param {number} steps */
  lengthText(steps) {
    return plain(steps / this.style.stepsPerUnit) + this.style.unit;
  }

  /**
   * The times at which work stops between two others. It is at most one more than `most`.
   * @param {number} from @param {number} to @param {number} most
   */
  stopsBetween(from, to, most) {
    const times = [];
    for (const value of this.hours.stops(this.axisValue(from), this.axisValue(to))) {
      if (times.push((value - this.atZero) / this.style.perStep) > most) break;
    }
    return times;
  }

  /**
   * All about a job but its name, in a few lines.
   * @param {Job} job
   */
  details(job) {
    const { start, end, due, more } = job, { families, keptWords } = this.style;
    const [releaseText, dueText] = more.given ?? [this.startText(job.release), this.endText(due ?? 0)];
    const [work, endText] = more.runsOn ?? [end - start, end > start ? this.endText(end) : this.startText(end)];
    const pauses = more.runsOn ? [] : this.stopsBetween(start, end, MOST_PAUSES);
    const changeover = job.changeover ? `, after a changeover of ${this.lengthText(job.changeover)}` : "";
    const margin = this.lengthText(Math.abs(end - (due ?? end)));
    return [
      `${job.lane.name}, weight ${job.weight}${job.shade === null ? `, ${keptWords}` : ""}`,
      ...families && job.family !== null ? [`Family ${families.names[job.family]}${changeover}`] : [],
      ...!changeover || job.family !== null ? [] : [`After a mount of ${this.lengthText(job.changeover)}`],
      ...more.order === undefined ? [] : [`An operation of ${more.order}`],
      ...more.after ? [`Waits for ${more.after.map(([id, lag]) => this.byId[id].name + (lag ? ` and ${this.lengthText(lag)} more` : "")).join(", ")}`] : [],
      ...more.tools ? [`Holds ${more.tools.join(", ")}`] : [],
      `Released ${releaseText}, waits ${this.lengthText(start - job.release)}`,
      `Starts ${this.startText(start)}, takes ${this.lengthText(work)}${more.runsOn ? ", and runs on through closed time" : ""}`,
      ...pauses.map((time, at) => at < MOST_PAUSES ? `Pauses from ${this.endText(time)} to ${this.startText(time)}` : "and more often"),
      `Ends ${endText}`,
      ...due === null ? [] : [`Due ${dueText}, ${isLate(job) ? `${margin} late` : this.isEarly(job) ? `${margin} early` : "on time"}`],
    ];
  }
}
