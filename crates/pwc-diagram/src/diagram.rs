//! The diagram, and the ways to cut it down.

use std::collections::hash_map::Entry;

use pwc_instance::{JobId, StopReason, Time};
use rustc_hash::FxHashMap;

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
/// paths together must count exactly once, then one for each cut, counted at most once.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) root: VertexId,
    pub(crate) jobs: usize,
    pub(crate) rows: usize,
    depth: usize,
}

/// One question, and where each answer leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Vertex {
    /// The arc that counts `row` once. It is never [`DEAD`].
    pub take: VertexId,
    /// The arc that counts nothing. Along these arcs, starts never fall.
    pub skip: VertexId,
    /// A job, a cut or [`NO_ROW`].
    pub row: u32,
    /// The job's start; zero for other rows.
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
    pub(crate) fn empty(jobs: usize, rows: usize) -> Self {
        let terminal = Vertex { take: DEAD, skip: DEAD, row: NO_ROW, start: 0 };
        Self { vertices: vec![terminal; 2], root: DEAD, jobs, rows, depth: 0 }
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
        self.rows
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
        let mut kept = Self { depth: self.depth, ..Self::empty(self.jobs, self.rows) };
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
        kept.root = renamed[self.root as usize];
        kept.vertices.shrink_to_fit();
        kept
    }

    /// The same schedules with only the cuts that `keep` marks, renumbered in order, and with one
    /// vertex for all that have the same future.
    pub fn with_cuts(&self, keep: &[bool]) -> Self {
        let mut rows: Vec<u32> = (0..self.jobs as u32).collect();
        let mut merged = Self::empty(self.jobs, self.jobs);
        for &kept in keep {
            rows.push(if kept { merged.rows as u32 } else { NO_ROW });
            merged.rows += usize::from(kept);
        }
        let mut known = FxHashMap::with_capacity_and_hasher(self.size(), Default::default());
        let mut renamed = Vec::with_capacity(self.size());
        renamed.extend([DEAD, END]);
        for vertex in &self.vertices[2..] {
            let vertex = Vertex {
                take: renamed[vertex.take as usize],
                skip: renamed[vertex.skip as usize],
                row: rows.get(vertex.row as usize).copied().unwrap_or(NO_ROW),
                start: vertex.start,
            };
            renamed.push(match known.entry(vertex) {
                Entry::Occupied(twin) => *twin.get(),
                Entry::Vacant(first) => *first.insert(merged.push(vertex)),
            });
        }
        merged.finish(renamed[self.root as usize])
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
