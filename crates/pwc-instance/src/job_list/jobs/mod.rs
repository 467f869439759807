//! From a table to jobs in whole numbers.

pub(crate) mod choice;
pub(crate) mod durations;
pub(crate) mod families;
pub(crate) mod ids;
pub(crate) mod links;
pub(crate) mod needs;
pub(crate) mod orders;
mod pauses;
pub(crate) mod routes;
pub(crate) mod rows;
pub(crate) mod settings;
pub(crate) mod weights;

use pwc_table::{Body, Excerpt, Ratio, ReadError, Remarks, Table, quoted};

use self::durations::Durations;
use self::families::Families;
use self::ids::Ids;
use self::links::Awaited;
use self::orders::Orders;
use self::routes::Routes;
use self::rows::{Rows, sorted};
use self::settings::Beside;
use crate::job_list::clock::hours::Hours;
use crate::job_list::floor::history::Archive;
use crate::job_list::floor::present::Present;
use crate::job_list::floor::replan::Replan;
use crate::job_list::floor::rest::Rests;
use crate::job_list::headers::families::Parts;
use crate::job_list::headers::layout::{self, Context, Layout};
use crate::job_list::headers::roles::{TOOLS, tool};
use crate::job_list::headers::search;
use crate::job_list::list::{JobList, UnusedDueDates};
use crate::job_list::model::links::LinkValues;
use crate::job_list::model::scale::{Values, due_steps, round, scale, steps, steps_up};
use crate::job_list::model::shop::{JobValues, ShopValues};
use crate::job_list::model::working_time::{Shifts, WorkingTime};
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::status_words::State;
use crate::job_list::plans::keep::{self, OldRows};
use crate::job_list::sides::Sides;
use crate::job_list::sides::changeovers::Reader;
use crate::job_list::sides::machines::MachineRows;
use crate::job_list::sides::rates::RateRows;
use crate::job_list::sides::{side, tools};
use crate::job_list::times::dates::{self, Dates};
use crate::job_list::times::limits::Limits;
use crate::job_list::times::points::{self, Points};
use crate::{Instance, Pausing};

/// What is known before the jobs' own rows are read.
struct Reading<'a> {
    table: &'a Table,
    sides: &'a Sides<'a>,
    options: &'a ReadOptions,
    named: Option<&'a MachineRows<'a>>,
    rates: Option<RateRows<'a>>,
    own_hours: Option<Vec<Hours>>,
    /// What the changeovers go by, if there are any.
    parts: Option<Parts>,
    /// What the file says beside its jobs.
    beside: Beside,
}

/// What each job takes, and how much it matters.
struct Work {
    durations: Durations,
    weights: Vec<Ratio>,
    earliness: Vec<Ratio>,
    /// The one that the user has asked to round to.
    step: Option<Ratio>,
    /// With named machines, what the rates say of each job's.
    rated: Vec<JobValues>,
    pauses: Vec<Pausing>,
}

/// All rows of a list, its routes, and the rows' ids.
type Listed<'a> = (&'a Archive<'a>, Option<&'a Routes>, Option<&'a [Box<str>]>);

pub(crate) fn read(
    table: &Table,
    sides: &Sides,
    options: &ReadOptions,
    mut remarks: Remarks,
) -> Result<JobList, ReadError> {
    options.require_companions()?;
    let beside = settings::read(table, &mut remarks)?;
    let parts = sides.changeovers.as_ref().map(|source| source.parts(options));
    let named = sides
        .machines
        .as_ref()
        .map(|found| MachineRows::new(found, (options, parts.as_ref()), &mut remarks))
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
    let reading =
        Reading { table, sides, options, named: named.as_ref(), rates, own_hours, parts, beside };
    if !table.is_empty_list() {
        return reading.list(remarks);
    }
    let (machines, unit) =
        ((reading.machine_count(&mut remarks)?, None), options.unit.or(reading.beside.unit));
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
            has_tools: self.sides.tools.is_some(),
            changeovers: self.parts.as_ref(),
        };
        let layout = layout::layout(&header, context, options, remarks)?;
        let Rows { body, positions, states, archive } =
            rows::read((table, &header), &layout, options, remarks)?;
        let rests = Rests::read(&body, &layout.floor, remarks)?;
        let routes =
            archive.as_ref().map(|archive| Routes::read(archive, &layout)).transpose()?.flatten();
        let routed = (archive.as_ref(), routes.as_ref());
        let ids = Ids::read((&body, positions), routed, &layout, remarks)?;
        let names = ids.names.as_deref();

        let Work {
            durations: Durations { times, mut lengths, setups },
            mut weights,
            mut earliness,
            step,
            rated,
            pauses,
        } = self.work((&body, &layout), (&rests, &states), remarks)?;

        let (machine_count, zone) =
            (self.machine_count(remarks)?, points::zone(table, &body, &layout, options));
        let kept =
            options.keep.as_ref().map(|given| keep::open(given, options, remarks)).transpose()?;
        let old = kept.as_ref().map(|opened| {
            let ids = ((names, layout.has_loose_ids), body.row_count());
            OldRows::new((opened, options), ids, (self.machines(), machine_count), remarks)
        });
        let old = old.transpose()?.flatten();
        let kept = old.as_ref().filter(|_| options.now.is_none());
        let dates = Dates {
            body: &body,
            times: &times,
            zone: zone.as_ref(),
            old: kept,
            has_waits: layout.links.has_waits(),
        };
        let (mut points, mut releases) = Points::new(dates, &layout, (options, step), remarks)?;
        let early_start = self.start_before_releases(points.limits());
        if let Some(start) = early_start.filter(|_| body.row_count() > 0) {
            let far = || ReadError::new("the plan starts too long before the first release");
            points.begin_at(start, &mut releases).ok_or_else(far)?;
        }
        let mut due_dates = layout
            .used_due
            .map(|source| points.due_dates(source, remarks))
            .transpose()?
            .unwrap_or_default();
        if let Some((routes, archive)) = routes.as_ref().zip(archive.as_ref()) {
            routes.weigh_once((&body, &layout), [&mut weights, &mut earliness]);
            routes.warn_of_lost_values(archive, &layout, remarks);
        }
        let due_column = (&body, layout.due.map(|source| source.column));
        if let Some(routes) = routes.as_ref().filter(|_| !due_dates.is_empty()) {
            routes.count_once(due_column, &mut due_dates, None);
            routes.warn_of_undated(&body, &due_dates, remarks);
        }
        let limits = points.limits();
        let now = dates::start_of_plan(options, limits, remarks)?;

        let mut shop = None;
        if let Some(rows) = named.filter(|_| body.row_count() > 0) {
            let may_be_running = |job: usize| {
                options.now.is_some()
                    && (states[job] == State::Running
                        || old.is_some() && !layout.floor.tells_of_starts())
            };
            let mut jobs = layout.needs.read(
                (&body, rows),
                rated,
                (layout.duration, &lengths),
                (limits, step),
                (&setups, &rests, &may_be_running),
                remarks,
            )?;
            let partly_made = jobs.iter_mut().enumerate().filter(|it| rests.pieces(it.0).is_some());
            let by_machine = partly_made.flat_map(|it| &mut it.1.lengths).map(|(_, length)| length);
            orders::round_up(by_machine.collect(), (times.unit, step), remarks)?;
            shop = Some(ShopValues::new(
                rows.values((limits, now.unwrap_or(Ratio::whole(0))), remarks)?,
                jobs,
            ));
        }
        let plain = || {
            let mut shop = ShopValues::plain(machine_count, body.row_count());
            shop.jobs.iter_mut().zip(&pauses).for_each(|(job, &pausing)| job.pausing = pausing);
            shop
        };
        let all_time = limits.origin.map(|origin| origin.counting(true));
        let on_the_clock = Limits { origin: all_time.as_ref(), ..limits };
        let clock_now = dates::start_of_plan(options, on_the_clock, &mut Remarks::default())?;
        let clock = limits.origin.zip(times.unit);
        let time = WorkingTime(
            clock.and_then(|clock| Shifts::new(clock, self.own_hours.as_deref(), clock_now)),
        );
        let old_rows = old.as_ref().map(|old| old.rows(limits)).transpose()?.unwrap_or_default();
        let is_gone = |name: &str| layout.is_plan || old_rows.iter().any(|row| row.name == name);
        let listed =
            archive.as_ref().map(|archive| (archive, routes.as_ref(), ids.of_all_rows.as_deref()));
        let (links, awaited) = self.links(
            (&body, &layout),
            (listed, is_gone),
            (limits, step, machine_count),
            remarks,
        )?;
        if routes.is_none() && layout.links.has_waits() && !due_dates.is_empty() {
            warn_of_undated(&links, &due_dates, &body, remarks);
        }
        if !links.is_empty() && body.row_count() > 0 {
            shop.get_or_insert_with(plain).links = links;
        }
        let mut replan =
            archive.as_ref().zip(now).filter(|_| body.row_count() > 0 && options.has_a_past()).map(
                |(archive, now)| {
                    let present = Present {
                        body: &body,
                        ids: names.filter(|_| ids.are_stated),
                        columns: &layout.floor,
                        states: &states,
                        rests: &rests,
                        old_rows: &old_rows,
                        planned: old
                            .as_ref()
                            .map_or(vec![None; body.row_count()], |old| old.of_jobs(&old_rows)),
                        machines: (self.machines(), machine_count),
                        limits,
                        time: &time,
                        now,
                    };
                    Replan {
                        present,
                        archive,
                        ids: ids.of_all_rows.as_deref(),
                        old: old.as_ref(),
                        options,
                        last_jobs: Vec::new(),
                    }
                },
            );
        let mut families = None;
        if let Some(source) = self.sides.changeovers.as_ref().filter(|_| body.row_count() > 0) {
            let (shop, mut firsts) = (
                shop.get_or_insert_with(plain),
                named.map_or(Vec::new(), |rows| rows.families.clone()),
            );
            if let Some(replan) = &mut replan {
                replan.recall_families(&layout, (shop, &mut firsts), remarks);
            }
            let families =
                families.insert(Families::read(&body, &layout.families, &firsts, remarks)?);
            let reader = Reader {
                families,
                machines: (self.machines(), machine_count),
                times: &times,
                step,
                options,
            };
            shop.change_over(families, reader.read(source, remarks)?);
        }
        if let Some(replan) = &mut replan {
            let shop = shop.get_or_insert_with(plain);
            if shop.links.has_mounts() {
                if families.is_none() {
                    replan.recall_families(&layout, (shop, &mut Vec::new()), remarks);
                }
                replan.recall_mounts(layout.links.tools, &mut shop.links);
            }
            replan.pin((shop, families.as_ref()), (&mut lengths, &mut releases), remarks)?;
            replan.settle_waits((&awaited, on_the_clock), shop, &mut releases, remarks);
        }
        // Dates were raised as they were read, and may have been rounded since.
        if let Some(now) = now.filter(|_| limits.origin.is_none() || options.has_a_past()) {
            let is_kept =
                |job: usize| shop.as_ref().is_some_and(|shop| shop.jobs[job].kept_start.is_some());
            (0..releases.len())
                .filter(|&job| !is_kept(job))
                .for_each(|job| releases[job] = now.max(releases[job]));
        }
        shop.iter_mut().for_each(|shop| shop.now = now);

        let lengths =
            Vec::from_iter(lengths.into_iter().map(|length| length.unwrap_or(Ratio::whole(0))));
        let values = Values { lengths, weights, releases, due_dates, earliness };
        let shifts = time.0.as_ref().filter(|shifts| {
            shifts.matter(
                !pauses.is_empty() || shop.as_ref().is_some_and(|shop| shop.links.has_lags()),
            )
        });
        let hours_known_until = shifts.map(|shifts| {
            let shop = (shop.get_or_insert_with(plain), &values);
            self.close(shifts, shop, (on_the_clock, clock_now), (&body, names))
        });
        let hours_known_until = hours_known_until.transpose()?;
        let (machines, clock) =
            ((machine_count, shop.as_ref()), (times.unit, points.origin.clone()));
        let (instance, mut units) = scale(machines, &values, options.objective, clock, remarks)?;
        let per_unit = units.steps_per_unit;
        if let Some(&first) = values.releases.iter().min().filter(|_| early_start.is_some()) {
            let (lead, jobs) = (steps_up(first, per_unit), instance.jobs());
            units.lead = (lead, jobs.iter().map(|job| job.weight * lead).sum());
        }

        if layout.is_plan && shop.as_ref().is_some_and(ShopValues::has_own_lengths) {
            remarks.warn("a plan has each job's duration on the machine that it chose, which is now taken as its usual one; solve the job list instead");
        }
        warn_of_a_total(&instance, &body, remarks);
        let unused_due_dates = match layout.due.filter(|_| layout.used_due.is_none()) {
            Some(source) => (points.due_dates(source, &mut Remarks::default()).ok())
                .and_then(|mut dues| {
                    routes.iter().for_each(|routes| routes.count_once(due_column, &mut dues, None));
                    dues.into_iter().map(|due| due_steps(due, per_unit)).collect()
                })
                .map_or(UnusedDueDates::Unknown, UnusedDueDates::Known),
            None => UnusedDueDates::None,
        };
        let releases = values.releases.into_iter().filter(|_| instance.has_hard_limits());
        let Points { mut moments, mut due_days, .. } = points;
        if let Some(routes) = &routes {
            routes.count_once(due_column, &mut moments[1], None);
            routes.count_once(due_column, &mut due_days, false);
        }
        Ok(JobList {
            releases: releases.filter_map(|release| steps(release, per_unit)).collect(),
            old_plan: (old.as_ref().zip(now).zip(shop.as_ref()))
                .map(|((old, now), shop)| old.finish((&old_rows, now), shop, per_unit)),
            now: now.filter(|_| options.has_a_past()).map(|now| steps_up(now, per_unit).max(0)),
            running: sorted(shop.iter().flat_map(|shop| &shop.running).map(|it| it.job)),
            frozen: sorted(shop.iter().flat_map(|shop| &shop.frozen).map(|it| it.2)),
            stated_limits: shop.as_ref().map_or([false; 2], ShopValues::has_limits),
            stated_machines: (shop.as_ref().filter(|_| options.has_a_past()))
                .and_then(|shop| shop.machines_in_steps(|time| steps(time, per_unit)))
                .unwrap_or_default(),
            hours_known_until: hours_known_until.and_then(|time| steps(time, per_unit)),
            others: carried(
                &body,
                &layout,
                ids.are_stated && !ids.are_of_routes,
                &unused_due_dates,
            )?,
            row_numbers: (0..body.row_count()).map(|row| body.number(row)).collect(),
            has_loose_ids: layout.has_loose_ids && !ids.are_of_routes,
            tool_names: shop
                .iter()
                .flat_map(|shop| &shop.links.tools)
                .map(|tool| tool.name.clone())
                .collect(),
            orders: routes.map(|routes| routes.into_orders(body.row_count())).unwrap_or_default(),
            machine_names: self.machine_names(),
            semicolons: rows::has_semicolons(table),
            remarks: all_remarks,
            instance,
            names: ids.names,
            families,
            moments,
            due_days,
            unused_due_dates,
            units,
        })
    }

    fn work(
        &self,
        (body, layout): (&Body, &Layout),
        (rests, states): (&Rests, &[State]),
        remarks: &mut Remarks,
    ) -> Result<Work, ReadError> {
        let options = self.options;
        let Durations { times, mut lengths, setups } = durations::read(
            (body, self.rates.as_ref()),
            (layout, rests, states),
            self.beside.unit,
            options,
            remarks,
        )?;
        let [weights, earliness] = weights::read(body, layout, options, remarks)?;
        let step = options.round.map(|step| step.in_unit(times.unit)).transpose()?;
        let partly_made = lengths.iter_mut().enumerate().filter(|it| rests.pieces(it.0).is_some());
        orders::round_up(
            partly_made.filter_map(|it| it.1.as_mut()).collect(),
            (times.unit, step),
            remarks,
        )?;
        if let Some(step) = step {
            round(body, layout.duration, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        let orders = Orders {
            body,
            columns: layout.orders.as_ref(),
            setups: &setups,
            rests,
            product: layout.product,
            rates: self.rates.as_ref(),
            machines: self.machines(),
            times: &times,
        };
        let is_timed = |row| {
            layout.needs.durations.iter().any(|&(_, column)| body.cell(row, column).is_some())
        };
        let mut rated = orders.fill(&mut lengths, (is_timed, step), remarks)?;
        let pauses = pauses::read(body, layout.pause, remarks)?;
        rated.iter_mut().zip(&pauses).for_each(|(job, &pausing)| job.pausing = pausing);
        Ok(Work {
            durations: Durations { times, lengths, setups },
            weights,
            earliness,
            step,
            rated,
            pauses,
        })
    }

    /// What ties the machines together, and the waits for rows that are not planned. With such rows, the list is `listed` whole.
    fn links(
        &self,
        (body, layout): (&Body, &Layout),
        (listed, is_gone): (Option<Listed>, impl Fn(&str) -> bool),
        (limits, step, machine_count): (Limits, Option<Ratio>, usize),
        remarks: &mut Remarks,
    ) -> Result<(LinkValues, Vec<Awaited>), ReadError> {
        let (options, mut links, mut awaited) = (self.options, LinkValues::default(), Vec::new());
        if let Some((archive, routes, ids)) = listed.filter(|_| layout.links.has_waits()) {
            let positions = Vec::from_iter(
                (1..=archive.body.row_count())
                    .filter(|_| ids.is_none())
                    .map(|row| row.to_string().into()),
            );
            let ids = (ids.unwrap_or(&positions), is_gone);
            awaited = layout.links.read_waits(
                (body, archive, routes),
                ids,
                (limits.times, step),
                (&mut links, remarks),
            )?;
        }
        let table =
            self.sides.tools.as_ref().filter(|_| layout.links.tools.is_some()).map(|place| {
                let opened = place.open(
                    (TOOLS, &|row| side::score(row, tool::ALL, options)),
                    options,
                    remarks,
                )?;
                tools::read(
                    &opened,
                    (limits, step),
                    (options, (self.machines(), machine_count)),
                    remarks,
                )
            });
        if self.sides.tools.is_some() && table.is_none() {
            remarks.warn("the table of tools is not used, since no column says which a job needs; add `tools`, or name your own with ⟦columns tools=NAME⟧");
        }
        layout.links.read_holds(body, table.transpose()?, &mut links, remarks)?;
        links.setters = options.setters.or(self.beside.setters);
        if links.setters == Some(0) {
            return Err(ReadError::new("⟦setters⟧ must be at least 1"));
        }
        if self.sides.changeovers.is_none() && !links.has_mounts() && links.setters.take().is_some()
        {
            remarks
                .warn("⟦setters⟧ has no effect, since the list has no changeovers and no mounts");
        }
        Ok((links, awaited))
    }

    /// Tells the shop when its machines close, and returns the time up to which that is known.
    fn close(
        &self,
        shifts: &Shifts,
        (shop, values): (&mut ShopValues, &Values),
        (on_the_clock, now): (Limits, Option<Ratio>),
        (body, names): (&Body, Option<&[Box<str>]>),
    ) -> Result<Ratio, ReadError> {
        let awaited =
            values.due_dates.iter().flatten().filter(|_| self.options.objective.rewards_waiting());
        let starts = Vec::from_iter(values.releases.iter().chain(awaited).copied());
        shifts.restrict(shop, [&values.lengths, &starts]).map_err(|job| {
            let name = names.map_or((job + 1).to_string(), |names| quoted(&names[job]));
            let cause = "cannot pause, and no machine that can run it ever works for that long at a stretch";
            body.row_error(job, format!("job {name} {cause}; let it pause or run on, or lengthen a shift"))
        })?;
        let machines = self.named.map(|rows| {
            rows.values((on_the_clock, now.unwrap_or(Ratio::whole(0))), &mut Remarks::default())
        });
        let down =
            Vec::from_iter(machines.transpose()?.into_iter().flatten().map(|machine| machine.down));
        shifts.close(shop, [&values.lengths, &starts], &down)
    }

    /// With dates, time counts from the first release. This is the start of the plan if that is earlier, and
    /// anything can happen in between.
    fn start_before_releases(&self, limits: Limits) -> Option<Ratio> {
        let (options, zero, unheard) = (self.options, Ratio::whole(0), &mut Remarks::default());
        let is_any_set_up =
            self.named.is_some_and(|rows| rows.families.iter().any(Option::is_some));
        let may_change_over = self.sides.changeovers.is_some()
            && (is_any_set_up || options.has_a_past())
            || self.sides.tools.is_some();
        limits.origin.filter(|_| may_change_over || options.now.is_some())?;
        // What cannot be read here is refused when it is read for its own sake.
        let start = match dates::start_of_plan(options, limits, unheard).ok()? {
            Some(start) => start,
            None => self
                .named?
                .values((limits, zero), unheard)
                .ok()?
                .iter()
                .filter_map(|it| it.from)
                .min()?,
        };
        (start < zero).then_some(start)
    }

    fn machines(&self) -> Option<&Names<'_>> {
        self.named.map(|rows| &rows.names)
    }

    fn machine_names(&self) -> Vec<Box<str>> {
        self.machines().map_or(&[][..], Names::all).iter().map(|&name| name.into()).collect()
    }

    fn machine_count(&self, remarks: &mut Remarks) -> Result<usize, ReadError> {
        self.named.map_or_else(
            || self.options.machine_count(self.beside.machines, remarks),
            |rows| Ok(rows.names.all().len()),
        )
    }
}

fn warn_of_undated(
    links: &LinkValues,
    due_dates: &[Option<Ratio>],
    body: &Body,
    remarks: &mut Remarks,
) {
    let mut is_undated = Vec::from_iter(due_dates.iter().map(Option::is_none));
    links.waits.iter().for_each(|&(_, awaited, _)| is_undated[awaited] = false);
    let undated = Vec::from_iter((0..body.row_count()).filter(|&job| is_undated[job]));
    body.warn(&undated, "the job has no due date, and no other waits for it", remarks);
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
