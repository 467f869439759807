//! Soft labels on the paths within some windows: every path is weighted by `2^(-reduced cost / temperature)`.
//!
//! They only search, so they take liberties: single precision, a simpler rule near breaks, and time in ticks of several
//! units, where a length or a changeover pays for what rounding takes off it at the worth of that time.

mod kernel;
mod lanes;
mod layout;
mod order;

use std::ops::Range;

use pwc_model::{Instance, JobId, Kind, StopReason, Time};

use self::kernel::{Flow, Labeling, Tables};
use self::lanes::WIDTH;
use self::layout::Layout;
use super::lane::Lane;
use super::{Means, Worth};
use crate::rule::Window;

/// For each start in a window, at each tick: its label, two weights, and a share of its chunk.
const BYTES_PER_START: usize = 20;
/// The first windows hold about one in two to this power of all starts.
const FIRST_WINDOW_BITS: u32 = 4;
/// A span has at least this many ticks.
const LEAST_SPAN: usize = 16;
/// The worth of time is a mean over this many of its spans each way.
const WORTH_REACH: Time = 3;

/// The distribution over the paths of each kind, at the duals that were last labeled.
#[derive(Default)]
pub struct SoftStream {
    kinds: Vec<(Layout, Tables)>,
    temperature: f64,
    /// Its [size](Self::size) in ticks of one unit.
    starts: u64,
    /// The time that the sweeps of all kinds cover, and the longest job.
    duration: u64,
    longest: Time,
}

/// How often all machines together start a job within a span of time.
#[derive(Clone)]
pub struct Mass {
    /// The job.
    pub job: JobId,
    /// The place of the machines' kind.
    pub kind: usize,
    /// The span.
    pub times: Range<Time>,
    /// The expected count.
    pub count: f64,
}

impl SoftStream {
    /// It holds nothing yet.
    pub fn new(instance: &Instance, worth: &Worth) -> Self {
        let each_time = |kind: Kind| {
            let mut is_there = vec![false; instance.families()];
            (0..instance.jobs().len())
                .filter(|&job| kind.length(job).is_some())
                .for_each(|job| is_there[kind.family(job).place()] = true);
            let families = is_there.into_iter().filter(|&is_there| is_there).count();
            (families * (2 * WIDTH + families / 4)) as u64
        };
        let regrets = worth.regrets(instance) as u64;
        let starts = instance
            .kinds()
            .map(each_time)
            .sum::<u64>()
            .saturating_mul(worth.end() as u64)
            .saturating_add(regrets << worth.span_bits >> FIRST_WINDOW_BITS);
        let longest =
            (0..instance.jobs().len()).map(|job| instance.longest(job)).max().unwrap_or(0);
        Self {
            starts,
            duration: (worth.end() + longest) as u64 * instance.kinds().len() as u64,
            longest,
            ..Self::default()
        }
    }

    /// At most about what it holds after such a [load](Self::load).
    pub fn most_bytes(
        instance: &Instance,
        (windows, worth): (&[Vec<Window>], &Worth),
        tick: Time,
    ) -> usize {
        let margin = (LEAST_SPAN as Time * tick).max(1 << worth.span_bits);
        let ticks = |(job, starts): &Window| {
            ((starts.end() - starts.start() + instance.longest(*job) + 2 * margin) / tick) as usize
        };
        let groups = (worth.end() / tick + 1) as usize * windows.len() * instance.families();
        let starts = windows.iter().flatten().map(ticks).sum::<usize>();
        (starts + WIDTH * groups.min(starts)) * BYTES_PER_START
            + groups.saturating_mul(size_of::<f32>() * (instance.families() + WIDTH))
    }

    /// Begins anew, in the memory that it has. Each job has at most one of the `windows` on each kind, and time is
    /// counted in `tick`s.
    pub fn load(
        &mut self,
        instance: &Instance,
        (windows, worth): (&[Vec<Window>], &Worth),
        tick: Time,
        means: Means,
    ) {
        let span_length = (((1 << worth.span_bits) / 2 / tick) as usize).max(LEAST_SPAN);
        let tables = self
            .kinds
            .drain(..)
            .map(|(_, tables)| tables)
            .chain(std::iter::repeat_with(Tables::default));
        self.kinds = means.threads.map(
            instance.kinds().zip(windows).zip(tables).collect(),
            |((kind, windows), tables)| {
                (Layout::new(&Lane::new(kind, windows), (tick, span_length), worth), tables)
            },
        );
        self.starts = self.size() as u64 * tick as u64;
    }

    /// The sum, over the machines, of the soft minimum of their paths' reduced costs.
    pub fn label(
        &mut self,
        instance: &Instance,
        duals: &[f64],
        temperature: f64,
        means: Means,
    ) -> Result<f64, StopReason> {
        self.temperature = temperature;
        let shortest = means.threads.map(
            instance.kinds().zip(&mut self.kinds).collect(),
            |(kind, (layout, tables))| {
                let labeling =
                    Labeling { layout, kind, tables, duals, temperature, stop: means.stop };
                Ok(kind.count() as f64 * temperature * means.arch.dispatch(labeling)?)
            },
        );
        shortest.into_iter().sum()
    }

    /// Sends the machines along the paths that were last labeled, which it can do once. It returns each kind's starts
    /// that are expected more often than their job's `likely` count, of which there may be none.
    pub fn flow(
        &mut self,
        instance: &Instance,
        likely: &[f64],
        means: Means,
    ) -> Result<Vec<Vec<(JobId, Time)>>, StopReason> {
        let starts = means.threads.map(
            instance.kinds().zip(&mut self.kinds).collect(),
            |(kind, (layout, tables))| {
                let likely =
                    Vec::from_iter(likely.iter().map(|count| (count / kind.count() as f64) as f32));
                means.arch.dispatch(Flow {
                    layout,
                    kind,
                    tables,
                    likely: &likely,
                    stop: means.stop,
                })
            },
        );
        starts.into_iter().collect()
    }

    /// Where that flow starts the jobs, by kind and then by time.
    pub fn masses(&self, instance: &Instance, mut visit: impl FnMut(Mass)) {
        for (kind, (layout, tables)) in instance.kinds().zip(&self.kinds) {
            let (length, mut masses) =
                (layout.span_length as Time * layout.tick, tables.masses.iter());
            for (index, span) in (0..).zip(&layout.spans) {
                for (chunk, masses) in span.chunks.iter().zip(&mut masses) {
                    for (&job, &mass) in
                        chunk.jobs.iter().zip(masses).filter(|(_, mass)| **mass > 0.0)
                    {
                        let (times, count) = (
                            index * length..(index + 1) * length,
                            kind.count() as f64 * f64::from(mass),
                        );
                        visit(Mass { job: job as JobId, kind: kind.place(), times, count });
                    }
                }
            }
        }
    }

    /// What time is worth by the last labels, over the times of an `old` guess.
    pub fn worth(&self, old: &Worth) -> Worth {
        old.with(|kind, time| {
            let (Layout { tick, .. }, Tables { references, .. }) = &self.kinds[kind];
            let reach = (WORTH_REACH << old.span_bits).max(*tick);
            let [from, to] = [(time - reach).max(0) / tick, (time + reach) / tick];
            let label = |at: Time| references.get(at as usize).copied().unwrap_or(0.0);
            self.temperature * (label(to) - label(from)) / ((to - from) * tick) as f64
        })
    }

    /// What a pass takes, in starts labeled.
    pub fn work(&self) -> u64 {
        self.work_in(self.kinds.first().map_or(1, |(layout, _)| layout.tick))
    }

    /// The starts that one pass labels, and the like for each family at each tick.
    fn size(&self) -> usize {
        let groups = |layout: &Layout| {
            layout.spans.iter().map(|span| span.groups.len()).sum::<usize>() * layout.span_length
        };
        self.kinds.iter().map(|(layout, _)| WIDTH * (layout.size() + groups(layout))).sum()
    }

    /// About the same if its last windows had ticks of this length. Before the first load, that is a guess.
    pub fn work_in(&self, tick: Time) -> u64 {
        // At each tick, it also looks along the longest job.
        let along = (self.duration / tick as u64).saturating_mul((self.longest / tick) as u64)
            / WIDTH as u64;
        (self.starts / tick as u64).saturating_add(along)
    }

    /// Frees its memory.
    pub fn release(&mut self) {
        self.kinds = Vec::new();
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        let chunks = |layout: &Layout| {
            layout.spans.iter().map(|span| size_of_val(&span.chunks[..])).sum::<usize>()
        };
        self.kinds.iter().map(|(layout, tables)| chunks(layout) + tables.bytes()).sum()
    }
}
