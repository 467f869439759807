// Paints one frame of a chart.
import { DAY } from "./calendar.js";
import { isLate } from "./plan.js";

/**
 * @typedef {import("./plan.js").Job} Job
 * @typedef {import("./plan.js").Lane} Lane
 * @typedef {import("./chart.js").Chart} Chart
 */

/** The margins, and the height of the strip of waiting jobs, in pixels. */
export const [LEFT, RIGHT, TOP, QUEUE] = [96, 30, 36, 56];
const [INK, GREY, ORANGE, PAPER, PALE, BLUE] = ["#1c2733", "#5b6875", "#d9730d", "#fff", "#e9edf1", "#1f66c1"];
/** With more jobs in sight on a lane, their waits and due dates would hide each other. */
const MOST_WAIT_LINES = 60;

/** @param {number} value */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find(factor => factor * power >= value) ?? 10);
}

export class Painter {
  /** @param {CanvasRenderingContext2D} pen @param {Chart} chart */
  constructor(pen, chart) {
    this.pen = pen;
    this.chart = chart;
    this.plan = chart.plan;
    this.style = chart.plan.style;
    this.from = chart.view.from;
    this.to = chart.view.from + chart.view.length;
    this.queueTop = chart.height - QUEUE - 8;
    const most = this.style.calendar?.mostFolds ?? -1, folds = this.plan.stopsBetween(this.from, this.to, most);
    /** The closed times in sight. */
    this.folds = folds.length > most ? [] : folds;
  }

  paint() {
    const { pen, chart } = this;
    pen.font = "12px system-ui, sans-serif";
    this.box(PAPER, 0, 0, LEFT + chart.plotWidth + RIGHT + 1, chart.height);
    this.axis();
    this.closedTimes();
    pen.save();
    pen.beginPath();
    pen.rect(0, TOP - 8, LEFT + chart.plotWidth + 3, this.queueTop - TOP + 4);
    pen.clip();
    /** @param {{place: number}} lane */
    const isInSight = lane => chart.topOf(lane) > TOP - chart.laneHeight && chart.topOf(lane) < this.queueTop;
    const [lanes, stocks] = [this.plan.lanes.filter(isInSight), this.plan.stocks.filter(isInSight)];
    for (const lane of lanes) this.label(lane, INK);
    for (const stock of stocks) this.label(stock, GREY);
    pen.beginPath();
    pen.rect(LEFT - 3, 0, chart.plotWidth + 6, chart.height);
    pen.clip();
    for (const lane of lanes) this.lane(lane);
    for (const stock of stocks) this.stock(stock);
    this.marks();
    pen.restore();
    this.queue();
    this.now();
  }

  /**
   * The pixel of a time, but at most just out of sight.
   * @param {number} time
   */
  x(time) {
    return Math.min(Math.max(this.chart.xOf(time), LEFT - 9), LEFT + this.chart.plotWidth + 9);
  }

  /** @param {string} colour @param {number} x @param {number} y @param {number} width @param {number} height */
  box(colour, x, y, width, height) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  /** @param {string} text @param {number} x @param {number} y @param {string} colour */
  write(text, x, y, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillText(text, x, y);
  }

  /** @param {string} colour @param {number} lineWidth @param {string} path */
  line(colour, lineWidth, path) {
    Object.assign(this.pen, { fillStyle: colour, strokeStyle: colour, lineWidth });
    this.pen.stroke(new Path2D(path));
  }

  /**
   * The name in so many pixels, by the rule of `labels.rs`.
   * @param {{name: string, focus: number}} named @param {number} room
   */
  fitted({ name, focus }, room) {
    if (this.pen.measureText(name).width <= room) return name;
    const letters = [...name];
    for (let count = Math.min(letters.length - 1, Math.floor(room / 5)); count >= 2; count--) {
      const text = focus <= count ? `${letters.slice(0, count).join("")}…` : `…${letters.slice(focus - count, focus).join("")}`;
      if (this.pen.measureText(text).width <= room) return text;
    }
    return "";
  }

  /**
   * Round values of the axis, at least `least` apart. A day's first open moment goes before any other.
   * @param {number} low @param {number} least @param {number} step
   */
  *ticks(low, least, step) {
    const { hours } = this.plan;
    if (!this.style.calendar && !this.style.changes.length) {
      const first = Math.ceil(low / step);
      for (let at = first; at <= first + this.chart.plotWidth / 100 && at + 1 > at; at++) yield at * step;
      return;
    }
    for (let from = low; ; from += least) {
      const [round, newDay] = [step, DAY].map(size => hours.worked(Math.ceil(hours.closing(from) / size) * size));
      yield from = Math.max(from, newDay < round + least ? newDay : round);
    }
  }

  axis() {
    const { plan, chart, style: { clockSteps, calendar, perStep } } = this;
    const low = plan.axisValue(this.from), range = chart.view.length * perStep, least = range * 100 / chart.plotWidth;
    let step = clockSteps ? clockSteps.find(size => size >= least) ?? DAY * roundUp(least / DAY) : roundUp(least);
    if (calendar && step >= calendar.mostStepWithinDays) step = DAY;
    let lastDay = "";
    this.pen.textAlign = "center";
    for (const value of this.ticks(low, Math.max(least, 0.001), step)) {
      const x = LEFT + (value - low) / range * chart.plotWidth;
      if (x > LEFT + chart.plotWidth + 0.5) break;
      const [day, time] = plan.momentParts(plan.hours.resumption(value));
      if (day !== lastDay) this.write(day, Math.min(x, LEFT + chart.plotWidth - 6), step < DAY ? 10 : 23, GREY);
      if (!day || step < DAY) this.write(time, x, 23, INK);
      lastDay = day;
      this.upright("#e1e6eb", x, 1, 4);
    }
    this.pen.textAlign = "left";
  }

  /** @param {string} colour @param {number} x @param {number} width @param {number} above */
  upright(colour, x, width, above) {
    this.box(colour, Math.round(x - Math.floor(width / 2)), TOP - above, width, this.queueTop + QUEUE - TOP + above);
  }

  closedTimes() {
    for (const time of this.folds) {
      const isWithinADay = this.plan.startText(time).slice(0, 10) === this.plan.endText(time).slice(0, 10);
      this.upright(this.style.calendar?.colour ?? GREY, this.x(time), isWithinADay ? 1 : 4, 8);
    }
  }

  now() {
    const { now } = this.style;
    if (!now || now.time < this.from || now.time > this.to) return;
    this.upright(now.colour, this.x(now.time), 2, 8);
    this.write("now", this.x(now.time) + 5, this.queueTop + 12, now.colour);
  }

  /** @param {{name: string, focus: number, place: number, busy: number}} lane @param {string} colour */
  label(lane, colour) {
    const { laneHeight, barHeight } = this.chart, middle = this.chart.topOf(lane) + barHeight / 2 + 4;
    if (laneHeight >= 12) this.write(this.fitted(lane, LEFT - 6), 0, middle, colour);
    if (laneHeight >= 48) this.write(`${lane.busy}% busy`, 0, middle + 16, GREY);
  }

  /** @param {Lane} lane */
  lane(lane) {
    const { chart, style } = this, { laneHeight, barHeight } = chart, top = chart.topOf(lane);
    const shown = lane.jobs.filter(job => job.end >= this.from && Math.min(job.begin, job.start) <= this.to);
    const trackEnds = Array(Math.max(1, Math.floor((laneHeight - barHeight - (style.lateColour ? 12 : 6)) / 5))).fill(-Infinity);
    let drawnTo = -Infinity;
    for (const job of shown) {
      const isPale = chart.matches?.has(job) === false;
      if (this.x(job.end) < drawnTo && shown.length > chart.plotWidth && (isPale || !chart.matches)) continue;
      drawnTo = this.bar(job, top, isPale);
      if (shown.length > MOST_WAIT_LINES || isPale || chart.isPlain) continue;
      const overlaps = trackEnds.map(end => Math.max(end + 6 - chart.xOf(job.release), 0));
      const track = overlaps.indexOf(Math.min(...overlaps));
      trackEnds[track] = this.x(job.start);
      if (job !== chart.chosen) this.wait(job, track, 1);
      this.due(job, 0.5);
    }
    for (const [from, until, name] of lane.outages) {
      if (until < this.from || from > this.to) continue;
      const left = this.x(from), width = this.x(until) - left;
      this.box(style.outageColours[0], left, top, width, barHeight);
      if (barHeight >= 12) this.write(this.fitted({ name, focus: 0 }, width - 8), left + 4, top + barHeight / 2 + 4, style.outageColours[1]);
    }
  }

  /** @param {import("./plan.js").Stock & {place: number}} stock */
  stock(stock) {
    const { chart } = this, row = chart.barHeight / stock.units;
    for (const [id, unit, begin, end] of stock.uses) {
      if (end < this.from || begin > this.to) continue;
      const job = this.plan.byId[id], left = this.x(begin), width = Math.max(this.x(end) - left - 1, 1), top = chart.topOf(stock) + unit * row;
      this.box(job === chart.chosen ? INK : chart.matches?.has(job) === false ? PALE : this.style.stockColour, left, top, width, Math.max(row - 1, 1));
      if (width > 24 && row >= 12) this.write(this.fitted(job, width - 7), left + 4, top + row / 2 + 4, PAPER);
    }
  }

  /** @param {Job} chosen */
  route(chosen) {
    const { chart } = this, route = this.plan.routeOf(chosen);
    /** @param {Job} job */
    const middle = job => chart.topOf(job.lane) + chart.barHeight / 2;
    for (const job of route) {
      if (job.end >= this.from && job.start <= this.to) this.outline(job, INK, 1.5);
      for (const before of this.plan.awaitedBy(job).filter(it => route.has(it) && it.end <= this.to && job.start >= this.from)) {
        this.line(INK, 1.5, `M${this.x(before.end)} ${middle(before)}L${this.x(job.start)} ${middle(job)}`);
      }
    }
  }

  /** @param {Job} job @returns {import("./plan.js").Colours} */
  coloursOf({ shade, family }) {
    const { keptShade, families, shades } = this.style;
    if (shade === null) return keptShade ?? shades[0];
    return this.chart.isByFamily && families && family !== null ? [families.fills[family], families.ink] : shades[shade];
  }

  /**
   * It returns the bar's right edge.
   * @param {Job} job @param {number} top @param {boolean} isPale
   */
  bar(job, top, isPale) {
    const { barHeight, laneHeight } = this.chart, { families, lateColour } = this.style;
    const left = this.x(job.start), room = this.x(job.end) - left, width = Math.max(room > 4 ? room - 1 : room, 1);
    const [fill, ink] = isPale ? [PALE, GREY] : this.coloursOf(job);
    if (job.changeover && families) {
      this.box(isPale ? PALE : families.changeover, this.x(job.begin), top + barHeight / 4, left - this.x(job.begin), barHeight / 2);
    }
    this.box(fill, left, top, width, barHeight);
    if (width > 3 || job.more.runsOn) this.pauses(job, top);
    if (isLate(job) && lateColour && !isPale) {
      const from = Math.min(Math.max(this.x(job.due ?? 0), left), left + width - 1);
      this.box(lateColour, from, top, left + width - from, Math.ceil(laneHeight / 9));
    }
    if (this.chart.pinned.has(job.name)) {
      this.line(INK, 2, `M${left + 1} ${top + barHeight}V${top - 5}`);
      this.pen.fill(new Path2D(`M${left - 3} ${top - 4}a4 4 0 0 0 8 0a4 4 0 0 0-8 0`));
    }
    const textLeft = Math.max(left, LEFT - 3) + 4;
    if (width > 24 && barHeight >= 12) this.write(this.fitted(job, left + width - textLeft - 3), textLeft, top + barHeight / 2 + 4, ink);
    return left + width;
  }

  /**
   * A dotted line where a job pauses, and a bridge where it runs on.
   * @param {Job} job @param {number} top
   */
  pauses({ start, end, more: { runsOn } }, top) {
    const { barHeight } = this.chart, endsAtNight = runsOn && runsOn[0] > end - start;
    for (const time of this.folds) {
      if (time <= start + 1e-6 || time >= end + (endsAtNight ? 1e-6 : -1e-6)) continue;
      if (runsOn) this.line(INK, 2, `M${this.x(time) - 7} ${top}a7 7 0 0 1 14 0`);
      else for (let y = 0; y < barHeight; y += 6) this.box(PAPER, Math.round(this.x(time) - 1.5), top + y, 3, Math.min(3, barHeight - y));
    }
  }

  /** @param {Job} job @param {number} track @param {number} thickness */
  wait(job, track, thickness) {
    const [from, to] = [job.release, job.start].map(time => Math.round(this.x(time)) + 0.5);
    const bottom = this.chart.topOf(job.lane) + this.chart.barHeight, y = Math.round(bottom + 5 * (track + 1)) + 0.5;
    this.line(ORANGE, thickness, `M${from} ${y}H${to}V${bottom}`);
    this.pen.beginPath();
    this.pen.arc(from, y, 1.5 + thickness, 0, 2 * Math.PI);
    this.pen.fill();
  }

  /**
   * A mark at the due date, and a line from there to the job's end.
   * @param {Job} job @param {number} thickness
   */
  due(job, thickness) {
    if (job.due === null) return;
    const due = this.x(job.due), top = this.chart.topOf(job.lane), isEarly = this.plan.isEarly(job);
    const colour = isLate(job) ? this.style.lateColour : isEarly ? this.style.earlyColour : null;
    this.line(colour ?? GREY, Math.max(thickness, isEarly ? 2 : 0), `M${due} ${top - 4}H${this.x(job.end) - 1}v4`);
    this.pen.fill(new Path2D(`M${due - 4} ${top - 6}h8l-4 6z`));
  }

  /** @param {{lane: Lane, start: number, end: number}} place @param {string} colour @param {number} thickness */
  outline({ lane, start, end }, colour, thickness) {
    const left = this.x(start);
    this.line(colour, thickness, `M${left} ${this.chart.topOf(lane)}h${Math.max(this.x(end) - left, 1)}v${this.chart.barHeight}H${left}z`);
  }

  /** What lies over the lanes: the plan before, the chosen job, and the place of one that is being moved. */
  marks() {
    const { chosen, ghost, showsBefore } = this.chart;
    const lanes = new Map(this.plan.lanes.map(lane => [lane.machine, lane]));
    for (const job of showsBefore ? this.plan.jobs : []) {
      const [machine, start] = job.more.before ?? [job.lane.machine, job.start], lane = lanes.get(machine), end = start + job.end - job.start;
      if (!lane || lane === job.lane && start === job.start || end < this.from || start > this.to) continue;
      const top = this.chart.topOf(lane) + this.chart.barHeight + 2;
      this.box(job === chosen ? INK : "#9aa7b4", this.x(start), top, Math.max(this.x(end) - this.x(start) - 1, 1), 4);
    }
    if (chosen) {
      this.route(chosen);
      this.due(chosen, 2.5);
      this.wait(chosen, showsBefore ? 1 : 0, 2.5);
      this.outline(chosen, INK, 2.5);
    }
    if (ghost) {
      this.pen.setLineDash([5, 3]);
      this.outline(ghost, ghost.isRefused ? "#b01e1e" : BLUE, 2.5);
    }
  }

  /** The most jobs that wait at once within each pixel's stretch of time. */
  queue() {
    const [joins, leaves] = this.plan.queue, { chart, queueTop } = this;
    let joined = 0, left = 0;
    /** @param {number} time */
    const advance = time => {
      let peak = joined - left;
      for (; joined < joins.length && joins[joined] < time; joined++) {
        while (leaves[left] <= joins[joined]) left++;
        peak = Math.max(peak, joined + 1 - left);
      }
      while (leaves[left] < time) left++;
      return peak;
    };
    advance(this.from);
    const peaks = Array.from({ length: chart.plotWidth }, (_, x) => advance(chart.timeAt(LEFT + x + 1))), most = Math.max(...peaks);
    this.pen.fillStyle = "#f2ceaa";
    peaks.forEach((peak, x) => this.pen.fillRect(LEFT + x, queueTop + QUEUE, 1, -QUEUE * peak / Math.max(most, 1)));
    this.write("Jobs waiting", 0, queueTop + 26, INK);
    this.write(`up to ${most}`, 0, queueTop + 42, GREY);
  }
}
