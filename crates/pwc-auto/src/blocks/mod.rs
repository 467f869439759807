//! Cuts the jobs into blocks that are solved apart. Each block goes through its stages a step at
//! a time, so that all of them get on, and blocks whose schedules clash are merged.

mod block;
mod partition;
mod tuning;
mod turn;

use std::convert::Infallible;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use pwc_model::{Incumbent, Placement, Schedule, StopReason};
use pwc_search::{Part, Search, Settings, Summary, Threads};

use self::block::Block;
use self::tuning::*;
use crate::step::Resources;
use crate::tuning::{WORK_RATIO, Work};

pub(crate) fn solve(search: Search, settings: &Settings) -> Summary {
    let (mut blocks, stop) = (Vec::new(), search.stop);
    let share = if search.best.instance().is_core() { MEMORY_SHARE } else { SHOP_MEMORY_SHARE };
    let memory = (settings.memory_limit as f64 * share) as usize;
    let Err(stop_reason) = Threads::with(settings.threads.get(), |threads| {
        run(
            search,
            &mut blocks,
            Resources { settings, stop, threads, free_threads: threads.count(), memory },
        )
    });
    let root_bound = (!blocks.is_empty()).then(|| blocks.iter().map(Block::root_bound).sum());
    Summary::new(stop_reason).with_tree(root_bound, blocks.iter().map(Block::nodes).sum())
}

fn run(
    Search { best, arrivals, effort, .. }: Search,
    blocks: &mut Vec<Block>,
    resources: Resources,
) -> Result<Infallible, StopReason> {
    let instance = best.instance();
    best.check()?;
    resources.stop.check()?;
    // A group alone would have other changeovers, which may be longer.
    let groups = match resources.uses(Part::Blocks) && instance.properties().may_leave_jobs_out {
        true => partition::waiting_groups(instance, best.schedule()),
        false => Vec::new(),
    };
    let mut placements = best.schedule().placements().to_vec();
    resources.stop.check()?;
    if groups.len() > 1 {
        drop(arrivals);
        blocks.extend(groups.into_iter().map(|jobs| Block::new(best, jobs, &placements)));
    } else {
        blocks.push(Block::whole(best, arrivals));
    }
    loop {
        let stepped = advance(blocks, resources);
        best.raise_bound(blocks.iter().map(Block::bound).sum());
        if blocks.iter_mut().fold(false, |any, block| block.write(&mut placements) | any) {
            best.offer_if_in_time(Schedule::packed(instance, |job| placements[job]));
            if stepped.and(best.check()).is_ok() {
                merge_clashes(best, blocks, &placements);
            }
        }
        best.check()?;
        stepped?;
        if effort.is_some_and(|most| blocks.iter().map(Block::work).sum::<Work>() > most) {
            return Err(StopReason::TimeLimit);
        }
    }
}

/// Gives a step to each open block that has had about the least work for its size.
fn advance(blocks: &mut [Block], resources: Resources) -> Result<(), StopReason> {
    resources.stop.check()?;
    let held: usize = blocks.iter().map(Block::bytes).sum();
    let least = blocks.iter().filter(|block| block.can_advance()).map(Block::work_per_job).min();
    let Some(least) = least else {
        return blocks.iter().find_map(Block::given_up).map_or(Ok(()), Err);
    };
    // All that are not far ahead step together, which feeds the threads.
    let due: Vec<_> = blocks
        .iter_mut()
        .filter(|block| block.can_advance() && block.work_per_job() <= WORK_RATIO * least)
        .collect();
    let held = AtomicUsize::new(held);
    let at_once = resources.threads.count().min(due.len());
    let steps = resources.threads.map(due, |block| {
        let before = block.bytes();
        let memory = resources.memory.saturating_sub(held.load(Relaxed)) / at_once;
        let free_threads = resources.free_threads / at_once;
        let step = block.advance(Resources { memory, free_threads, ..resources });
        held.fetch_add(block.bytes().wrapping_sub(before), Relaxed);
        step
    });
    steps.into_iter().collect()
}

/// Merges the blocks whose schedules need more machines than there are.
fn merge_clashes(best: &Incumbent, blocks: &mut Vec<Block>, placements: &[Placement]) {
    let members: Vec<_> = blocks.iter().map(Block::jobs).collect();
    let groups = partition::clashing_groups(best.instance(), &members, placements);
    if groups.len() < blocks.len() {
        tracing::debug!(before = blocks.len(), after = groups.len(), "merged blocks");
        let mut old: Vec<_> = blocks.drain(..).map(Some).collect();
        for group in groups {
            let parts = group.into_iter().filter_map(|index| old[index].take()).collect();
            blocks.push(Block::merged(best, parts, placements));
        }
    }
}
