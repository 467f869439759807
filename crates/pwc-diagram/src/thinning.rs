//! The ways to cut a diagram down.

use rustc_hash::FxHashMap;

use crate::diagram::{DEAD, Diagram, END, NO_ROW, Toll, Vertex, VertexId};

impl Diagram {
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
        kept.vertices.shrink_to_fit();
        self.hand_on(kept, &renamed, Some)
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
        self.hand_on(kept, &renamed, |row| is_kept(row).then(|| renumbered(row)))
    }

    /// The same paths with one vertex for all of a kind that have the same future. The diagram is not coarse.
    #[must_use]
    pub fn merged(&self) -> Self {
        assert!(self.buckets.is_none(), "equal vertices may differ in their surcharges");
        let mut merged = self.without_paths();
        let mut known = FxHashMap::with_capacity_and_hasher(self.size(), Default::default());
        let mut renamed = Vec::with_capacity(self.size());
        renamed.extend([DEAD, END]);
        for (id, vertex) in self.vertices.iter().enumerate().skip(2) {
            let [take, skip] = [vertex.take, vertex.skip].map(|head| renamed[head as usize]);
            let (vertex, kind) = (Vertex { take, skip, ..*vertex }, self.kind_of(id) as u32);
            renamed.push(*known.entry((vertex, kind)).or_insert_with(|| merged.push(vertex)));
        }
        self.hand_on(merged, &renamed, Some).finish()
    }

    /// Gives the roots, details and tolls to a diagram that has the vertices under new ids and the
    /// tolls in new rows. A vertex that has gone, or was merged, has the id of a lower one.
    fn hand_on(
        &self,
        mut to: Self,
        renamed: &[VertexId],
        row: impl Fn(u32) -> Option<u32>,
    ) -> Self {
        if !self.details.is_empty() {
            to.details.reserve_exact(to.size());
            for (&new, &detail) in renamed.iter().zip(&self.details) {
                to.details.extend((new as usize == to.details.len()).then_some(detail));
            }
        }
        let (mut highest, mut seen) = (END, 0);
        for own in self.tolls.chunk_by(|a, b| a.vertex == b.vertex) {
            let id = own[0].vertex as usize;
            highest = renamed[seen..id].iter().copied().fold(highest, VertexId::max);
            seen = id;
            if renamed[id] > highest {
                let moved =
                    |toll: &Toll| Some(Toll { vertex: renamed[id], row: row(toll.row)?, ..*toll });
                to.tolls.extend(own.iter().filter_map(moved));
            }
        }
        to.with_roots(self.roots.iter().map(|&root| renamed[root as usize]))
    }
}
