//! Guides a beam by the fractional solution. A move's slack is its surprise: the logarithm of its
//! chance. Among moves that exact labels cannot tell apart, that prefers those with many cheap ways
//! on, and the jobs that the fractional solution has mostly done. It bounds nothing.

use pwc_diagram::{Diagram, ExactStart, SoftLabels, Vertex};
use pwc_model::{JobId, Time};

use crate::arcs::Arcs;
use crate::fleet::Fleet;
use crate::guide::{Guide, Position};
use crate::job_slacks::{JobSlacks, JobSlacksBuilder};
use crate::tuning::{LEAST_CHANCE, MISSED_BITS, SLACK_PER_BIT, SURPRISE_STEP};

pub(crate) struct SoftGuide<'a> {
    fleet: &'a Fleet<'a>,
    stop_slacks: Vec<i64>,
    diagram: &'a Diagram,
    slack_per_cost: f64,
    /// Of each vertex's `take` and `skip` arcs.
    surprises: Vec<[i32; 2]>,
    job_slacks: JobSlacks,
}

/// The logarithm is linear between powers of two, but for a parabola, and so rounds alike everywhere.
fn surprise(chance: f64) -> i32 {
    let bits = chance.max(LEAST_CHANCE).to_bits() as f64 / (1_u64 << 52) as f64 - 1023.0;
    let fraction = bits - bits.floor();
    (-SLACK_PER_BIT * (bits + 0.345 * fraction * (1.0 - fraction))) as i32
}

impl<'a> SoftGuide<'a> {
    /// `distribution` is over the diagram's paths, and has its flow. If the beam `may_miss` jobs, passing a job's
    /// last start is only dear, and no dead end.
    pub(crate) fn new(
        fleet: &'a Fleet,
        diagram: &'a Diagram,
        distribution: &SoftLabels,
        may_miss: bool,
    ) -> Self {
        let mut job_slacks = JobSlacksBuilder::new(diagram.jobs());
        for job in (0..diagram.jobs()).filter(|_| may_miss) {
            job_slacks.add(job, Time::MAX - 1, (MISSED_BITS * SLACK_PER_BIT) as i64);
        }
        // For each job, its share from the time on that the sweep has reached, and that share's slack.
        let mut later = vec![(0.0, i32::MAX); diagram.jobs()];
        let mut surprises = vec![[0; 2]; diagram.size()];
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2) {
            let chance = distribution.chance(id);
            surprises[id] = [chance, 1.0 - chance].map(surprise);
            if let Some((job, start)) = diagram.start_of(vertex) {
                let (share, least) = &mut later[job];
                *share += fleet.free.len() as f64 * distribution.arc_flows(id)[0];
                let slack =
                    Some(surprise(*share)).filter(|&slack| slack > SURPRISE_STEP).unwrap_or(0);
                if slack < *least - SURPRISE_STEP {
                    *least = slack;
                    job_slacks.add(job, start | (diagram.grain() - 1), slack.into());
                }
            }
        }
        let slack_per_cost = SLACK_PER_BIT / distribution.temperature();
        let guide = Self {
            fleet,
            stop_slacks: Vec::new(),
            diagram,
            slack_per_cost,
            surprises,
            job_slacks: job_slacks.build(),
        };
        Self { stop_slacks: guide.stop_slacks(), ..guide }
    }
}

impl Arcs for SoftGuide<'_> {
    /// The schedule gets its best times in the end.
    const STARTS_PER_VERTEX: usize = 1;

    #[inline]
    fn diagram(&self) -> (&Diagram, &Fleet<'_>) {
        (self.diagram, self.fleet)
    }

    #[inline]
    fn slacks(&self, id: usize, _: &Vertex) -> [i64; 2] {
        self.surprises[id].map(i64::from)
    }

    #[inline]
    fn extra_slack(&self, exact: &ExactStart) -> i64 {
        i64::from((exact.extra_cost() * self.slack_per_cost) as i32)
    }
}

impl Guide for SoftGuide<'_> {
    fn first_mark(&self, kind: usize) -> u32 {
        self.diagram.roots()[self.fleet.place_of(kind)]
    }

    #[inline]
    fn stop_slack(&self, from: Position) -> i64 {
        self.stop_slacks[from.mark as usize]
    }

    #[inline]
    fn moves(
        &self,
        from: Position,
        room: i64,
        mut offer: impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        self.follow((from.mark, 0), (from, room), &mut offer);
    }

    fn job_slacks(&self) -> &JobSlacks {
        &self.job_slacks
    }
}
