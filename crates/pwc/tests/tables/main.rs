//! Tables as people keep them. Each is read rightly, or a message says what was not understood.

mod columns;
mod dressed;
mod headers;
mod names;
mod settings;
mod sheets;
mod times;

use pwc::{Error, Given, Problem, Request, Severity, Source};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

/// What came of a request.
#[derive(Debug)]
struct Answer {
    /// The least cost, or nothing if it was refused.
    cost: Option<f64>,
    /// Its warnings or its error, with settings as flags.
    alarms: String,
    notes: String,
}

/// `settings` has `name=value` with `|` between. A value of several lines is a table. The objective is the makespan on
/// one machine, unless they say otherwise.
fn request(jobs: impl AsRef<[u8]>, settings: &str) -> Result<Request, Error> {
    let mut request = Request::new(Source::of_file("", jobs.as_ref()))?;
    let pairs = "objective=makespan|machines=1".split('|').chain(settings.split('|'));
    for (name, value) in pairs.filter_map(|pair| pair.split_once('=')) {
        match value {
            "" => request.reading.machines = None,
            _ if value.contains('\n') => {
                _ = request.set(name, Source::of_file(name, value.as_bytes()))?
            }
            _ => _ = request.set(name, Given::from(value))?,
        }
    }
    Ok(request)
}

fn answer(jobs: impl AsRef<[u8]>, settings: &str) -> Answer {
    answer_to(request(jobs, settings))
}

fn answer_to(request: Result<Request, Error>) -> Answer {
    let said = |problem: &Problem, severity| {
        let remarks = problem.remarks().iter().filter(|it| it.severity == severity);
        Vec::from_iter(remarks.map(|it| it.with_flags())).join("\n")
    };
    match request.and_then(Request::read).and_then(|problem| Ok((problem.solve()?, problem))) {
        Ok((plan, problem)) => Answer {
            cost: Some(plan.cost().number()),
            alarms: said(&problem, Severity::Warning),
            notes: said(&problem, Severity::Note),
        },
        Err(error) => {
            Answer { cost: None, alarms: error.remark().with_flags(), notes: String::new() }
        }
    }
}

/// Each case has its jobs, its settings, its cost if it has one, and words of an alarm; or none if there is no alarm.
#[track_caller]
fn check<J: AsRef<[u8]>>(cases: &[(J, &str, Option<f64>, &str)]) {
    let wrong = (1..).zip(cases).filter_map(|(number, (jobs, settings, cost, alarm))| {
        let answer = answer(jobs, settings);
        let is_said =
            if alarm.is_empty() { answer.alarms.is_empty() } else { answer.alarms.contains(alarm) };
        (answer.cost != *cost || !is_said)
            .then(|| format!("case {number}: {:?}, {}", answer.cost, answer.alarms))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each sheet is CSV. A cell with a date and a time becomes a spreadsheet's date that shows its time.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let (mut book, format) = (Workbook::new(), Format::new().set_num_format("yyyy-mm-dd hh:mm"));
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split(',')) {
                let date = ExcelDateTime::parse_from_str(cell).ok().filter(|_| cell.len() == 16);
                match (cell.parse::<f64>(), date) {
                    (Ok(number), _) => sheet.write(row, column, number),
                    (_, Some(date)) => sheet.write_with_format(row, column, &date, &format),
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}
