//! The column that says what a job does when its machine closes.

use pwc_table::{Body, Column, Fault, ReadError, Remarks};

use crate::Pausing;
use crate::job_list::words::is_among;

const WORDS: [(Pausing, &str); 3] = [
    (Pausing::Pauses, "yes y true 1 x ja pause pauses maypause canpause allowed"),
    (Pausing::Never, "no n false 0 nein never nopause cannotpause"),
    (Pausing::RunsOn, "runson runon runningon continues unattended overnight runsthrough"),
];

/// Each job's; empty if all pause.
pub(crate) fn read(
    body: &Body,
    column: Option<Column>,
    remarks: &mut Remarks,
) -> Result<Vec<Pausing>, ReadError> {
    let Some(column) = column else { return Ok(Vec::new()) };
    let all = body.some_values(
        Some(column),
        |_| true,
        remarks,
        |cell| {
            let word = cell.text().to_lowercase().replace([' ', '-', '_'], "");
            let found = WORDS.iter().find(|(_, words)| is_among(&word, words));
            found
                .map(|&(pausing, _)| pausing)
                .ok_or(Fault::Other("is not `yes`, `no` or `runs on`"))
        },
    )?;
    let any_differs = all.iter().flatten().any(|&pausing| pausing != Pausing::Pauses);
    Ok(all.into_iter().filter(|_| any_differs).map(Option::unwrap_or_default).collect())
}
