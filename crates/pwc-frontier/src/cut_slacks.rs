//! The slack of the cuts that a partial schedule can no longer count.
//!
//! The Lagrangian bound assumes that each cut is counted once. A schedule that does not count one
//! costs more than its paths say, by that cut's dual.

use pwc_diagram::{Cut, Diagram, Labels, VertexId};
use pwc_model::Time;

use crate::job_slacks::IMPOSSIBLE;

/// A set of cuts. Only the first 64 are followed, which weakens bounds and breaks none.
pub(crate) type Cuts = u64;

pub(crate) struct CutSlacks {
    /// By the last start that can count it: that time, a cut, and its slack if it expires.
    cuts: Vec<(Time, Cuts, i64)>,
    /// For each cut of the diagram, its bit, or none.
    bits: Vec<Cuts>,
}

impl CutSlacks {
    pub(crate) fn new(diagram: &Diagram, labels: &Labels) -> Self {
        let (mut cuts, mut bits) = (Vec::new(), vec![0; diagram.cuts().len()]);
        let followed =
            (0..bits.len()).filter(|&cut| matches!(diagram.cuts()[cut], Cut::SubsetRow(_)));
        for (cut, bit) in followed.zip(0..Cuts::BITS) {
            bits[cut] = 1 << bit;
            cuts.push((Time::MIN, bits[cut], labels.cut_step(diagram.jobs() + cut)));
        }
        if !cuts.is_empty() {
            for vertex in
                diagram.vertices().iter().filter(|vertex| diagram.start_of(vertex).is_some())
            {
                let mut counted = counted_at(diagram, &bits, vertex.take);
                while let Some((last, ..)) = cuts.get_mut(counted.trailing_zeros() as usize) {
                    *last = Time::from(vertex.start).max(*last);
                    counted &= counted - 1;
                }
            }
        }
        cuts.sort_unstable();
        Self { cuts, bits }
    }

    /// Takes the cuts that were counted or had expired before a move to `mark`, after which nothing
    /// starts before `now`. Returns those after it, and the slack of the ones that expire.
    #[inline]
    pub(crate) fn after(
        &self,
        diagram: &Diagram,
        before: Cuts,
        mark: VertexId,
        now: Time,
    ) -> (Cuts, i64) {
        if self.cuts.is_empty() {
            return (before, 0);
        }
        let passed = self.cuts.iter().take_while(|(last, ..)| *last < now);
        passed.fold(
            (before | counted_at(diagram, &self.bits, mark), 0),
            |(done, sum), &(_, cut, slack)| {
                (done | cut, if done & cut == 0 { (sum + slack).min(IMPOSSIBLE) } else { sum })
            },
        )
    }
}

/// The cuts that a job counts: their vertices directly follow its `take` arc.
#[inline]
fn counted_at(diagram: &Diagram, bits: &[Cuts], mut at: VertexId) -> Cuts {
    let mut counted = 0;
    loop {
        let vertex = &diagram.vertices()[at as usize];
        let Some(bit) = bits.get((vertex.row as usize).wrapping_sub(diagram.jobs())) else {
            return counted;
        };
        counted |= bit;
        at = vertex.take;
    }
}
