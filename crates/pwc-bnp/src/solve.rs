//! The entry point over every method.

use pwc_milp::Formulation;
use pwc_model::Instance;
use pwc_search::{Method, Observer, Outcome, Progress, Search, Settings, SolveError};

use crate::paper::pricers::Heuristic;
use crate::paper::{branch_and_price, milp};

/// Solves the instance. At any limit it returns the best schedule and bound that it has.
///
/// Beyond the [core problem](Instance::is_core), [`Method::TimeIndexed`] is the only exact method of
/// the paper that it takes, and only without changeovers:
///
/// ```
/// use pwc_bnp::{Method, Settings, solve};
/// use pwc_model::{Instance, Job, Machine, Needs};
///
/// let (mut busy, mut urgent) = (Machine::default(), Needs::default());
/// (busy.from, urgent.latest_end) = (2, Some(4));
/// let jobs = vec![(Job::new(4, 1, 0), urgent), (Job::new(1, 5, 0), Needs::default())];
/// let shop = Instance::on_machines(vec![Machine::default(), busy], jobs)?;
/// let mut settings = Settings::default();
/// settings.method = Method::TimeIndexed;
/// assert_eq!(solve(&shop, &settings)?.lower_bound, 4 + 5 * 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_with_progress(instance, settings, |_| {})
}

/// As [`solve`], calling `observer` at the start and whenever the cost or the bound improves.
pub fn solve_with_progress(
    instance: &Instance,
    settings: &Settings,
    mut observer: impl FnMut(Progress) + Send,
) -> Result<Outcome, SolveError> {
    solve_observed(instance, settings, &mut |progress, _| observer(progress))
}

#[doc(hidden)]
pub fn solve_observed(
    instance: &Instance,
    settings: &Settings,
    observer: Observer,
) -> Result<Outcome, SolveError> {
    let method: fn(Search, &Settings) -> _ = match settings.method {
        Method::BpH => |search, settings| branch_and_price(search, Heuristic::Elem, settings),
        Method::Bp1 => |search, settings| branch_and_price(search, Heuristic::OneCycle, settings),
        Method::ArcFlow => |search, settings| milp(search, Formulation::ArcFlow, settings),
        Method::TimeIndexed => {
            if instance.has_changeovers() || instance.links().is_some() {
                instance.require_core("the method `ti`")?;
            }
            let method = |search: Search| milp(search, Formulation::TimeIndexed, settings);
            return pwc_search::run_observed(instance, settings, observer, method);
        }
        _ => return pwc_links::solve_observed(instance, settings, observer),
    };
    instance.require_core(format_args!("the method `{}`", settings.method))?;
    pwc_search::run_observed(instance, settings, observer, |search| method(search, settings))
}
