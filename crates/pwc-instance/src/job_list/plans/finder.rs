//! Which job a name in a schedule stands for, after what spreadsheets do to names.

use std::collections::HashMap;

use super::rows::PlanRows;
use crate::JobId;

pub(crate) const UNKNOWN: &str = "is not in the job list";

/// A list's ids, if it has any, and whether a plan may name the jobs by their positions instead.
pub(crate) type Ids<'a> = (Option<&'a [Box<str>]>, bool);

pub(crate) struct Finder<'a> {
    /// None where the jobs go by their positions.
    ids: Option<HashMap<&'a str, JobId>>,
    /// The ids with leading zeros, without those; no job if several become the same.
    shortened: HashMap<&'a str, Option<JobId>>,
    /// CSV has an apostrophe before a name that a spreadsheet would run as a formula.
    is_guarded: bool,
    count: usize,
}

impl<'a> Finder<'a> {
    /// For a plan of so many jobs with these ids.
    pub(crate) fn new((given, are_loose): Ids<'a>, count: usize, plan: &PlanRows) -> Self {
        let (own, names) = (|| given.into_iter().flatten().map(AsRef::as_ref).zip(0..), &plan.jobs);
        let ids: HashMap<&str, JobId> = own().collect();
        let known = names.iter().filter(|&name| ids.contains_key(name)).count();
        let mut shortened = HashMap::new();
        for (name, id) in own()
            .filter(|(name, _)| name.starts_with('0') && name.bytes().all(|b| b.is_ascii_digit()))
        {
            shortened.entry(without_zeros(name)).and_modify(|job| *job = None).or_insert(Some(id));
        }
        let by_position = given.is_none() || are_loose && known == 0 && shortened.is_empty();
        Self {
            ids: (!by_position).then_some(ids),
            shortened,
            is_guarded: plan.may_be_guarded && known < names.len(),
            count,
        }
    }

    /// The job, or else what is wrong with the name.
    pub(crate) fn find(&self, name: &str) -> Result<JobId, &'static str> {
        let exact = |name: &str| match &self.ids {
            Some(ids) => ids.get(name).copied(),
            None => name.parse::<usize>().ok()?.checked_sub(1).filter(|&id| id < self.count),
        };
        let unguarded = name.strip_prefix('\'').filter(|_| self.is_guarded);
        match unguarded.and_then(exact).or_else(|| exact(name)) {
            Some(id) => Ok(id),
            None => (self.shortened.get(name).ok_or(UNKNOWN)?)
                .ok_or("could be several jobs, whose ids differ only in their leading zeros"),
        }
    }
}

fn without_zeros(digits: &str) -> &str {
    &digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..]
}
