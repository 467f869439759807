//! Tells which columns are used, and what would make the others count.

use super::mass::is_mass;
use super::roles::*;
use super::source::Source;
use crate::Objective;
use crate::job_list::jobs::needs;
use crate::job_list::options::columns::ROLES;
use pwc_table::{Cell, Remarks, listed, quoted};

pub(crate) const NEEDS_NAMES: &str = "count only with named machines, as in ⟦machines Lathe,Mill⟧";

/// For an objective that has no use for them.
pub(crate) fn due_dates_unused(objective: Objective) -> String {
    let cost =
        if objective == Objective::Makespan { "last end" } else { "weighted completion time" };
    format!("the cost is the {cost}; ⟦objective tardiness⟧ would use the due dates")
}

pub(crate) fn describe(
    (used, lacking): (&[(usize, Option<Source>)], &str),
    others: &[Cell],
    (due, objective, are_named): (Option<Source>, Objective, bool),
    remarks: &mut Remarks,
) {
    let absent = ["the position", lacking, "1 for all", "0 for all", "", "the weight"];
    let roles = used.iter().map(|&(role, source)| match source {
        Some(source) => format!("{} = {source}", ROLES[role]),
        None => format!("{} = {}", ROLES[role], absent[role]),
    });
    remarks.note(format!("columns: {}", roles.collect::<Vec<_>>().join(", ")));
    let mut unused = Vec::new();
    for cell in others {
        let (key, name) = (cell.key(), quoted(cell.text()));
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        let why = if due.is_some_and(|due| due.has(cell.column())) {
            &due_dates_unused(objective)
        } else if needs::is_header(*cell) {
            &format!("such columns {NEEDS_NAMES}")
        } else if are_named && key == "machine" {
            "if it says where each job may run, rename it `machines`"
        } else if has(&["due", "deadline"]) {
            "if it holds the due dates, give ⟦objective tardiness⟧ and name it with ⟦columns due=NAME⟧"
        } else if has(&["prio", "importan", "urgen"]) {
            "a priority may count up or down; if a larger number matters more, name it with ⟦columns weight=NAME⟧, or give each value its weight, as in ⟦weights low=1,normal=3,urgent=10⟧"
        } else if has(&["weight"]) && is_mass(cell.text()) {
            "it is a mass, and no priority"
        } else if has(&["setup"]) {
            "add it to the duration, or give times between families with ⟦changeovers⟧"
        } else if key == "family" {
            "it counts only with changeovers, as in ⟦changeovers 30min⟧"
        } else if has(&["predecessor", "depend", "machine"]) {
            "the plan takes any job on any machine, in any order"
        } else {
            unused.push(cell.text());
            continue;
        };
        remarks.warn(format!("the column {name} is not used: {why}"));
    }
    if !unused.is_empty() {
        let unused = listed(unused);
        match used.iter().all(|(role, source)| source.is_some() || ![WEIGHT, RELEASE].contains(role)) {
            true => remarks.note(format!("columns not used: {unused}")),
            false => remarks.warn(format!(
                "columns not used: {unused}; if one holds weights or releases, name it with ⟦columns⟧"
            )),
        }
    }
}
