//! The diagram, and the ways to cut it down.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pwc_model::{Job, JobId, StopReason, Time};
use rustc_hash::FxHashMap;

use crate::buckets::{Buckets, SURCHARGE_BITS};
use crate::cut::Cut;

/// A position in [`Diagram::vertices`].
pub type VertexId = u32;
/// Where an arc that does not exist points.
pub const DEAD: VertexId = 0;
/// Where every path ends.
pub const END: VertexId = 1;
/// The row of a vertex that only forks.
pub const NO_ROW: u32 = u32::MAX;

/// An acyclic graph in which arcs point to lower ids.
///
/// Rows are the constraints that tie the machines together: first one for each job, which all
/// paths together must count exactly once, then one for each [`Cut`].
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) root: VertexId,
    pub(crate) jobs: usize,
    pub(crate) cuts: Vec<Cut>,
    /// By vertex. Without buckets, two vertices of one job and start have the same.
    pub(crate) tolls: Vec<Toll>,
    pub(crate) buckets: Option<Arc<Buckets>>,
    depth: usize,
}

/// The `take` arc of a job's vertex also counts a cut's row, so many times, or with [`NO_ROW`] has
/// a surcharge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Toll {
    pub(crate) vertex: VertexId,
    pub(crate) row: u32,
    pub(crate) count: i32,
}

/// One question, and where each answer leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Vertex {
    /// The arc that counts `row` once. It is never [`DEAD`].
    pub take: VertexId,
    /// The arc that counts nothing. Along these arcs, starts never fall, nor in a coarse diagram their buckets.
    pub skip: VertexId,
    /// A job, a cut or [`NO_ROW`].
    pub row: u32,
    /// The job's start, or the first that it stands for; zero for other rows.
    pub start: u32,
}

/// How a machine that is free at a known time takes a job's arc.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExactStart {
    /// When the job starts.
    pub start: Time,
    /// What that costs beyond the arc.
    pub(crate) surcharge: i64,
}

impl ExactStart {
    /// What the start costs beyond the arc.
    #[inline]
    pub fn extra_cost(&self) -> f64 {
        self.surcharge as f64 / f64::from(1 << SURCHARGE_BITS)
    }
}

/// Why there is no diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// It would pass the size allowed, or its times do not fit a vertex.
    #[error("the diagram is too large")]
    TooLarge,
    /// The search was stopped.
    #[error("stopped before the diagram was built")]
    Stopped(StopReason),
}

impl Diagram {
    pub(crate) fn empty(jobs: usize, cuts: Vec<Cut>) -> Self {
        let terminal = Vertex { take: DEAD, skip: DEAD, row: NO_ROW, start: 0 };
        Self {
            vertices: vec![terminal; 2],
            root: DEAD,
            jobs,
            cuts,
            tolls: Vec::new(),
            buckets: None,
            depth: 0,
        }
    }

    /// All vertices, [`DEAD`] and [`END`] first.
    #[inline]
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Where every path begins; [`DEAD`] if there is no path.
    #[inline]
    pub fn root(&self) -> VertexId {
        self.root
    }

    /// The number of vertices.
    #[inline]
    pub fn size(&self) -> usize {
        self.vertices.len()
    }

    /// The number of jobs.
    #[inline]
    pub fn jobs(&self) -> usize {
        self.jobs
    }

    /// The number of jobs and cuts.
    #[inline]
    pub fn rows(&self) -> usize {
        self.jobs + self.cuts.len()
    }

    /// The rows after those of the jobs.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// The count of a row that its dual is the price of.
    pub(crate) fn unit(&self, row: usize) -> f64 {
        row.checked_sub(self.jobs).map_or(1.0, |cut| self.cuts[cut].unit() as f64)
    }

    /// The number of times that a job's vertex counts a cut.
    pub fn toll_count(&self) -> usize {
        self.tolls.len()
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.vertices[..]) + size_of_val(&self.tolls[..])
    }

    /// No path counts more rows than this.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The job that a vertex starts, and when.
    #[inline]
    pub fn start_of(&self, vertex: &Vertex) -> Option<(JobId, Time)> {
        ((vertex.row as usize) < self.jobs).then_some((vertex.row as JobId, vertex.start.into()))
    }

    /// The length of a bucket of time; one unless the diagram is [coarse](Self::coarse).
    #[inline]
    pub fn grain(&self) -> Time {
        self.buckets.as_ref().map_or(1, |buckets| 1 << buckets.bits)
    }

    /// How a machine takes the arc that starts `job` at `first` or a little later. It is free at
    /// `free`, which is zero if it has run nothing. `None` if the arc is for other starts.
    #[inline]
    pub fn exact_start(&self, job: &Job, first: Time, free: Time) -> Option<ExactStart> {
        let Some(buckets) = &self.buckets else {
            return Some(ExactStart { start: first, surcharge: 0 });
        };
        let start = job.release.max(free);
        if !(first..=buckets.last_like(job, first)).contains(&start) {
            return None;
        }
        let surcharge = match free {
            0 => 0,
            _ if buckets.of(free) < buckets.of(start) => buckets.credit(free),
            _ => {
                buckets.surcharge(job, first, start, buckets.credit(free))
                    - buckets.least_surcharge(job, first)
            }
        };
        Some(ExactStart { start, surcharge })
    }

    /// What a count of one costs in a toll without a row.
    pub(crate) fn surcharge_unit(&self) -> f64 {
        let shift = self.buckets.as_ref().map_or(0, |buckets| buckets.toll_shift);
        (1_u64 << shift) as f64 / f64::from(1 << SURCHARGE_BITS)
    }

    /// All starts that the vertices stand for, as few windows.
    pub fn windows(&self, jobs: &[Job]) -> Vec<(JobId, RangeInclusive<Time>)> {
        let (mut windows, mut open) = (Vec::new(), vec![None::<(Time, Time)>; jobs.len()]);
        let spread = self.grain() - 1;
        for (job, start) in self.vertices.iter().rev().filter_map(|vertex| self.start_of(vertex)) {
            let (first, last) = ((start & !spread).max(jobs[job].release), start | spread);
            match &mut open[job] {
                Some((_, end)) if first <= *end + 1 => *end = last,
                other => windows.extend(other.replace((first, last)).map(|(a, b)| (job, a..=b))),
            }
        }
        windows.extend((0..jobs.len()).filter_map(|job| open[job].map(|(a, b)| (job, a..=b))));
        windows
    }

    /// Follows one path, by `skips(id, vertex)`, and yields the vertices whose `take` arc it uses.
    pub fn walk(
        &self,
        mut skips: impl FnMut(usize, &Vertex) -> bool,
    ) -> impl Iterator<Item = &Vertex> {
        let mut at = self.root;
        std::iter::from_fn(move || {
            while at > END {
                let vertex = &self.vertices[at as usize];
                if !skips(at as usize, vertex) {
                    at = vertex.take;
                    return Some(vertex);
                }
                at = vertex.skip;
            }
            None
        })
    }

    /// The paths that use only arcs for which `keep(id, vertex)` gives `[take, skip]` as true.
    pub fn filter(&self, mut keep: impl FnMut(usize, &Vertex) -> [bool; 2]) -> Self {
        let mut kept = self.without_paths();
        let mut renamed = vec![DEAD; self.size()];
        renamed[END as usize] = END;
        for (id, vertex) in self.vertices.iter().enumerate().skip(2) {
            let [take, skip] = keep(id, vertex);
            if take || skip {
                let take = if take { renamed[vertex.take as usize] } else { DEAD };
                let skip = if skip { renamed[vertex.skip as usize] } else { DEAD };
                renamed[id] = kept.push(Vertex { take, skip, ..*vertex });
            }
        }
        kept.tolls = self.tolls_at(&renamed, Some);
        kept.root = renamed[self.root as usize];
        kept.vertices.shrink_to_fit();
        kept
    }

    /// The same schedules with only the cuts that `keep` marks, renumbered in order.
    #[must_use]
    pub fn with_cuts(&self, keep: &[bool]) -> Self {
        let mut rows: Vec<u32> = (0..self.jobs as u32).collect();
        let mut kept = self.without_paths();
        kept.cuts.clear();
        for (cut, &keep) in self.cuts.iter().zip(keep) {
            rows.push(if keep { kept.rows() as u32 } else { NO_ROW });
            kept.cuts.extend(keep.then(|| cut.clone()));
        }
        let renumbered = |row: u32| rows.get(row as usize).copied().unwrap_or(NO_ROW);
        let mut renamed = Vec::with_capacity(self.size());
        renamed.extend([DEAD, END]);
        for vertex in &self.vertices[2..] {
            let [take, skip] = [vertex.take, vertex.skip].map(|head| renamed[head as usize]);
            renamed.push(kept.push(Vertex { take, skip, row: renumbered(vertex.row), ..*vertex }));
        }
        let is_kept = |row: u32| row == NO_ROW || renumbered(row) != NO_ROW;
        kept.tolls = self.tolls_at(&renamed, |row| is_kept(row).then(|| renumbered(row)));
        Self { root: renamed[self.root as usize], ..kept }
    }

    /// The same paths with one vertex for all that have the same future. The diagram is not coarse.
    #[must_use]
    pub fn merged(&self) -> Self {
        assert!(self.buckets.is_none(), "equal vertices may differ in their surcharges");
        let mut merged = self.without_paths();
        let mut known = FxHashMap::with_capacity_and_hasher(self.size(), Default::default());
        let mut renamed = Vec::with_capacity(self.size());
        renamed.extend([DEAD, END]);
        for vertex in &self.vertices[2..] {
            let [take, skip] = [vertex.take, vertex.skip].map(|head| renamed[head as usize]);
            let vertex = Vertex { take, skip, ..*vertex };
            renamed.push(*known.entry(vertex).or_insert_with(|| merged.push(vertex)));
        }
        merged.tolls = self.tolls_at(&renamed, Some);
        merged.finish(renamed[self.root as usize])
    }

    fn without_paths(&self) -> Self {
        let (depth, buckets) = (self.depth, self.buckets.clone());
        Self { depth, buckets, ..Self::empty(self.jobs, self.cuts.clone()) }
    }

    /// The tolls under new ids and rows. A vertex that has gone, or was merged, has the id of a lower one.
    fn tolls_at(&self, renamed: &[VertexId], row: impl Fn(u32) -> Option<u32>) -> Vec<Toll> {
        let (mut tolls, mut highest, mut seen) = (Vec::new(), END, 0);
        for own in self.tolls.chunk_by(|a, b| a.vertex == b.vertex) {
            let id = own[0].vertex as usize;
            highest = renamed[seen..id].iter().copied().fold(highest, VertexId::max);
            seen = id;
            if renamed[id] > highest {
                let moved =
                    |toll: &Toll| Some(Toll { vertex: renamed[id], row: row(toll.row)?, ..*toll });
                tolls.extend(own.iter().filter_map(moved));
            }
        }
        tolls
    }

    /// Adds a vertex, unless it offers no choice and counts nothing.
    #[inline]
    pub(crate) fn push(&mut self, vertex: Vertex) -> VertexId {
        if vertex.take == DEAD {
            return vertex.skip;
        }
        if vertex.row == NO_ROW && (vertex.skip == DEAD || vertex.skip == vertex.take) {
            return vertex.take;
        }
        self.vertices.push(vertex);
        self.vertices.len() as VertexId - 1
    }

    pub(crate) fn finish(mut self, root: VertexId) -> Self {
        let mut depths = vec![0_u32; self.size()];
        for (id, vertex) in self.vertices.iter().enumerate().skip(2) {
            depths[id] = depths[vertex.skip as usize].max(depths[vertex.take as usize] + 1);
        }
        self.depth = depths.into_iter().max().unwrap_or(0) as usize;
        self.root = root;
        self
    }
}
