//! What a column of nothing but midnights means, where it holds ends.

use std::fmt::Display;

use pwc_table::Remarks;

use crate::job_list::options::plain::DueAt;

/// What is known of a column's midnights before it is looked at.
#[derive(Clone, Copy)]
pub(crate) struct Midnights {
    pub(crate) asked: Option<DueAt>,
    /// Whether the list is a plan, which writes a day as a day.
    pub(crate) are_exact: bool,
}

impl Midnights {
    /// Whether the midnights of a `column` that holds nothing else are days. They are by default if its format
    /// `holds_days_so`.
    pub(crate) fn are_days(
        self,
        column: impl Display,
        holds_days_so: bool,
        remarks: &mut Remarks,
    ) -> bool {
        let (day_end, midnight) = ("the end of that day", "the moment at which that day begins");
        let [(taken, its_name), (other, other_name)] = match holds_days_so {
            true => [(day_end, "day-end"), (midnight, "midnight")],
            false => [(midnight, "midnight"), (day_end, "day-end")],
        };
        if self.asked.is_none() && !self.are_exact {
            remarks.warn(format!(
                "{column} holds only midnights, and each is taken as {taken}; if it is {other}, give ⟦due-at {other_name}⟧, \
                 and else ⟦due-at {its_name}⟧"
            ));
        }
        !self.are_exact && self.asked.map_or(holds_days_so, |asked| asked == DueAt::DayEnd)
    }
}
