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
    /// Whether the ordering rule depends only on the jobs' ids and releases.
    pub(crate) has_two_lists: bool,
}

impl<'a> Timing<'a> {
    pub(crate) fn plain(jobs: &'a [Job]) -> Self {
        Self {
            jobs: jobs.into(),
            kind: None,
            ids: Vec::new(),
            penalties: Vec::new(),
            may_wait: false,
            has_two_lists: jobs.iter().all(|job| job.due == 0),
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
        let has_two_lists = has_two_lists(&kind, windows);
        if has_two_lists {
            ids.sort_by(|a, b| job(a).wspt_cmp(&job(b)));
        }
        let mut own_ids = vec![0; kind.instance().jobs().len()];
        ids.iter().enumerate().for_each(|(own, &id)| own_ids[id] = own);
        pieces.iter_mut().for_each(|(job, _)| *job = own_ids[*job]);
        let (instance, objective) = (kind.instance(), kind.instance().objective());
        let penalties =
            ids.iter().filter(|_| !objective.is_ramp()).map(|&id| instance.penalty(id)).collect();
        let (jobs, may_wait) = (ids.iter().map(job).collect(), objective.rewards_waiting());
        let timing = Self { jobs, kind: Some(kind), ids, penalties, may_wait, has_two_lists };
        (pieces.len() <= most).then_some((timing, pieces))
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

    /// No run of the job is shorter.
    #[inline]
    pub(crate) fn shortest_run(&self, job: JobId) -> Time {
        let length = self.jobs[job].length;
        self.kind.map_or(length, |kind| kind.shortest_run(self.ids[job], length))
    }

    /// Whether a job that starts then, and does not pause, would cost less later.
    #[inline]
    pub(crate) fn is_early(&self, job: JobId, time: Time) -> bool {
        self.may_wait && {
            let (length, due) = (self.jobs[job].length, self.penalties[job].worth_waiting_until());
            time + length < due
                || self.shortest_run(job) < length
                    && self.run(job, time).is_some_and(|run| run.end < due)
        }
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

/// A break counts only if a job could meet it from its window.
fn has_two_lists(kind: &Kind, windows: &[Window]) -> bool {
    let ends = windows
        .iter()
        .filter_map(|(job, starts)| Some(starts.end().saturating_add(kind.length(*job)?)));
    kind.instance().properties().has_two_lists
        && (!kind.has_breaks() || kind.is_clear(0..ends.max().unwrap_or(0)))
}

/// About how often building asks the ordering rule of a pair of jobs. Unless two lists stand in for it,
/// that is for each two jobs whose windows on a kind hold one time, if they are of one family.
#[doc(hidden)]
pub fn pair_tests(instance: &Instance, windows: &[Vec<Window>], bits: u32) -> f64 {
    let pairwise =
        instance.kinds().zip(windows).filter(|(kind, windows)| !has_two_lists(kind, windows));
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
