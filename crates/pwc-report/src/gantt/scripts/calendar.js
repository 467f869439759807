// The mapping between the clock and working time, as `Calendar` has it. The page needs its own, since
// a list of a plan's closings would grow with its span. Both count seconds from the first midnight.

/**
 * @typedef {[from: number, to: number][]} Open The open seconds of a day.
 * @typedef {{week: Open[], unusual: [first: number, end: number, open: Open][]}} Week
 * @typedef {object} Hours
 * @property {(clock: number) => number} worked The working time up to a reading of the clock.
 * @property {(time: number) => number} resumption The clock when work goes on from a working time.
 * @property {(time: number) => number} closing The clock when work reaches it.
 * @property {(from: number, to: number) => Iterable<number>} stops The working times at which work stops, between two others.
 */

export const DAY = 86400;
const HAIR = 0.001 / 4;
const MOST_DAYS = 4e6;

/** @type {Hours} */
export const AROUND_THE_CLOCK = { worked: it => it, resumption: it => it, closing: it => it, stops: () => [] };

/**
 * The last whole number from `low` up to `high` that passes the test, which `low` is taken to do.
 * @param {number} low @param {number} high @param {(value: number) => boolean} test
 */
export function lastWith(low, high, test) {
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (test(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** @param {Open} open */
const openSeconds = open => open.reduce((sum, [from, to]) => sum + to - from, 0);
/** @param {number} day */
const weekday = day => (day % 7 + 7) % 7;

/** @param {Week} calendar @returns {Hours} */
export function workingTime({ week, unusual }) {
  const sums = [0];
  for (const open of week) sums.push(sums[sums.length - 1] + openSeconds(open));
  /** @param {number} day */
  const usualBefore = day => Math.floor(day / 7) * sums[7] + sums[weekday(day)];
  /**
   * The runs of unusual days, each with the working time before it.
   * @type {{first: number, end: number, open: Open, before: number}[]}
   */
  const spells = [];
  /** @param {number} day */
  const spellBy = day => lastWith(-1, spells.length - 1, spell => spells[spell].first <= day);
  /** @param {number} day */
  const spellOn = (day, spell = spells[spellBy(day)]) => day < spell?.end ? spell : undefined;
  /** @param {number} day */
  const openOn = day => spellOn(day)?.open ?? week[weekday(day)];
  /** @param {number} day */
  function before(day) {
    const spell = spells[spellBy(day)], end = Math.min(day, spell?.end);
    return usualBefore(day) + (spell ? spell.before + (end - spell.first) * openSeconds(spell.open) - usualBefore(end) : 0);
  }
  for (const [first, end, open] of unusual) spells.push({ first, end, open, before: before(first) });

  /** @param {number} clock */
  function worked(clock) {
    const day = Math.floor(clock / DAY), time = clock - day * DAY;
    return before(day) + openSeconds(openOn(day).map(([from, to]) => [Math.min(from, time), Math.min(to, time)]));
  }

  /**
   * The clock a hair after or before this working time, less the hair: where work goes on, or stops.
   * @param {number} time @param {number} hair
   */
  function clockAt(time, hair) {
    const day = lastWith(-MOST_DAYS, MOST_DAYS, other => before(other) <= time + hair);
    let left = time - before(day);
    for (const [from, to] of openOn(day)) {
      if (left + hair < to - from) return day * DAY + from + left;
      left -= to - from;
    }
    return day * DAY + left;
  }

  /** @param {number} from @param {number} to */
  function* stops(from, to) {
    for (let clock = clockAt(from, HAIR); ;) {
      const day = Math.floor(clock / DAY), time = clock - day * DAY;
      const open = openOn(day).find(([first, last]) => first <= time + HAIR && time < last);
      if (worked(clock) >= to - HAIR || day > MOST_DAYS) return;
      if (!open) {
        yield worked(clock);
        clock = clockAt(worked(clock), HAIR);
      } else if (open[1] - open[0] === DAY && (spellOn(day) || sums[7] === 7 * DAY)) {
        clock = (spellOn(day)?.end ?? spells[spellBy(day) + 1]?.first ?? MOST_DAYS + 1) * DAY;
      } else clock = day * DAY + open[1];
    }
  }

  return { worked, stops, resumption: time => clockAt(time, HAIR), closing: time => clockAt(time, -HAIR) };
}

/**
 * Such a mapping on a clock that jumps, as `Timeline` has it: each change is its readings before and after.
 * @param {Hours} hours @param {[before: number, after: number][]} changes @returns {Hours}
 */
export function throughChanges(hours, changes) {
  const eras = [{ clock: -Infinity, worked: -Infinity, skipped: 0, isAfterAStop: false }];
  for (const [before, after] of changes) {
    const old = hours.worked(before), now = hours.worked(after), worked = old - eras[eras.length - 1].skipped;
    const isAfterAStop = hours.closing(old) < before - HAIR || hours.resumption(now) > after + HAIR;
    eras.push({ clock: Math.max(before, after), worked, skipped: now - worked, isAfterAStop });
  }
  /** @param {"clock" | "worked"} field @param {number} value */
  const eraBy = (field, value) => lastWith(0, eras.length - 1, era => eras[era][field] <= value);

  /** @param {number} from @param {number} to */
  function* stops(from, to) {
    for (let at = eraBy("worked", from + HAIR); eras[at]?.worked < to - HAIR; at++) {
      const { worked, skipped, isAfterAStop } = eras[at], end = Math.min(to, eras[at + 1]?.worked ?? to);
      if (isAfterAStop && worked > from + HAIR) yield worked;
      for (const time of hours.stops(Math.max(from, worked) + skipped, end + skipped)) yield time - skipped;
    }
  }

  return {
    worked: clock => hours.worked(clock) - eras[eraBy("clock", clock)].skipped,
    resumption: time => hours.resumption(time + eras[eraBy("worked", time + HAIR)].skipped),
    closing: time => hours.closing(time + eras[eraBy("worked", time - HAIR)].skipped),
    stops,
  };
}
