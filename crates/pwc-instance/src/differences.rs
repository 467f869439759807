//! Machines that differ, drawn for the jobs of an instance with identical ones.

use pwc_model::testing::Draws;

use crate::plant::Plant;
use crate::{Instance, Job, Machine, Needs, Time};

/// A way in which the machines of a [`Generator`](crate::Generator) differ. Any of them go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Difference {
    /// A job's length is drawn anew for each machine.
    Unrelated,
    /// The machines take turns at speeds of 1, 1.5 and 2. Lengths are rounded up.
    Speeds,
    /// A job can run on one machine that is drawn, and on each other with a chance of one half.
    Eligible,
    /// Each machine is busy for up to two mean lengths, and down once for two to four.
    Busy,
}

/// A job has a length on each machine, and more than these would not fit a file.
pub(crate) const MOST_LENGTHS: usize = 10_000_000;

impl Difference {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Unrelated, Self::Speeds, Self::Eligible, Self::Busy];

    /// The name that the `pwc` command uses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unrelated => "unrelated",
            Self::Speeds => "speeds",
            Self::Eligible => "eligible",
            Self::Busy => "busy",
        }
    }
}

/// Releases and due dates shrink as the work does, so that the machines are about as loaded as they were.
pub(crate) fn draw(
    core: &Instance,
    ways: &[Difference],
    (draws, mut length): (&mut Draws, impl FnMut(&mut Draws) -> Time),
) -> Plant {
    let (count, has) = (core.machines(), |way| ways.contains(&way));
    let twice_the_speed =
        |machine: usize| if has(Difference::Speeds) { 2 + machine as i128 % 3 } else { 2 };
    let (mut work, mut needs) = (0, Vec::new());
    for job in core.jobs() {
        let (mut need, sure, mut least) =
            (Needs::default(), draws.between(0, count as i64 - 1), Time::MAX);
        for machine in 0..count {
            let plain = if has(Difference::Unrelated) { length(draws) } else { job.length };
            if !has(Difference::Eligible) || draws.between(0, 1) == 0 || machine == sure as usize {
                let speed = twice_the_speed(machine);
                need.machines.push(machine);
                need.lengths.push((machine, ((2 * i128::from(plain) + speed - 1) / speed) as Time));
                least = least.min(plain);
            }
        }
        work += i128::from(least);
        needs.push(need);
    }
    let work = work * 2 * count as i128 / (0..count).map(twice_the_speed).sum::<i128>();
    let core_work = core.jobs().iter().map(|job| i128::from(job.length)).sum::<i128>().max(1);
    let shrunk = |time: Time| (i128::from(time) * work / core_work) as Time;
    let (mean, span) =
        ((work / needs.len().max(1) as i128) as Time, (work / count as i128) as Time);
    let mut machines = vec![Machine::default(); count];
    for machine in machines.iter_mut().filter(|_| has(Difference::Busy)) {
        machine.from = draws.between(0, 2 * mean);
        let down = machine.from + draws.between(0, span);
        machine.down.push(down..down + draws.between(2 * mean, 4 * mean));
    }
    let jobs = core
        .jobs()
        .iter()
        .map(|job| Job::new(job.length, job.weight, shrunk(job.release)).due_at(shrunk(job.due)));
    Plant::new(machines, jobs.zip(needs).collect(), core.objective())
}
