//! What each column of a job list means.

use pwc_table::{Cell, Column, Header, ReadError, Remarks, listed, quoted};

use super::options::{Columns, ROLES, ReadOptions};
use crate::Objective;

pub(super) const DUE_DATES_UNUSED: &str =
    "the cost is the weighted completion time; --objective tardiness would use the due dates";

/// For each role, tiers of names, as [`Cell::key`] writes them. The first tier with a match counts.
const NAMES: [&[&str]; 5] = [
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
    &[
        "due duedate duetime duedatetime dueat dueby dueon datedue d dj deadline deadlinedate",
        "deliverydate promisedate promiseddate promised requireddate requiredby needby needdate \
         finishby targetdate shipdate",
    ],
];
const DUE: usize = 4;

pub(super) struct Layout<'a> {
    pub(super) job: Option<Column<'a>>,
    pub(super) duration: Column<'a>,
    pub(super) weight: Option<Column<'a>>,
    pub(super) release: Option<Column<'a>>,
    pub(super) due: Option<Column<'a>>,
}

/// How many roles the row would fill as a header.
pub(super) fn roles_named(row: &[Cell], options: &ReadOptions) -> usize {
    let roles = if options.objective == Objective::Completion { DUE } else { ROLES.len() };
    (0..roles).filter(|&role| !candidates(row, role, &options.columns).is_empty()).count()
}

pub(super) fn layout<'a>(
    header: &Header<'a>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Layout<'a>, ReadError> {
    let (row, asked) = (header.cells(), &options.columns);
    let needs_due = options.objective != Objective::Completion;
    let all = || listed(row.iter().map(|cell| cell.text()));
    let mut found = [None; 5];
    for (role, name) in ROLES.into_iter().enumerate() {
        found[role] = match (candidates(row, role, asked).as_slice(), wanted(asked, role)) {
            ([], Some(wanted)) if !wanted.is_empty() => {
                return Err(header.error(format!(
                    "there is no column {} for {name}; the columns are {}",
                    quoted(wanted),
                    all()
                )));
            }
            ([], _) => None,
            ([cell], _) => Some(Column::new(*cell)),
            _ if role == DUE && !needs_due => None,
            (several, _) => {
                let several = listed(several.iter().map(|cell| cell.text()));
                return Err(header.error(format!(
                    "the columns {several} could each be the {name}; rename all but one, or choose with --columns {name}=NAME"
                )));
            }
        };
    }
    let [job, Some(duration), weight, release, due] = found else {
        return Err(header.error(format!(
            "no duration column among {}; a job list needs a header such as \
             job,duration,weight,release, or name your own with --columns duration=NAME",
            all()
        )));
    };
    if needs_due && due.is_none() {
        return Err(header.error(format!(
            "--objective tardiness needs due dates, and there is no such column among {}; \
             add a column `due`, or name your own with --columns due=NAME",
            all()
        )));
    }
    describe(row, &found[..DUE + usize::from(needs_due)], due, remarks);
    Ok(Layout { job, duration, weight, release, due })
}

fn wanted(asked: &Columns, role: usize) -> Option<&str> {
    [&asked.job, &asked.duration, &asked.weight, &asked.release, &asked.due][role].as_deref()
}

fn candidates<'a>(row: &[Cell<'a>], role: usize, asked: &Columns) -> Vec<Cell<'a>> {
    let cells = row.iter().copied().filter(|cell| cell.text().len() <= 200);
    let matching = |name: &str| {
        let exact: Vec<_> = cells
            .clone()
            .filter(|cell| cell.text().to_lowercase() == name.to_lowercase())
            .collect();
        let loose = || cells.clone().filter(|cell| cell.is_named(name));
        if exact.is_empty() { loose().collect() } else { exact }
    };
    if let Some(name) = wanted(asked, role) {
        return matching(name);
    }
    let taken: Vec<_> =
        (0..ROLES.len()).filter_map(|other| wanted(asked, other)).flat_map(matching).collect();
    let free =
        cells.clone().filter(|cell| taken.iter().all(|other| other.column() != cell.column()));
    let keyed: Vec<_> = free.map(|cell| (cell.key(), cell)).collect();
    let in_tier = |tier: &&str| -> Vec<_> {
        keyed
            .iter()
            .filter(|(key, _)| tier.split(' ').any(|name| name == key))
            .map(|&(_, cell)| cell)
            .collect()
    };
    NAMES[role].iter().map(in_tier).find(|cells| !cells.is_empty()).unwrap_or_default()
}

fn describe(header: &[Cell], found: &[Option<Column>], due: Option<Column>, remarks: &mut Remarks) {
    let absent = ["the position", "", "1 for all", "0 for all", ""];
    let roles = (0..found.len()).map(|role| match found[role] {
        Some(column) => format!("{} = {}", ROLES[role], quoted(column.header)),
        None => format!("{} = {}", ROLES[role], absent[role]),
    });
    remarks.notes.push(format!("columns: {}", roles.collect::<Vec<_>>().join(", ")));
    let mut unused = Vec::new();
    for cell in
        header.iter().filter(|cell| found.iter().flatten().all(|used| used.index != cell.column()))
    {
        let (key, name) = (cell.key(), quoted(cell.text()));
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        let why = if due.is_some_and(|due| due.index == cell.column()) {
            DUE_DATES_UNUSED
        } else if has(&["due", "deadline"]) {
            "if it holds the due dates, give --objective tardiness and name it with --columns due=NAME"
        } else if has(&["prio", "importan", "urgen"]) {
            "a priority may count up or down; if a larger number matters more, name it with --columns weight=NAME"
        } else if has(&["predecessor", "depend", "setup", "machine"]) {
            "the plan takes any job on any machine, in any order, with no set-up time"
        } else {
            unused.push(cell.text());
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
