//! The pass over one kind, from the end of time to its beginning.

use std::ops::Range;

use pwc_model::{JobId, Run, Stop, StopReason, Time};

use super::chain::Chain;
use super::fixed::{Fixed, UNREACHABLE};
use super::stand_ins::StandIns;
use crate::pairwise::Pairwise;
use crate::rule::Start;
use crate::stream::lane::{Entry, Group, Lane};

struct Pass<'a> {
    lane: &'a Lane<'a>,
    fixed: &'a Fixed,
    rule: Pairwise<'a>,
    /// For each job, the least reduced cost on from each of its next ends, in a ring.
    labels: Vec<i64>,
    rings: Vec<Ring>,
}

/// Where the labels of one job's ends are.
#[derive(Clone, Copy)]
struct Ring {
    first: u32,
    mask: u32,
}

/// What a pass keeps for one family.
#[derive(Default)]
struct Family {
    /// Its jobs in this span, each also as a line.
    entries: Vec<Entry>,
    lines: Vec<Line>,
    /// The positions of those that are more than their lines say: as they end, and as they start.
    special: [Vec<usize>; 2],
    chain: Chain,
    /// For each time, the least cost on from a machine that is ready for a job of the family then.
    ready: Vec<i64>,
    /// For each time, at most the cost on from any of its jobs that ends then or later.
    floors: Vec<i64>,
    /// The length and the reduced cost of each stand-in in this span.
    stand_ins: Vec<(Time, i64)>,
    /// The least cost on from a stand-in that starts now.
    stand_in: i64,
    /// The same of the starts that a machine may idle for, from the next time on and from now on.
    idle: [i64; 2],
}

/// A job that can start at any time in a span, at a reduced cost that is linear there.
#[derive(Clone, Copy)]
struct Line {
    at_zero: i64,
    slope: i64,
    length: u32,
    ring: Ring,
}

/// The reduced cost of the shortest path, and the work in starts labeled.
pub(super) fn shortest(
    lane: &Lane,
    (fixed, stand_ins): (&Fixed, &StandIns),
    stop: &Stop,
) -> Result<(i64, u64), StopReason> {
    let (mut pass, bits) = (Pass::new(lane, fixed), stand_ins.span_bits);
    let end = fixed.ends[lane.kind.place()];
    let last_end = lane.busy_times().map(|times| times.end).fold(end, Time::max);
    let family = |_| {
        let (ready, floors) =
            (vec![UNREACHABLE; last_end as usize + 2], vec![0; last_end as usize + 2]);
        Family { ready, floors, idle: [UNREACHABLE; 2], ..Family::default() }
    };
    let (mut families, mut work) = (Vec::from_iter(lane.groups.iter().map(family)), 0);
    for index in (0..=last_end >> bits).rev() {
        stop.check()?;
        let span = index << bits..((index + 1) << bits).min(last_end + 1);
        let is_clear = lane.is_clear(&span);
        for (group, family) in lane.groups.iter().zip(&mut families) {
            pass.enter(group, family, (&span, is_clear));
            family.stand_ins.clear();
            family.stand_ins.extend(stand_ins.of(group.family, index as usize));
            work += (family.entries.len() + family.stand_ins.len() / 2 + lane.groups.len()) as u64
                * (span.end - span.start) as u64;
        }
        for time in span.rev() {
            for family in &mut families {
                let on = |&(length, cost): &(Time, i64)| {
                    cost + family.floors.get((time + length) as usize).unwrap_or(&0)
                };
                family.stand_in = family
                    .stand_ins
                    .iter()
                    .filter(|_| time < end)
                    .map(on)
                    .fold(UNREACHABLE, i64::min);
                pass.start_jobs(family, time);
            }
            for (place, group) in lane.groups.iter().enumerate() {
                let ways = lane.groups.iter().zip(&families).map(|(next, family)| {
                    match lane.kind.changeover(group.family, next.family) {
                        0 if next.family == group.family => UNREACHABLE,
                        changeover if is_clear => family.ready_at(time + changeover),
                        changeover => family.ready_at(lane.kind.ready_at(time, changeover)),
                    }
                });
                // A machine may also stop.
                let (leaving, family, now) =
                    (ways.fold(0, i64::min), &mut families[place], time as usize);
                family.floors[now] = family.floors[now + 1].min(leaving).min(family.ready[now]);
                pass.end_jobs((group, family), time, leaving);
            }
        }
    }
    let firsts = lane
        .groups
        .iter()
        .zip(&families)
        .map(|(group, family)| family.ready_at(lane.first_ready(group.family)));
    Ok((
        firsts.fold(0, i64::min),
        work + families.iter().map(|family| 2 * family.chain.pairs).sum::<u64>(),
    ))
}

impl<'a> Pass<'a> {
    fn new(lane: &'a Lane<'a>, fixed: &'a Fixed) -> Self {
        let mut size = 0;
        let ring = |(job, busy): (JobId, &Range<Time>)| {
            let longest_run = if lane.kind.may_pause() {
                busy.end - busy.start
            } else {
                lane.timing.jobs[job].length
            };
            let count = (longest_run as usize + 1).next_power_of_two();
            size += count;
            Ring { first: (size - count) as u32, mask: count as u32 - 1 }
        };
        let rings = lane.busy_times().enumerate().map(ring).collect();
        Self {
            lane,
            fixed,
            rule: Pairwise::new(&lane.timing, 0),
            labels: vec![UNREACHABLE; size],
            rings,
        }
    }

    /// Gives the family its jobs for a span.
    fn enter(&self, group: &Group, family: &mut Family, (span, is_clear): (&Range<Time>, bool)) {
        let Family { entries, lines, special, .. } = family;
        entries.clear();
        entries.extend(self.lane.entries(group, (span, is_clear)));
        lines.clear();
        special.iter_mut().for_each(Vec::clear);
        let covers = |times: &Range<Time>| times.start <= span.start && span.end <= times.end;
        for (position, entry) in entries.iter().enumerate() {
            let (id, length) =
                (self.lane.timing.id(entry.job), self.lane.timing.jobs[entry.job].length);
            let penalty = self.lane.kind.instance().penalty(id);
            let [first, second] =
                [0, 1].map(|later| penalty.at(span.start + length + later) * self.fixed.scale);
            let at_zero = first - (second - first) * span.start - self.fixed.duals[id];
            lines.push(Line {
                at_zero,
                slope: second - first,
                length: length as u32,
                ring: self.rings[entry.job],
            });
            let ends_simply = entry.is_plain
                && covers(&entry.regular[0])
                && !(self.lane.pushes() && penalty.due > span.start);
            let starts_simply = entry.is_plain
                && covers(&entry.regular[1])
                && covers(&entry.starts)
                && entry.opens_until.max(entry.fresh_until) < span.start;
            special[0].extend((!ends_simply).then_some(position));
            special[1].extend((!starts_simply).then_some(position));
        }
    }

    /// Labels the starts at this time.
    #[inline(always)]
    fn start_jobs(&self, family: &mut Family, time: Time) {
        let Family { entries, lines, special: [_, special], chain, .. } = family;
        // The room of the scale keeps this from wrapping.
        let label = |line: &Line| {
            let after = self.labels[line.ring.place((time as u32).wrapping_add(line.length))];
            line.at_zero.wrapping_add(line.slope.wrapping_mul(time)).wrapping_add(after)
        };
        let (labels, mut idle) =
            (chain.fill(lines.iter().map(label)), family.idle[1].min(family.stand_in));
        for &position in &*special {
            let (label, opens) =
                self.start(&entries[position], time).unwrap_or((UNREACHABLE, false));
            (labels[position], idle) = (label, if opens { idle.min(label) } else { idle });
        }
        let is_irregular = |&&position: &&usize| {
            time < entries[position].fresh_until || !entries[position].regular[1].contains(&time)
        };
        special.iter().filter(is_irregular).for_each(|&position| chain.set_irregular(position));
        (family.idle, family.ready[time as usize]) =
            ([family.idle[1], idle], chain.close().min(idle));
    }

    /// The label of a start, and whether a machine may idle for it. `None` if the job has no such start.
    #[inline]
    fn start(&self, entry: &Entry, time: Time) -> Option<(i64, bool)> {
        let (Lane { kind, timing, .. }, id) = (self.lane, self.lane.timing.id(entry.job));
        let (run, opens) = match entry.is_plain {
            _ if !entry.starts.contains(&time) => return None,
            true => {
                (Run::new(time, time + timing.jobs[entry.job].length), time <= entry.opens_until)
            }
            false => (
                kind.run(id, time).filter(|run| run.start == time)?,
                self.lane.opens(entry.job, time),
            ),
        };
        let after = self.labels[self.rings[entry.job].place(run.end as u32)];
        Some((
            kind.instance().cost(id, run) * self.fixed.scale - self.fixed.duals[id] + after,
            opens,
        ))
    }

    /// Labels the ends at this time, where `leaving` is the least cost on by a changeover or by stopping.
    #[inline(always)]
    fn end_jobs(&mut self, (group, family): (&Group, &mut Family), time: Time, leaving: i64) {
        let Self { lane, rule, labels, .. } = self;
        let Family { entries, lines, special: [special, _], chain, stand_in, idle, .. } = family;
        if lane.kind.changeover(group.family, group.family) > 0 {
            return lines.iter().for_each(|line| labels[line.ring.place(time as u32)] = leaving);
        }
        let (unordered, least_irregular) =
            (leaving.min(idle[0]).min(*stand_in), chain.least_irregular());
        for (position, line) in lines.iter().enumerate() {
            let mut label = unordered.min(chain.least_before()[position]);
            if least_irregular < label {
                let start = Start {
                    time: (time as u32).saturating_sub(line.length),
                    job: entries[position].job as u32,
                };
                label = chain.among_irregular(label, |next| {
                    rule.admits((&start, Time::MAX), entries[next].job)
                });
            }
            labels[line.ring.place(time as u32)] = label;
        }
        for &position in &*special {
            let entry = &entries[position];
            // Several starts may have this end, so no rule about one of them holds.
            if !entry.is_plain
                && lane.timing.shortest_run(entry.job) < lines[position].length.into()
            {
                labels[lines[position].ring.place(time as u32)] =
                    chain.among_all(position, unordered, |_| true);
                continue;
            }
            let Some(start) = start_before(lane, entry, time) else { continue };
            let clear_until = if entry.is_plain { Time::MAX } else { rule.clear_until(start) };
            let admits = |next: usize| rule.admits((&start, clear_until), entries[next].job);
            let ceiling =
                if lane.pushes() && lane.timing.is_pushed(start) { *stand_in } else { unordered };
            let is_regular =
                entry.regular[0].contains(&time) && clear_until >= time + group.longest;
            labels[lines[position].ring.place(time as u32)] = match is_regular {
                true => chain.among_irregular(ceiling.min(chain.least_before()[position]), admits),
                false => chain.among_all(position, ceiling, admits),
            };
        }
    }
}

/// The start in its window from which a job ends at this time, if it has one.
#[inline]
fn start_before(lane: &Lane, entry: &Entry, end: Time) -> Option<Start> {
    let (id, length) = (lane.timing.id(entry.job), lane.timing.jobs[entry.job].length);
    let start =
        if entry.is_plain { end - length } else { lane.kind.start_to_end_by((id, length), end) };
    let has_run = entry.starts.contains(&start)
        && (entry.is_plain || lane.kind.run(id, start) == Some(Run::new(start, end)));
    has_run.then_some(Start { time: start as u32, job: entry.job as u32 })
}

impl Family {
    #[inline(always)]
    fn ready_at(&self, time: Time) -> i64 {
        self.ready.get(time as usize).copied().unwrap_or(UNREACHABLE)
    }
}

impl Ring {
    #[inline(always)]
    fn place(self, end: u32) -> usize {
        self.first.wrapping_add(end & self.mask) as usize
    }
}
