//! The two steps in which what has happened enters the list: before its families are read, and after.

use std::borrow::Cow;

use pwc_table::{Ratio, ReadError, Remarks};

use super::history::{Archive, History, Past};
use super::present::Present;
use crate::job_list::headers::layout::Layout;
use crate::job_list::jobs::families::Families;
use crate::job_list::model::shop::ShopValues;
use crate::job_list::options::ReadOptions;
use crate::job_list::plans::keep::OldRows;

pub(crate) struct Replan<'a> {
    pub(crate) present: Present<'a>,
    pub(crate) archive: &'a Archive<'a>,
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
        let Present { columns, old_rows, machines, limits, now, ids, .. } = self.present;
        let history = History {
            archive: self.archive,
            columns,
            id: layout.job.filter(|_| ids.is_some()),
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
