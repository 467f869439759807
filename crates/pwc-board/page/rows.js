// A long table of which only the rows in sight are built.
import { fill, make } from "./dom.js";

/** As in `board.css`. */
export const ROW_HEIGHT = 26;
const SPARE_ROWS = 8;

export class Rows {
  count = 0;
  /** So many first rows are always built. */
  fixed = 0;
  top = make("div", { className: "top", role: "row" });
  #body = make("div", { role: "rowgroup" });

  /** @param {HTMLElement} scroller @param {(row: number) => HTMLElement} build */
  constructor(scroller, build) {
    this.scroller = scroller;
    this.build = build;
    scroller.append(make("div", { role: "presentation" }, this.top, this.#body));
    scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(scroller);
  }

  draw() {
    const { scroller, count } = this, fixed = Math.min(this.fixed, count), page = this.page() + 2 * SPARE_ROWS;
    const first = Math.max(fixed, Math.min(Math.floor(scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS, count - page));
    const end = Math.min(count, first + page);
    /** @param {number} from @param {number} to */
    const built = (from, to) => Array.from({ length: to - from }, (_, at) => Object.assign(this.build(from + at), { role: "row", ariaRowIndex: `${from + at + 2}` }));
    const gap = make("div", {});
    gap.style.height = `${(first - fixed) * ROW_HEIGHT}px`;
    this.#body.style.height = `${count * ROW_HEIGHT}px`;
    scroller.ariaRowCount = `${count + 1}`;
    fill(this.#body, ...built(0, fixed), gap, ...built(first, end));
  }

  /** The number of rows in sight. */
  page() {
    return Math.max(Math.floor((this.scroller.clientHeight - this.top.offsetHeight) / ROW_HEIGHT) - 1, 1);
  }

  /**
   * How far a key moves up or down, if it does.
   * @param {KeyboardEvent} event @returns {number | undefined}
   */
  stepOf({ key, ctrlKey, metaKey }) {
    const step = ctrlKey || metaKey ? this.count : 1;
    return { ArrowUp: -step, ArrowDown: step, PageUp: -this.page(), PageDown: this.page() }[key];
  }

  /** @param {number} row */
  reveal(row) {
    const { scroller } = this, lowest = (row - Math.min(this.fixed, 1)) * ROW_HEIGHT;
    const highest = this.top.offsetHeight + (row + 1) * ROW_HEIGHT - scroller.clientHeight;
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, highest), lowest);
    this.draw();
  }
}
