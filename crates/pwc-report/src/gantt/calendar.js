// The mapping between the clock and working time, as `Calendar` has it. The page needs its own, since
// a list of a plan's closings would grow with its span. Both count seconds from the first midnight.
const MILLISECOND = 0.001;

// The last whole number from `low` up to `high` that passes the test, which `low` is taken to do.
function lastWith(low, high, test) {
  for (let middle; middle = Math.ceil((low + high) / 2), low < high;) test(middle) ? low = middle : high = middle - 1;
  return low;
}

function workingTime({ week, unusual }) {
  const DAY = 86400, MOST_DAYS = 4e6;
  const total = open => open.reduce((sum, [from, to]) => sum + to - from, 0);
  const weekday = day => (day % 7 + 7) % 7;
  const sums = week.reduce((sums, open) => [...sums, sums.at(-1) + total(open)], [0]);
  const usualBefore = day => Math.floor(day / 7) * sums[7] + sums[weekday(day)];
  // The runs of unusual days, each with the working time before it.
  const spells = [];
  const spellBy = day => lastWith(-1, spells.length - 1, spell => spells[spell].first <= day);
  const spellOn = (day, spell = spells[spellBy(day)]) => day < spell?.end ? spell : undefined;
  const openOn = day => spellOn(day)?.open ?? week[weekday(day)];
  function before(day) {
    const spell = spells[spellBy(day)], end = Math.min(day, spell?.end);
    return usualBefore(day) + (spell ? spell.before + (end - spell.first) * total(spell.open) - usualBefore(end) : 0);
  }
  for (const [first, end, open] of unusual) spells.push({ first, end, open, before: before(first) });

  function worked(clock) {
    const day = Math.floor(clock / DAY), time = clock - day * DAY;
    return before(day) + total(openOn(day).map(open => open.map(end => Math.min(end, time))));
  }

  // The clock a hair after or before this working time, less the hair: where work goes on, or stops.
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
      } else if (open[1] - open[0] === DAY && (spellOn(day) || sums[7] === 7 * DAY)) {
        clock = (spellOn(day)?.end ?? spells[spellBy(day) + 1]?.first ?? MOST_DAYS + 1) * DAY;
      } else clock = day * DAY + open[1];
    }
  }

  return { worked, stops, resumption: time => clockAt(time, 1), closing: time => clockAt(time, -1) };
}

// Such a mapping on a clock that jumps, as `Timeline` has it: each change is its readings before and after.
function throughChanges(hours, changes) {
  const hair = MILLISECOND / 4, eras = [{ worked: -Infinity, skipped: 0 }];
  for (const [before, after] of changes) {
    const old = hours.worked(before), now = hours.worked(after), worked = old - eras.at(-1).skipped;
    const stops = hours.closing(old) < before - hair || hours.resumption(now) > after + hair;
    eras.push({ clock: Math.max(before, after), worked, skipped: now - worked, stops });
  }
  const eraWith = test => lastWith(0, eras.length - 1, era => test(eras[era]));
  const skippedBy = time => eras[eraWith(era => era.worked <= time)].skipped;

  function* stops(from, to) {
    for (let at = eraWith(era => era.worked <= from + hair); eras[at]?.worked < to - hair; at++) {
      const { worked, skipped, stops } = eras[at], end = Math.min(to, eras[at + 1]?.worked ?? to);
      if (stops && worked > from + hair) yield worked;
      for (const time of hours.stops(Math.max(from, worked) + skipped, end + skipped)) yield time - skipped;
    }
  }

  return {
    worked: clock => hours.worked(clock) - eras[eraWith(era => era.clock <= clock)].skipped,
    resumption: time => hours.resumption(time + skippedBy(time + hair)),
    closing: time => hours.closing(time + skippedBy(time - hair)),
    stops,
  };
}
