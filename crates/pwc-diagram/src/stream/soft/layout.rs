//! One kind's jobs, laid out span by span for the vector kernels. Time is counted in ticks.

use std::ops::Range;

use pwc_model::{Family, Kind, Penalty, Time};

use super::lanes::{Lanes, WIDTH};
use crate::stream::Worth;
use crate::stream::lane::{Entry, Lane};

pub(super) struct Layout {
    pub(super) tick: Time,
    /// In ticks.
    pub(super) span_length: usize,
    pub(super) spans: Vec<Span>,
    pub(super) families: Vec<Family>,
    /// For each of them, the tick at which a machine's first job can start.
    pub(super) firsts: Vec<usize>,
    /// No job takes more ticks, but for its pauses.
    pub(super) longest: usize,
    /// The number of labels, one for each job and end.
    pub(super) labels: usize,
}

pub(super) struct Span {
    /// Whether the machines have no break near it.
    pub(super) is_clear: bool,
    /// What a unit of time is worth, by which lengths and changeovers pay for being rounded.
    pub(super) price: f64,
    pub(super) chunks: Vec<Chunk>,
    /// Of the families that have a job in it.
    pub(super) groups: Vec<Group>,
}

/// The jobs of one family in a span, from the last in the order to the first.
pub(super) struct Group {
    /// Its place among the layout's families.
    pub(super) family: usize,
    pub(super) chunks: Range<usize>,
    /// The positions that are irregular at some tick, each with the ticks at which it is not: as they end, and as they start.
    pub(super) irregular: [Vec<(usize, Range<usize>)>; 2],
    pub(super) fresh: Vec<Fresh>,
    /// The positions that are near an obstacle, each with its start at each tick, if it has one.
    pub(super) patches: Vec<(usize, Vec<Option<Patch>>)>,
}

/// A job that may have been released while the one before it ran.
pub(super) struct Fresh {
    pub(super) position: usize,
    /// At which it is fresh, and regular.
    pub(super) ticks: Range<usize>,
    /// The ticks from its release to the first of those.
    pub(super) age: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub(super) ticks: usize,
    /// What it costs beyond a run without a pause.
    pub(super) cost: f32,
    pub(super) opens: bool,
}

/// [`WIDTH`] jobs in one span. Their times count from its beginning. A lane without a job has no start.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Chunk {
    /// The place of the label for its end at the span's first tick.
    pub(super) labels: [u32; WIDTH],
    /// Its length in those.
    pub(super) ticks: [u32; WIDTH],
    pub(super) jobs: [u32; WIDTH],
    /// What it costs beside [`Chunk::penalty`].
    pub(super) costs: [f64; WIDTH],
    pub(super) first: Lanes,
    pub(super) last: Lanes,
    pub(super) opens_until: Lanes,
    /// A machine may idle after its ends from this one on.
    pub(super) pushed_until: Lanes,
    pub(super) length: Lanes,
    pub(super) release: Lanes,
    /// It is moved up to the span, where that changes no slope in it.
    pub(super) due: Lanes,
    pub(super) early: Lanes,
    pub(super) late: Lanes,
    pub(super) jump: Lanes,
    /// It can be put off to end by this time.
    pub(super) clear_until: Lanes,
    /// The order that breaks ties.
    pub(super) rank: Lanes,
}

impl Layout {
    /// A span has `span_length` ticks of `tick` units of time.
    pub(super) fn new(lane: &Lane, (tick, span_length): (Time, usize), worth: &Worth) -> Self {
        let (longest, span_time) = (ticks(lane.longest, tick), tick * span_length as Time);
        // The first are for the lanes without a job.
        let mut labels = span_length + 1;
        // Rounding may put an end a tick later, so each job stays for that long.
        let spans_of =
            |busy: &Range<Time>| busy.start / span_time..(busy.end + 2 * tick) / span_time + 1;
        let bases = Vec::from_iter(lane.busy_times().zip(&*lane.timing.jobs).map(|(busy, job)| {
            let (spans, first) = (spans_of(busy), labels as Time);
            labels += (spans.end - spans.start) as usize * span_length + ticks(job.length, tick);
            first - spans.start * span_length as Time
        }));
        let count = lane.busy_times().map(|busy| spans_of(busy).end).max().unwrap_or(0);
        let span = |index: Time| {
            let times = index * span_time..(index + 1) * span_time;
            let (is_clear, price) =
                (lane.is_clear(&times), worth.at(lane.kind.place(), times.start + span_time / 2));
            let mut span = Span { is_clear, price, chunks: Vec::new(), groups: Vec::new() };
            let builder = Builder { lane, times: times.clone(), tick, price };
            for (family, group) in lane.groups.iter().enumerate() {
                let entries = Vec::from_iter(
                    lane.entries(group, (&(times.start - 2 * tick..times.end), is_clear)),
                );
                let first = span.chunks.len();
                span.chunks
                    .extend(entries.chunks(WIDTH).map(|entries| builder.chunk(entries, &bases)));
                let chunks = first..span.chunks.len();
                span.groups
                    .extend((!entries.is_empty()).then(|| builder.group(family, chunks, &entries)));
            }
            span
        };
        Self {
            tick,
            span_length,
            spans: (0..count).map(span).collect(),
            families: lane.groups.iter().map(|group| group.family).collect(),
            firsts: lane
                .groups
                .iter()
                .map(|group| ((lane.first_ready(group.family) + tick / 2) / tick) as usize)
                .collect(),
            longest,
            labels,
        }
    }

    /// The ticks from one at `time` until a machine is ready for a job after a changeover, and the time by
    /// which that falls short.
    pub(super) fn changeover(
        &self,
        kind: &Kind,
        (time, is_clear): (Time, bool),
        changeover: Time,
    ) -> (usize, Time) {
        let taken = if is_clear { changeover } else { kind.ready_at(time, changeover) - time };
        let count = ticks(taken, self.tick);
        (count, taken - count as Time * self.tick)
    }

    /// The ticks of all chunks.
    pub(super) fn size(&self) -> usize {
        self.span_length * self.spans.iter().map(|span| span.chunks.len()).sum::<usize>()
    }
}

/// The nearest count, and at least one.
fn ticks(time: Time, tick: Time) -> usize {
    ((time + tick / 2 - Time::from(tick > 1) * (time / tick % 2)) / tick).max(1) as usize
}

struct Builder<'a> {
    lane: &'a Lane<'a>,
    times: Range<Time>,
    tick: Time,
    price: f64,
}

impl Builder<'_> {
    /// `bases` has, for each job, the place that the label for its end at time zero would have.
    fn chunk(&self, entries: &[Entry], bases: &[Time]) -> Chunk {
        let Self { lane: Lane { kind, timing, longest, .. }, times, tick, price } = self;
        let far = times.end - times.start + 2 * longest + 1;
        let near = |time: Time| time.saturating_sub(times.start).clamp(-far, far);
        let mut chunk = Chunk::EMPTY;
        for (lane, entry) in entries.iter().enumerate() {
            let (id, job) = (timing.id(entry.job), &timing.jobs[entry.job]);
            let (penalty, count) = (kind.instance().penalty(id), ticks(job.length, *tick));
            let moved = Penalty { due: near(penalty.due), ..penalty };
            let rounded_off = (job.length - count as Time * tick) as f64;
            chunk.labels[lane] = (bases[entry.job] + times.start / tick) as u32;
            (chunk.ticks[lane], chunk.jobs[lane]) = (count as u32, id as u32);
            chunk.costs[lane] = (penalty.at(times.start + job.length) - moved.at(job.length))
                as f64
                + price * rounded_off;
            // Each time counts as the nearest tick.
            chunk.first[lane] = near(entry.starts.start - (tick - 1) / 2) as f32;
            chunk.last[lane] = near(entry.starts.end - 1 + tick / 2) as f32;
            chunk.opens_until[lane] = near(entry.opens_until + tick / 2) as f32;
            chunk.pushed_until[lane] = near(if self.lane.pushes() && entry.is_plain {
                penalty.worth_waiting_until() - tick
            } else {
                0
            }) as f32;
            chunk.clear_until[lane] =
                near(if entry.is_plain { Time::MAX } else { kind.clear_until(id, times.start) })
                    as f32;
            [chunk.length[lane], chunk.release[lane], chunk.due[lane]] =
                [job.length, near(job.release), moved.due].map(|time| time as f32);
            [chunk.early[lane], chunk.late[lane], chunk.jump[lane]] =
                [penalty.early, penalty.late, penalty.jump].map(|cost| cost as f32);
            chunk.rank[lane] = entry.job as f32;
        }
        chunk
    }

    fn group(&self, family: usize, chunks: Range<usize>, entries: &[Entry]) -> Group {
        let Self { lane, times, tick, .. } = self;
        let count = ((times.end - times.start) / tick) as usize;
        let first_tick = |time: Time| {
            ((time.clamp(times.start, times.end) - times.start + tick - 1) / tick) as usize
        };
        let irregular = [0, 1].map(|side| {
            let regular = |(position, entry): (usize, &Entry)| {
                let Range { start, mut end } = entry.regular[side];
                if side == 0 && !entry.is_plain {
                    end = end.min(
                        lane.kind.clear_until(lane.timing.id(entry.job), times.start)
                            - lane.longest,
                    );
                }
                Some((position, first_tick(start)..first_tick(end)))
                    .filter(|(_, ticks)| *ticks != (0..count))
            };
            entries.iter().enumerate().filter_map(regular).collect()
        });
        let patches = entries.iter().enumerate().filter(|(_, entry)| !entry.is_plain).map(
            |(position, entry)| {
                (
                    position,
                    Vec::from_iter(
                        times.clone().step_by(*tick as usize).map(|time| self.patch(entry, time)),
                    ),
                )
            },
        );
        let fresh = entries.iter().enumerate().map(
            |(position, Entry { job, starts, regular: [_, regular], fresh_until, .. })| {
                let ticks = first_tick(regular.start.max(starts.start - tick))
                    ..first_tick(regular.end.min(*fresh_until));
                let age = times.start / tick + ticks.start as Time
                    - (lane.timing.jobs[*job].release + tick / 2) / tick;
                Fresh {
                    position,
                    ticks: ticks.start + usize::from(age < 0)..ticks.end,
                    age: age.max(0) as usize,
                }
            },
        );
        let fresh = fresh.filter(|fresh| !fresh.ticks.is_empty()).collect();
        Group { family, chunks, irregular, fresh, patches: patches.collect() }
    }

    /// The job's first start that counts as this tick.
    fn patch(&self, entry: &Entry, time: Time) -> Option<Patch> {
        let Self { lane, tick, .. } = *self;
        let (id, length) = (lane.timing.id(entry.job), lane.timing.jobs[entry.job].length);
        let run = lane.kind.run(id, (time - tick / 2).max(entry.starts.start))?;
        let pause = (run.end - run.start - length + tick / 2).div_euclid(tick);
        let cost = lane.kind.instance().cost(id, run)
            - lane.kind.instance().penalty(id).at(run.start + length);
        let patch = Patch {
            ticks: ticks(length, tick).saturating_add_signed(pause as isize).max(1),
            cost: cost as f32,
            opens: lane.opens(entry.job, run.start),
        };
        (run.start <= time + (tick - 1) / 2 && run.start < entry.starts.end).then_some(patch)
    }
}

impl Chunk {
    const EMPTY: Self = Self {
        labels: [0; WIDTH],
        ticks: [1; WIDTH],
        jobs: [0; WIDTH],
        costs: [0.0; WIDTH],
        first: [f32::MAX; WIDTH],
        last: [0.0; WIDTH],
        opens_until: [0.0; WIDTH],
        pushed_until: [0.0; WIDTH],
        length: [0.0; WIDTH],
        release: [0.0; WIDTH],
        due: [0.0; WIDTH],
        early: [0.0; WIDTH],
        late: [0.0; WIDTH],
        jump: [0.0; WIDTH],
        clear_until: [0.0; WIDTH],
        rank: [0.0; WIDTH],
    };
}
