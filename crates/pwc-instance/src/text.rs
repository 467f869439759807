//! The text format: `n m`, then one line `p w r` for each job. `#` starts a comment.

use std::fmt;
use std::num::IntErrorKind;
use std::str::FromStr;

use crate::{Instance, InstanceError, Job};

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
        for (number, line) in lines {
            if jobs.len() == count {
                return Err(at(
                    number,
                    format!("more jobs than the {count} that line {first} gives"),
                ));
            }
            let [length, weight, release] = numbers(line, ["length", "weight", "release date"])
                .map_err(|cause| at(number, cause))?;
            jobs.push(Job::new(length, weight, release));
        }
        if jobs.len() < count {
            return Err(at(
                first,
                format!("this line gives {count} jobs, but {} follow", jobs.len()),
            ));
        }
        Self::new(machines, jobs).map_err(|error| at(first, error.to_string()))
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{} {}", self.jobs().len(), self.machines())?;
        self.jobs()
            .iter()
            .try_for_each(|j| writeln!(out, "{} {} {}", j.length, j.weight, j.release))
    }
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
    fn errors_name_the_line_and_the_cause() {
        for (text, message) in [
            ("", "line 1: the file is empty; expected `jobs machines`"),
            ("1 1\n\n1 2", "line 3: expected 3 numbers (length, weight, release date), found 2"),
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
