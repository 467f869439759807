//! What an instance has beyond the paper's problem, and which of the solvers' rules survive that.
//!
//! The model's types are taken apart here without `..`. So a new field does not compile until it is given a
//! [`Trait`], and a new trait does not until [`Trait::spares`] has an answer for each rule.

use crate::job::Job;
use crate::machine::{Machine, Pausing};
use crate::needs::Needs;
use crate::objective::Objective;

/// What the solvers may count on in an instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Properties {
    /// As [`Instance::is_core`](crate::Instance::is_core).
    pub is_core: bool,
    /// The core problem without due dates, P|r_j|Σw_jC_j.
    pub is_linear_core: bool,
    /// Taking a job out never delays another. So groups of jobs can be solved apart, and some jobs go last.
    pub may_leave_jobs_out: bool,
    /// On a kind without breaks, the jobs that may follow one are the tails of two lists.
    pub has_two_lists: bool,
    /// Two jobs of one length go by rank, as far as [`Instance::may_swap`](crate::Instance::may_swap) says of them.
    pub ranks_equal_jobs: bool,
    /// No machine idles through a gap that a waiting job fits.
    pub fills_gaps: bool,
    /// Any job can be put off by any time, for at most its weight for each unit.
    pub allows_any_delay: bool,
    /// No run is shorter than its job's length on that kind.
    pub keeps_lengths: bool,
    /// All machines are interchangeable.
    pub has_one_kind: bool,
    /// As [`Instance::has_changeovers`](crate::Instance::has_changeovers).
    pub has_changeovers: bool,
    /// As [`Instance::has_hard_limits`](crate::Instance::has_hard_limits).
    pub has_hard_limits: bool,
    /// So many schedules cost the same that a planner wants them told apart.
    pub has_many_ties: bool,
}

/// One way to differ from the paper's problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trait {
    Changeovers,
    /// The machines are not all interchangeable.
    Kinds,
    /// A machine is busy at first.
    Busy,
    /// A machine is down or closed at times.
    Breaks,
    /// A job runs on through time that is not counted.
    ShortRuns,
    /// Some job has a latest end or a fixed start. A forbidden changeover gives each job a latest end.
    Limits,
    /// Those are not one latest end for all jobs.
    UnequalLimits,
    /// Those may not be missed.
    HardLimits,
    Siding,
    DueDates,
    /// A job may cost less for ending later.
    Waiting,
    /// A job's cost jumps at its due date.
    Jumps,
    /// The cost is that of the worst job, and no sum.
    Worst,
    /// Jobs wait for each other, or for tools or setters.
    Links,
}

impl Trait {
    /// For each rule, whether it still holds with this trait.
    #[rustfmt::skip]
    fn spares(self) -> [bool; 8] {
        const Y: bool = true;
        const N: bool = false;
        match self {
            //                      core, linear, leave out, two lists, equal jobs, gaps, delay, lengths
            Self::Changeovers =>   [N,    N,      N,         N,         Y,          N,    Y,     Y],
            Self::Kinds =>         [N,    N,      Y,         Y,         N,          N,    Y,     Y],
            Self::Busy =>          [N,    N,      Y,         Y,         Y,          Y,    Y,     Y],
            Self::Breaks =>        [N,    N,      Y,         Y,         Y,          Y,    N,     Y],
            Self::ShortRuns =>     [N,    N,      Y,         Y,         N,          Y,    N,     N],
            Self::Limits =>        [N,    N,      Y,         Y,         Y,          Y,    N,     Y],
            Self::UnequalLimits => [N,    N,      Y,         N,         Y,          Y,    N,     Y],
            Self::HardLimits =>    [N,    N,      Y,         Y,         Y,          Y,    N,     Y],
            Self::Siding =>        [N,    N,      Y,         N,         N,          N,    N,     Y],
            Self::DueDates =>      [Y,    N,      Y,         N,         Y,          Y,    Y,     Y],
            Self::Waiting =>       [N,    N,      Y,         N,         Y,          N,    Y,     Y],
            Self::Jumps =>         [N,    N,      Y,         N,         N,          Y,    N,     Y],
            Self::Worst =>         [N,    N,      Y,         N,         Y,          Y,    Y,     Y],
            Self::Links =>         [N,    N,      N,         N,         N,          N,    N,     Y],
        }
    }

    /// For a message that something cannot take it.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Changeovers => "changeovers",
            Self::Kinds | Self::Siding => "machines that differ",
            Self::Busy | Self::Breaks | Self::ShortRuns => "machines that are busy, down or closed",
            Self::Limits | Self::UnequalLimits | Self::HardLimits => "latest ends or fixed starts",
            Self::DueDates | Self::Waiting | Self::Jumps | Self::Worst => "this objective",
            Self::Links => "predecessors, tools or setters",
        }
    }

    /// Those of so many `kinds` of machines, and of jobs with these needs, in the order in which messages name them.
    pub(crate) fn of_shop(
        (machines, kinds): (&[Machine], usize),
        needs: &[Needs],
        has_changeovers: bool,
    ) -> Vec<Self> {
        let mut traits = Vec::new();
        let mut add = |it: Self, is_there: bool| {
            traits.extend((is_there && !traits.contains(&it)).then_some(it));
        };
        add(Self::Changeovers, has_changeovers);
        add(Self::Kinds, kinds > 1);
        for machine in machines {
            // A speed sets lengths and kinds, a family and a number count only with changeovers, and cutoffs only in closed time.
            let Machine {
                speed: _,
                family: _,
                number: _,
                cutoffs: _,
                open_before: _,
                resumptions: _,
                from,
                down,
                closed,
                uncounted,
                is_siding,
            } = machine;
            add(Self::Busy, *from > 0);
            add(Self::Breaks, !down.is_empty() || !closed.is_empty() || !uncounted.is_empty());
            add(Self::Siding, *is_siding);
        }
        let has_uncounted_time = machines.iter().any(|machine| !machine.uncounted.is_empty());
        for job in needs {
            // Likewise a job's machines, lengths and family; and a slot counts only with the siding.
            let Needs {
                machines: _,
                lengths: _,
                family: _,
                has_slot: _,
                latest_end,
                fixed_start,
                may_start_late,
                pausing,
            } = job;
            // Otherwise, how a job meets a closing is one more thing that breaks do.
            add(Self::ShortRuns, *pausing == Pausing::RunsOn && has_uncounted_time);
            add(Self::Limits, latest_end.or(*fixed_start).is_some());
            add(Self::UnequalLimits, fixed_start.is_some() || *latest_end != needs[0].latest_end);
            add(Self::HardLimits, latest_end.is_some() || fixed_start.is_some() && !may_start_late);
        }
        traits
    }

    fn of_objective(objective: Objective) -> Option<Self> {
        // Every rule takes these four, and the objective says whether the due dates count.
        let Job { length: _, weight: _, release: _, due: _ } = Job::new(0, 0, 0);
        match objective {
            Objective::Completion => None,
            Objective::Tardiness => Some(Self::DueDates),
            Objective::JustInTime => Some(Self::Waiting),
            Objective::LateJobs => Some(Self::Jumps),
            Objective::Lateness | Objective::Makespan => Some(Self::Worst),
        }
    }
}

impl Properties {
    /// A rule holds if each of the shop's traits, and the objective's, spares it.
    pub(crate) fn new(of_shop: &[Trait], objective: Objective, has_links: bool) -> Self {
        let traits = || {
            of_shop
                .iter()
                .copied()
                .chain(Trait::of_objective(objective))
                .chain(has_links.then_some(Trait::Links))
        };
        let has = |it: Trait| traits().any(|other| other == it);
        let [
            is_core,
            is_linear_core,
            may_leave_jobs_out,
            has_two_lists,
            ranks_equal_jobs,
            fills_gaps,
            allows_any_delay,
            keeps_lengths,
        ] = std::array::from_fn(|rule| traits().all(|it| it.spares()[rule]));
        Self {
            is_core,
            is_linear_core,
            may_leave_jobs_out,
            has_two_lists,
            ranks_equal_jobs,
            fills_gaps,
            allows_any_delay,
            keeps_lengths,
            has_one_kind: !has(Trait::Kinds),
            has_changeovers: has(Trait::Changeovers),
            has_hard_limits: has(Trait::HardLimits),
            has_many_ties: has(Trait::Worst)
                || has(Trait::Jumps)
                || has(Trait::Changeovers) && !has(Trait::Waiting),
        }
    }
}
