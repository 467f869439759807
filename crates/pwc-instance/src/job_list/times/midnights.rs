//! What a due date at midnight means.

use pwc_table::Remarks;

use crate::job_list::headers::source::Source;
use crate::job_list::options::plain::DueAt;

/// What is known of a column's midnights before it is looked at.
#[derive(Clone, Copy)]
pub(crate) struct Midnights {
    pub(crate) asked: Option<DueAt>,
    /// Whether the list is a plan, which writes a day as a day.
    pub(crate) are_exact: bool,
}

impl Midnights {
    /// Whether the column's midnights are days. If it holds nothing else, `usual` is its format's reading.
    pub(crate) fn are_days(
        self,
        source: Source,
        usual: Option<DueAt>,
        remarks: &mut Remarks,
    ) -> bool {
        let usual = usual.filter(|_| !self.are_exact);
        match (usual, self.asked) {
            (Some(DueAt::DayEnd), None) => remarks.warn(format!(
                "{source} holds only midnights, and each job is taken as due at the end of that day; \
                 if it is due as the day begins, give ⟦due-at midnight⟧, and else ⟦due-at day-end⟧"
            )),
            (Some(DueAt::Midnight), None) => remarks.warn(format!(
                "{source} holds only midnights, and each job is taken as due as that day begins; \
                 if it is due at the end of the day, give ⟦due-at day-end⟧, and else ⟦due-at midnight⟧"
            )),
            (None, Some(_)) => remarks.note(format!(
                "⟦due-at⟧ has no effect: {source} tells its days from its moments"
            )),
            _ => {}
        }
        usual.map(|usual| self.asked.unwrap_or(usual)) == Some(DueAt::DayEnd)
    }
}
