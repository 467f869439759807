//! Annealing, in rounds over the stretches of a schedule that take ever more moves.

use pwc_ils::{FIRST_MOVES, MIDDLE_DEPTH, Outlook, SHALLOW_DEPTH, Stretch, Style};
use pwc_model::{Cost, Instance, JobId, Placement, Schedule, StopReason, Time};

use super::tuning::*;
use crate::step::Step;
use crate::tuning::{MANY_JOBS, Work};

/// What a relaxation tells annealing.
pub(crate) struct Guide<'a> {
    /// A schedule that follows it, which may have made a better choice of the jobs that are late.
    pub(crate) draft: Option<Schedule>,
    pub(crate) price: Option<Price<'a>>,
}

/// What a unit of time is worth on the kind at some place.
type Price<'a> = Box<dyn Fn(usize, Time) -> f64 + Send + Sync + 'a>;

/// A draft may miss a hard limit, which then counts before the cost.
type Rating = (Time, Cost);

impl Guide<'_> {
    /// The guide for one of several searches. Only the first has the draft.
    pub(crate) fn next(&mut self) -> Guide<'_> {
        Guide {
            draft: self.draft.take(),
            price: self.price.as_ref().map(|price| Box::new(price) as _),
        }
    }
}

/// Whether a schedule is a poor guide to what machine time is worth.
pub(crate) fn needs_prices(instance: &Instance) -> bool {
    !instance.properties().has_one_kind
        || instance.objective().rewards_waiting()
        || instance.has_changeovers()
}

/// Anneals the incumbent's next stretches; of very many jobs, one for each thread. If it takes all, it starts
/// from the guide's draft instead. In some early rounds several styles compete, and the best goes on.
/// Where that takes the schedule whole, the free threads anneal it as a team.
pub(crate) fn anneal(step: &mut Step, guide: Option<Guide>) -> Result<(), StopReason> {
    let (instance, threads) = (step.best.instance(), step.resources.threads);
    let (jobs, (parts, count), round) = (instance.jobs().len(), stretches(step), round(step));
    let at_once = if jobs > MANY_JOBS { parts } else { count };
    let (draft, price) = guide.map_or((None, None), |guide| (guide.draft, guide.price));
    let price = price.filter(|_| needs_prices(instance));
    let from = draft.filter(|_| count == at_once).unwrap_or_else(|| step.best.schedule().clone());
    let (styles, doublings) = styles(instance, round);
    let moves = doubled(FIRST_MOVES, doublings, step.work() / jobs as Work);
    let ranked = step.record.styles.into_iter().filter(|&style| usize::from(style) < styles.len());
    let rivals = if count == at_once { RIVAL_STYLES.get(round).copied().unwrap_or(1) } else { 1 };
    let tried = Vec::from_iter(ranked.take(rivals));
    // A cut would keep a window from trading with the jobs beyond it.
    let is_whole = |style: u8| {
        count == 1 || count == at_once && styles[usize::from(style)].outlook == Outlook::Trading
    };
    let team = if is_whole(tried[0]) {
        (step.resources.free_threads / tried.len()).max(1) as u64
    } else {
        1
    };
    let (seed, stop, done) = (step.seed(), step.resources.stop, step.record.swept % count);
    let mut results = threads.map((0..).zip(tried).collect(), |(rival, style)| {
        // Every other round cuts elsewhere.
        let first = if is_whole(style) { jobs } else { jobs / (count + round % 2) };
        let all = Stretch::all(
            instance,
            &from,
            first,
            (jobs - first).div_ceil((count - 1).max(1)).max(1),
        );
        let seeds =
            Vec::from_iter((0..team).map(|member| seed.wrapping_add(rival * team + member)));
        let found = threads.map(all.into_iter().skip(done).take(at_once).collect(), |stretch| {
            let stretch =
                price.iter().fold(stretch, |stretch, price| stretch.priced(instance, price));
            stretch.anneal_on_kinds(instance, (styles[usize::from(style)], moves), &seeds, stop)
        });
        (joined(instance, &from, found), style)
    });
    results.sort_by_key(|((rating, ..), _)| *rating);
    let place =
        |&style: &u8| results.iter().position(|result| result.1 == style).unwrap_or(usize::MAX);
    step.record.styles.sort_by_key(place);
    step.record.swept += at_once;
    let work = results.iter().map(|((.., work), _)| work).sum();
    let (((_, cost), schedule, _), style) = results.swap_remove(0);
    tracing::debug!(moves, style = ?styles[usize::from(style)], cost, "annealed");
    let has_found = step.best.offer_if_in_time(schedule);
    step.polished("annealing", work, has_found);
    stop.check()
}

/// Those that may suit the instance in a round, and how often its moves have doubled.
fn styles(instance: &Instance, round: usize) -> (Vec<Style>, usize) {
    let [plain, trading] =
        [Outlook::Priced, Outlook::Trading].map(|outlook| move |depth| Style { depth, outlook });
    match instance.objective() {
        objective if objective.jumps() => (vec![plain(SHALLOW_DEPTH)], round),
        // Each depth does far better on some lists, so they take turns.
        objective if objective.rewards_waiting() => {
            (vec![plain([WINDOW_DEPTH, SHALLOW_DEPTH][round % 2])], round / 2)
        }
        _ if instance.has_changeovers() => {
            (vec![trading(CHANGEOVER_DEPTHS[0]), plain(CHANGEOVER_DEPTHS[1])], round)
        }
        _ if instance.properties().has_one_kind => (vec![plain(WINDOW_DEPTH)], round),
        _ => (vec![plain(WINDOW_DEPTH), plain(SHALLOW_DEPTH), trading(MIDDLE_DEPTH)], round),
    }
}

/// The schedule with each of the stretches that have been `found` if it pays, between its rating and the work.
fn joined(
    instance: &Instance,
    from: &Schedule,
    found: Vec<(Vec<(JobId, Placement)>, u64)>,
) -> (Rating, Schedule, Work) {
    let (mut kept, mut work) = (Vec::new(), 0);
    let mut best = (from.rating(instance), from.clone());
    for (new, priced) in found {
        work += priced / PRICED_JOBS_PER_WORK + SORTING_WORK * instance.jobs().len() as Work;
        if new.is_empty() {
            continue;
        }
        let moved = [&kept[..], &new].concat();
        let schedule = from.repacked(instance, &moved);
        let rating = schedule.rating(instance);
        if rating < best.0 {
            (kept, best) = (moved, (rating, schedule));
        }
    }
    (best.0, best.1, work)
}

/// The round that is under way.
pub(super) fn round(step: &Step) -> usize {
    step.record.swept / stretches(step).1
}

pub(super) fn skip_round(step: &mut Step) {
    step.record.swept += stretches(step).1;
}

/// How many the threads take at once, and how many a round has.
fn stretches(step: &Step) -> (usize, usize) {
    let instance = step.best.instance();
    let on_a_machine = instance.jobs().len() / instance.machines();
    // With changeovers, they would have to agree on the families at their ends. For a short schedule, a team does better than a cut.
    if instance.has_changeovers() || on_a_machine < 2 * USUAL_STRETCH {
        return (1, 1);
    }
    // A stretch has room for its window to move on.
    let parts = step.resources.threads.parts(on_a_machine, 2 * WINDOW_DEPTH);
    (parts, (on_a_machine / USUAL_STRETCH).min(MOST_STRETCHES).next_multiple_of(parts))
}

/// A round that has nothing to do takes no work, so the doubling alone would run away.
pub(super) fn doubled(first: usize, doublings: usize, most_more: Work) -> usize {
    let most = first.saturating_add(most_more as usize);
    first.saturating_mul(2_usize.saturating_pow(doublings as u32)).min(most)
}
