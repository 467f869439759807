//! What a column that is not used might be.

use pwc_table::{Cell, Header, Heading, Unit};

use super::found::{is_date, names_machines};
use super::roles::{Holds, Role};
use super::row::fits;
use crate::job_list::names::Names;
use crate::job_list::words::is_among;

/// The first of the `open` roles that the column's name suggests, or else that its values do.
pub(crate) fn role_for(
    (header, cell): (&Header, Cell),
    open: &[&'static Role],
    machines: Option<&Names>,
) -> Option<&'static Role> {
    let heading = Heading::of(cell.text());
    let open = || open.iter().copied().filter(|role| fits(&heading, role));
    let is_hinted = |role: &&Role| {
        role.hints.split_whitespace().any(|hint| heading.name.contains(hint))
            || role.headers.iter().any(|tier| is_among(&heading.name, tier))
    };
    let by_name = open().find(is_hinted);
    let all = |test: &dyn Fn(Cell) -> bool| {
        header.first_below(cell).is_some() && header.sample(cell).all(test)
    };
    let has_unit = |value: Cell| {
        !is_date(value)
            && value.duration(Unit::Hour).is_ok_and(|it| it.unit.or(heading.unit).is_some())
    };
    by_name.or_else(|| {
        open().find(|role| match role.holds {
            Holds::Names => {
                role.name.starts_with("machine")
                    && all(&|value| names_machines(value.text(), machines))
            }
            Holds::Points => role.name != "material" && !role.name.contains(' ') && all(&is_date),
            Holds::Lengths => role.name == "duration" && all(&has_unit),
            Holds::Paces => heading.per.is_some(),
            Holds::Factors => heading.power == -2 || all(&|value| value.text().ends_with('%')),
            Holds::Weights | Holds::Counts => false,
        })
    })
}

/// The remedy that gives the column that role.
pub(crate) fn remedy(cell: Cell, role: &Role) -> String {
    format!("if it holds the {}, give ⟦columns {}={}⟧", role.name, role.full_name(), cell.text())
}
