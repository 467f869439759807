//! The diagram over [buckets](crate::buckets) of time.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pwc_model::{Cost, Instance, JobId, Stop, Time};

use crate::buckets::{Buckets, SURCHARGE_BITS, Slide};
use crate::diagram::{BuildError, DEAD, Diagram, END, NO_ROW, Toll, Vertex, VertexId};
use crate::labels::largest_cost;
use crate::ordered::check_times;
use crate::pairwise::Pairwise;
use crate::rule::{OrderingRule, Start, Window};
use crate::timing::Timing;
use crate::two_lists::TwoLists;

impl Diagram {
    /// A relaxation of [`Self::ordered`] with two vertices for each job and bucket of `2^bits` time
    /// units. Each machine schedule there has a path here that costs no more.
    ///
    /// That holds for any `price`, which gives the mean price of machine time in a span. The closer
    /// it is to the true one, the less is lost.
    ///
    /// The instance is of the core problem.
    pub(crate) fn in_buckets(
        instance: &Instance,
        windows: &[Window],
        (bits, price): (u32, impl Fn(RangeInclusive<Time>) -> f64),
        max_size: usize,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        let (timing, max_size) =
            (Timing::plain(instance.jobs()), max_size.min(Self::MOST_VERTICES));
        let price = (bits, |_, span| price(span));
        let buckets = buckets(instance, [(&timing, windows)].into_iter(), price, max_size)?;
        let mut diagram = build(&timing, windows, &buckets, max_size, stop)?;
        diagram.buckets = Some(Arc::new(buckets));
        Ok(diagram.finish())
    }
}

/// Enough buckets for the windows of each kind.
pub(crate) fn buckets<'a>(
    instance: &Instance,
    kinds: impl Iterator<Item = (&'a Timing<'a>, &'a [Window])>,
    (bits, price): (u32, impl Fn(usize, RangeInclusive<Time>) -> f64),
    mut max_size: usize,
) -> Result<Buckets, BuildError> {
    let (length, room, mut prices) = (1 << bits, largest_cost(instance) / 2, Vec::new());
    for (kind, (timing, windows)) in kinds.enumerate() {
        check_times(windows)?;
        let ends = windows.iter().map(|(job, starts)| {
            timing.end(Start { time: (*starts.end()).max(0) as u32, job: *job as u32 })
        });
        let count = (ends.max().unwrap_or(0) >> bits) + 2;
        if count > max_size as Time || count << bits > u32::MAX.into() || room > i64::MAX >> 8 {
            return Err(BuildError::TooLarge);
        }
        max_size -= count as usize;
        let price = |bucket: Time| {
            // A credit would have to pass through each changeover.
            let has_price = !instance.has_changeovers();
            let price = if has_price {
                price(kind, bucket * length..=bucket * length + length - 1)
            } else {
                0.0
            };
            ((price * f64::from(1 << SURCHARGE_BITS)) as i64)
                .clamp(0, (room << SURCHARGE_BITS) >> bits)
        };
        prices.push(Vec::from_iter((0..count).map(price)));
    }
    let slopes = (0..instance.jobs().len()).map(|job| instance.steepest(job) << SURCHARGE_BITS);
    let steepest = slopes.chain(prices.iter().flatten().copied()).fold(1, i64::max);
    let toll_shift = (steepest.ilog2() + bits + 2).saturating_sub(i32::BITS - 1);
    Ok(Buckets { bits, prices, toll_shift })
}

/// The diagram of one kind, whose jobs can start at any time in their windows.
pub(crate) fn build(
    timing: &Timing,
    windows: &[Window],
    buckets: &Buckets,
    max_size: usize,
    stop: &Stop,
) -> Result<Diagram, BuildError> {
    let (starts, spread) =
        (first_starts(timing, windows, buckets, max_size)?, (1 << buckets.bits) - 1);
    match timing.has_two_lists {
        true => {
            Builder::new(TwoLists::new(&timing.jobs), timing, buckets).link(&starts, max_size, stop)
        }
        false => Builder::new(Pairwise::new(timing, spread), timing, buckets)
            .link(&starts, max_size, stop),
    }
}

/// The last start that the job's vertex stands for, its least surcharge after a job that ends in its
/// bucket, and its surcharge after idle time.
#[inline]
pub(crate) fn survey(
    timing: &Timing,
    buckets: &Buckets,
    (job, first): (JobId, Time),
) -> (Time, i64, i64) {
    fn of(slide: Slide<impl Fn(Time) -> Cost>, buckets: &Buckets) -> (Time, i64, i64) {
        (slide.last, buckets.least_surcharge(&slide), buckets.idle_surcharge(&slide))
    }
    match &timing.kind {
        Some(kind) => of(Slide::on(kind, timing.id(job), first, buckets), buckets),
        None => of(Slide::plain(&timing.jobs[job], first, buckets), buckets),
    }
}

/// Gives a toll to each job's vertex from `first_id` on.
pub(crate) fn charge(
    diagram: &mut Diagram,
    buckets: &Buckets,
    first_id: usize,
    surcharge: impl Fn((JobId, Time)) -> i64,
) {
    for id in first_id..diagram.size() {
        if let Some(start) = diagram.start_of(&diagram.vertices[id]) {
            let count = (surcharge(start) >> buckets.toll_shift) as i32;
            diagram.tolls.push(Toll { vertex: id as VertexId, row: NO_ROW, count });
        }
    }
}

/// For each bucket, the first start that each vertex stands for, by job.
fn first_starts(
    timing: &Timing,
    windows: &[Window],
    buckets: &Buckets,
    max_size: usize,
) -> Result<Vec<Vec<Start>>, BuildError> {
    let spanned =
        |(_, starts): &Window| 2 * ((starts.end() - starts.start()).max(0) >> buckets.bits);
    if windows.iter().map(spanned).sum::<Time>() > max_size as Time {
        return Err(BuildError::TooLarge);
    }
    let mut by_job: Vec<_> = windows.iter().collect();
    by_job.sort_by_key(|(job, starts)| (*job, *starts.start()));
    let count = buckets.prices[timing.kind.map_or(0, |kind| kind.place())].len();
    let (mut starts, mut uncovered) = (vec![Vec::new(); count], vec![0; timing.jobs.len()]);
    for (job, window) in by_job {
        let mut time = uncovered[*job].max(*window.start());
        while time <= *window.end() {
            starts[buckets.of(time)].push(Start { time: time as u32, job: *job as u32 });
            time = survey(timing, buckets, (*job, time)).0 + 1;
            uncovered[*job] = time;
        }
    }
    Ok(starts)
}

struct Builder<'a, R> {
    rule: R,
    timing: &'a Timing<'a>,
    buckets: &'a Buckets,
    diagram: Diagram,
    /// The jobs that a machine may idle for until a later bucket; then the end of the schedule.
    idle: VertexId,
}

impl<'a, R: OrderingRule> Builder<'a, R> {
    fn new(rule: R, timing: &'a Timing<'a>, buckets: &'a Buckets) -> Self {
        let diagram = Diagram::empty(timing.jobs.len(), Vec::new());
        Self { rule, timing, buckets, diagram, idle: END }
    }

    fn link(
        mut self,
        starts: &[Vec<Start>],
        max_size: usize,
        stop: &Stop,
    ) -> Result<Diagram, BuildError> {
        // For each bucket, the starts of earlier ones that end in it, as a bucket and a place there.
        let mut arriving = vec![Vec::new(); starts.len()];
        for (bucket, own) in starts.iter().enumerate() {
            for (place, &start) in own.iter().enumerate() {
                let end = self.end_bucket(start);
                arriving[end].extend((end > bucket).then_some((bucket as u32, place as u32)));
            }
        }
        // For each start, what may follow that job.
        let mut after: Vec<_> = starts.iter().map(|own| vec![DEAD; own.len()]).collect();
        for bucket in (0..starts.len()).rev() {
            stop.check().map_err(BuildError::Stopped)?;
            let arriving = std::mem::take(&mut arriving[bucket]);
            let ending =
                arriving.iter().map(|&(from, place)| starts[from as usize][place as usize]);
            let heads =
                self.link_bucket(bucket, ending.collect(), &starts[bucket], &mut after[bucket]);
            for (&(from, place), head) in arriving.iter().zip(heads) {
                after[from as usize][place as usize] = head;
            }
            if self.diagram.size() > max_size {
                return Err(BuildError::TooLarge);
            }
        }
        Ok(self.diagram.with_roots([self.idle]))
    }

    /// Adds the vertices of one bucket, and returns what may follow each of `ending`.
    ///
    /// A job may also end in the bucket where it starts. Such jobs have a vertex for each number of
    /// them that can have run before, which keeps the diagram free of cycles.
    fn link_bucket(
        &mut self,
        bucket: usize,
        mut ending: Vec<Start>,
        starts: &[Start],
        after: &mut [VertexId],
    ) -> Vec<VertexId> {
        let first_id = self.diagram.size();
        let (staying, leaving): (Vec<usize>, Vec<usize>) =
            (0..starts.len()).partition(|&place| self.end_bucket(starts[place]) == bucket);
        let vertex = |place: usize, take| Vertex {
            take,
            skip: DEAD,
            row: starts[place].job,
            start: starts[place].time,
        };
        let arrivals = ending.len();
        ending.extend(staying.iter().map(|&place| starts[place]));
        let leaving: Vec<_> =
            leaving.into_iter().map(|place| vertex(place, after[place])).collect();
        let mut onward = Vec::new();
        self.rule.link(&mut self.diagram, &ending, &leaving, self.idle, &mut onward);

        let mut heads = onward.clone();
        for level in (0..self.most_in_a_bucket(&ending[arrivals..])).rev() {
            let next = staying.iter().zip(&heads[arrivals..]);
            let next: Vec<_> = next.map(|(&place, &take)| vertex(place, take)).collect();
            let before = if level == 0 { 0..arrivals } else { arrivals..ending.len() };
            let mut short = Vec::new();
            self.rule.link(&mut self.diagram, &ending[before.clone()], &next, DEAD, &mut short);
            for (index, take) in before.zip(short) {
                heads[index] =
                    self.diagram.push(Vertex { take, skip: onward[index], row: NO_ROW, start: 0 });
            }
        }
        staying.iter().zip(heads.drain(arrivals..)).for_each(|(&place, head)| after[place] = head);
        let (timing, buckets) = (self.timing, self.buckets);
        charge(&mut self.diagram, buckets, first_id, |start| survey(timing, buckets, start).1);

        let first_id = self.diagram.size();
        for (place, start) in starts.iter().enumerate() {
            if timing.opens(start.job as JobId, start.time.into()) {
                self.idle =
                    self.diagram.push(Vertex { skip: self.idle, ..vertex(place, after[place]) });
            }
        }
        charge(&mut self.diagram, buckets, first_id, |start| survey(timing, buckets, start).2);
        heads
    }

    fn most_in_a_bucket(&self, starts: &[Start]) -> usize {
        let mut lengths: Vec<Time> =
            starts.iter().map(|start| self.timing.shortest_run(start.job as JobId)).collect();
        lengths.sort_unstable();
        let mut left: Time = 1 << self.buckets.bits;
        lengths
            .into_iter()
            .take_while(|&length| {
                left -= length;
                left > 0
            })
            .count()
    }

    fn end_bucket(&self, start: Start) -> usize {
        self.buckets.of(self.timing.end(start))
    }
}
