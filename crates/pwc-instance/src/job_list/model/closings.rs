//! When the machines close, in the terms of the model. Closed time that counts is a span there: that of a machine with
//! shifts of its own, or with the clock counted, any. The rest is uncounted, and only a job that does not pause meets it.

use pwc_table::{Ratio, ReadError, Unit};

use super::shop::ShopValues;
use super::working_time::Shifts;
use crate::Pausing;
use crate::job_list::clock::timeline::{Timeline, instant};

/// Over all machines.
const MOST_SPANS: usize = 5_000_000;
/// The closings are known for as long as a machine takes for so many times its share of the work,
const SHARES: f64 = 4.0;
/// and for this much longer, so that plans with needless waits can be checked too.
const SPARE_DAYS: i128 = 366;
/// Beyond the calendar, and far from the end of the arithmetic.
const FAR_NANOS: f64 = 1e24;

/// The lengths of a timeline's stretches of work, rising, each with the total of those from it on.
struct Stretches(Vec<(i128, i128)>);

impl Shifts<'_> {
    /// Whether the model has to know of any closing, if some job or lag `is_unpaused`.
    pub(crate) fn matter(&self, is_unpaused: bool) -> bool {
        is_unpaused || self.timelines.len() > 1 || self.origin.timeline().is_none()
    }

    /// Keeps each job that cannot pause off the machines that never work for that long. It fails with a job that has none left.
    pub(crate) fn restrict(
        &self,
        shop: &mut ShopValues,
        [lengths, starts]: [&[Ratio]; 2],
    ) -> Result<(), usize> {
        let stretches = self.stretches(self.clear_from(shop, starts));
        let shortest = stretches.iter().map(Stretches::longest).min().unwrap_or(0);
        let longest = shop.longest_lengths(lengths);
        for job in (0..lengths.len()).filter(|&job| self.rounded_up(longest[job]) > shortest) {
            if shop.jobs[job].pausing != Pausing::Never {
                continue;
            }
            let fits = |&machine: &usize| {
                let length = shop.length(job, machine, lengths[job]);
                length.is_some_and(|length| {
                    self.nanos(length) <= stretches[self.place_of(machine)].longest()
                })
            };
            let able = Vec::from_iter(shop.machines_of(job).filter(fits));
            shop.jobs[job].machines = Some(able).filter(|able| !able.is_empty()).ok_or(job)?;
        }
        Ok(())
    }

    /// Fills in the closings as far as a sensible plan could need them, and returns that time. No job gains by a later
    /// start than its `starts` has. `down` is each machine's down time with all time counted.
    pub(crate) fn close(
        &self,
        shop: &mut ShopValues,
        [lengths, starts]: [&[Ratio]; 2],
        down: &[Vec<[Ratio; 2]>],
    ) -> Result<Ratio, ReadError> {
        let too_long = || {
            ReadError::new(format!(
                "the machines would close more than {MOST_SPANS} times in all within a plan; \
                 check the durations' unit, or plan fewer jobs"
            ))
        };
        let last = self.last_needed(shop, [lengths, starts]);
        let most = MOST_SPANS / shop.machines.len();
        let closings = |timeline| {
            Some(Vec::from_iter(self.closings(timeline, last).take(most + 1)))
                .filter(|all| all.len() <= most)
        };
        let in_time = |timeline| {
            let spans = closings(timeline)?
                .into_iter()
                .map(|[from, until]| Some([self.time(from)?, self.time(until)?]));
            spans.filter(|span| span.is_none_or(|[from, until]| from < until)).collect()
        };
        let closed: Vec<Vec<_>> =
            self.timelines.iter().map(in_time).collect::<Option<_>>().ok_or_else(too_long)?;
        if let Some((shared, _)) =
            self.origin.timeline().filter(|_| shop.has_unpaused_jobs() || shop.links.has_lags())
        {
            let night =
                |[from, until]: [i128; 2]| Some([self.time(from)?, self.length(until - from)?]);
            shop.uncounted = closings(shared)
                .and_then(|all| all.into_iter().map(night).collect())
                .ok_or_else(too_long)?;
        }
        let runs_on = shop.jobs.iter().any(|job| job.pausing == Pausing::RunsOn);
        for (place, machine) in shop.machines.iter_mut().enumerate() {
            machine.closed.clone_from(&closed[self.place_of(place)]);
            let spans = down
                .get(place)
                .into_iter()
                .flatten()
                .filter(|[from, until]| runs_on && from < until);
            machine.cutoffs =
                spans.filter_map(|span| self.cutoff(place, self.on_clock(span[0]))).collect();
            if self.origin.timeline().is_none() {
                machine.down.retain(|&span| !self.is_hidden(span));
            }
        }
        let whole_units = self.time(last).ok_or_else(too_long)?.approximate();
        Ok(Ratio::whole(whole_units as i64))
    }

    /// Whether no machine works within a span, in which all time is counted. Down time there stops no job that pauses.
    fn is_hidden(&self, span: [Ratio; 2]) -> bool {
        let worked = |time| {
            self.origin.shifts.as_ref().map(|(shared, _)| shared.worked(self.on_clock(time)))
        };
        worked(span[0]) == worked(span[1])
    }

    /// As in the model, for down time that begins at this instant. `None` if the machine is open then.
    fn cutoff(&self, machine: usize, start: i128) -> Option<[Ratio; 2]> {
        let timeline = &self.timelines[self.place_of(machine)];
        let is_closed = timeline.worked(start) == timeline.worked(start + 1)
            && start > instant(self.origin.moment);
        let closing = self.origin.instant_after(self.origin.nanos_to(start), Timeline::closing);
        is_closed.then_some([self.time(start)?, self.length(start - closing)?])
    }

    /// The instants between which it is closed, from the origin until `last`.
    fn closings<'t>(
        &self,
        timeline: &'t Timeline,
        last: i128,
    ) -> impl Iterator<Item = [i128; 2]> + use<'t> {
        let next = |&from: &i128| {
            timeline.next_stop(timeline.worked(from)).map(|stop| timeline.closing(stop))
        };
        let closings = std::iter::successors(Some(instant(self.origin.moment)), next)
            .take_while(move |&from| from < last);
        closings
            .map(|from| [from, timeline.resumption(timeline.worked(from))])
            .filter(|[from, until]| from < until)
    }

    /// The instant up to which the closings are to be known.
    fn last_needed(&self, shop: &ShopValues, [lengths, starts]: [&[Ratio]; 2]) -> i128 {
        let clear = self.clear_from(shop, starts);
        let stretches = if shop.has_unpaused_jobs() { self.stretches(clear) } else { Vec::new() };
        let changeover = shop.longest_changeover().map_or(0.0, Ratio::approximate);
        let (mut shares, mut common, mut total, mut longest) =
            (vec![0.0; shop.machines.len()], 0.0, 0.0, 0.0_f64);
        for (job, length) in shop.jobs.iter().zip(shop.longest_lengths(lengths)) {
            let waste = |stretches: &Stretches| stretches.waste(self.rounded_up(length));
            let waste = stretches
                .iter()
                .filter(|_| job.pausing == Pausing::Never)
                .map(waste)
                .fold(1.0, f64::max);
            let work =
                (self.rounded_up(length) as f64 * waste) + self.rounded_up(changeover) as f64;
            (total, longest) = (total + work, longest.max(work));
            common += if job.machines.is_empty() { work / shares.len() as f64 } else { 0.0 };
            job.machines
                .iter()
                .for_each(|&machine| shares[machine] += work / job.machines.len() as f64);
        }
        let mut most = vec![0.0_f64; self.timelines.len()];
        for (machine, share) in shares.into_iter().enumerate() {
            most[self.place_of(machine)] =
                most[self.place_of(machine)].max(SHARES * (share + common) + longest);
        }
        let done = |(timeline, work): (&Timeline, f64)| {
            timeline.resumption(timeline.worked(clear) + work.min(total).min(FAR_NANOS) as i128)
        };
        self.timelines.iter().zip(most).map(done).fold(clear, i128::max)
            + SPARE_DAYS * Unit::Day.nanos()
    }

    /// In nanoseconds. A speed may round a length up, by less than what this adds.
    fn rounded_up(&self, length: f64) -> i128 {
        let unit = self.nanos(Ratio::whole(1));
        (length * unit as f64).ceil().min(FAR_NANOS) as i128
            + (unit / 1000).max(Unit::Second.nanos())
    }

    /// From this instant on, every job may start, and no machine is busy or down.
    fn clear_from(&self, shop: &ShopValues, starts: &[Ratio]) -> i128 {
        self.origin.instant_after(self.rounded_up(shop.clear_from(starts)), Timeline::resumption)
    }

    /// For each timeline, those up to the spare time after `clear`.
    fn stretches(&self, clear: i128) -> Vec<Stretches> {
        let (first, last) = (instant(self.origin.moment), clear + SPARE_DAYS * Unit::Day.nanos());
        let of = |timeline: &Timeline| {
            let closings = self.closings(timeline, last).take(MOST_SPANS);
            let edges = Vec::from_iter([first].into_iter().chain(closings.flatten()));
            let mut lengths =
                Vec::from_iter(edges.as_chunks().0.iter().map(|[from, until]| until - from));
            // Work may go on for good after the last closing.
            lengths.extend(
                timeline
                    .next_stop(timeline.worked(last))
                    .is_none()
                    .then_some(FAR_NANOS as i128 * 2),
            );
            lengths.sort_unstable_by(|a, b| b.cmp(a));
            let totals = lengths.into_iter().scan(0, |total, length| {
                *total += length;
                Some((length, *total))
            });
            Stretches(Vec::from_iter(totals).into_iter().rev().collect())
        };
        self.timelines.iter().map(of).collect()
    }
}

impl Stretches {
    fn longest(&self) -> i128 {
        self.0.last().map_or(0, |&(length, _)| length)
    }

    /// How many times its length a job that cannot pause takes of the working time, where such jobs fill at least half of
    /// each stretch that they fit.
    fn waste(&self, length: i128) -> f64 {
        let fitting =
            self.0.get(self.0.partition_point(|&(other, _)| other < length)).or(self.0.last());
        fitting.map_or(1.0, |&(_, total)| 2.0 * self.0[0].1 as f64 / total.max(1) as f64)
    }
}
