//! An instance as the searches see it.

use std::ops::Range;

use pwc_model::{Cost, Family, Instance, Job, JobId, Kind, Run, Time, Tool, Web};

use crate::tuning::KEPT_GAPS;
use crate::windows::Windows;

pub(crate) struct Shop<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) web: &'a Web,
    pub(crate) windows: Windows,
    pub(crate) tasks: Vec<Task>,
    pub(crate) stations: Vec<Station<'a>>,
    /// The machine of each lane. After those lanes come the ones of the tools that exist once.
    pub(crate) machines: Vec<usize>,
    pub(crate) tools: Vec<Stock>,
    /// If they can all be busy.
    pub(crate) setters: Option<Pool>,
    pub(crate) lanes: usize,
    pub(crate) slots: usize,
    /// Whether any changeover or mount takes time.
    pub(crate) has_setups: bool,
    /// Whether a job may slip into idle time before jobs whose turn came earlier.
    pub(crate) fills_gaps: bool,
    /// The jobs that can cost anything, or miss a hard limit.
    pub(crate) paying: Vec<JobId>,
    pub(crate) mean_length: f64,
    /// The number of machines that a job can take.
    pub(crate) mean_choice: f64,
    /// All stations, and then those of each job that names its machines.
    choices: Vec<u32>,
    is_by_machine: bool,
}

/// What placing a job reads most often.
pub(crate) struct Task {
    pub(crate) release: Time,
    pub(crate) lag: Time,
    /// The one job that it waits for, or [`Shop::nobody`].
    pub(crate) after: u32,
    /// It waits for at most that one, always takes its length, and needs no tool or changeover.
    pub(crate) is_plain: bool,
    choices: Range<u32>,
}

/// What a job chooses: a machine where that machine's past matters, and else a kind.
pub(crate) struct Station<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) lanes: Range<u32>,
    /// Whether any of its jobs has another choice.
    pub(crate) is_shared: bool,
}

/// Where the [floor](crate::floor::Floor) keeps track of a tool.
#[derive(Clone, Copy)]
pub(crate) enum Stock {
    /// There are always enough.
    Plenty,
    Lane(usize),
    Pool(Pool),
}

/// So many slots from the first are its units. [`KEPT_GAPS`] more follow.
#[derive(Clone, Copy)]
pub(crate) struct Pool {
    pub(crate) first: usize,
    pub(crate) count: usize,
}

impl<'a> Shop<'a> {
    /// If it `tells_machines_apart`, each is a station of its own.
    pub(crate) fn new(instance: &'a Instance, web: &'a Web, tells_machines_apart: bool) -> Self {
        let jobs = instance.jobs().len();
        let has_setups = instance.has_changeovers() || web.has_mounts();
        let is_by_machine = has_setups || tells_machines_apart;
        let (mut stations, mut machines) = (Vec::new(), Vec::new());
        let mut add_station = |kind: Kind<'a>, own: &mut dyn Iterator<Item = usize>| {
            let first = machines.len() as u32;
            machines.extend(own);
            stations.push(Station { kind, lanes: first..machines.len() as u32, is_shared: false });
        };
        match is_by_machine {
            true => (0..instance.machines())
                .for_each(|at| add_station(instance.kind_of(at), &mut [at].into_iter())),
            false => {
                instance.kinds().for_each(|kind| add_station(kind, &mut kind.machines().take(jobs)))
            }
        }
        let (mut lanes, mut slots) = (machines.len(), 0);
        let mut pool = |count: usize| {
            slots += count + KEPT_GAPS;
            Pool { first: slots - count - KEPT_GAPS, count }
        };
        let stock = |(tool, is_scarce): (&Tool, bool)| match tool.count {
            _ if !is_scarce && tool.mount == 0 => Stock::Plenty,
            1 => {
                lanes += 1;
                Stock::Lane(lanes - 1)
            }
            count => Stock::Pool(pool(count)),
        };
        let tools = web.links().tools.iter().zip(scarce_tools(instance, web)).map(stock).collect();
        let setters = web
            .links()
            .setters
            .filter(|&count| has_setups && count < machines.len().min(jobs))
            .map(pool);
        let is_paying = |&job: &JobId| {
            let Job { weight, due, .. } = instance.jobs()[job];
            due != Job::NEVER_DUE
                && (!instance.objective().is_sum() || weight.max(instance.penalty(job).early) > 0)
                || instance.has_limit(job)
        };
        let mut shop = Self {
            instance,
            web,
            windows: Windows::new(instance, web),
            tasks: Vec::new(),
            choices: (0..stations.len() as u32).collect(),
            stations,
            machines,
            tools,
            setters,
            lanes,
            slots,
            has_setups,
            fills_gaps: !is_by_machine,
            paying: (0..jobs).filter(is_paying).collect(),
            mean_length: ((0..jobs)
                .map(|job| (instance.jobs()[job].length + instance.longest(job)) as f64)
                .sum::<f64>()
                / (2 * jobs.max(1)) as f64)
                .max(1.0),
            mean_choice: (0..jobs).map(|job| instance.choice_of(job) as f64).sum::<f64>()
                / jobs.max(1) as f64,
            is_by_machine,
        };
        let is_steady =
            !has_setups && !web.has_nights() && instance.kinds().all(|kind| !kind.has_breaks());
        shop.tasks = (0..jobs).map(|job| shop.task(job, is_steady)).collect();
        shop
    }

    fn task(&mut self, job: JobId, is_steady: bool) -> Task {
        let mut named = Vec::from_iter(
            self.instance.named_machines(job).iter().map(|&machine| self.station_of(machine)),
        );
        named.sort_unstable();
        named.dedup();
        let first = self.choices.len() as u32;
        let choices = if named.is_empty() {
            0..self.stations.len() as u32
        } else {
            first..first + named.len() as u32
        };
        if choices.len() > 1 && (!named.is_empty() || !self.stations.iter().all(|it| it.is_shared))
        {
            let all = 0..if named.is_empty() { self.stations.len() as u32 } else { 0 };
            all.chain(named.iter().copied())
                .for_each(|station| self.stations[station as usize].is_shared = true);
        }
        self.choices.extend(named);
        let (waits, Job { release, length, .. }) = (self.web.waits(job), self.instance.jobs()[job]);
        let (after, lag) =
            waits.first().map_or((self.nobody(), 0), |wait| (wait.after as u32, wait.lag));
        let is_plain =
            is_steady && length > 0 && waits.len() <= 1 && self.web.holds(job).is_empty();
        Task { release, lag, after, is_plain, choices }
    }

    #[inline]
    pub(crate) fn jobs(&self) -> usize {
        self.instance.jobs().len()
    }

    /// The job after the last, which stands for none. It ends at zero.
    #[inline]
    pub(crate) fn nobody(&self) -> u32 {
        self.jobs() as u32
    }

    /// The stations that can run the job, rising.
    #[inline]
    pub(crate) fn choices(&self, job: JobId) -> &[u32] {
        let Range { start, end } = self.tasks[job].choices;
        &self.choices[start as usize..end as usize]
    }

    pub(crate) fn station_of(&self, machine: usize) -> u32 {
        (if self.is_by_machine { machine } else { self.instance.kind_of(machine).place() }) as u32
    }

    #[inline]
    pub(crate) fn length(&self, job: JobId, station: u32) -> Option<Time> {
        self.stations[station as usize].kind.length(job)
    }

    /// Jobs for which this is the same need no changeover between them, as a rule.
    #[inline]
    pub(crate) fn setup(&self, job: JobId) -> (Family, Option<usize>) {
        let mut tools = self.web.holds(job).iter().map(|hold| hold.tool);
        (self.instance.family(job), tools.find(|&tool| self.web.links().tools[tool].mount > 0))
    }

    /// The time by which a run misses the job's hard limits.
    #[inline]
    pub(crate) fn overrun(&self, job: JobId, run: Run) -> Time {
        let late =
            self.instance.stated_latest_end(job).map_or(0, |latest| (run.end - latest).max(0));
        late + self.instance.fixed_start(job).map_or(0, |fixed| run.start - fixed)
    }

    /// The objective's value for no jobs, and with one more.
    #[inline]
    pub(crate) fn with_cost(&self, earlier: Option<Cost>, job: JobId, run: Run) -> Option<Cost> {
        if self.instance.jobs()[job].due == Job::NEVER_DUE {
            return earlier;
        }
        let cost = self.instance.cost(job, run);
        if self.instance.objective().is_sum() {
            Some(earlier.unwrap_or(0) + cost)
        } else {
            earlier.max(Some(cost))
        }
    }

    /// Whether the links rule out any schedule at all.
    pub(crate) fn can_bind(&self) -> bool {
        let (links, is_kept_track_of) =
            (self.web.links(), |stock: &Stock| !matches!(stock, Stock::Plenty));
        let is_ever_down = links.holds.iter().any(|hold| !links.tools[hold.tool].down.is_empty());
        !links.waits.is_empty()
            || self.setters.is_some()
            || is_ever_down
            || self.tools.iter().any(is_kept_track_of)
    }
}

/// For each tool, whether the jobs on all machines together can need more than there are.
fn scarce_tools(instance: &Instance, web: &Web) -> Vec<bool> {
    let tools = &web.links().tools;
    let mut users = vec![(0_usize, 0, Vec::new()); tools.len()];
    for hold in &web.links().holds {
        let (total, most, machines) = &mut users[hold.tool];
        (*total, *most) = (total.saturating_add(hold.count), hold.count.max(*most));
        match instance.named_machines(hold.job) {
            [] => machines.push(usize::MAX),
            named => machines.extend_from_slice(named),
        }
    }
    let is_scarce = |((total, most, mut machines), tool): ((usize, usize, Vec<usize>), &Tool)| {
        machines.sort_unstable();
        machines.dedup();
        let places =
            if machines.last() == Some(&usize::MAX) { instance.machines() } else { machines.len() };
        total.min(most.saturating_mul(places)) > tool.count
    };
    users.into_iter().zip(tools).map(is_scarce).collect()
}
