//! The covariance of the row counts along a random path; of several kinds, its mean over the machines.

use pulp::{Arch, Simd, WithSimd};
use pwc_search::Threads;

use crate::SoftLabels;
use crate::diagram::{DEAD, Diagram, END, NO_ROW};

/// Rows are handled this many at a time: four AVX-512 registers, or eight of AVX2.
const LANES: usize = 32;

/// Fewer vertices times rows take less time than waking a thread.
const CELLS_FOR_THREADS: usize = 200_000;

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
    /// Each step's kind, unless there is only one, and each kind's share of the flow.
    kinds: Vec<u32>,
    shares: Vec<f64>,
}

/// A vertex. Its fields name steps while the program is made, and then slots of a scratch table.
#[derive(Clone, Copy)]
struct Step {
    own: u32,
    take: u32,
    skip: u32,
    /// One more than the row, and zero for none.
    row: u32,
    /// What the `take` arc counts of it.
    count: f32,
    chance: f32,
    flow: f64,
}

impl Covariance {
    /// Reads the arcs with more than `least_flow` from labels whose flow has been sent.
    pub fn load(&mut self, diagram: &Diagram, labels: &SoftLabels, least_flow: f64) {
        let terminal =
            Step { own: 0, take: DEAD, skip: DEAD, row: 0, count: 1.0, chance: 0.0, flow: 0.0 };
        let (steps, renamed) = (&mut self.steps, &mut self.renamed);
        self.rows = diagram.rows();
        steps.clear();
        steps.extend([terminal; 2]);
        renamed.clear();
        renamed.resize(diagram.size(), DEAD);
        renamed[END as usize] = END;
        let mut tolls = &diagram.tolls[..];
        self.kinds.clear();
        self.shares = diagram.shares.to_vec();
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2) {
            let [taken, skipped] = labels.arc_flows(id);
            if taken + skipped <= least_flow {
                continue;
            }
            let head = |flow, id| if flow > least_flow / 2.0 { renamed[id as usize] } else { DEAD };
            let (mut take, skip) = (head(taken, vertex.take), head(skipped, vertex.skip));
            while let Some(toll) = tolls.first().filter(|toll| toll.vertex as usize <= id) {
                if toll.vertex as usize == id && take != DEAD && toll.row != NO_ROW {
                    let count = (f64::from(toll.count) / diagram.unit(toll.row as usize)) as f32;
                    steps.push(Step { take, row: toll.row + 1, count, chance: 1.0, ..terminal });
                    take = steps.len() as u32 - 1;
                }
                tolls = &tolls[1..];
            }
            let row = vertex.row.wrapping_add(1);
            renamed[id] = match (take, skip) {
                (DEAD, only) => only,
                (only, DEAD) if row == 0 => only,
                _ => {
                    let chance =
                        if skip == DEAD { 1.0 } else { (taken / (taken + skipped)) as f32 };
                    steps.push(Step { take, skip, row, chance, ..terminal });
                    steps.len() as u32 - 1
                }
            };
            if self.shares.len() > 1 {
                self.kinds.resize(steps.len(), diagram.kind_of(id) as u32);
            }
        }
        for (&root, &share) in diagram.roots().iter().zip(&self.shares) {
            steps[renamed[root as usize] as usize].flow = share;
        }
        self.assign_slots();
    }

    /// Sends the flow again, so that it is conserved on the arcs that are left, and gives each
    /// vertex a slot from its last use back to itself. Slot 0 stays zero, and slot 1 is never read.
    fn assign_slots(&mut self) {
        let mut free = Vec::new();
        self.slots = 2;
        for id in (2..self.steps.len()).rev() {
            let Step { own, take, skip, count, chance, flow, .. } = self.steps[id];
            let chance = f64::from(chance);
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
            (step.own, step.take, step.skip) = (own.max(1), take, skip);
            step.flow = flow * chance * f64::from(count);
        }
    }

    /// The number of vertices that carry flow.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// The matrix, row after row, with zeros above the diagonal. Every `arch` and any threads give
    /// the same bits.
    pub fn matrix(&self, arch: Arch, threads: Threads) -> Vec<f64> {
        let rows = self.rows;
        let (mut squares, mut first_steps) = (vec![0.0; rows + 1], vec![usize::MAX; rows + 1]);
        let mut means = vec![squares.clone(); self.shares.len()];
        for (id, step) in self.steps.iter().enumerate().skip(2).rev() {
            squares[step.row as usize] += step.flow * f64::from(step.count);
            means[self.kinds.get(id).map_or(0, |&kind| kind as usize)][step.row as usize] +=
                step.flow;
            first_steps[step.row as usize] = id;
        }
        // Rows that first occur together share a tile, which can then pass over all earlier steps.
        let mut order: Vec<usize> =
            (1..=rows).filter(|&row| first_steps[row] < usize::MAX).collect();
        order.sort_by_key(|&row| first_steps[row]);
        let tile = |tile: &[usize]| {
            let mut units = vec![ZERO; rows + 1];
            tile.iter().enumerate().for_each(|(lane, &row)| units[row].0[lane] = 1.0);
            let steps = &self.steps[first_steps[tile[0]]..];
            let products =
                arch.dispatch(Tile { steps, units: &units, slots: &mut vec![ZERO; self.slots] });
            let by_lane = |lane: usize| products.iter().map(|row| row.0[lane]).collect();
            ((0..tile.len()).map(by_lane).collect::<Vec<Vec<f64>>>(), products)
        };
        let threads =
            if self.steps.len() * order.len() < CELLS_FOR_THREADS { Threads::ONE } else { threads };
        let tiles = threads.map(order.chunks(LANES).collect(), tile);
        let mut matrix = vec![0.0; rows * rows];
        // For each row, its place among the tiles' lanes.
        let mut places = vec![None; rows + 1];
        order.iter().enumerate().for_each(|(place, &row)| places[row] = Some(place));
        let mut after = vec![0.0; rows + 1];
        for (a, line) in (1..).zip(matrix.chunks_exact_mut(rows)) {
            let Some(place) = places[a] else { continue };
            for ((_, products), later) in tiles.iter().zip(order.chunks(LANES)) {
                later.iter().zip(&products[a].0).for_each(|(&b, product)| after[b] = *product);
            }
            let before = &tiles[place / LANES].0[place % LANES];
            for (b, cell) in (1..).zip(&mut line[..a]) {
                *cell = before[b] + after[b];
            }
            for (means, share) in
                means.iter().zip(&self.shares).filter(|(means, _)| means[a] != 0.0)
            {
                let own = means[a] / share;
                line[..a]
                    .iter_mut()
                    .zip(&means[1..])
                    .for_each(|(cell, other)| *cell -= own * other);
            }
            line[a - 1] += squares[a];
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
            let (count, chance) = (f64::from(step.count), f64::from(step.chance));
            for lane in 0..LANES {
                added.0[lane] = sums.0[lane] + step.flow * take.0[lane];
                let gain = take.0[lane] + count * unit.0[lane] - skip.0[lane];
                own.0[lane] = skip.0[lane] + chance * gain;
            }
            (*sums, self.slots[step.own as usize]) = (added, own);
        }
        products
    }
}
