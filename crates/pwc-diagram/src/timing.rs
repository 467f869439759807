//! The jobs of one kind of machine, as the builders see them.

use std::borrow::Cow;

use pwc_model::{Instance, Job, JobId, Kind, Penalty, Run, Time};

use crate::rule::{Start, Window};

/// The jobs have ids of their own here, in the order that breaks ties in the ordering rule.
pub(crate) struct Timing<'a> {
    /// Each with its length and first start here.
    pub(crate) jobs: Cow<'a, [Job]>,
    /// `None` in the core problem, whose ids stay.
    pub(crate) kind: Option<Kind<'a>>,
    ids: Vec<JobId>,
    /// Empty if each cost is the job's own ramp.
    pub(crate) penalties: Vec<Penalty>,
    /// Whether a job may gain by waiting.
    pub(crate) may_wait: bool,
}

impl<'a> Timing<'a> {
    pub(crate) fn plain(jobs: &'a [Job]) -> Self {
        Self {
            jobs: jobs.into(),
            kind: None,
            ids: Vec::new(),
            penalties: Vec::new(),
            may_wait: false,
        }
    }

    /// The jobs that have a window, and under their own ids, the parts of those in which they can start.
    /// `None` if those are more than `most`.
    pub(crate) fn new(
        kind: Kind<'a>,
        windows: &[Window],
        most: usize,
    ) -> Option<(Self, Vec<Window>)> {
        let mut pieces = Vec::new();
        for (job, starts) in windows {
            let own = kind.runs(*job, starts.clone()).map(|(run, last)| (*job, run.start..=last));
            pieces.extend(own.take(most + 1 - pieces.len()));
        }
        let mut ids = Vec::from_iter(pieces.iter().map(|&(job, _)| job));
        ids.sort_unstable();
        ids.dedup();
        let job = |id: &JobId| kind.job(*id).expect("it has a run");
        if has_two_lists(&kind) {
            ids.sort_by(|a, b| job(a).wspt_cmp(&job(b)));
        }
        let mut own_ids = vec![0; kind.instance().jobs().len()];
        ids.iter().enumerate().for_each(|(own, &id)| own_ids[id] = own);
        pieces.iter_mut().for_each(|(job, _)| *job = own_ids[*job]);
        let (instance, objective) = (kind.instance(), kind.instance().objective());
        let penalties =
            ids.iter().filter(|_| !objective.is_ramp()).map(|&id| instance.penalty(id)).collect();
        let (jobs, may_wait) = (ids.iter().map(job).collect(), objective.rewards_waiting());
        let timing = Self { jobs, kind: Some(kind), ids, penalties, may_wait };
        (pieces.len() <= most).then_some((timing, pieces))
    }

    /// Whether the ordering rule depends only on the jobs' ids and releases.
    pub(crate) fn has_two_lists(&self) -> bool {
        self.kind.as_ref().map_or_else(|| self.jobs.iter().all(|job| job.due == 0), has_two_lists)
    }

    /// The job's id in the instance.
    #[inline]
    pub(crate) fn id(&self, job: JobId) -> JobId {
        self.ids.get(job).copied().unwrap_or(job)
    }

    #[inline]
    pub(crate) fn end(&self, Start { time, job }: Start) -> Time {
        match self.kind.filter(Kind::has_breaks) {
            Some(_) => self.run(job as JobId, time.into()).expect("it can start then").end,
            None => Time::from(time) + self.jobs[job as usize].length,
        }
    }

    /// Whether the job, which can start at this time, cannot start just before, or would cost more then. Only
    /// then may a machine idle for it.
    #[inline]
    pub(crate) fn opens(&self, job: JobId, time: Time) -> bool {
        time == self.jobs[job].release
            || self.is_early(job, time - 1)
            || self.kind.is_some_and(|kind| kind.has_breaks())
                && self.run(job, time - 1).is_some_and(|run| run.start == time)
    }

    /// Whether a job that starts then, and does not pause, would cost less a little later.
    #[inline]
    pub(crate) fn is_early(&self, job: JobId, time: Time) -> bool {
        self.may_wait && time + self.jobs[job].length < self.penalties[job].worth_waiting_until()
    }

    /// Whether the job could start a unit later for less. Only the next job can then be what keeps it from that.
    #[inline]
    pub(crate) fn is_pushed(&self, start: Start) -> bool {
        let (job, time) = (start.job as JobId, Time::from(start.time));
        self.is_early(job, time) && {
            let run = Run::new(time, self.end(start));
            run.end < self.penalties[job].due
                && self.kind.is_some_and(|kind| kind.leeway(self.ids[job], run) > 0)
        }
    }

    /// Beyond the core problem.
    #[inline]
    fn run(&self, job: JobId, free: Time) -> Option<Run> {
        self.kind?.run(self.ids[job], free)
    }
}

fn has_two_lists(kind: &Kind) -> bool {
    kind.instance().properties().has_two_lists && !kind.has_breaks()
}

/// About how often building asks the ordering rule of a pair of jobs. Unless two lists stand in for it,
/// that is for each two jobs whose windows on a kind hold one time, if they are of one family.
#[doc(hidden)]
pub fn pair_tests(instance: &Instance, windows: &[Vec<Window>], bits: u32) -> f64 {
    let pairwise = instance.kinds().zip(windows).filter(|(kind, _)| !has_two_lists(kind));
    let tests = pairwise.map(|(_, windows)| {
        let open = windows.iter().map(|(_, starts)| starts).filter(|starts| !starts.is_empty());
        let mut edges =
            Vec::from_iter(open.flat_map(|starts| [(*starts.start(), 1), (*starts.end() + 1, -1)]));
        edges.sort_unstable();
        let mut count = 0_i32;
        let tests = edges.array_windows().map(|&[(from, change), (to, _)]| {
            count += change;
            f64::from(count).powi(2) * (to - from) as f64
        });
        tests.sum::<f64>()
    });
    tests.sum::<f64>() / 2_f64.powi(bits as i32) / instance.families() as f64
}
