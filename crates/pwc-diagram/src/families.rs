//! The diagram of a kind with changeovers, in exact times or in buckets.
//!
//! After a job, a path forks by the next family, and goes on where that changeover ends. All jobs that can start
//! there form one chain, which every other family shares. Only within a family does the ordering rule choose.

use pwc_model::{Family, Free, JobId, Kind, Stop, Time};

use crate::buckets::Buckets;
use crate::coarse::{charge, survey};
use crate::diagram::{BuildError, DEAD, Diagram, END, NO_ROW, Vertex, VertexId};
use crate::pairwise::Pairwise;
use crate::rule::{OrderingRule, Start, Window};
use crate::timing::Timing;

/// A start, with its bucket and its family's place among those here.
#[derive(Clone, Copy)]
struct Node {
    bucket: u32,
    family: u32,
    start: Start,
}

/// A family's jobs, from the last bucket in which any can start back to the one that is being built.
struct Chains {
    family: Family,
    /// Each with two chains: its jobs, and those of them that a machine may idle for. Both go on with the
    /// later jobs that it may idle for.
    buckets: Vec<(u32, [VertexId; 2])>,
    /// The starts that follow down time and a changeover directly, rising.
    restarts: Vec<Time>,
}

struct Builder<'a> {
    timing: &'a Timing<'a>,
    kind: Kind<'a>,
    buckets: Option<&'a Buckets>,
    bits: u32,
    rule: Pairwise<'a>,
    diagram: Diagram,
    chains: Vec<Chains>,
    /// By bucket and family.
    nodes: Vec<Node>,
    /// For each of them, what may follow that job.
    after: Vec<VertexId>,
}

/// No job is shorter than a bucket, and the buckets have no price.
pub(crate) fn build(
    timing: &Timing,
    windows: &[Window],
    buckets: Option<&Buckets>,
    max_size: usize,
    stop: &Stop,
) -> Result<Diagram, BuildError> {
    let mut builder =
        Builder::new(timing, windows, buckets, max_size).ok_or(BuildError::TooLarge)?;
    // Each start is linked where it ends, and before that wherever its own family goes on later.
    let (mut links, mut reached) = (Vec::new(), vec![Vec::new(); builder.chains.len()]);
    builder.nodes.iter().for_each(|node| reached[node.family as usize].push(node.bucket));
    reached.iter_mut().for_each(Vec::dedup);
    // Wherever a family's jobs end, a path forks to most others.
    if reached.iter().map(Vec::len).sum::<usize>() * reached.len() / 2 > max_size {
        return Err(BuildError::TooLarge);
    }
    for (node, own) in builder.nodes.iter().enumerate() {
        let (end, family) =
            (builder.end_bucket(own.start), builder.chains[own.family as usize].family);
        let [first, last] = builder.arrivals(end, (family, family));
        let reached = &reached[own.family as usize];
        let later =
            reached[reached.partition_point(|&bucket| bucket < first.max(end + 1))..].iter();
        links.extend(
            later
                .take_while(|&&bucket| bucket <= last)
                .map(|&bucket| (bucket, own.family, true, node as u32)),
        );
        links.push((end, own.family, false, node as u32));
    }
    links.sort_unstable();
    let (mut links, mut left) = (&links[..], builder.nodes.len());
    while let Some(bucket) = links
        .last()
        .map(|link| link.0)
        .max(left.checked_sub(1).map(|last| builder.nodes[last].bucket))
    {
        stop.check().map_err(BuildError::Stopped)?;
        let own = builder.nodes[..left].partition_point(|node| node.bucket < bucket)..left;
        let (first_id, due);
        (left, first_id) = (own.start, builder.diagram.size());
        (links, due) = links.split_at(links.partition_point(|link| link.0 < bucket));
        builder.chain(own.clone());
        for group in due.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)) {
            let (_, family, is_later, _) = group[0];
            builder.link(
                (bucket, family, is_later),
                &Vec::from_iter(group.iter().map(|link| link.3 as usize)),
                own.clone(),
            );
        }
        if let Some(buckets) = buckets {
            charge(&mut builder.diagram, buckets, first_id, |start| {
                survey(timing, buckets, start).1
            });
        }
        if builder.diagram.size() > max_size {
            return Err(BuildError::TooLarge);
        }
    }
    let root = builder.root();
    Ok(builder.diagram.with_roots([root]))
}

impl<'a> Builder<'a> {
    /// `None` if it would be too large.
    fn new(
        timing: &'a Timing<'a>,
        windows: &[Window],
        buckets: Option<&'a Buckets>,
        max_size: usize,
    ) -> Option<Self> {
        let (kind, bits) = (timing.kind?, buckets.map_or(0, |own| own.bits));
        let count = windows
            .iter()
            .map(|(_, starts)| ((starts.end() - starts.start()) >> bits) + 1)
            .sum::<Time>();
        if count > max_size as Time / 2
            || (0..timing.jobs.len()).any(|job| timing.shortest_run(job) < 1 << bits)
        {
            return None;
        }
        let family = |job: JobId| kind.family(timing.id(job));
        let mut families = Vec::from_iter((0..timing.jobs.len()).map(family));
        families.sort_unstable();
        families.dedup();
        let (mut nodes, mut uncovered) = (Vec::new(), vec![0; timing.jobs.len()]);
        let mut by_job = Vec::from_iter(windows);
        by_job.sort_by_key(|(job, starts)| (*job, *starts.start()));
        for &(job, ref window) in by_job {
            let (mut time, family) = (
                uncovered[job].max(*window.start()),
                families.binary_search(&family(job)).ok()? as u32,
            );
            while time <= *window.end() {
                nodes.push(Node {
                    bucket: (time >> bits) as u32,
                    family,
                    start: Start { time: time as u32, job: job as u32 },
                });
                time = buckets.map_or(time, |buckets| survey(timing, buckets, (job, time)).0) + 1;
                uncovered[job] = time;
            }
        }
        nodes.sort_by_key(|node| (node.bucket, node.family));
        if families.len().pow(2).saturating_mul(kind.recoveries().count()) > max_size {
            return None;
        }
        let chains = families.iter().map(|&family| {
            let before = || families.iter().copied().chain([kind.at_first().family]);
            let after =
                |end| before().map(move |from| kind.ready_at(end, kind.changeover(from, family)));
            let mut restarts = Vec::from_iter(kind.recoveries().flat_map(after));
            restarts.sort_unstable();
            Chains { family, buckets: Vec::new(), restarts }
        });
        Some(Self {
            timing,
            kind,
            buckets,
            bits,
            rule: Pairwise::new(timing, (1 << bits) - 1),
            diagram: Diagram::empty(timing.jobs.len(), Vec::new()),
            chains: chains.collect(),
            after: vec![DEAD; nodes.len()],
            nodes,
        })
    }

    /// Adds the chains of the starts of one bucket.
    fn chain(&mut self, nodes: std::ops::Range<usize>) {
        let mut first = nodes.start;
        for own in self.nodes[nodes].chunk_by(|a, b| a.family == b.family) {
            let chains = &mut self.chains[own[0].family as usize];
            let (vertices, idle) =
                (own.iter().zip(&self.after[first..]), chains.idle_from(own[0].bucket));
            let opens = |Start { time, job }: Start| {
                let (job, time) = (job as JobId, Time::from(time));
                let last = self
                    .buckets
                    .map_or(time, |buckets| survey(self.timing, buckets, (job, time)).0);
                let next =
                    chains.restarts.get(chains.restarts.partition_point(|&other| other < time));
                self.timing.opens(job, time) || next.is_some_and(|&next| next <= last)
            };
            let mut extend = |chain: VertexId, are_open: bool| {
                vertices.clone().filter(|(node, _)| opens(node.start) == are_open).fold(
                    chain,
                    |skip, (node, &take)| {
                        self.diagram.push(Vertex {
                            take,
                            skip,
                            row: node.start.job,
                            start: node.start.time,
                        })
                    },
                )
            };
            let open = extend(idle, true);
            let all = extend(open, false);
            chains.buckets.push((own[0].bucket, [all, open]));
            first += own.len();
        }
    }

    /// Links jobs of one family to those of it that start in this bucket. Unless that `is_later` than they end, it
    /// also links them to all else that may follow.
    fn link(
        &mut self,
        (bucket, place, is_later): (u32, u32, bool),
        ending: &[usize],
        starting: std::ops::Range<usize>,
    ) {
        let family = self.chains[place as usize].family;
        let [first, _] = self.arrivals(bucket, (family, family));
        let mut tail = DEAD;
        if !is_later {
            let others = self.others(bucket, family, Some(family));
            tail = self.fork(self.chains[place as usize].idle_from(first + 1), others);
        }
        let own = starting
            .filter(|&node| self.nodes[node].family == place && (is_later || first == bucket));
        let vertex = |node: usize| {
            let Start { time, job } = self.nodes[node].start;
            Vertex { take: self.after[node], skip: DEAD, row: job, start: time }
        };
        let (starting, mut heads) = (Vec::from_iter(own.map(vertex)), Vec::new());
        let starts = Vec::from_iter(ending.iter().map(|&node| self.nodes[node].start));
        self.rule.link(&mut self.diagram, &starts, &starting, tail, &mut heads);
        for (&node, head) in ending.iter().zip(heads) {
            self.after[node] = self.fork(self.after[node], head);
        }
    }

    fn root(&mut self) -> VertexId {
        let Free { family, .. } = self.kind.at_first();
        self.others((self.kind.from() >> self.bits) as u32, family, None)
    }

    /// The end of the path, or the jobs of any family but the `own`, after a changeover from this bucket on.
    fn others(&mut self, bucket: u32, from: Family, own: Option<Family>) -> VertexId {
        let mut all = END;
        for place in 0..self.chains.len() {
            if Some(self.chains[place].family) == own {
                continue;
            }
            let [first, last] = self.arrivals(bucket, (from, self.chains[place].family));
            let chains = &self.chains[place].buckets;
            let [later, reached] =
                [last + 1, first].map(|bucket| chains.partition_point(|own| own.0 >= bucket));
            let idle = (later == reached).then(|| self.chains[place].idle_from(first));
            for take in chains[later..reached].iter().map(|own| own.1[0]).chain(idle) {
                all = self.diagram.push(Vertex { take, skip: all, row: NO_ROW, start: 0 });
            }
        }
        all
    }

    /// The first and the last bucket in which a changeover ends that begins in this one.
    fn arrivals(&self, bucket: u32, (from, to): (Family, Family)) -> [u32; 2] {
        let first = Time::from(bucket) << self.bits;
        [first, first + (1 << self.bits) - 1].map(|time| {
            let ready = self.kind.ready_at(time, self.kind.changeover(from, to));
            (ready >> self.bits).min(Time::from(u32::MAX - 1)) as u32
        })
    }

    fn end_bucket(&self, start: Start) -> u32 {
        (self.timing.end(start) >> self.bits).min(Time::from(u32::MAX - 1)) as u32
    }

    #[inline]
    fn fork(&mut self, take: VertexId, skip: VertexId) -> VertexId {
        self.diagram.push(Vertex { take, skip, row: NO_ROW, start: 0 })
    }
}

impl Chains {
    /// The jobs that a machine may idle for, from this bucket on.
    fn idle_from(&self, bucket: u32) -> VertexId {
        let count = self.buckets.partition_point(|own| own.0 >= bucket);
        count.checked_sub(1).map_or(DEAD, |last| self.buckets[last].1[1])
    }
}
