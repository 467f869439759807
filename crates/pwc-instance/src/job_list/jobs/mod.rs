//! From a table to jobs in whole numbers.

pub(crate) mod choice;
pub(crate) mod durations;
pub(crate) mod families;
pub(crate) mod ids;
pub(crate) mod needs;
pub(crate) mod orders;
pub(crate) mod settings;
pub(crate) mod weights;

use pwc_table::{
    Body, DecimalMark, Excerpt, Header, Ratio, ReadError, Remarks, Source, Table, Unit,
};

use self::durations::Durations;
use self::families::Families;
use self::orders::{OrderColumns, Orders};
use crate::Instance;
use crate::job_list::clock::hours::Hours;
use crate::job_list::headers::layout::{self, Context, Layout};
use crate::job_list::headers::search;
use crate::job_list::list::{JobList, UnusedDueDates};
use crate::job_list::model::own_hours;
use crate::job_list::model::scale::{Values, due_steps, round, scale, steps};
use crate::job_list::model::shop::ShopValues;
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::plans::keep::{self, OldRows};
use crate::job_list::sides::Sides;
use crate::job_list::sides::changeovers::Reader;
use crate::job_list::sides::machines::MachineRows;
use crate::job_list::sides::rates::RateRows;
use crate::job_list::times::dates::{self, Dates};
use crate::job_list::times::limits::Limits;
use crate::job_list::times::points::{self, Points};

/// What is known before the jobs' own rows are read.
struct Reading<'a> {
    table: &'a Table,
    sides: &'a Sides<'a>,
    options: &'a ReadOptions,
    named: Option<&'a MachineRows<'a>>,
    rates: Option<RateRows<'a>>,
    own_hours: Option<Vec<Hours>>,
    /// What the file says beside its jobs.
    own_machines: Option<usize>,
    own_unit: Option<Unit>,
}

pub(crate) fn read(
    table: &Table,
    sides: &Sides,
    options: &ReadOptions,
    mut remarks: Remarks,
) -> Result<JobList, ReadError> {
    let (own_machines, own_unit) = settings::read(table, &mut remarks)?;
    let named = sides
        .machines
        .as_ref()
        .map(|found| MachineRows::new(found, options, &mut remarks))
        .transpose()?;
    let rates = sides
        .rates
        .as_ref()
        .map(|found| {
            RateRows::new(found, (options, named.as_ref().map(|rows| &rows.names)), &mut remarks)
        })
        .transpose()?
        .flatten();
    let own_hours = named.as_ref().and_then(|rows| rows.hours(options.hours.as_ref()));
    let widened = own_hours
        .as_ref()
        .map(|all| ReadOptions { hours: Some(Hours::any_of(all)), ..options.clone() });
    let options = widened.as_ref().unwrap_or(options);
    let reading = Reading {
        table,
        sides,
        options,
        named: named.as_ref(),
        rates,
        own_hours,
        own_machines,
        own_unit,
    };
    if !table.is_empty_list() {
        return reading.list(remarks);
    }
    let (machines, unit) =
        ((reading.machine_count(&mut remarks)?, None), options.unit.or(own_unit));
    let (instance, units) =
        scale(machines, &Values::default(), options.objective, (unit, None), &mut remarks)?;
    Ok(JobList {
        machine_names: reading.machine_names(),
        ..JobList::bare(instance, units, remarks)
    })
}

impl Reading<'_> {
    fn list(&self, mut all_remarks: Remarks) -> Result<JobList, ReadError> {
        let (&Self { table, options, named, .. }, remarks) = (self, &mut all_remarks);
        let header =
            search::find(table, options).ok_or_else(|| ReadError::new("the file is empty"))?;
        let context = Context {
            machines: self.machines(),
            has_rates: self.rates.is_some(),
            has_changeovers: self.sides.changeovers.is_some(),
        };
        let layout = layout::layout(&header, context, options, remarks)?;
        let (body, positions) = self.body(&header, &layout, remarks)?;
        let own_ids = ids::read(&body, &layout, remarks)?;
        let has_ids = own_ids.is_some();
        // A job keeps its number when a row before it is left out.
        let names = own_ids
            .or(positions
                .map(|all| all.into_iter().map(|at| (at + 1).to_string().into()).collect()));

        let Durations { times, mut lengths, setups } = durations::read(
            (&body, self.rates.as_ref()),
            &layout,
            self.own_unit,
            options,
            remarks,
        )?;
        let [weights, earliness] = weights::read(&body, &layout, options, remarks)?;
        let step = options.round.map(|step| step.in_unit(times.unit)).transpose()?;
        if let Some(step) = step {
            round(&body, layout.duration, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        let orders = Orders {
            body: &body,
            columns: layout.orders.as_ref(),
            setups: &setups,
            product: layout.product,
            rates: self.rates.as_ref(),
            machines: self.machines(),
            times: &times,
        };
        let is_timed = |row| {
            layout.needs.durations.iter().any(|&(_, column)| body.cell(row, column).is_some())
        };
        let rated = orders.fill(&mut lengths, (is_timed, step), remarks)?;

        let (machine_count, zone) =
            (self.machine_count(remarks)?, points::zone(table, &body, &layout, options));
        let kept =
            options.keep.as_ref().map(|given| keep::open(given, options, remarks)).transpose()?;
        let old = kept.as_ref().map(|opened| {
            let ids = ((names.as_deref(), layout.has_loose_ids), body.row_count());
            OldRows::new((opened, options), ids, (self.machines(), machine_count), remarks)
        });
        let old = old.transpose()?.flatten();
        let dates = Dates { body: &body, times: &times, zone: zone.as_ref(), old: old.as_ref() };
        let (mut points, mut releases) = Points::new(dates, &layout, (options, step), remarks)?;
        let due_dates = layout
            .used_due
            .map(|source| points.due_dates(source, remarks))
            .transpose()?
            .unwrap_or_default();
        let limits = Limits {
            times: &times,
            origin: points.origin.as_ref(),
            order: points.orders[0],
            bare: times.bare_release,
            midnights: points.midnights,
        };

        let mut shop = None;
        if let Some(rows) = named.filter(|_| body.row_count() > 0) {
            let jobs = layout.needs.read(
                (&body, rows),
                rated,
                (layout.duration, &lengths),
                (limits, step, &setups),
                remarks,
            )?;
            shop = Some(ShopValues {
                jobs,
                machines: rows.values(limits, remarks)?,
                changeovers: None,
            });
        }
        let (plain, mut families) = (|| ShopValues::plain(machine_count, body.row_count()), None);
        if let Some(source) = self.sides.changeovers.as_ref().filter(|_| body.row_count() > 0) {
            let firsts = named.map_or(&[][..], |rows| &rows.families);
            let families =
                families.insert(Families::read(&body, &layout.families, firsts, remarks)?);
            let changeovers =
                Reader { families, names: families.index(), times: &times, step, options }
                    .read(source, remarks)?;
            shop.get_or_insert_with(plain).change_over(families, changeovers);
        }
        let from = dates::start_of_plan(options, limits, remarks)?
            .filter(|_| limits.origin.is_none() || old.is_some());
        let old_starts = old.as_ref().zip(from).map(|(old, from)| {
            old.pin((limits, from), shop.get_or_insert_with(plain), &mut releases)
        });
        let old_starts = old_starts.transpose()?;
        for (job, release) in releases.iter_mut().enumerate() {
            let is_kept = shop.as_ref().is_some_and(|shop| shop.jobs[job].kept_start.is_some());
            *release = from.filter(|&from| !is_kept && release.is_below(from)).unwrap_or(*release);
        }

        let lengths =
            Vec::from_iter(lengths.into_iter().map(|length| length.unwrap_or(Ratio::whole(0))));
        let values = Values { lengths, weights, releases, due_dates, earliness };
        let hours_known_until = match (&mut shop, &self.own_hours, limits.origin.zip(times.unit)) {
            (Some(shop), Some(hours), Some(clock)) => {
                let awaited = values
                    .due_dates
                    .iter()
                    .flatten()
                    .filter(|_| options.objective.rewards_waiting());
                let starts = Vec::from_iter(values.releases.iter().chain(awaited).copied());
                own_hours::close(shop, hours, [&values.lengths, &starts], clock)?
            }
            _ => None,
        };
        let (machines, clock) =
            ((machine_count, shop.as_ref()), (times.unit, points.origin.clone()));
        let (instance, units) = scale(machines, &values, options.objective, clock, remarks)?;
        let per_unit = units.steps_per_unit;

        if layout.is_plan && shop.as_ref().is_some_and(ShopValues::has_own_lengths) {
            remarks.warn("a plan has each job's duration on the machine that it chose, which is now taken as its usual one; solve the job list instead");
        }
        warn_of_a_total(&instance, &body, remarks);
        let unused_due_dates = match layout.due.filter(|_| layout.used_due.is_none()) {
            Some(source) => (points.due_dates(source, &mut Remarks::default()).ok())
                .and_then(|dues| dues.into_iter().map(|due| due_steps(due, per_unit)).collect())
                .map_or(UnusedDueDates::Unknown, UnusedDueDates::Known),
            None => UnusedDueDates::None,
        };
        let releases = values.releases.into_iter().filter(|_| instance.has_hard_limits());
        let Points { moments, due_days, .. } = points;
        Ok(JobList {
            releases: releases.filter_map(|release| steps(release, per_unit)).collect(),
            old_plan: old
                .zip(old_starts)
                .zip(from)
                .map(|((old, starts), from)| old.finish(&starts, from, per_unit)),
            hours_known_until: hours_known_until.and_then(|time| steps(time, per_unit)),
            others: carried(&body, &layout, has_ids, &unused_due_dates)?,
            has_loose_ids: layout.has_loose_ids,
            machine_names: self.machine_names(),
            semicolons: self.has_semicolons(),
            remarks: all_remarks,
            instance,
            names,
            families,
            moments,
            due_days,
            unused_due_dates,
            units,
        })
    }

    /// The rows that are jobs, with their positions if the user has chosen them.
    fn body<'a>(
        &self,
        header: &Header<'a>,
        layout: &Layout,
        remarks: &mut Remarks,
    ) -> Result<(Body<'a>, Option<Vec<usize>>), ReadError> {
        let (options, mut body) = (self.options, Body::new(header, layout.duration, remarks)?);
        body.drop_footer("a job", remarks);
        body.drop_total(layout.job, "a job", remarks);
        let positions =
            choice::choose((header, &mut body), [&options.skip, &options.only], remarks)?;
        let count = body.row_count();
        match &layout.slurm {
            Some(listing) => listing.skip_steps(&mut body, remarks),
            None => choice::warn_of_finished(header, &body, &options.only, remarks),
        }
        let lacks_durations = |_: &&OrderColumns| {
            !layout.has_durations || body.cells(layout.duration).count() < body.row_count()
        };
        let orders =
            layout.orders.as_ref().filter(lacks_durations).into_iter().flat_map(OrderColumns::all);
        let numeric = [Some(layout.duration), layout.weight, layout.earliness, layout.setup]
            .into_iter()
            .flatten();
        let numeric = Vec::from_iter(
            numeric.chain(layout.dates()).chain(layout.needs.numeric()).chain(orders),
        );
        // With no evidence, `1.250` is a decimal unless semicolons hint otherwise; `1,250` is refused.
        let has_comma =
            numeric.iter().any(|&column| body.cells(column).any(|cell| cell.text().contains(',')));
        body.settle_mark(
            &numeric,
            options.decimal,
            (!self.has_semicolons() && !has_comma).then_some(DecimalMark::Point),
        );
        body.warn_of_guessed_mark(&numeric, remarks);
        let positions = positions.filter(|_| count == body.row_count());
        Ok((body, positions))
    }

    fn has_semicolons(&self) -> bool {
        *self.table.source() == Source::Delimited(b';')
    }

    fn machines(&self) -> Option<&Names<'_>> {
        self.named.map(|rows| &rows.names)
    }

    fn machine_names(&self) -> Vec<Box<str>> {
        self.machines().map_or(&[][..], Names::all).iter().map(|&name| name.into()).collect()
    }

    fn machine_count(&self, remarks: &mut Remarks) -> Result<usize, ReadError> {
        self.named.map_or_else(
            || self.options.machine_count(self.own_machines, remarks),
            |rows| Ok(rows.names.all().len()),
        )
    }
}

fn warn_of_a_total(instance: &Instance, body: &Body, remarks: &mut Remarks) {
    if let [others @ .., last] = instance.jobs()
        && others.len() >= 4
        && last.length > 0
        && last.length == others.iter().map(|job| job.length).sum::<i64>()
    {
        body.warn(
            &[others.len()],
            "read as a job, though its duration is the total of all others",
            remarks,
        );
    }
}

/// The columns that a plan takes along.
fn carried(
    body: &Body,
    layout: &Layout,
    has_ids: bool,
    due_dates: &UnusedDueDates,
) -> Result<Excerpt, ReadError> {
    let mut others = Vec::from_iter(
        layout.job.filter(|_| !has_ids).into_iter().chain(layout.others.iter().copied()),
    );
    if layout.is_plan && matches!(due_dates, UnusedDueDates::Known(_)) {
        // The next plan has them as its own.
        others.retain(|other| layout.due.is_none_or(|due| due.column.index != other.index));
    }
    body.excerpt(&others)
}
