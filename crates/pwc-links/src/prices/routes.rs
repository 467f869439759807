//! Each order's cheapest route under the prices, as if it had the plant to itself.

use std::ops::RangeInclusive;

use pwc_model::{JobId, Kind, Time};
use smallvec::SmallVec;

use super::tariffs::{Resource, Tariffs, least};
use crate::shop::Shop;
use crate::tuning::LARGEST_TREE;

/// The links that the relaxation keeps: at most one from each job to a successor. So they make trees.
pub(super) struct Forest {
    /// Each job's successor, with the least lag.
    pub(super) next: Vec<Option<(JobId, Time)>>,
    /// Each ends with its root, and has every other job before its successor.
    pub(super) trees: Vec<Vec<JobId>>,
    /// Each job's place in its tree.
    places: Vec<usize>,
    /// For each job, the places of the kinds that can run it.
    kinds: Vec<Vec<usize>>,
}

/// Scratch for one tree.
#[derive(Default)]
pub(super) struct Table {
    /// The first and the last cell that its route may have.
    pub(super) window: [usize; 2],
    /// By job and cell: the least that the job and those before it cost, if its successor can start in that cell.
    rows: Vec<f64>,
    own: Vec<f64>,
}

impl Forest {
    pub(super) fn new(shop: &Shop) -> Self {
        let (web, jobs) = (shop.web, shop.jobs());
        let (mut next, mut tree_of, mut trees) =
            (vec![None; jobs], vec![0; jobs], Vec::<Vec<JobId>>::new());
        for &job in web.order().iter().rev() {
            let most_urgent =
                web.followers(job).iter().min_by_key(|wait| shop.windows.due[wait.job]);
            let kept = most_urgent.filter(|wait| trees[tree_of[wait.job]].len() < LARGEST_TREE);
            next[job] = kept.map(|wait| (wait.job, web.least_lag(wait)));
            tree_of[job] = kept.map_or(trees.len(), |wait| tree_of[wait.job]);
            trees.resize(trees.len().max(tree_of[job] + 1), Vec::new());
            trees[tree_of[job]].push(job);
        }
        let mut places = vec![0; jobs];
        for tree in &mut trees {
            tree.reverse();
            tree.iter().enumerate().for_each(|(place, &job)| places[job] = place);
        }
        let kinds_of = |job| {
            let named = shop
                .instance
                .named_machines(job)
                .iter()
                .map(|&machine| shop.instance.kind_of(machine).place());
            let mut kinds = Vec::from_iter(named);
            kinds.sort_unstable();
            kinds.dedup();
            kinds
        };
        Self { next, trees, places, kinds: (0..jobs).map(kinds_of).collect() }
    }

    /// The kinds that can run the job, each with its shortest run there.
    pub(super) fn options<'a>(
        &'a self,
        shop: &'a Shop,
        job: JobId,
    ) -> impl Iterator<Item = (Kind<'a>, Time)> {
        let all = 0..if self.kinds[job].is_empty() { shop.instance.kinds().len() } else { 0 };
        let kinds =
            all.chain(self.kinds[job].iter().copied()).map(|place| shop.instance.kind(place));
        kinds.filter_map(move |kind| Some((kind, kind.shortest_run(job, kind.length(job)?))))
    }

    /// What a tree's route costs with its prices. `visit` gets each job's kind and length, and its start.
    pub(super) fn cheapest(
        &self,
        (shop, tariffs): (&Shop, &Tariffs),
        tree: &[JobId],
        table: &mut Table,
        mut visit: impl FnMut(JobId, (Kind, Time), Time),
    ) -> f64 {
        let width = tariffs.grid.cells + 1;
        table.rows.resize(table.rows.len().max(tree.len() * width), 0.0);
        tree.iter().for_each(|&job| self.label(shop, tariffs, job, table));
        let mut cells = SmallVec::<[usize; 16]>::from_elem(0, tree.len());
        for (place, &job) in tree.iter().enumerate().rev() {
            let limit =
                self.next[job].map_or(table.window[1], |(next, _)| cells[self.places[next]]);
            let (option, cell) = self.trace(shop, tariffs, (job, limit), table);
            cells[place] = cell;
            visit(
                job,
                option,
                tariffs.cheapest_start(tariffs.uses(shop, job, &option.0), option.1, cell),
            );
        }
        table.rows[(tree.len() - 1) * width + table.window[1]]
    }

    /// By how many cells the start of a job's successor is later than its own, at least.
    pub(super) fn shift(&self, tariffs: &Tariffs, job: JobId, length: Time) -> usize {
        tariffs.grid.whole(length + self.next[job].map_or(0, |(_, lag)| lag))
    }

    /// As [`own_costs`], with the labels of the job's predecessors.
    fn costs(
        &self,
        shop: &Shop,
        tariffs: &Tariffs,
        (job, option): (JobId, (Kind, Time)),
        cells: RangeInclusive<usize>,
        table: &mut Table,
    ) -> usize {
        let first = own_costs(shop, tariffs, (job, option), cells, &mut table.own);
        for wait in shop
            .web
            .waits(job)
            .iter()
            .filter(|wait| self.next[wait.after].is_some_and(|(next, _)| next == job))
        {
            let row = &table.rows[self.places[wait.after] * (tariffs.grid.cells + 1) + first..];
            table.own.iter_mut().zip(row).for_each(|(own, before)| *own += before);
        }
        first
    }

    fn label(&self, shop: &Shop, tariffs: &Tariffs, job: JobId, table: &mut Table) {
        let ([low, high], place) = (table.window, self.places[job] * (tariffs.grid.cells + 1));
        table.rows[place + low..=place + high].fill(f64::INFINITY);
        for option in self.options(shop, job) {
            let first = self.costs(shop, tariffs, (job, option), low..=high, table);
            let row = &mut table.rows[place..=place + high]
                [(high + 1).min(first + self.shift(tariffs, job, option.1))..];
            let (within, beyond) = table.own.split_at(table.own.len().min(row.len()));
            row.iter_mut().zip(within).for_each(|(label, &cost)| *label = least(*label, cost));
            if high == tariffs.grid.cells {
                table.rows[place + high] =
                    beyond.iter().copied().fold(table.rows[place + high], least);
            }
        }
        keep_least(
            &mut table.rows[place..=place + high]
                [tariffs.grid.cell(shop.windows.first[job].start).clamp(low, high)..],
        );
    }

    /// The kind and the cell by which the job has its label in the cell `limit`.
    fn trace<'a>(
        &'a self,
        shop: &'a Shop,
        tariffs: &Tariffs,
        (job, limit): (JobId, usize),
        table: &mut Table,
    ) -> ((Kind<'a>, Time), usize) {
        let (low, last) = (table.window[0], tariffs.grid.cells);
        let row = &table.rows[self.places[job] * (last + 1)..][..=limit];
        let (label, reached) =
            (row[limit], low + row[low..].partition_point(|&label| label > row[limit]));
        let found = self.options(shop, job).find_map(|option| {
            let cell = reached.saturating_sub(self.shift(tariffs, job, option.1)).max(low);
            (reached == last || cell + self.shift(tariffs, job, option.1) == reached)
                .then_some(())?;
            let first = self.costs(
                shop,
                tariffs,
                (job, option),
                cell..=if reached == last { last } else { cell },
                table,
            );
            Some((option, first + table.own.iter().position(|&cost| cost == label)?))
        });
        found.expect("a label has a start")
    }
}

/// Each value becomes the least so far. Four at a time keep the chain of dependent steps short.
fn keep_least(values: &mut [f64]) {
    let (mut so_far, (fours, rest)) = (f64::INFINITY, values.as_chunks_mut::<4>());
    for four in fours {
        let pair = least(four[0], four[1]);
        *four = [four[0], pair, least(pair, four[2]), least(pair, least(four[2], four[3]))]
            .map(|value| least(so_far, value));
        so_far = four[3];
    }
    for value in rest {
        so_far = least(so_far, *value);
        *value = so_far;
    }
}

/// For those of the `cells` in which the job may start on a kind, the least that it then costs with its prices. It returns the first.
pub(super) fn own_costs(
    shop: &Shop,
    tariffs: &Tariffs,
    (job, (kind, length)): (JobId, (Kind, Time)),
    cells: RangeInclusive<usize>,
    out: &mut Vec<f64>,
) -> usize {
    let (grid, instance) = (tariffs.grid, shop.instance);
    let release = shop.windows.first[job].start.max(if length > 0 { kind.from() } else { 0 });
    let last_start = shop.windows.latest_end[job]
        .map(|end| end - length)
        .into_iter()
        .chain(instance.fixed_start(job))
        .min();
    let (first, last) = (
        grid.cell(release).max(*cells.start()),
        last_start.map_or(grid.cells, |start| grid.cell(start)).min(*cells.end()),
    );
    out.resize((last + 1).saturating_sub(first), 0.0);
    tariffs.fill(tariffs.uses(shop, job, &kind), length, first, out);
    let penalty = instance.penalty(job);
    let [late, jump, early] =
        [penalty.late, penalty.jump, penalty.early].map(|value| value as f64 * tariffs.scale);
    let (lateness, tick) =
        ((grid.time(first) + length).saturating_sub(penalty.due) as f64, grid.tick as f64);
    if late + jump > 0.0 && penalty.due < instance.latest_end() {
        let on_time = ((-lateness / tick).floor() + 1.0).clamp(0.0, out.len() as f64) as usize;
        let first_cost = jump + late * (lateness + on_time as f64 * tick);
        out[on_time..]
            .iter_mut()
            .zip(0_i32..)
            .for_each(|(cost, step)| *cost += first_cost + late * tick * f64::from(step));
    }
    // A job that may pause, or start beyond the horizon, can end at any later time.
    if early > 0.0 && !kind.may_pause() {
        let costs = out.iter_mut().take(grid.cells - first).zip(1_i32..);
        costs.for_each(|(cost, step)| {
            *cost += early * (1.0 - lateness - tick * f64::from(step)).max(0.0)
        });
    }
    first
}

/// A tool's first mount, as a job that takes a machine and a setter, and holds the tool from the very beginning.
pub(super) struct FirstMount {
    tool: Resource,
    length: Time,
    earliest: Time,
    kinds: Vec<usize>,
}

impl FirstMount {
    /// Those of the tools that are sure to be mounted, by a changeover that mounts no other.
    pub(super) fn all(shop: &Shop, forest: &Forest, tariffs: &Tariffs) -> Vec<Self> {
        let (web, tools) = (shop.web, &shop.web.links().tools);
        let of_tool = |(tool, resource): (&pwc_model::Tool, &Option<Resource>)| {
            let is_plain = tool.mount > 0 && tool.machine.is_none() && tool.down.is_empty();
            Some(Self {
                tool: resource.filter(|_| is_plain)?,
                length: tool.mount,
                earliest: Time::MAX,
                kinds: Vec::new(),
            })
        };
        let mut mounts = Vec::from_iter(tools.iter().zip(&tariffs.resources).map(of_tool));
        for &pwc_model::Hold { job, tool, .. } in &web.links().holds {
            let is_alone =
                web.holds(job).iter().all(|hold| hold.tool == tool || tools[hold.tool].mount == 0);
            mounts[tool].take_if(|_| {
                !is_alone || web.is_mounted(job) || shop.instance.jobs()[job].length == 0
            });
            let Some(mount) = &mut mounts[tool] else { continue };
            mount.earliest = mount.earliest.min(shop.windows.first[job].start - mount.length);
            mount.kinds.extend(forest.options(shop, job).map(|(kind, _)| kind.place()));
            mount.kinds.sort_unstable();
            mount.kinds.dedup();
        }
        mounts.into_iter().flatten().filter(|mount| !mount.kinds.is_empty()).collect()
    }

    /// All that it may use.
    pub(super) fn resources(&self, tariffs: &Tariffs) -> Vec<Resource> {
        self.kinds
            .iter()
            .copied()
            .chain([self.tool])
            .chain(tariffs.resources[tariffs.resources.len() - 1])
            .collect()
    }

    /// Its least price. `visit` gets each resource with the span for which it is held.
    pub(super) fn cheapest(
        &self,
        tariffs: &Tariffs,
        table: &mut Table,
        mut visit: impl FnMut(Resource, [Time; 2]),
    ) -> f64 {
        let (grid, setters) = (tariffs.grid, tariffs.resources[tariffs.resources.len() - 1]);
        let (first, uses) =
            (grid.cell(self.earliest).clamp(table.window[0], table.window[1]), |kind: usize| {
                [kind].into_iter().chain(setters).map(|resource| (resource, 1.0))
            });
        let (held, mut best) =
            (&tariffs.sums(self.tool)[first + grid.whole(self.length)..], (f64::INFINITY, 0, 0));
        table.own.resize(table.window[1] + 1 - first, 0.0);
        for &kind in &self.kinds {
            tariffs.fill(uses(kind), self.length, first, &mut table.own);
            for (cell, price) in
                (first..).zip(table.own.iter().zip(held).map(|(own, held)| own + held))
            {
                best = if price < best.0 { (price, kind, cell) } else { best };
            }
        }
        let (price, kind, cell) = best;
        let start = tariffs.cheapest_start(uses(kind), self.length, cell);
        uses(kind).for_each(|(resource, _)| visit(resource, [start, start + self.length]));
        visit(self.tool, [grid.origin, grid.time(cell + grid.whole(self.length))]);
        price
    }
}
