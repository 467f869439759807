//! A job after another on one machine, with the changeover between them.

use super::Kind;
use crate::changeovers::{Family, Free};
use crate::job::{JobId, Time};
use crate::machine::{Pausing, Run};

/// What [`Kind::append`] gives.
#[derive(Clone, Copy, Debug)]
pub struct Appended {
    /// The job's run.
    pub run: Run,
    /// When the machine is free again.
    pub free: Free,
    /// The time by which the run misses the hard limits.
    pub overrun: Time,
    /// Whether the run is on the siding instead.
    pub is_parked: bool,
}

#[doc(hidden)]
impl Kind<'_> {
    /// What becomes of the job at the end of a sequence, and when the machine is free after that. If it would be
    /// late and has a slot, it takes that and leaves the machine as it was. Otherwise it may miss a hard limit.
    #[inline(always)]
    pub fn append(&self, id: JobId, free: Free) -> Option<Appended> {
        let run = self.follow_without_limits(id, free)?;
        let overrun = self.overrun(id, run);
        let after = Free { time: run.end.max(free.time), family: self.family(id) };
        Some(match (overrun > 0).then(|| self.instance.slot(id)).flatten() {
            Some(slot) => Appended { run: slot, free, overrun: 0, is_parked: true },
            None => Appended {
                run,
                free: if run.is_instant() { free } else { after },
                overrun,
                is_parked: false,
            },
        })
    }

    /// [`Self::run`] with the changeover that the machine needs.
    #[inline]
    pub fn follow(&self, id: JobId, free: Free) -> Option<Run> {
        match self.changeovers {
            Some(_) => {
                self.follow_without_limits(id, free).filter(|&run| self.overrun(id, run) == 0)
            }
            None => self.run(id, free.time),
        }
    }

    /// The same even if it misses a hard limit.
    #[inline(always)]
    pub fn follow_without_limits(&self, id: JobId, free: Free) -> Option<Run> {
        let changeover = self.changeover(free.family, self.family(id));
        if changeover == 0 {
            return self.run_without_limits(id, free.time);
        }
        let (length, release) = (self.length(id)?, self.instance.jobs()[id].release);
        Some(match length {
            0 => self.instance.instant(id),
            _ => self.fit((id, length), (free.time, changeover), release),
        })
    }

    /// The first run from `release` on of a job that has this positive `length` here, after so long a `changeover` from `free` on.
    #[inline(always)]
    pub fn fit(
        &self,
        (id, length): (JobId, Time),
        (free, changeover): (Time, Time),
        release: Time,
    ) -> Run {
        let start = release.max(free.max(self.from) + changeover);
        match self.broken {
            Some(machine) => match self.pausing(id) {
                Pausing::Pauses if changeover == 0 => machine.fit(start, length),
                Pausing::Pauses => machine.fit_after((free, changeover), release, length),
                pausing => machine.fit_unpaused((free, changeover), release, (length, pausing)),
            },
            None => Run::new(start, start + length),
        }
    }

    /// A machine that has run nothing.
    #[inline]
    pub fn at_first(&self) -> Free {
        let first =
            self.changeovers.and(self.machines.first()).and_then(|&at| self.instance.machine(at));
        Free { time: 0, family: Family::of(first.and_then(|machine| machine.family)) }
    }

    /// A machine after the job's run.
    #[inline]
    pub fn after(&self, id: JobId, run: Run) -> Free {
        Free { time: run.end, family: self.family(id) }
    }

    /// The machine as if it were busy for so long that the job starts no earlier than `start`.
    #[inline]
    pub fn held(&self, free: Free, id: JobId, start: Time) -> Free {
        free.held_until(self.start_for(start, self.changeover(free.family, self.family(id))))
    }

    /// Whether any changeover takes time here.
    #[inline]
    pub fn has_changeovers(&self) -> bool {
        self.changeovers.is_some()
    }

    /// The job's family; none unless there are changeovers here.
    #[inline]
    pub fn family(&self, job: JobId) -> Family {
        self.changeovers.map_or_else(Family::default, |table| table.families[job])
    }

    /// The time that a machine takes between jobs of two families. If it is forbidden, it is so long that the job misses a hard limit.
    #[inline]
    pub fn changeover(&self, from: Family, to: Family) -> Time {
        self.changeovers.map_or(0, |table| table.between(from, to))
    }

    /// Whether the second family cannot directly follow the first.
    pub fn forbids(&self, from: Family, to: Family) -> bool {
        self.changeovers.is_some_and(|table| table.forbids(from, to))
    }

    /// The first start after so long a changeover from `time` on, if the machines were never down.
    #[inline]
    pub fn ready_at(&self, time: Time, changeover: Time) -> Time {
        let time = time.max(self.from);
        self.broken.map_or(time + changeover, |machine| machine.after_work(time, changeover))
    }
}
