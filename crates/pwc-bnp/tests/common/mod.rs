//! The settings that the property tests run, and what they assert of each.

use std::num::NonZeroUsize;
use std::time::Duration;

use pwc_bnp::Part::*;
use pwc_bnp::{Method, Outcome, Part, Settings, SolveError, solve};
use pwc_model::{Cost, Instance, StopReason};

/// The seeds for a test that takes one in `rarity` of the instances.
pub(crate) fn seeds(rarity: u64) -> std::ops::Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("PWC_SOAK_SEED", 0) << 32;
    first..first + setting("PWC_SOAK_INSTANCES", 2000).div_ceil(rarity)
}

pub(crate) fn auto(without: &[Part], eager: bool) -> Settings {
    let mut settings = Settings::default();
    (settings.without, settings.eager) = (without.to_vec(), eager);
    // Without beams the incumbent is meant to be poor.
    settings.without.extend(without.contains(&Beams).then_some(LocalSearch));
    settings
}

pub(crate) fn method(method: Method) -> Settings {
    let mut settings = Settings::default();
    settings.method = method;
    settings
}

/// Small instances close early, so each of these makes a later stage of `auto` do the work.
/// Without beams the incumbent is poor, and only the proof itself can find the optimum.
pub(crate) fn searching_stages() -> Vec<Settings> {
    let mut threaded = auto(&[Beams], true);
    threaded.threads = NonZeroUsize::new(2).unwrap();
    vec![
        auto(&[], false),
        auto(&[LocalSearch], false),
        auto(&[Blocks, Beams, Cuts, Lookahead], false),
        auto(&[Blocks, Beams, Cuts, Buckets], true),
        auto(&[Blocks, Beams, Vectors, CapacityCuts], true),
        threaded,
    ]
}

/// These are too weak for more than a few jobs.
pub(crate) fn weak_stages() -> Vec<Settings> {
    let mut tree = auto(&[Blocks, Beams, Frontier], false);
    let mut threaded_tree = auto(&[Beams, Frontier, Cuts], false);
    threaded_tree.threads = NonZeroUsize::new(2).unwrap();
    // The tree alone takes minutes on a rare draw with changeovers.
    [tree.time_limit, threaded_tree.time_limit] = [Duration::from_secs(600); 2];
    vec![
        auto(&[Blocks, Beams, PriceAscent, Newton, Cuts], true),
        auto(&[Blocks, Beams, PriceAscent, Newton, Cuts, Lookahead], false),
        auto(&[Blocks, Beams, Refinement], true),
        tree,
        auto(&[Blocks, Beams, Diagram], false),
        auto(&[Diagram, PriceAscent], false),
        auto(&[Blocks, Beams, Diagram], true),
        auto(&[Blocks, Beams, WideLayers, Cuts], true),
        auto(&[Blocks, Beams, WideLayers, Memories, Openings], true),
        threaded_tree,
    ]
}

pub(crate) const PAPER: [Method; 4] =
    [Method::BpH, Method::Bp1, Method::ArcFlow, Method::TimeIndexed];

/// `None` if the method is one of the paper's, which alone may refuse a horizon.
#[track_caller]
pub(crate) fn solve_within_reach(instance: &Instance, settings: &Settings) -> Option<Outcome> {
    match solve(instance, settings) {
        Err(SolveError::TooLarge(_))
            if PAPER.contains(&settings.method) && instance.horizon() > 1 << 29 =>
        {
            None
        }
        Ok(outcome) => Some(outcome),
        Err(error) => panic!("{error}\n{settings:?}\n{instance:?}"),
    }
}

#[track_caller]
pub(crate) fn assert_proves(
    instance: &Instance,
    settings: &Settings,
    optimum: Cost,
) -> Option<Outcome> {
    let outcome = solve_within_reach(instance, settings)?;
    let found = (outcome.schedule.check(instance), outcome.lower_bound, outcome.stop_reason);
    assert_eq!(found, (Ok(optimum), optimum, StopReason::Proved), "{settings:?}\n{instance:?}");
    Some(outcome)
}
