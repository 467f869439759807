// The mapping between the clock and working time, as `Calendar` has it. The page needs its own, since
// a list of a plan's closings would grow with its span. Both count seconds from the first midnight.
function workingTime({ week, closed }) {
  const DAY = 86400, MOST_DAYS = 4e6, MILLISECOND = 0.001;
  const total = open => open.reduce((sum, [from, to]) => sum + to - from, 0);
  const pattern = (day, isClosed, isAfterClosed) => week[(day % 7 + 7) % 7][+isClosed][+isAfterClosed];
  // The last whole number from `low` up to `high` that passes the test, which `low` is taken to do.
  const lastWith = (low, high, test) => {
    for (let middle; middle = Math.ceil((low + high) / 2), low < high;) test(middle) ? low = middle : high = middle - 1;
    return low;
  };
  const runBefore = day => lastWith(-1, closed.length - 1, run => closed[run][0] < day);
  const isClosed = day => closed[runBefore(day + 1)]?.[1] >= day;
  const openOn = day => pattern(day, isClosed(day), isClosed(day - 1));
  const sums = week.reduce((sums, day) => [...sums, sums.at(-1) + total(day[0][0])], [0]);
  const usualBefore = day => Math.floor(day / 7) * sums[7] + sums[(day % 7 + 7) % 7];
  const lostIn = ([first, last], day) => usualBefore(Math.min(day, last + 1)) - usualBefore(first) - total(pattern(first, true, false))
    + (day > last + 1 ? total(pattern(last + 1, false, false)) - total(pattern(last + 1, false, true)) : 0);
  const lost = [0];
  for (const run of closed) lost.push(lost.at(-1) + lostIn(run, Infinity));
  const before = (day, run = runBefore(day)) => usualBefore(day) - (run < 0 ? 0 : lost[run] + lostIn(closed[run], day));

  function worked(clock) {
    const day = Math.floor(clock / DAY), time = clock - day * DAY;
    return before(day) + total(openOn(day).map(open => open.map(end => Math.min(end, time))));
  }

  // The clock a hair after or before this working time, less the hair: an opening or a closing.
  function clockAt(time, side) {
    const hair = side * MILLISECOND / 4, day = lastWith(-MOST_DAYS, MOST_DAYS, day => before(day) <= time + hair);
    let left = time - before(day);
    for (const [from, to] of openOn(day)) {
      if (left + hair < to - from) return day * DAY + from + left;
      left -= to - from;
    }
    return day * DAY + left;
  }

  // The working times at which work stops, between two others.
  function* stops(from, to) {
    for (let clock = clockAt(from, 1); ;) {
      const day = Math.floor(clock / DAY), time = clock - day * DAY;
      const open = openOn(day).find(([first, last]) => first <= time + MILLISECOND / 4 && time < last);
      if (worked(clock) >= to - MILLISECOND / 4 || day > MOST_DAYS) return;
      if (!open) {
        yield worked(clock);
        clock = clockAt(worked(clock), 1);
      } else if (sums[7] === 7 * DAY && !isClosed(day) && open[1] === DAY) {
        clock = (closed[runBefore(day + 1) + 1]?.[0] ?? MOST_DAYS + 1) * DAY;
      } else clock = day * DAY + open[1];
    }
  }

  return { worked, stops, opening: time => clockAt(time, 1), closing: time => clockAt(time, -1) };
}
