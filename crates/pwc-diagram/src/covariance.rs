//! The covariance of the row counts along a random path.

use pulp::{Arch, Simd, WithSimd};

use crate::SoftLabels;
use crate::diagram::{DEAD, Diagram, END};

/// Rows are handled this many at a time: four AVX-512 registers, or eight of AVX2.
const LANES: usize = 32;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f64; LANES]);

const ZERO: Lanes = Lanes([0.0; LANES]);

/// The part of a distribution that carries flow, as a short program for the vector kernel.
///
/// Each vertex has a vector of the expected counts from there to the end. Summed over the arcs
/// that count row `r`, these vectors are the expected products of `r` with each later row.
#[derive(Default)]
pub struct Covariance {
    steps: Vec<Step>,
    slots: usize,
    rows: usize,
    renamed: Vec<u32>,
}

/// A vertex. Its fields name steps while the program is made, and then slots of a scratch table.
#[derive(Clone, Copy)]
struct Step {
    own: u32,
    take: u32,
    skip: u32,
    /// One more than the row, and zero for none.
    row: u32,
    chance: f64,
    flow: f64,
}

impl Covariance {
    /// Reads the arcs with more than `least_flow` from labels whose flow has been sent.
    pub fn load(&mut self, diagram: &Diagram, labels: &SoftLabels, least_flow: f64) {
        let terminal = Step { own: 0, take: DEAD, skip: DEAD, row: 0, chance: 0.0, flow: 0.0 };
        let (steps, renamed) = (&mut self.steps, &mut self.renamed);
        self.rows = diagram.rows();
        steps.clear();
        steps.extend([terminal; 2]);
        renamed.clear();
        renamed.resize(diagram.size(), DEAD);
        renamed[END as usize] = END;
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2) {
            let [taken, skipped] = labels.arc_flows(id);
            if taken + skipped <= least_flow {
                continue;
            }
            let head = |flow, id| if flow > least_flow / 2.0 { renamed[id as usize] } else { DEAD };
            let (take, skip) = (head(taken, vertex.take), head(skipped, vertex.skip));
            let row = vertex.row.wrapping_add(1);
            renamed[id] = match (take, skip) {
                (DEAD, only) => only,
                (only, DEAD) if row == 0 => only,
                _ => {
                    let chance = if skip == DEAD { 1.0 } else { taken / (taken + skipped) };
                    steps.push(Step { take, skip, row, chance, ..terminal });
                    steps.len() as u32 - 1
                }
            };
        }
        steps[renamed[diagram.root() as usize] as usize].flow = 1.0;
        self.assign_slots();
    }

    /// Sends the flow again, so that it is conserved on the arcs that are left, and gives each
    /// vertex a slot from its last use back to itself. Slot 0 stays zero, and slot 1 is never read.
    fn assign_slots(&mut self) {
        let mut free = Vec::new();
        self.slots = 2;
        for id in (2..self.steps.len()).rev() {
            let Step { own, take, skip, chance, flow, .. } = self.steps[id];
            if own != 0 {
                free.push(own);
            }
            let [take, skip] = [(take, chance), (skip, 1.0 - chance)].map(|(head, share)| {
                let step = &mut self.steps[head as usize];
                step.flow += flow * share;
                if head > END && step.own == 0 {
                    step.own = free.pop().unwrap_or_else(|| {
                        self.slots += 1;
                        self.slots as u32 - 1
                    });
                }
                step.own
            });
            let step = &mut self.steps[id];
            (step.own, step.take, step.skip, step.flow) = (own.max(1), take, skip, flow * chance);
        }
    }

    /// The number of vertices that carry flow.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// The matrix, row after row. Every `arch` gives the same bits.
    pub fn matrix(&self, arch: Arch) -> Vec<f64> {
        let rows = self.rows;
        let (mut means, mut first_steps) = (vec![0.0; rows + 1], vec![usize::MAX; rows + 1]);
        for (id, step) in self.steps.iter().enumerate().skip(2).rev() {
            means[step.row as usize] += step.flow;
            first_steps[step.row as usize] = id;
        }
        // Rows that first occur together share a tile, which can then pass over all earlier steps.
        let mut order: Vec<usize> =
            (1..=rows).filter(|&row| first_steps[row] < usize::MAX).collect();
        order.sort_by_key(|&row| first_steps[row]);
        let mut matrix = vec![0.0; rows * rows];
        let mut slots = Vec::new();
        for tile in order.chunks(LANES) {
            let mut units = vec![ZERO; rows + 1];
            tile.iter().enumerate().for_each(|(lane, &row)| units[row].0[lane] = 1.0);
            slots.clear();
            slots.resize(self.slots, ZERO);
            let steps = &self.steps[first_steps[tile[0]]..];
            let products = arch.dispatch(Tile { steps, units: &units, slots: &mut slots });
            for (line, products) in matrix.chunks_exact_mut(rows).zip(&products[1..]) {
                tile.iter()
                    .zip(&products.0)
                    .for_each(|(later, product)| line[later - 1] = *product);
            }
        }
        for a in 0..rows {
            for b in 0..=a {
                let both =
                    matrix[a * rows + b] + matrix[b * rows + a] - means[a + 1] * means[b + 1];
                (matrix[a * rows + b], matrix[b * rows + a]) = (both, both);
            }
            matrix[a * rows + a] += means[a + 1];
        }
        matrix
    }
}

struct Tile<'a> {
    steps: &'a [Step],
    units: &'a [Lanes],
    slots: &'a mut [Lanes],
}

impl WithSimd for Tile<'_> {
    type Output = Vec<Lanes>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<Lanes> {
        let mut products = vec![ZERO; self.units.len()];
        for step in self.steps {
            let (take, skip) = (&self.slots[step.take as usize], &self.slots[step.skip as usize]);
            let (unit, sums) = (&self.units[step.row as usize], &mut products[step.row as usize]);
            let (mut own, mut added) = (ZERO, ZERO);
            for lane in 0..LANES {
                added.0[lane] = sums.0[lane] + step.flow * take.0[lane];
                let gain = take.0[lane] + unit.0[lane] - skip.0[lane];
                own.0[lane] = skip.0[lane] + step.chance * gain;
            }
            (*sums, self.slots[step.own as usize]) = (added, own);
        }
        products
    }
}
