// A Gantt chart on a canvas: what is in sight, and what the mouse does there.
import { LEFT, Painter, QUEUE, RIGHT, TOP } from "./painter.js";

/** @typedef {import("./plan.js").Job} ChartJob */

/** All of the height but the lanes. */
const FRAME = TOP + QUEUE + 20;
const [LOWEST_LANE, TALLEST_LANE] = [24, 76];

export class Chart {
  view = { from: 0, length: 1 };
  /** @type {ChartJob | null} */
  chosen = null;
  /** If there are such, all other jobs are pale. @type {Set<ChartJob> | null} */
  matches = null;
  /** Where a job would go. @type {{lane: import("./plan.js").Lane, start: number, end: number, isRefused: boolean} | null} */
  ghost = null;
  /** The names of the jobs that get a pin's mark. @type {Set<string>} */
  pinned = new Set();
  isByFamily = true;
  /** Only the chosen job then shows its wait and its due date. */
  isPlain = false;
  showsBefore = false;
  /** Hears of the job under the mouse, or of none. @type {(job: ChartJob | null, event: MouseEvent) => void} */
  onPoint = () => {};
  /** If it returns true, the press does not move the view. @type {(job: ChartJob | null, event: PointerEvent) => boolean} */
  onPress = () => false;
  plotWidth = 1;
  height = FRAME;
  laneHeight = 1;
  barHeight = 1;
  #frame = 0;
  /** The time that the mouse holds. @type {number | null} */
  #held = null;

  /**
   * With a `scroller`, the canvas sticks to the top of that, and its parent takes the lanes' whole height.
   * @param {HTMLCanvasElement} canvas @param {import("./plan.js").Plan} plan @param {HTMLElement} [scroller]
   */
  constructor(canvas, plan, scroller) {
    this.canvas = canvas;
    this.scroller = scroller;
    this.plan = plan;
    this.view.length = plan.span;
    this.#listen();
    this.draw();
  }

  /**
   * The same times stay in sight, unless that was the whole plan.
   * @param {import("./plan.js").Plan} plan
   */
  setPlan(plan) {
    const old = this.plan, { from, length } = this.view;
    const isWhole = length >= old.span || old.style.perStep !== plan.style.perStep;
    this.plan = plan;
    this.show(isWhole ? 0 : from + old.style.first - plan.style.first, isWhole ? plan.span : length);
  }

  /** @param {number} time */
  xOf(time) {
    return LEFT + (time - this.view.from) / this.view.length * this.plotWidth;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.view.from + (x - LEFT) / this.plotWidth * this.view.length;
  }

  /** @param {{place: number}} lane */
  topOf(lane) {
    return TOP + lane.place * this.laneHeight - (this.scroller?.scrollTop ?? 0);
  }

  /** The place of the lane at this height, or -1. @param {number} y */
  placeAt(y) {
    return y < TOP - 8 || y > this.height - QUEUE - 12 ? -1 : Math.floor((y + (this.scroller?.scrollTop ?? 0) - TOP) / this.laneHeight);
  }

  /** Only a machine's. @param {number} y @returns {import("./plan.js").Lane | undefined} */
  laneAt(y) {
    return this.plan.lanes[this.placeAt(y)];
  }

  /** @param {number} x @param {number} y */
  jobAt(x, y) {
    const time = this.timeAt(x), pixel = this.view.length / this.plotWidth;
    const stock = this.plan.stocks[this.placeAt(y) - this.plan.lanes.length];
    if (stock) {
      const row = Math.floor((y - this.topOf(stock)) / this.barHeight * stock.units);
      return this.plan.byId[stock.uses.find(([, unit, begin, end]) => unit === row && begin <= time && time < end)?.[0] ?? -1] ?? null;
    }
    // A job too thin to point at counts as two pixels wide, and wins over a wide one.
    /** @param {ChartJob} job */
    const distance = ({ start, end }) => Math.max(start - time, time - end, end - start > 2 * pixel ? 0 : -pixel) - (end > start ? 0 : pixel);
    const near = x < LEFT - 3 ? [] : this.laneAt(y)?.jobs.filter(job => distance(job) <= 2 * pixel) ?? [];
    return near.length ? near.reduce((best, job) => distance(job) < distance(best) ? job : best) : null;
  }

  /** @param {number} from @param {number} length */
  show(from, length) {
    length = Math.min(Math.max(length, 1), this.plan.span);
    this.view = { from: Math.min(Math.max(from, 0), this.plan.span - length), length };
    this.redraw();
  }

  /** @param {number} factor */
  zoom(factor, x = LEFT + this.plotWidth / 2) {
    const length = Math.min(Math.max(this.view.length * factor, 1), this.plan.span);
    this.show(this.timeAt(x) - (x - LEFT) / this.plotWidth * length, length);
  }

  /**
   * Brings a job into sight, wide enough to be seen, unless it is.
   * @param {{lane: import("./plan.js").Lane, start: number, end: number}} job
   */
  reveal({ lane, start, end }) {
    const { from, length } = this.view, wanted = Math.min(length, Math.max(end - start, 1) * 40);
    if (wanted < length || start < from || start > from + length * 0.95) this.show(start + Math.min(end - start, wanted / 2) / 2 - wanted / 2, wanted);
    const above = this.topOf(lane) - TOP, below = above + this.laneHeight - (this.height - FRAME);
    this.scroller?.scrollBy(0, above < 0 ? above : Math.max(below, 0));
  }

  wantedHeight() {
    return FRAME + (this.plan.lanes.length + this.plan.stocks.length) * TALLEST_LANE;
  }

  redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { canvas, scroller } = this, count = this.plan.lanes.length + this.plan.stocks.length, room = scroller ? scroller.clientHeight - FRAME : 640;
    // Browsers refuse a canvas much taller than 16,000 pixels.
    this.laneHeight = Math.min(Math.max(LOWEST_LANE, Math.min(TALLEST_LANE, Math.floor(room / count))), scroller ? Infinity : 15000 / count);
    this.barHeight = this.laneHeight * 0.55;
    const whole = Math.ceil(FRAME + count * this.laneHeight);
    this.height = Math.min(whole, scroller?.clientHeight ?? whole);
    canvas.style.height = `${this.height}px`;
    if (scroller) canvas.parentElement?.style.setProperty("height", `${whole}px`);
    const ratio = Math.min(devicePixelRatio, 16000 / this.height), pen = canvas.getContext("2d");
    const size = { width: Math.round(canvas.clientWidth * ratio), height: Math.round(this.height * ratio) };
    if (!pen || !size.width) return;
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    this.plotWidth = Math.max(Math.floor(canvas.clientWidth - LEFT - RIGHT), 1);
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    new Painter(pen, this).paint();
  }

  #listen() {
    const { canvas } = this;
    /** @param {MouseEvent} event */
    const point = event => this.onPoint(this.#held === null ? this.jobAt(event.offsetX, event.offsetY) : null, event);
    canvas.addEventListener("wheel", event => {
      // Over the machines' names the wheel still scrolls a tall chart.
      if (event.offsetX < LEFT) return;
      event.preventDefault();
      const pixels = event.deltaMode ? 30 : 1;
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.show(this.timeAt(LEFT + event.deltaX * pixels), this.view.length);
      else this.zoom(Math.exp(event.deltaY * pixels / 400), event.offsetX);
      point(event);
    }, { passive: false });
    canvas.addEventListener("pointerdown", event => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      point(event);
      if (!this.onPress(this.jobAt(event.offsetX, event.offsetY), event)) this.#held = this.timeAt(event.offsetX);
    });
    canvas.addEventListener("pointermove", event => {
      if (this.#held !== null) this.show(this.view.from + this.#held - this.timeAt(event.offsetX), this.view.length);
      point(event);
    });
    for (const end of ["pointerup", "pointercancel"]) canvas.addEventListener(end, () => { this.#held = null; });
    canvas.addEventListener("pointerleave", event => { if (event.pointerType === "mouse") this.onPoint(null, event); });
    this.scroller?.addEventListener("scroll", () => this.redraw());
    if (this.scroller) new ResizeObserver(() => this.redraw()).observe(this.scroller);
    else addEventListener("resize", () => this.draw());
  }
}
