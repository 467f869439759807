//! Tells what would make the other columns of the jobs count.

use std::collections::BTreeSet;

use pwc_table::{Cell, Header, Heading, Remarks, listed, quoted};

use super::found::Found;
use super::mass::is_mass;
use super::roles::Role;
use super::roles::job::*;
use super::suggestion::{remedy, role_for};
use crate::Objective;
use crate::job_list::floor::columns::ONLY_WITH_NOW;
use crate::job_list::jobs::needs;
use crate::job_list::names::Names;
use crate::job_list::words::is_among;

pub(crate) const NEEDS_NAMES: &str = "count only with named machines, as in ⟦machines Lathe,Mill⟧";
/// A warning spells out the names of at most so many machines.
const MOST_SUGGESTED: usize = 12;

/// For an objective that has no use for them.
pub(crate) fn due_dates_unused(objective: Objective) -> String {
    let cost =
        if objective == Objective::Makespan { "last end" } else { "weighted completion time" };
    format!("the cost is the {cost}; ⟦objective tardiness⟧ would use the due dates")
}

/// What is known of a list whose columns are not all used.
pub(crate) struct Unused<'a> {
    pub(crate) header: &'a Header<'a>,
    /// Also the roles that the list has no use for.
    pub(crate) found: &'a Found<'a>,
    /// The roles that it lacks, and would have a use for.
    pub(crate) open: Vec<&'static Role>,
    pub(crate) machines: Option<&'a Names<'a>>,
    pub(crate) objective: Objective,
}

impl Unused<'_> {
    pub(crate) fn describe(&self, cells: &[Cell], remarks: &mut Remarks) {
        let mut others = Vec::new();
        for &cell in cells {
            match self.advice(cell) {
                Some(why) => {
                    remarks.warn(format!("the column {} is not used: {why}", quoted(cell.text())))
                }
                None => others.push(cell.text()),
            }
        }
        match (listed(others), self.open.contains(&WEIGHT) || self.open.contains(&RELEASE)) {
            (none, _) if none.is_empty() => {}
            (names, false) => remarks.note(format!("columns not used: {names}")),
            (names, true) => remarks.warn(format!(
                "columns not used: {names}; if one holds weights or releases, name it with ⟦columns⟧"
            )),
        }
    }

    fn advice(&self, cell: Cell) -> Option<String> {
        let (key, text, role) =
            (Heading::of(cell.text()).name, cell.text(), self.found.role_of(cell));
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        let is_named_as = |role: &Role, tier: usize| is_among(&key, role.headers[tier]);
        let needs_names =
            [ELIGIBLE, LATEST_END, FIXED_START].iter().any(|role| is_named_as(role, 0));
        Some(if role == Some(DUE) {
            due_dates_unused(self.objective)
        } else if self.machines.is_none() && (needs_names || needs::machine_in(text).is_some()) {
            format!("such columns {NEEDS_NAMES}")
        } else if is_named_as(ELIGIBLE, 1) || key == "machine" {
            self.advice_on_stations(cell)
        } else if has(&["due", "deadline"]) && !self.objective.uses_due_dates() {
            format!(
                "if it holds the due dates, give ⟦objective tardiness⟧ and ⟦columns due={text}⟧"
            )
        } else if has(&["prio", "importan", "urgen"]) {
            format!(
                "a priority may count up or down; if a larger number matters more, give ⟦columns weight={text}⟧, or give \
                 each value its weight, as in ⟦weights low=1,normal=3,urgent=10⟧"
            )
        } else if has(&["weight"]) && is_mass(text) {
            "it is a mass, and no priority".into()
        } else if role == Some(FAMILY) {
            "it counts only with changeovers, as in ⟦changeovers 30min⟧".into()
        } else if role == Some(QUANTITY_DONE) && self.found.source(QUANTITY).is_none() {
            "it counts only with a column `quantity`".into()
        } else if role.is_some_and(|it| it != STATUS && ONLY_WITH_NOW.contains(&it)) {
            "it counts only with ⟦now⟧".into()
        } else if role == Some(PAUSE) {
            "it counts only with working hours, as in ⟦hours Mon-Fri 06:00-22:00⟧".into()
        } else if role == Some(CAVITIES) {
            "it counts only with a quantity and a cycle time".into()
        } else if role == Some(NEEDED_TOOLS) {
            "it counts only with a table of tools, as in ⟦tools tools.csv⟧".into()
        } else if role == Some(LAG) {
            "it counts only with a column `after`, or with `order` and `operation`".into()
        } else if let Some(role) =
            role_for((self.header, cell), &self.open, self.machines).filter(|_| role.is_none())
        {
            remedy(cell, role)
        } else if has(&["due", "deadline"]) {
            remedy(cell, DUE)
        } else if has(&["machine"]) {
            "the plan takes any job on any machine".into()
        } else {
            return None;
        })
    }

    /// For a column that may say where each job runs.
    fn advice_on_stations(&self, cell: Cell) -> String {
        let names = BTreeSet::from_iter(self.header.sample(cell).map(Cell::text));
        let names = match self.machines {
            None if (1..=MOST_SUGGESTED).contains(&names.len()) => Vec::from_iter(names).join(","),
            None => "Lathe,Mill".into(),
            Some(_) => {
                return format!(
                    "if it names the machines that may run each job, give ⟦columns machines={}⟧",
                    cell.text()
                );
            }
        };
        let and = if cell.key() == "machine" {
            format!(" and ⟦columns machines={}⟧", cell.text())
        } else {
            String::new()
        };
        format!(
            "the plan takes any job on any machine; if it says where each may run, give ⟦machines {names}⟧{and}"
        )
    }
}
