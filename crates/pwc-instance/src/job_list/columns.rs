//! Finding the header of a job list, and what each of its columns means.

use super::table::{Cell, HEADER_ROWS, Row, Source, Table, listed, quoted};
use super::{Columns, ReadError, Remarks, Unit, number};

pub(super) const ROLES: [&str; 4] = ["job", "duration", "weight", "release"];

/// For each role, tiers of names, as [`key`] writes them. The first tier with a match counts.
const NAMES: [&[&str]; 4] = [
    &[
        "job",
        "jobid jobno jobnr jobnumber",
        "id",
        "jobname",
        "taskid",
        "name",
        "task taskname",
        "order orderid orderno ordernumber workorder",
        "activity operation item label j",
    ],
    &[
        "duration processingtime processtime proctime processing p pj runtime jobduration taskduration dur",
        "length joblength servicetime bursttime executiontime estimatedduration",
        "time milliseconds seconds minutes mins hours hrs days weeks",
    ],
    &["weight weights w wj jobweight wt"],
    &[
        "release releasedate releasetime releasedatetime released releasedat releaseat r rj ready \
         readytime readydate readyat arrival arrivaltime arrivaldate arrives earlieststart",
        "available availablefrom availableat earliest notbefore submit submitted submittime",
    ],
];

/// A column with a role.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub(super) index: usize,
    pub(super) header: &'a str,
    pub(super) unit: Option<Unit>,
}

pub(super) struct Layout<'a> {
    /// The header's position in the table's rows.
    pub(super) header: usize,
    pub(super) job: Option<Column<'a>>,
    pub(super) duration: Column<'a>,
    pub(super) weight: Option<Column<'a>>,
    pub(super) release: Option<Column<'a>>,
}

/// The first row that names the most roles, and how many it names.
pub(super) fn best_header(table: &Table, asked: &Columns) -> (usize, usize) {
    best_row(table, |row| {
        (0..ROLES.len()).filter(|&role| !candidates(table, row, role, asked).is_empty()).count()
    })
}

/// The first of the top rows with the best score, and that score.
pub(super) fn best_row(table: &Table, score: impl Fn(&Row) -> usize) -> (usize, usize) {
    let rows = if table.source == Source::Json { 1 } else { HEADER_ROWS };
    let scores = table.rows.iter().take(rows).map(score).enumerate();
    scores.rev().max_by_key(|&(_, score)| score).unwrap_or((0, 0))
}

pub(super) fn layout<'a>(
    table: &'a Table,
    asked: &Columns,
    remarks: &mut Remarks,
) -> Result<Layout<'a>, ReadError> {
    let (mut header, score) = best_header(table, asked);
    if score == 0 {
        header = best_row(table, |row| table.cells(row).count()).0;
    }
    let row = table.rows.get(header).ok_or_else(|| ReadError("the file is empty".into()))?;
    let place = if table.source == Source::Json { String::new() } else { table.place(row) + ": " };
    let all = || listed(table.cells(row).map(|cell| cell.text));
    let mut found = [None; 4];
    for (role, name) in ROLES.into_iter().enumerate() {
        found[role] = match (candidates(table, row, role, asked).as_slice(), wanted(asked, role)) {
            ([], Some(header)) if !header.is_empty() => {
                return Err(ReadError(format!(
                    "{place}there is no column {} for {name}; the columns are {}",
                    quoted(header),
                    all()
                )));
            }
            ([], _) => None,
            ([cell], _) => Some(Column::new(*cell)),
            (several, _) => {
                let several = listed(several.iter().map(|cell| cell.text));
                return Err(ReadError(format!(
                    "{place}the columns {several} could each be the {name}; rename all but one, or choose with --columns {name}=NAME"
                )));
            }
        };
    }
    let [job, Some(duration), weight, release] = found else {
        return Err(ReadError(format!(
            "{place}no duration column among {}; a job list needs a header such as \
             job,duration,weight,release, or name your own with --columns duration=NAME",
            all()
        )));
    };
    describe(table, row, &found, remarks);
    if header > 0 {
        remarks
            .notes
            .push(format!("{} is the header; the rows above it are not read", table.place(row)));
    }
    Ok(Layout { header, job, duration, weight, release })
}

impl<'a> Column<'a> {
    pub(super) fn new(cell: Cell<'a>) -> Self {
        let words = words(cell.text);
        // A lone `d` or `m` is a name, but a lone `hours` is a unit too.
        let is_telling = |word: &&String| words.len() > 1 || word.len() > 2;
        let unit = words.iter().rev().filter(is_telling).find_map(|word| Unit::named(word));
        let unit = unit.filter(|_| !cell.text.contains(':') || cell.text.ends_with(':'));
        Self { index: cell.column, header: cell.text, unit }
    }

    /// The unit before the colon of `1:30`.
    pub(super) fn lead(&self) -> Unit {
        let header = self.header.to_lowercase();
        if header.contains("m:ss") && !header.contains("h:m") { Unit::Minute } else { Unit::Hour }
    }
}

fn wanted(asked: &Columns, role: usize) -> Option<&str> {
    [&asked.job, &asked.duration, &asked.weight, &asked.release][role].as_deref()
}

fn candidates<'a>(table: &'a Table, row: &Row, role: usize, asked: &Columns) -> Vec<Cell<'a>> {
    let cells = table.cells(row).filter(|cell| cell.text.len() <= 200);
    let matching = |name: &str| {
        let exact: Vec<_> =
            cells.clone().filter(|cell| cell.text.to_lowercase() == name.to_lowercase()).collect();
        let loose = || {
            cells.clone().filter(|cell| !name.is_empty() && key(cell.text) == words(name).concat())
        };
        if exact.is_empty() { loose().collect() } else { exact }
    };
    if let Some(name) = wanted(asked, role) {
        return matching(name);
    }
    let taken: Vec<_> =
        (0..ROLES.len()).filter_map(|other| wanted(asked, other)).flat_map(matching).collect();
    let free = cells.clone().filter(|cell| taken.iter().all(|other| other.column != cell.column));
    let keyed: Vec<_> = free.map(|cell| (key(cell.text), cell)).collect();
    let in_tier = |tier: &&str| -> Vec<_> {
        keyed
            .iter()
            .filter(|(key, _)| tier.split(' ').any(|name| name == key))
            .map(|&(_, cell)| cell)
            .collect()
    };
    NAMES[role].iter().map(in_tier).find(|cells| !cells.is_empty()).unwrap_or_default()
}

/// A header without its case, spacing, brackets and unit: `Run time [min]` gives `runtime`.
pub(super) fn key(header: &str) -> String {
    let mut words =
        words(header.split(['(', '[', '（']).find(|part| !part.is_empty()).unwrap_or_default());
    while let [_, .., last] = words.as_slice()
        && (Unit::named(last).is_some() || ["in", "utc"].contains(&last.as_str()))
    {
        words.pop();
    }
    words.concat()
}

/// The words in lower case; `releaseDate` has two.
fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in number::narrow(header).chars() {
        if !c.is_alphanumeric() || c.is_uppercase() && after_lower {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().filter(|_| c.is_alphanumeric()));
        after_lower = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}

fn describe(table: &Table, header: &Row, found: &[Option<Column>; 4], remarks: &mut Remarks) {
    let absent = ["the position", "", "1 for all", "0 for all"];
    let roles = (0..ROLES.len()).map(|role| match found[role] {
        Some(column) => format!("{} = {}", ROLES[role], quoted(column.header)),
        None => format!("{} = {}", ROLES[role], absent[role]),
    });
    remarks.notes.push(format!("columns: {}", roles.collect::<Vec<_>>().join(", ")));
    let mut unused = Vec::new();
    for cell in table
        .cells(header)
        .filter(|cell| found.iter().flatten().all(|used| used.index != cell.column))
    {
        let (key, name) = (key(cell.text), quoted(cell.text));
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        let why = if has(&["due", "deadline"]) || ["d", "dj"].contains(&key.as_str()) {
            "due dates are no part of the cost, so jobs may end after them"
        } else if has(&["prio", "importan", "urgen"]) {
            "a priority may count up or down; if a larger number matters more, name it with --columns weight=NAME"
        } else if has(&["predecessor", "depend", "setup", "machine"]) {
            "the plan takes any job on any machine, in any order, with no set-up time"
        } else {
            unused.push(cell.text);
            continue;
        };
        remarks.warnings.push(format!("the column {name} is not used: {why}"));
    }
    if !unused.is_empty() {
        let unused = listed(unused);
        match found.iter().skip(2).all(Option::is_some) {
            true => remarks.notes.push(format!("columns not used: {unused}")),
            false => remarks.warnings.push(format!(
                "columns not used: {unused}; if one holds weights or releases, name it with --columns"
            )),
        }
    }
}
