//! The text format: `n m`, then one line `p w r` for each job, or `p w r d` for each. `#` starts a
//! comment.

use std::fmt;
use std::num::IntErrorKind;
use std::str::FromStr;

use crate::{Instance, InstanceError, Job, Objective, Time};

const NEVER_DUE: &str = "inf";

/// What is wrong with a text instance, and on which line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, counted from one.
    pub line: usize,
    /// The cause, for a person to read.
    pub cause: String,
}

impl FromStr for Instance {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let at = |line: usize, cause: String| ParseError { line, cause };
        let mut lines = (1..)
            .zip(text.trim_start_matches('\u{feff}').lines())
            .map(|(number, line)| (number, line.split('#').next().unwrap_or_default().trim()))
            .filter(|(_, line)| !line.is_empty());
        let (first, header) = lines
            .next()
            .ok_or_else(|| at(1, "the file is empty; expected `jobs machines`".into()))?;
        let [count, machines] = numbers(header, ["job count", "machine count"])
            .map_err(|cause| at(first, cause))?
            .map(|value| usize::try_from(value).unwrap_or(usize::MAX));
        if count > Self::MAX_JOBS {
            return Err(at(first, InstanceError::TooManyJobs(count).to_string()));
        }
        let mut jobs = Vec::new();
        let mut has_due_dates = None;
        for (number, line) in lines {
            if jobs.len() == count {
                return Err(at(
                    number,
                    format!("more jobs than the {count} that line {first} gives"),
                ));
            }
            let has_due =
                *has_due_dates.get_or_insert_with(|| line.split_whitespace().count() == 4);
            jobs.push(job(line, has_due).map_err(|cause| at(number, cause))?);
        }
        if jobs.len() < count {
            return Err(at(
                first,
                format!("this line gives {count} jobs, but {} follow", jobs.len()),
            ));
        }
        let instance = Self::new(machines, jobs).map_err(|error| at(first, error.to_string()))?;
        Ok(match has_due_dates {
            Some(true) => instance.with_objective(Objective::Tardiness),
            _ => instance,
        })
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Err(refusal) = self.require_core("the text format") {
            return writeln!(out, "{refusal}");
        }
        writeln!(out, "{} {}", self.jobs().len(), self.machines())?;
        self.jobs().iter().try_for_each(|job| {
            write!(out, "{} {} {}", job.length, job.weight, job.release)?;
            match (self.objective(), job.due) {
                (Objective::Completion, _) => writeln!(out),
                (_, Job::NEVER_DUE) => writeln!(out, " {NEVER_DUE}"),
                (_, due) => writeln!(out, " {due}"),
            }
        })
    }
}

fn job(line: &str, has_due: bool) -> Result<Job, String> {
    let (mut rest, mut due) = (line, 0);
    if has_due {
        let found = line.split_whitespace().count();
        let Some((before, word)) = line.rsplit_once(char::is_whitespace).filter(|_| found == 4)
        else {
            return Err(format!(
                "expected 4 numbers, with a due date as for the first job, found {found}"
            ));
        };
        let value = if word == NEVER_DUE { Ok(Job::NEVER_DUE) } else { word.parse::<Time>() };
        let fault = |_| format!("the due date `{word:.40}` is not a whole number or `{NEVER_DUE}`");
        (rest, due) = (before, value.map_err(fault)?);
    }
    let [length, weight, release] = numbers(rest, ["length", "weight", "release date"])?;
    Ok(Job::new(length, weight, release).due_at(due))
}

fn numbers<const N: usize>(line: &str, names: [&str; N]) -> Result<[i64; N], String> {
    let found = line.split_whitespace().count();
    if found != N {
        return Err(format!("expected {N} numbers ({}), found {found}", names.join(", ")));
    }
    let mut values = [0; N];
    for ((value, word), name) in values.iter_mut().zip(line.split_whitespace()).zip(names) {
        let fault = |what| format!("the {name} `{word:.40}` {what}");
        *value = match word.parse::<i64>() {
            Ok(value) if value >= 0 => value,
            Ok(_) => return Err(fault("is negative")),
            Err(e) if *e.kind() == IntErrorKind::PosOverflow => return Err(fault("is too large")),
            Err(_) => return Err(fault("is not a whole number")),
        };
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_comments_and_writes_the_same_instance() {
        let instance: Instance = "\u{feff}# two\r\n2 3\r\n\r\n4\t5 6 # a\r\n0 0 0".parse().unwrap();
        assert_eq!(instance.to_string(), "2 3\n4 5 6\n0 0 0\n");
    }

    #[test]
    fn due_dates_are_written_as_they_are_read() {
        for text in ["3 1\n1 2 3 -4\n1 2 3 inf\n1 2 3 9\n", "1 1\n1 2 3 0\n"] {
            let instance: Instance = text.parse().unwrap();
            assert_eq!(
                (instance.objective(), instance.to_string().as_str()),
                (Objective::Tardiness, text)
            );
        }
    }

    #[test]
    fn errors_name_the_line_and_the_cause() {
        for (text, message) in [
            ("", "line 1: the file is empty; expected `jobs machines`"),
            ("1 1\n\n1 2", "line 3: expected 3 numbers (length, weight, release date), found 2"),
            (
                "2 1\n1 2 3 4\n1 2 3",
                "line 3: expected 4 numbers, with a due date as for the first job, found 3",
            ),
            (
                "2 1\n1 2 3\n1 2 3 4",
                "line 3: expected 3 numbers (length, weight, release date), found 4",
            ),
            ("1 1\n1 2 3 4.5", "line 2: the due date `4.5` is not a whole number or `inf`"),
            ("1 1\n1 x 2", "line 2: the weight `x` is not a whole number"),
            ("1 1\n1 2 -3", "line 2: the release date `-3` is negative"),
            (
                "1 1\n99999999999999999999 1 1",
                "line 2: the length `99999999999999999999` is too large",
            ),
            ("2 1\n1 2 3", "line 1: this line gives 2 jobs, but 1 follow"),
            ("0 1\n1 2 3", "line 2: more jobs than the 0 that line 1 gives"),
            ("0 0", "line 1: the number of machines must be from 1 to 1000000, not 0"),
            ("10000000000000 1", "line 1: 10000000000000 jobs are more than the limit of 5000000"),
        ] {
            assert_eq!(text.parse::<Instance>().unwrap_err().to_string(), message);
        }
    }
}
