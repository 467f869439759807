//! The two steps in which what has happened enters the list: before its families are read, and after.

use std::borrow::Cow;
use std::collections::BTreeSet;

use pwc_table::{Column, Ratio, ReadError, Remarks};

use super::columns::reported;
use super::history::{Archive, History, Past};
use super::present::Present;
use crate::job_list::headers::layout::Layout;
use crate::job_list::jobs::families::Families;
use crate::job_list::jobs::links::{Awaited, needs_in};
use crate::job_list::model::links::LinkValues;
use crate::job_list::model::shop::ShopValues;
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::plans::keep::OldRows;
use crate::job_list::times::limits::{Edge, Limits};

pub(crate) struct Replan<'a> {
    pub(crate) present: Present<'a>,
    pub(crate) archive: &'a Archive<'a>,
    /// Of all its rows, unless they go by their positions.
    pub(crate) ids: Option<&'a [Box<str>]>,
    pub(crate) old: Option<&'a OldRows<'a>>,
    pub(crate) options: &'a ReadOptions,
    /// For each machine, once the first step has found them.
    pub(crate) last_jobs: Vec<Option<Past<'a>>>,
}

impl<'a> Replan<'a> {
    /// Replaces the `families` that the machines are set up for by those of the last jobs that they did.
    pub(crate) fn recall_families(
        &mut self,
        layout: &Layout<'a>,
        (shop, families): (&mut ShopValues, &mut Vec<Option<Cow<'a, str>>>),
        remarks: &mut Remarks,
    ) {
        let Present { columns, old_rows, machines, limits, now, .. } = self.present;
        let history = History {
            archive: self.archive,
            columns,
            ids: self.ids,
            families: &layout.families,
            old: self.old.map(|old| (old, old_rows)),
            machines,
            now,
            trusts_list: self.options.now.is_some(),
        };
        self.last_jobs = history.last_jobs(limits, remarks);
        families.resize(shop.machines.len(), None);
        for ((first, machine), past) in
            families.iter_mut().zip(&mut shop.machines).zip(&self.last_jobs)
        {
            if let Some(Past { when, family: Some(family), .. }) = past {
                (*first, machine.set_up_at) = (family.clone(), *when);
            }
        }
    }

    /// A tool with a mount is still on the machine whose last job held it, once those jobs are known.
    pub(crate) fn recall_mounts(&self, column: Option<Column>, links: &mut LinkValues) {
        let names = Names::new(links.tools.iter().map(|tool| &*tool.name));
        let pasts = self
            .last_jobs
            .iter()
            .enumerate()
            .filter_map(|(machine, past)| Some((machine, past.as_ref()?)));
        let mut pasts = Vec::from_iter(pasts.map(|(machine, past)| {
            let cell =
                past.row.zip(column).and_then(|(row, column)| self.archive.body.cell(row, column));
            (
                past.when,
                machine,
                cell.and_then(|cell| needs_in(cell, (&names, names.most_commas())).ok())
                    .unwrap_or_default(),
            )
        }));
        pasts.sort_unstable();
        for (_, machine, needs) in pasts {
            links.tools.iter_mut().for_each(|tool| _ = tool.machine.take_if(|at| *at == machine));
            needs.into_iter().for_each(|(tool, _)| links.tools[tool].machine = Some(machine));
        }
    }

    /// A job that has begun waits for nothing, and one that waits for a job that is done has only the rest of its lag.
    /// `on_the_clock` counts all time.
    pub(crate) fn settle_waits(
        &self,
        (awaited, on_the_clock): (&[Awaited], Limits),
        shop: &mut ShopValues,
        releases: &mut [Ratio],
        remarks: &mut Remarks,
    ) {
        let (Present { body, columns, time, .. }, all) = (&self.present, &self.archive.body);
        let kept = (0..shop.jobs.len()).filter(|&job| shop.jobs[job].kept_start.is_some());
        let begun = BTreeSet::from_iter(kept.chain(shop.running.iter().map(|it| it.job)));
        let cut = shop.links.waits.extract_if(.., |wait| begun.contains(&wait.0));
        let early =
            BTreeSet::from_iter(cut.filter(|wait| !begun.contains(&wait.1)).map(|wait| wait.0));
        body.warn(
            &Vec::from_iter(early),
            "the job has begun before one that it waits for, so it waits no longer",
            remarks,
        );
        let ends = columns.end.map(|column| {
            (column, on_the_clock.of((all, column), Edge::Start, &mut Remarks::default()))
        });
        let mut untimed = BTreeSet::new();
        for &(job, row, lag) in
            awaited.iter().filter(|(job, _, lag)| lag.numerator() > 0 && !begun.contains(job))
        {
            let end = ends.as_ref().and_then(|(column, ends)| {
                ends.point(reported(all, row, Some(*column))?, Edge::Start).ok()
            });
            match end.and_then(|end| time.at(end.plus(lag)?)) {
                Some(ready) => releases[job] = releases[job].max(ready),
                None => _ = untimed.insert(job),
            }
        }
        body.warn(
            &Vec::from_iter(untimed),
            "the job before it has no `actual end`, so the lag is taken to be over",
            remarks,
        );
        shop.links.begun = Vec::from_iter(begun);
    }

    /// Marks what is kept, running, being changed over or frozen. A job may lack a usual length.
    pub(crate) fn pin(
        &self,
        (shop, families): (&mut ShopValues, Option<&Families>),
        (lengths, releases): (&mut [Option<Ratio>], &mut [Ratio]),
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let present = &self.present;
        match self.old.filter(|_| self.options.now.is_none()) {
            Some(old) => {
                old.pin((present.old_rows, present.now), (shop, present.time), releases)?;
                present.warn_of_contradictions(shop, remarks);
            }
            None => present.resume(shop, (lengths, releases), remarks)?,
        }
        if let Some(families) = families {
            present.go_on_changing(shop, (&self.last_jobs, families));
        }
        self.options.freeze.iter().try_for_each(|span| present.freeze(span, shop, remarks))
    }
}
