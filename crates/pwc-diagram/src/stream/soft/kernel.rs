//! The two passes over one kind. The first labels, from the end of time to its beginning, and notes the chance of
//! each choice. The second sends one machine's flow through those choices.

use pulp::{Simd, WithSimd};
use pwc_model::{JobId, Kind, Stop, StopReason, Time};

use super::lanes::*;
use super::layout::{Group, Layout, Span};
use super::order::spread;

/// The label of what cannot be. Sums of a few stay finite.
const BARRED: f32 = 1e30;
/// Less flow than this changes no count that matters.
const NO_FLOW: f32 = 1e-12;

/// What the passes over one kind fill. Labels are in temperatures.
#[derive(Default)]
pub(super) struct Tables {
    /// For each job and end: first its label less the tick's reference, and then the flow that ends there.
    cells: Vec<f32>,
    /// For each tick, about the least label there.
    pub(super) references: Vec<f64>,
    /// For each tick and family: first the label of a machine that is ready for it, and then the flow of such machines.
    ready: Vec<f64>,
    /// For each chunk and tick: the weights of its starts, and one over the sums that its ends choose from.
    weights: Vec<[Lanes; 2]>,
    /// For each group and tick.
    choices: Vec<Choice>,
    /// For each of those, the chances of the ways on that leave the order: to each family, and then to stop.
    ways: Vec<Lanes>,
    /// The chances that a machine's first job is of each family.
    firsts: Vec<f64>,
    /// For each chunk, the flow of its starts in all its span.
    pub(super) masses: Vec<Lanes>,
}

/// The weights of what a machine may do beside starting a job of the family at once.
#[derive(Clone, Copy)]
struct Choice {
    /// Of leaving the order.
    leaving: f32,
    /// Of idling for a later start.
    idling: f32,
    /// One over the sums that a machine chooses from: if it is ready, and if it idles.
    inverses: [f32; 2],
}

/// Returns the soft minimum of the paths' reduced costs, in temperatures.
pub(super) struct Labeling<'a> {
    pub(super) layout: &'a Layout,
    pub(super) kind: Kind<'a>,
    pub(super) tables: &'a mut Tables,
    pub(super) duals: &'a [f64],
    pub(super) temperature: f64,
    pub(super) stop: &'a Stop,
}

/// Returns the starts whose flow is at least `likely`.
pub(super) struct Flow<'a> {
    pub(super) layout: &'a Layout,
    pub(super) kind: Kind<'a>,
    pub(super) tables: &'a mut Tables,
    /// For each job, or empty.
    pub(super) likely: &'a [f32],
    pub(super) stop: &'a Stop,
}

/// For each group of a span, where its machine may go on by leaving the order.
#[derive(Default)]
struct Exits {
    /// For each family, the ticks until a machine is ready for it, and the time that those leave out. Zero ticks stand for idling.
    ways: Vec<(usize, f32)>,
}

impl Exits {
    #[inline(always)]
    fn update(&mut self, (layout, kind): (&Layout, &Kind), span: &Span, tick: usize) {
        self.ways.clear();
        for group in &span.groups {
            self.ways.extend(layout.families.iter().enumerate().map(|(place, &next)| {
                match kind.changeover(layout.families[group.family], next) {
                    0 if place == group.family => (0, 0.0),
                    changeover => {
                        let (ticks, rest) = layout.changeover(
                            kind,
                            (tick as Time * layout.tick, span.is_clear),
                            changeover,
                        );
                        (ticks, rest as f32)
                    }
                }
            }));
        }
    }
}

impl WithSimd for Labeling<'_> {
    type Output = Result<f64, StopReason>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Self { layout, kind, tables, duals, temperature, stop } = self;
        let Tables { cells, references, ready, weights, choices, ways, firsts, .. } = tables;
        let (families, end, coldness) =
            (layout.families.len(), layout.spans.len() * layout.span_length, 1.0 / temperature);
        cells.resize(layout.labels, 0.0);
        for (values, count, value) in [
            (&mut *references, end + layout.longest + 1, 0.0),
            (ready, end * families, BARRED.into()),
        ] {
            values.clear();
            values.resize(count, value);
        }
        weights.clear();
        weights.reserve_exact(layout.size());
        choices.clear();
        ways.clear();
        let (cells, mut idle) = (&mut cells[..], vec![f64::from(BARRED); families]);
        let (mut exits, mut rises, mut reduced) =
            (Exits::default(), vec![0.0; layout.longest + 1], Vec::new());
        let mut by_length = vec![0.0; layout.longest + 1];
        let (mut starts, mut sums, mut others) =
            (Vec::new(), Vec::new(), vec![[BARRED; WIDTH]; (families + 1).div_ceil(WIDTH)]);
        for (index, span) in layout.spans.iter().enumerate().rev() {
            stop.check()?;
            reduced.clear();
            for chunk in &span.chunks {
                reduced.push(each(|lane| {
                    ((chunk.costs[lane] - duals[chunk.jobs[lane] as JobId]) * coldness) as f32
                }));
            }
            starts.resize(span.chunks.len(), [0.0; WIDTH]);
            sums.resize(span.chunks.len(), [0.0; WIDTH]);
            let (price, per_cost) = ((span.price * coldness) as f32, coldness as f32);
            for local in (0..layout.span_length).rev() {
                let (tick, time) =
                    (index * layout.span_length + local, (local as Time * layout.tick) as f32);
                if local + 1 == layout.span_length || !span.is_clear {
                    exits.update((layout, &kind), span, tick);
                }
                // Labels at this tick count from the reference of the next, which is known already.
                let base = references[tick + 1];
                for (rise, reference) in rises[1..].iter_mut().zip(&references[tick + 2..]) {
                    *rise = (reference - base) as f32;
                }
                ready[tick * families..][..families].copy_from_slice(&idle);
                let mut lowest = BARRED;
                for (group, exits) in span.groups.iter().zip(exits.ways.chunks(families)) {
                    let chunks = &span.chunks[group.chunks.clone()];
                    let (starts, sums) =
                        (&mut starts[group.chunks.clone()], &mut sums[group.chunks.clone()]);
                    let idling = (idle[group.family] - base) as f32;

                    let flat = others.as_flattened_mut();
                    for (next, (label, &(ticks, rest))) in flat.iter_mut().zip(exits).enumerate() {
                        let then = ready
                            .get((tick + ticks) * families + next)
                            .map_or(BARRED, |label| (label - base) as f32);
                        *label = then + price * rest;
                    }
                    flat[families] = -base as f32;
                    let leaving = weigh_ways(&others, ways);

                    for ((chunk, reduced), labels) in
                        chunks.iter().zip(&reduced[group.chunks.clone()]).zip(&mut *starts)
                    {
                        let after = each(|lane| {
                            let ticks = chunk.ticks[lane] as usize;
                            cells[(chunk.labels[lane] as usize)
                                .wrapping_add(local)
                                .wrapping_add(ticks)]
                                + rises[ticks]
                        });
                        *labels = each(|lane| {
                            let label =
                                after[lane] + reduced[lane] + per_cost * chunk.penalty(lane, time);
                            if (chunk.first[lane] <= time) & (time <= chunk.last[lane]) {
                                label
                            } else {
                                BARRED
                            }
                        });
                    }
                    for (position, patches) in &group.patches {
                        let (chunk, lane) = (position / WIDTH, position % WIDTH);
                        starts[chunk][lane] = patches[local].map_or(BARRED, |patch| {
                            let after =
                                cells[chunks[chunk].labels[lane] as usize + local + patch.ticks];
                            let rise = (references[tick + patch.ticks + 1] - base) as f32;
                            after
                                + rise
                                + reduced[group.chunks.start + chunk][lane]
                                + per_cost * (chunks[chunk].penalty(lane, time) + patch.cost)
                        });
                    }
                    let mut least_lanes = [lesser(leaving, idling); WIDTH];
                    for labels in &*starts {
                        least_lanes = each(|lane| lesser(least_lanes[lane], labels[lane]));
                    }
                    let top = least(least_lanes) + HIGHEST_BIT;
                    lowest = lesser(lowest, top - HIGHEST_BIT);
                    let (mut all, mut open) = ([0.0; WIDTH], [0.0; WIDTH]);
                    for (chunk, labels) in chunks.iter().zip(&mut *starts) {
                        let weights = each(|lane| two_to_the(top - labels[lane]));
                        all = each(|lane| all[lane] + weights[lane]);
                        open = each(|lane| {
                            open[lane] + only_if(time <= chunk.opens_until[lane], weights[lane])
                        });
                        *labels = weights;
                    }
                    let opened = opened(group, chunks, (local, time))
                        .map(|(chunk, lane)| starts[chunk][lane]);
                    let (open, idling) =
                        (sum(open) + opened.sum::<f32>(), two_to_the(top - idling));
                    let label = |weight: f32| {
                        if weight > 0.0 {
                            base + f64::from(top - bits_of(weight))
                        } else {
                            BARRED.into()
                        }
                    };
                    let totals = [sum(all) + idling, open + idling];
                    // Without a start that outweighs it, idling keeps its label, however small its weight is here.
                    for (known, weight) in
                        [&mut ready[tick * families + group.family], &mut idle[group.family]]
                            .into_iter()
                            .zip(totals)
                    {
                        *known = if weight > idling { label(weight) } else { *known };
                    }
                    let inverses =
                        totals.map(|total| if total > idling { 1.0 / total } else { 0.0 });
                    let leaving = two_to_the(greater(top - leaving, LOWEST_BIT));
                    choices.push(Choice { leaving, idling, inverses });

                    match exits[group.family].0 {
                        0 => spread::<true>(
                            (group, chunks),
                            (local, time),
                            starts,
                            (sums, &mut by_length),
                        ),
                        _ => sums.fill([0.0; WIDTH]),
                    }
                    for ((chunk, starts), sums) in chunks.iter().zip(&*starts).zip(&*sums) {
                        let totals = each(|lane| sums[lane] + chunk.leaving(lane, time, leaving));
                        let labels = each(|lane| top - bits_of(totals[lane]));
                        weights.push([*starts, each(|lane| 1.0 / totals[lane])]);
                        for (place, label) in chunk.labels.iter().zip(labels) {
                            cells[(*place as usize).wrapping_add(local)] = label;
                        }
                    }
                }
                references[tick] =
                    base + if span.groups.is_empty() { 0.0 } else { f64::from(lowest) };
            }
        }
        let first = |(family, tick): (usize, &usize)| {
            ready.get(tick * families + family).copied().unwrap_or(BARRED.into())
        };
        let labels = Vec::from_iter(layout.firsts.iter().enumerate().map(first).chain([0.0]));
        let lowest = labels.iter().copied().fold(0.0, f64::min);
        *firsts = labels.iter().map(|label| two_to_the((lowest - label) as f32).into()).collect();
        let total: f64 = firsts.iter().sum();
        firsts.iter_mut().for_each(|chance| *chance /= total);
        Ok(lowest - f64::from(bits_of(total as f32)))
    }
}

/// Notes the chances of some labels, and returns their soft minimum.
#[inline(always)]
fn weigh_ways(labels: &[Lanes], chances: &mut Vec<Lanes>) -> f32 {
    let (mut lowest, mut total, first) = ([BARRED; WIDTH], [0.0; WIDTH], chances.len());
    for labels in labels {
        lowest = each(|lane| lesser(lowest[lane], labels[lane]));
    }
    let lowest = least(lowest);
    for labels in labels {
        let weights = each(|lane| two_to_the(lowest - labels[lane]));
        total = each(|lane| total[lane] + weights[lane]);
        chances.push(weights);
    }
    let total = sum(total);
    for weights in &mut chances[first..] {
        let old = *weights;
        *weights = each(|lane| old[lane] / total);
    }
    lowest - bits_of(total)
}

/// The chunks and lanes of the starts that a machine may idle for only because of an obstacle.
#[inline(always)]
fn opened(
    group: &Group,
    chunks: &[super::layout::Chunk],
    (local, time): (usize, f32),
) -> impl Iterator<Item = (usize, usize)> {
    let open = group
        .patches
        .iter()
        .filter(move |(_, patches)| patches[local].is_some_and(|patch| patch.opens));
    open.map(|(position, _)| (position / WIDTH, position % WIDTH))
        .filter(move |&(chunk, lane)| time > chunks[chunk].opens_until[lane])
}

impl WithSimd for Flow<'_> {
    type Output = Result<Vec<(JobId, Time)>, StopReason>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Self { layout, kind, tables, likely, stop } = self;
        let Tables { cells, ready, weights, choices, ways, firsts, masses, .. } = tables;
        let (families, cells) = (layout.families.len(), &mut cells[..]);
        cells.fill(0.0);
        ready.fill(0.0);
        masses.clear();
        for ((family, tick), chance) in layout.firsts.iter().enumerate().zip(&*firsts) {
            ready.get_mut(tick * families + family).into_iter().for_each(|flow| *flow = *chance);
        }
        let (mut weights, mut choices, mut ways) = (&weights[..], &choices[..], &ways[..]);
        let (mut exits, mut idle, mut found) = (Exits::default(), vec![0.0; families], Vec::new());
        let (mut shares, mut sums, mut thresholds) = (Vec::new(), Vec::new(), Vec::new());
        let mut by_length = vec![0.0; layout.longest + 1];
        for (index, span) in layout.spans.iter().enumerate() {
            stop.check()?;
            let first_mass = masses.len();
            masses.resize(first_mass + span.chunks.len(), [0.0; WIDTH]);
            shares.resize(span.chunks.len(), [0.0; WIDTH]);
            sums.resize(span.chunks.len(), [0.0; WIDTH]);
            thresholds.clear();
            for chunk in span.chunks.iter().take_while(|_| !likely.is_empty()) {
                thresholds.push(each(|lane| likely[chunk.jobs[lane] as JobId]));
            }
            for local in 0..layout.span_length {
                let (tick, time) =
                    (index * layout.span_length + local, (local as Time * layout.tick) as f32);
                if local == 0 || !span.is_clear {
                    exits.update((layout, &kind), span, tick);
                }
                // A family without a job in the span can only be idled for.
                idle.iter_mut()
                    .zip(&ready[tick * families..])
                    .for_each(|(idle, ready)| *idle += ready);
                for (group, exits) in span.groups.iter().zip(exits.ways.chunks(families)).rev() {
                    let chunks = &span.chunks[group.chunks.clone()];
                    let (shares, sums) =
                        (&mut shares[group.chunks.clone()], &mut sums[group.chunks.clone()]);
                    let own_weights =
                        weights.split_off(weights.len() - chunks.len()..).expect("they were noted");
                    let own_ways = ways
                        .split_off(ways.len() - (families + 1).div_ceil(WIDTH)..)
                        .expect("they were noted");
                    let Choice { leaving, idling, inverses } =
                        *choices.split_off_last().expect("it was noted");

                    let mut left = [0.0; WIDTH];
                    for ((chunk, [_, inverses]), shares) in
                        chunks.iter().zip(own_weights).zip(&mut *shares)
                    {
                        let flows =
                            each(|lane| cells[(chunk.labels[lane] as usize).wrapping_add(local)]);
                        let fresh = each(|lane| flows[lane] * inverses[lane]);
                        left = each(|lane| {
                            left[lane] + fresh[lane] * chunk.leaving(lane, time, leaving)
                        });
                        *shares = fresh;
                    }
                    match exits[group.family].0 {
                        0 => spread::<false>(
                            (group, chunks),
                            (local, time),
                            shares,
                            (sums, &mut by_length),
                        ),
                        _ => sums.fill([0.0; WIDTH]),
                    }
                    let arrived = ready[tick * families + group.family];
                    let flows = [arrived as f32, (idle[group.family] - arrived) as f32];
                    let [to_any, to_open] = [0, 1].map(|way| flows[way] * inverses[way]);
                    let idled = |way: usize| {
                        if inverses[way] > 0.0 {
                            flows[way] * (inverses[way] * idling)
                        } else {
                            flows[way]
                        }
                    };
                    idle[group.family] = f64::from(idled(0) + idled(1));
                    let left = sum(left);
                    for (next, (chance, &(ticks, _))) in
                        own_ways.as_flattened().iter().zip(exits).enumerate()
                    {
                        let flow = if ticks == 0 {
                            Some(&mut idle[next])
                        } else {
                            ready.get_mut((tick + ticks) * families + next)
                        };
                        flow.into_iter().for_each(|flow| *flow += f64::from(left * chance));
                    }

                    opened(group, chunks, (local, time))
                        .for_each(|(chunk, lane)| sums[chunk][lane] += to_open);
                    let masses = &mut masses[first_mass..][group.chunks.clone()];
                    for (((chunk, [weights, _]), sums), masses) in
                        chunks.iter().zip(own_weights).zip(&mut *sums).zip(masses)
                    {
                        let flows = each(|lane| {
                            let flow = weights[lane]
                                * (sums[lane]
                                    + to_any
                                    + only_if(time <= chunk.opens_until[lane], to_open));
                            only_if(flow > NO_FLOW, flow)
                        });
                        let old = *masses;
                        (*masses, *sums) = (each(|lane| old[lane] + flows[lane]), flows);
                    }
                    for (chunk, (flows, thresholds)) in
                        sums.iter().zip(thresholds.iter().skip(group.chunks.start)).enumerate()
                    {
                        let lanes = (0..WIDTH).filter(|&lane| flows[lane] > thresholds[lane]);
                        found.extend(lanes.map(|lane| {
                            (chunks[chunk].jobs[lane] as JobId, tick as Time * layout.tick)
                        }));
                    }
                    for (position, patches) in &group.patches {
                        let (chunk, lane) = (position / WIDTH, position % WIDTH);
                        let ticks = patches[local].map_or(0, |patch| patch.ticks);
                        cells[chunks[chunk].labels[lane] as usize + local + ticks] +=
                            std::mem::take(&mut sums[chunk][lane]);
                    }
                    for (chunk, flows) in chunks.iter().zip(&*sums) {
                        for lane in 0..WIDTH {
                            let place = (chunk.labels[lane] as usize).wrapping_add(local);
                            cells[place.wrapping_add(chunk.ticks[lane] as usize)] += flows[lane];
                        }
                    }
                }
            }
        }
        Ok(found)
    }
}

impl super::layout::Chunk {
    /// What the job costs beside its `costs` if it starts at `time`.
    #[inline(always)]
    fn penalty(&self, lane: usize, time: f32) -> f32 {
        let lateness = time + self.length[lane] - self.due[lane];
        if lateness > 0.0 {
            self.jump[lane] + self.late[lane] * lateness
        } else {
            -self.early[lane] * lateness
        }
    }

    /// The weight with which the job leaves the order as it ends at `time`, where other jobs do so with `weight`.
    #[inline(always)]
    fn leaving(&self, lane: usize, time: f32, weight: f32) -> f32 {
        if time < self.pushed_until[lane] { two_to_the(LOWEST_BIT) } else { weight }
    }
}

impl Tables {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
            + size_of_val(&self.ready[..])
            + size_of_val(&self.weights[..])
            + size_of_val(&self.ways[..])
    }
}
