//! Soft labels: every path is weighted by `2^(-reduced cost / temperature)`.

use pulp::{Arch, Simd, WithSimd};
use pwc_model::Instance;

use crate::diagram::{DEAD, Diagram, END, NO_ROW, Vertex};
use crate::ramp::Ramp;

/// The distribution over paths, as the chance of each vertex's `take` arc.
#[derive(Default)]
pub struct SoftLabels {
    /// The total weight of the paths from each vertex is `mantissa * 2^-exponent`.
    exponents: Vec<f64>,
    mantissas: Vec<f64>,
    chances: Vec<f64>,
    flows: Vec<f64>,
    temperature: f64,
    /// What each vertex's details and tolls cost, in temperatures, if the diagram has any.
    tolls: Vec<f64>,
}

/// Less flow than this changes no count that matters.
const NO_FLOW: f64 = 1e-11;

/// Vertices are labeled this many at a time. A mantissa at most doubles at each.
const BLOCK: usize = 256;

impl SoftLabels {
    /// Labels the diagram, and returns the soft minimum of the paths' reduced costs, which is
    /// below the true one; of several kinds, its mean over the machines. Every `arch` gives the same bits.
    pub fn label(
        &mut self,
        (instance, diagram): (&Instance, &Diagram),
        duals: &[f64],
        temperature: f64,
        arch: Arch,
    ) -> f64 {
        let mut ramps = Ramp::all(instance, diagram);
        let step = |(row, dual): (usize, &f64)| {
            let dual = dual / diagram.unit(row);
            let Ramp { from, slope, base } = ramps.next().unwrap_or_default();
            Ramp {
                from,
                slope: slope as f64 / temperature,
                base: (base as f64 - dual) / temperature,
            }
        };
        let steps = duals.iter().enumerate().map(step);
        let steps: Vec<_> = [Ramp::default()].into_iter().chain(steps).collect();
        for values in [&mut self.exponents, &mut self.mantissas, &mut self.chances] {
            values.resize(diagram.size(), 0.0);
        }
        let surcharge = diagram.surcharge_unit() / temperature;
        self.temperature = temperature;
        self.tolls.clear();
        let coldness = 1.0 / temperature;
        self.tolls.extend(diagram.details.iter().map(|detail| detail.cost as f64 * coldness));
        if !diagram.tolls.is_empty() {
            self.tolls.resize(diagram.size(), 0.0);
        }
        for toll in &diagram.tolls {
            let price =
                if toll.row == NO_ROW { surcharge } else { steps[toll.row as usize + 1].base };
            self.tolls[toll.vertex as usize] += price * f64::from(toll.count);
        }
        (self.exponents[DEAD as usize], self.mantissas[END as usize]) = (1e300, 1.0);
        arch.dispatch(Sweep { vertices: diagram.vertices(), steps: &steps, labels: self });
        let bits = |root: usize| self.exponents[root] - self.mantissas[root].log2();
        let roots = diagram.roots.iter().zip(&*diagram.shares);
        temperature * roots.map(|(&root, share)| share * bits(root as usize)).sum::<f64>()
    }

    /// Sends one unit of flow along the paths, and returns each row's expected count, in its unit, and the
    /// expected cost.
    pub fn flow(&mut self, instance: &Instance, diagram: &Diagram) -> (Vec<f64>, f64) {
        self.flows.clear();
        self.flows.resize(diagram.size(), 0.0);
        let flows = &mut self.flows[..];
        diagram
            .roots
            .iter()
            .zip(&*diagram.shares)
            .for_each(|(&root, share)| flows[root as usize] += share);
        let mut held = 0.0;
        let mut sums = vec![(0.0, 0.0, 0); diagram.rows() + 1];
        let ramps: Vec<_> = Ramp::all(instance, diagram).collect();
        sums[1..].iter_mut().zip(&ramps).for_each(|(sum, ramp)| sum.2 = ramp.from);
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2).rev() {
            if flows[id] > NO_FLOW {
                let taken = flows[id] * self.chances[id];
                flows[vertex.skip as usize] += flows[id] - taken;
                flows[vertex.take as usize] += taken;
                let (count, late, from) = &mut sums[vertex.row.wrapping_add(1) as usize];
                *count += taken;
                *late += taken * f64::from(vertex.start.saturating_sub(*from));
            }
        }
        for ((detail, flow), chance) in diagram.details.iter().zip(&*flows).zip(&self.chances) {
            held += flow * chance * detail.cost as f64;
        }
        sums[0].0 = 0.0;
        for toll in &diagram.tolls {
            let taken = flows[toll.vertex as usize] * self.chances[toll.vertex as usize];
            sums[toll.row.wrapping_add(1) as usize].0 += taken * f64::from(toll.count);
        }
        let costs = ramps
            .iter()
            .zip(&sums[1..])
            .map(|(ramp, (count, late, _))| ramp.slope as f64 * late + ramp.base as f64 * count);
        let counts = sums[1..].iter().enumerate().map(|(row, sum)| sum.0 / diagram.unit(row));
        (counts.collect(), held + costs.sum::<f64>() + sums[0].0 * diagram.surcharge_unit())
    }

    /// The temperature of the last labeling.
    pub fn temperature(&self) -> f64 {
        self.temperature
    }

    /// The chance that a path through a vertex uses its `take` arc.
    #[inline]
    pub fn chance(&self, id: usize) -> f64 {
        self.chances[id]
    }

    /// The flow on a vertex's `take` and `skip` arcs, after [`flow`](Self::flow).
    #[inline]
    pub fn arc_flows(&self, id: usize) -> [f64; 2] {
        let taken = self.flows[id] * self.chances[id];
        [taken, self.flows[id] - taken]
    }

    /// Draws a path with numbers from `uniform`, and yields the vertices whose `take` arc it uses.
    pub fn sample<'a>(
        &'a self,
        diagram: &'a Diagram,
        mut uniform: impl FnMut() -> f64 + 'a,
    ) -> impl Iterator<Item = &'a Vertex> {
        let mut left = if diagram.roots.len() > 1 { uniform() } else { 0.0 };
        let kind = diagram.shares.iter().position(|share| {
            left -= share;
            left < 0.0
        });
        diagram
            .walk_from(diagram.roots[kind.unwrap_or(0)], move |id, _| uniform() >= self.chances[id])
    }
}

struct Sweep<'a> {
    vertices: &'a [Vertex],
    steps: &'a [Ramp<f64>],
    labels: &'a mut SoftLabels,
}

impl WithSimd for Sweep<'_> {
    type Output = ();

    /// The loops that follow arcs are kept short. Powers, quotients and rescaling, which follow
    /// none, run between them as vector loops.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let SoftLabels { exponents, mantissas, chances, tolls, .. } = self.labels;
        let (exponents, mantissas) = (&mut exponents[..], &mut mantissas[..]);
        let (mut take_factors, mut skip_factors) = ([0.0; BLOCK], [0.0; BLOCK]);
        for first in (2..self.vertices.len()).step_by(BLOCK) {
            let ids = first..self.vertices.len().min(first + BLOCK);
            let vertices = ids.clone().zip(&self.vertices[ids.clone()]);
            for ((id, vertex), excess) in vertices.clone().zip(&mut take_factors) {
                let Ramp { from, slope, base } = self.steps[vertex.row.wrapping_add(1) as usize];
                let late = f64::from(vertex.start.saturating_sub(from));
                let base = base + tolls.get(id).copied().unwrap_or(0.0);
                let take = slope * late + base + exponents[vertex.take as usize];
                let skip = exponents[vertex.skip as usize];
                (exponents[id], *excess) = (if take < skip { take } else { skip }, take - skip);
            }
            for (take, skip) in take_factors.iter_mut().zip(&mut skip_factors).take(ids.len()) {
                let factor = half_to_the(take.abs());
                (*take, *skip) = if *take > 0.0 { (factor, 1.0) } else { (1.0, factor) };
            }
            for ((id, vertex), (take, skip)) in
                vertices.zip(take_factors.iter_mut().zip(&skip_factors))
            {
                *take *= mantissas[vertex.take as usize];
                mantissas[id] = *take + skip * mantissas[vertex.skip as usize];
            }
            let weights = mantissas[ids.clone()].iter_mut().zip(&mut exponents[ids.clone()]);
            for ((mantissa, exponent), (chance, taken)) in
                weights.zip(chances[ids].iter_mut().zip(&take_factors))
            {
                *chance = taken / *mantissa;
                let bits = mantissa.to_bits();
                *exponent -= f64::from_bits(ROUND.to_bits() | bits >> 52) - (ROUND + 1023.0);
                *mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1_f64.to_bits());
            }
        }
    }
}

/// Near this number, the low bits of an `f64` count whole units.
const ROUND: f64 = (3_u64 << 51) as f64;

/// `2^-x` for `x >= -400`, to about ten digits, and never below `2^-400`. With no branch and no
/// call, it runs on vectors, and rounds alike on every platform.
#[inline(always)]
pub fn half_to_the(x: f64) -> f64 {
    let x = if x < 400.0 { x } else { 400.0 };
    let shifted = ROUND - x;
    let r = (-x - (shifted - ROUND)) * std::f64::consts::LN_2;
    let (r2, r4) = (r * r, r * r * (r * r));
    let low = 1.0 + r + r2 * (1.0 / 2.0 + r * (1.0 / 6.0));
    let high = 1.0 / 24.0 + r * (1.0 / 120.0) + r2 * (1.0 / 720.0 + r * (1.0 / 5040.0));
    let series = low + r4 * (high + r4 * (1.0 / 40320.0));
    f64::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 52))
}
