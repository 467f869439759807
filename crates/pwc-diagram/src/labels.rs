//! Least reduced costs in fixed point, the Lagrangian bound that they give, and the arcs that
//! they rule out.

use pwc_model::{Cost, Instance};

use crate::buckets::{ExactStart, SURCHARGE_BITS};
use crate::cut::Cut;
use crate::diagram::{DEAD, Diagram, NO_ROW, Vertex, VertexId};
use crate::ramp::Ramp;

/// No path's cost comes near this, and sums of a few of them do not overflow.
const UNREACHABLE: i64 = 1 << 60;

/// The least reduced cost from each vertex to the end, under duals rounded to multiples of
/// `1 / scale`. All of it is integer arithmetic, so it holds for whatever duals it is given.
pub struct Labels {
    scale: i64,
    /// For no row, then for each row.
    steps: Vec<Ramp<i64>>,
    /// What each vertex's details and tolls cost, if the diagram has any.
    tolls: Vec<i64>,
    to_go: Vec<i64>,
    /// Of the first kind's paths. Those of the others are compared as if their shortest were as long.
    shortest: i64,
    bound: i128,
}

impl Labels {
    /// Whether labels on this diagram have enough room for the instance's costs.
    pub fn fit(instance: &Instance, diagram: &Diagram) -> bool {
        largest_step(diagram) / 16 >= largest_cost(instance)
    }

    /// Labels the diagram, which must [`fit`](Self::fit). There is one dual for each row.
    ///
    /// # Panics
    /// If the diagram is for the [core problem](Instance::is_core), and the instance is not.
    pub fn new(instance: &Instance, diagram: &Diagram, duals: &[f64]) -> Self {
        let room = largest_step(diagram) / 4;
        let largest = duals.iter().fold(largest_cost(instance), |most, y| most.max(y.abs() as i64));
        let scale = 1 << (room / largest).clamp(1, 1 << 20).ilog2();
        let mut steps = vec![Ramp::default()];
        let mut dual_sum = 0;
        let fixed = |dual: f64, room: i64| ((dual * scale as f64) as i64).clamp(-room, room);
        for (Ramp { from, slope, base }, &dual) in Ramp::all(instance, diagram).zip(duals) {
            let dual = fixed(dual, room);
            steps.push(Ramp { from, slope: slope * scale, base: base * scale - dual });
            dual_sum += i128::from(dual);
        }
        let cut_room = room / diagram.cuts.iter().map(Cut::largest_count).sum::<i64>().max(1);
        for (cut, dual) in diagram.cuts.iter().zip(&duals[diagram.jobs..]) {
            // A cut is an inequality, so its dual has a sign.
            let dual = fixed(dual / cut.unit() as f64, cut_room).min(0);
            steps.push(Ramp { base: -dual, ..Ramp::default() });
            dual_sum += i128::from(dual) * i128::from(cut.limit());
        }
        let toll_shift = diagram.buckets.as_ref().map_or(0, |buckets| buckets.toll_shift);
        let mut tolls = Vec::from_iter(diagram.details.iter().map(|detail| detail.cost * scale));
        if !diagram.tolls.is_empty() {
            tolls.resize(diagram.size(), 0);
        }
        for toll in &diagram.tolls {
            let count = i64::from(toll.count);
            tolls[toll.vertex as usize] += match toll.row {
                NO_ROW => ((count << toll_shift) * scale) >> SURCHARGE_BITS,
                row => steps[row as usize + 1].base * count,
            };
        }
        let mut labels = Self { scale, steps, tolls, to_go: Vec::new(), shortest: 0, bound: 0 };
        let mut to_go = vec![0; diagram.size()];
        to_go[DEAD as usize] = UNREACHABLE;
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2) {
            let take = labels.step(id, vertex).wrapping_add(to_go[vertex.take as usize]);
            to_go[id] = take.min(to_go[vertex.skip as usize]);
        }
        labels.shortest = to_go[diagram.root() as usize];
        let paths = instance.kinds().zip(diagram.roots());
        let paths =
            paths.map(|(kind, &root)| kind.count() as i128 * i128::from(to_go[root as usize]));
        labels.bound = match diagram.root() {
            DEAD => i128::from(Cost::MAX) * i128::from(scale),
            _ => dual_sum + paths.sum::<i128>(),
        };
        labels.to_go = to_go;
        labels
    }

    /// The Vanderbeck-Wolsey bound: no schedule made of the diagram's paths costs less.
    pub fn bound(&self) -> Cost {
        self.bound_with(0)
    }

    /// The bound for schedules whose paths are, together, `slack` dearer than the shortest.
    pub fn bound_with(&self, slack: i64) -> Cost {
        let scale = i128::from(self.scale);
        let rounded_up = (self.bound + i128::from(slack) + scale - 1).div_euclid(scale);
        rounded_up.clamp(0, Cost::MAX.into()) as Cost
    }

    /// The bound before it is rounded up.
    pub fn value(&self) -> f64 {
        self.bound as f64 / self.scale as f64
    }

    /// The most slack that a schedule of cost `target` or less can have; negative if there is none.
    pub fn budget(&self, target: Cost) -> i64 {
        let budget = i128::from(target) * i128::from(self.scale) - self.bound;
        budget.clamp(-1, (UNREACHABLE / 2).into()) as i64
    }

    /// The most that one path of such a schedule can cost.
    pub fn path_limit(&self, target: Cost) -> i64 {
        self.shortest.min(UNREACHABLE / 8) + self.budget(target)
    }

    /// Reduced-cost fixing: the diagram without the arcs that no schedule of cost `target` or less
    /// can use.
    pub fn fix(&self, diagram: &Diagram, target: Cost) -> Diagram {
        self.within(diagram, self.path_limit(target))
    }

    /// The arcs of the paths that cost at most `slack` more than the shortest.
    pub fn core(&self, diagram: &Diagram, slack: f64) -> Diagram {
        self.within(
            diagram,
            self.shortest + ((slack * self.scale as f64) as i64).min(UNREACHABLE / 4),
        )
    }

    fn within(&self, diagram: &Diagram, limit: i64) -> Diagram {
        let from_root = self.costs_from_root(diagram, limit);
        diagram.filter(|id, vertex| {
            if from_root[id].wrapping_add(self.to_go[id]) > limit {
                return [false; 2];
            }
            let take = from_root[id] + self.step(id, vertex) + self.to_go(vertex.take);
            let skip = from_root[id] + self.to_go(vertex.skip);
            [take <= limit, skip <= limit]
        })
    }

    /// The least reduced cost from the root to each vertex of a path within `limit`.
    fn costs_from_root(&self, diagram: &Diagram, limit: i64) -> Vec<i64> {
        let mut from_root = vec![UNREACHABLE; diagram.size()];
        diagram.roots().iter().for_each(|&root| from_root[root as usize] = self.entry(root));
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2).rev() {
            let here = from_root[id];
            if here.wrapping_add(self.to_go[id]) <= limit {
                let take = &mut from_root[vertex.take as usize];
                *take = here.wrapping_add(self.step(id, vertex)).min(*take);
                let skip = &mut from_root[vertex.skip as usize];
                *skip = here.min(*skip);
            }
        }
        from_root
    }

    /// What a path from this root begins with, so that the shortest of all kinds are as long.
    #[inline]
    pub(crate) fn entry(&self, root: VertexId) -> i64 {
        self.shortest - self.to_go(root)
    }

    /// The slack of what a move costs beyond its arc.
    #[inline]
    pub fn slack_of(&self, exact: &ExactStart) -> i64 {
        (exact.surcharge * self.scale) >> SURCHARGE_BITS
    }

    /// What a path pays each time that it counts this cut's row.
    pub fn cut_step(&self, row: usize) -> i64 {
        self.steps[row + 1].base
    }

    /// The reduced cost of a vertex's `take` arc.
    #[inline]
    pub(crate) fn step(&self, id: usize, vertex: &Vertex) -> i64 {
        let Ramp { from, slope, base } = self.steps[vertex.row.wrapping_add(1) as usize];
        let fixed = base.wrapping_add(self.tolls.get(id).copied().unwrap_or(0));
        slope.wrapping_mul(vertex.start.saturating_sub(from).into()).wrapping_add(fixed)
    }

    /// How much dearer than the cheapest way on a vertex's `take` and `skip` arcs are.
    #[inline]
    pub fn slacks(&self, id: usize, vertex: &Vertex) -> [i64; 2] {
        let take = self.step(id, vertex).wrapping_add(self.to_go(vertex.take));
        [take, self.to_go(vertex.skip)].map(|cost| cost.wrapping_sub(self.to_go[id]))
    }

    /// The least reduced cost from a vertex to the end.
    #[inline]
    pub(crate) fn to_go(&self, id: VertexId) -> i64 {
        self.to_go[id as usize]
    }
}

/// Steps up to this size keep every path's cost within an eighth of [`UNREACHABLE`].
fn largest_step(diagram: &Diagram) -> i64 {
    UNREACHABLE / 8 / (diagram.depth() as i64 + 1)
}

pub(crate) fn largest_cost(instance: &Instance) -> i64 {
    let heaviest = (0..instance.jobs().len()).map(|job| instance.steepest(job)).max().unwrap_or(0);
    let first_due = instance.jobs().iter().map(|job| job.due).fold(0, i64::min);
    (heaviest * (instance.latest_end() - first_due)).max(1)
}
