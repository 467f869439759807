//! The diagram, and what it says of its vertices.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pwc_model::{Cost, Job, JobId, StopReason, Time};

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

/// An acyclic graph in which arcs point to lower ids. Each [kind](pwc_model::Kind) of machine has a root, and
/// vertices of its own.
///
/// Rows are the constraints that tie the machines together: first one for each job, which all
/// paths together must count exactly once, then one for each [`Cut`].
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(crate) vertices: Vec<Vertex>,
    /// By vertex. It is empty in the core problem, where a job and its start say it all.
    pub(crate) details: Vec<Detail>,
    /// By kind. If one is [`DEAD`], all are.
    pub(crate) roots: Vec<VertexId>,
    /// Each kind's share of the machines.
    pub(crate) shares: Arc<[f64]>,
    pub(crate) jobs: usize,
    pub(crate) cuts: Vec<Cut>,
    /// By vertex. Without buckets, two vertices of one kind, job and start have the same.
    pub(crate) tolls: Vec<Toll>,
    pub(crate) buckets: Option<Arc<Buckets>>,
    depth: usize,
}

/// A vertex's kind of machine, and what its job costs there.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detail {
    pub(crate) cost: Cost,
    pub(crate) kind: u32,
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
    pub(crate) const MOST_VERTICES: usize = VertexId::MAX as usize / 4;

    pub(crate) fn empty(jobs: usize, cuts: Vec<Cut>) -> Self {
        let terminal = Vertex { take: DEAD, skip: DEAD, row: NO_ROW, start: 0 };
        Self {
            vertices: vec![terminal; 2],
            details: Vec::new(),
            roots: vec![DEAD],
            shares: [1.0].into(),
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

    /// Where every path of the first kind begins; [`DEAD`] if some kind has no path.
    #[inline]
    pub fn root(&self) -> VertexId {
        self.roots[0]
    }

    /// The same for each kind.
    #[inline]
    pub fn roots(&self) -> &[VertexId] {
        &self.roots
    }

    /// The place of a vertex's kind.
    #[inline]
    pub fn kind_of(&self, id: usize) -> usize {
        self.details.get(id).map_or(0, |detail| detail.kind as usize)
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
        size_of_val(&self.vertices[..])
            + size_of_val(&self.details[..])
            + size_of_val(&self.tolls[..])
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

    /// What a count of one costs in a toll without a row.
    pub(crate) fn surcharge_unit(&self) -> f64 {
        let shift = self.buckets.as_ref().map_or(0, |buckets| buckets.toll_shift);
        (1_u64 << shift) as f64 / f64::from(1 << SURCHARGE_BITS)
    }

    /// All starts that the vertices stand for, as few windows.
    pub fn windows(&self, jobs: &[Job]) -> Vec<(JobId, RangeInclusive<Time>)> {
        self.windows_by_kind(jobs).concat()
    }

    /// The same for each kind.
    #[doc(hidden)]
    pub fn windows_by_kind(&self, jobs: &[Job]) -> Vec<Vec<(JobId, RangeInclusive<Time>)>> {
        let (mut windows, spread) = (vec![Vec::new(); self.roots.len()], self.grain() - 1);
        let mut open = vec![vec![None::<(Time, Time)>; jobs.len()]; self.roots.len()];
        for (id, vertex) in self.vertices.iter().enumerate().rev() {
            let (Some((job, start)), kind) = (self.start_of(vertex), self.kind_of(id)) else {
                continue;
            };
            let (first, last) = ((start & !spread).max(jobs[job].release), start | spread);
            match &mut open[kind][job] {
                Some((_, end)) if first <= *end + 1 => *end = last,
                other => {
                    windows[kind].extend(other.replace((first, last)).map(|(a, b)| (job, a..=b)))
                }
            }
        }
        for (windows, open) in windows.iter_mut().zip(open) {
            windows.extend((0..jobs.len()).filter_map(|job| open[job].map(|(a, b)| (job, a..=b))));
        }
        windows
    }

    /// Follows one path from [`Self::root`], by `skips(id, vertex)`, and yields the vertices whose
    /// `take` arc it uses.
    pub fn walk(&self, skips: impl FnMut(usize, &Vertex) -> bool) -> impl Iterator<Item = &Vertex> {
        self.walk_from(self.root(), skips)
    }

    pub(crate) fn walk_from(
        &self,
        mut at: VertexId,
        mut skips: impl FnMut(usize, &Vertex) -> bool,
    ) -> impl Iterator<Item = &Vertex> {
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

    /// A diagram like this one, before it has any vertex.
    pub(crate) fn without_paths(&self) -> Self {
        let (depth, buckets, shares) = (self.depth, self.buckets.clone(), self.shares.clone());
        Self { depth, buckets, shares, ..Self::empty(self.jobs, self.cuts.clone()) }
    }

    pub(crate) fn with_roots(mut self, roots: impl IntoIterator<Item = VertexId>) -> Self {
        self.roots = roots.into_iter().collect();
        if self.roots.contains(&DEAD) {
            self.roots.fill(DEAD);
        }
        self
    }

    pub(crate) fn finish(mut self) -> Self {
        let mut depths = vec![0_u32; self.size()];
        for (id, vertex) in self.vertices.iter().enumerate().skip(2) {
            depths[id] = depths[vertex.skip as usize].max(depths[vertex.take as usize] + 1);
        }
        self.depth = depths.into_iter().max().unwrap_or(0) as usize;
        self
    }
}
