//! What a job's arc counts beside its own row.

use std::collections::BinaryHeap;
use std::sync::Arc;

use pwc_model::{Instance, Job, JobId, Time};

use crate::cut::{CapacityCut, Cut};
use crate::diagram::{BuildError, Diagram, Toll};

impl Diagram {
    /// Adds a row for each cut, as long as the diagram then has at most `max_size` tolls.
    #[doc(hidden)]
    pub fn with_capacity_cuts_on(
        self,
        instance: &Instance,
        cuts: &[Arc<CapacityCut>],
        max_size: usize,
    ) -> Result<Self, BuildError> {
        self.with_tolls(
            |kind, job| instance.kind(kind).job(job).expect("it has a vertex"),
            cuts,
            max_size,
        )
    }

    pub(crate) fn with_tolls(
        mut self,
        on_kind: impl Fn(usize, JobId) -> Job,
        cuts: &[Arc<CapacityCut>],
        max_size: usize,
    ) -> Result<Self, BuildError> {
        // Starts fall as ids rise, so each job keeps its counts on a kind until one of them changes.
        let mut counts = vec![None; self.roots.len() * self.jobs];
        let spread = self.grain() - 1;
        let mut tolls = Vec::with_capacity(self.tolls.len());
        let mut old = self.tolls.iter().peekable();
        for (id, vertex) in (0..).zip(&self.vertices) {
            let Some((job, start)) = self.start_of(vertex) else { continue };
            tolls.extend(std::iter::from_fn(|| old.next_if(|toll| toll.vertex == id)));
            let kind = self.kind_of(id as usize);
            let (own, counts) = &mut **counts[kind * self.jobs + job]
                .get_or_insert_with(|| Box::new((on_kind(kind, job), Counts::new(cuts.len()))));
            let (first, last) = (start & !spread, start | spread);
            // A job's use of a span is least at one of its bucket's ends.
            counts.lower_to(first, |cut| match cuts[cut].count(job, own, first) {
                at_first if spread == 0 => at_first,
                at_first => match cuts[cut].count(job, own, last) {
                    at_last if at_last == at_first => at_first,
                    at_last => (at_first.0.min(at_last.0), first),
                },
            });
            let row = |cut: u32| self.rows() as u32 + cut;
            tolls.extend(counts.nonzero.iter().map(|&(cut, count)| Toll {
                vertex: id,
                row: row(cut),
                count,
            }));
            if tolls.len() > max_size {
                return Err(BuildError::TooLarge);
            }
        }
        self.tolls = tolls;
        self.cuts.extend(cuts.iter().cloned().map(Cut::Capacity));
        Ok(self)
    }
}

/// What one job counts of each cut, at a start that only falls.
#[derive(Clone)]
struct Counts {
    nonzero: Vec<(u32, i32)>,
    /// Each cut, by the start below which its count may differ.
    changes: BinaryHeap<(Time, u32)>,
}

impl Counts {
    fn new(cuts: usize) -> Self {
        Self {
            nonzero: Vec::new(),
            changes: (0..cuts as u32).map(|cut| (Time::MAX, cut)).collect(),
        }
    }

    #[inline]
    fn lower_to(&mut self, start: Time, count: impl Fn(usize) -> (i64, Time)) {
        while let Some(mut next) = self.changes.peek_mut().filter(|next| start < next.0) {
            let (cut, (count, steady_from)) = (next.1, count(next.1 as usize));
            next.0 = steady_from;
            self.nonzero.retain(|&(other, _)| other != cut);
            self.nonzero.extend((count != 0).then_some((cut, count as i32)));
        }
    }
}
