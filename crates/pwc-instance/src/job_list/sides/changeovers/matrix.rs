//! The shape of changeovers that have the families along both edges.

use pwc_table::{Body, Cell, Column, Header, Heading, ReadError, Remarks, Severity, Unit, listed};

use crate::job_list::names::Names;
use crate::job_list::sides::side;

pub(super) struct Matrix<'a> {
    pub(super) body: Body<'a>,
    /// The families of the rows.
    pub(super) edge: Column<'a>,
    pub(super) columns: Vec<Column<'a>>,
    /// That of its corner, or else of a title.
    pub(super) unit: Option<Unit>,
    /// Whether a row has the family before the changeover, if the corner says.
    pub(super) rows_are_before: Option<bool>,
}

impl<'a> Matrix<'a> {
    /// Fails if the table looks more like a list of pairs.
    pub(super) fn new(
        header: &Header<'a>,
        families: &Names,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let mut columns = Vec::from_iter(header.cells().iter().map(|&cell| Column::new(cell)));
        let last = *columns.last().ok_or_else(|| no_table(header))?;
        // The corner may be empty.
        let mut edge = Column::new(Cell::of(""));
        edge.index = columns[0].index.saturating_sub(1);
        if columns[0].index == 0
            || Body::new(header, last, &mut Remarks::default())?.cells(edge).next().is_none()
        {
            edge = columns.remove(0);
        }
        // Its notes are about a header that a matrix does not need.
        let mut found = Remarks::default();
        let body = side::body(header, [edge, last], "a family", &mut found)?;
        found
            .all
            .into_iter()
            .filter(|it| it.severity > Severity::Note)
            .for_each(|it| remarks.add(it));
        let of_rows = Names::new(body.cells(edge).map(Cell::text));
        let is_family =
            |name: &str| name == "*" || families.find(name).is_ok() || of_rows.find(name).is_ok();
        let holds_families = |column: Column| body.cells(column).all(|cell| is_family(cell.text()));
        let are_pairs = columns.len() == 2 && is_family(edge.header) && holds_families(columns[0]);
        if are_pairs || !columns.iter().any(|column| is_family(column.header)) {
            return Err(no_table(header));
        }
        let corner = edge.header.to_lowercase();
        let words = Vec::from_iter(corner.split(|c: char| !c.is_alphabetic()));
        let rows_are_before = words.iter().find_map(|&word| match word {
            "from" | "von" | "previous" => Some(true),
            "to" | "nach" | "next" => Some(false),
            _ => None,
        });
        let unit =
            Heading::of(edge.header).unit.or(Unit::named(&corner)).or(header.unit_of_title());
        Ok(Self { body, edge, columns, unit, rows_are_before })
    }
}

fn no_table(header: &Header) -> ReadError {
    let all = listed(header.cells().iter().map(|cell| cell.text()));
    header.error(format!(
        "changeovers need the columns `from`, `to` and `duration`, or the families along both edges; these are {all}; \
         name your own with ⟦columns changeovers.from=NAME,changeovers.to=NAME,changeovers.duration=NAME⟧"
    ))
}
