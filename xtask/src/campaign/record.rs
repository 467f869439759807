//! The record of one run: one line of JSON, which every later release must still read.

use anyhow::{Result, ensure};
use pwc_instance::Cost;
use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::grid::Label;

pub(super) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) version: u32,
    pub(super) instance: Label,
    pub(super) method: Method,
    pub(super) settings: Settings,
    pub(super) commit: String,
    pub(super) hardware: String,
    /// The runs that the campaign made at a time.
    pub(super) parallel: usize,
    pub(super) seconds: f64,
    pub(super) result: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Settings {
    pub(super) time_limit: f64,
    pub(super) memory_limit: u64,
    pub(super) seed: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Outcome {
    Solve(Solve),
    Root(Root),
    /// Refused for its size, or ended for its memory, with no result.
    OutOfMemory,
    Crashed(String),
}

/// From `pwc solve`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Solve {
    pub(super) objective: Cost,
    pub(super) lower_bound: Cost,
    pub(super) root_bound: Option<f64>,
    pub(super) nodes: u64,
    pub(super) stop_reason: String,
}

/// From `pwc bound`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Root {
    pub(super) lower_bound: f64,
    pub(super) converged: bool,
    pub(super) columns: u64,
    pub(super) exact_columns: u64,
    pub(super) stop_reason: String,
}

/// Two records with one key are of the same run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(String, String, Method, [u64; 3]);

impl Key {
    pub(super) fn new(instance: &Label, method: Method, settings: Settings) -> Self {
        let settings = [settings.time_limit.to_bits(), settings.memory_limit, settings.seed];
        Self(instance.name.clone(), instance.sha256.clone(), method, settings)
    }
}

impl Record {
    pub(super) fn parse(line: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let Versioned { version } = serde_json::from_slice(line)?;
        ensure!(
            version == VERSION,
            "this release reads records of version {VERSION}, not {version}"
        );
        let record: Self = serde_json::from_slice(line)?;
        let is_time = |seconds| (0.0..=2e9).contains(&seconds);
        ensure!(
            is_time(record.seconds) && is_time(record.settings.time_limit),
            "a time is out of range"
        );
        let misfits = if record.method.is_root() {
            record.solve().is_some()
        } else {
            record.root().is_some()
        };
        ensure!(!misfits, "the result is not of the kind that {} gives", record.method.name());
        Ok(record)
    }

    pub(super) fn key(&self) -> Key {
        Key::new(&self.instance, self.method, self.settings)
    }

    pub(super) fn solve(&self) -> Option<&Solve> {
        if let Outcome::Solve(solve) = &self.result { Some(solve) } else { None }
    }

    pub(super) fn root(&self) -> Option<&Root> {
        if let Outcome::Root(root) = &self.result { Some(root) } else { None }
    }

    pub(super) fn crash(&self) -> Option<&str> {
        if let Outcome::Crashed(cause) = &self.result { Some(cause) } else { None }
    }

    pub(super) fn is_optimal(&self) -> bool {
        self.solve().is_some_and(|solve| solve.lower_bound == solve.objective)
    }

    /// As `pwc` words it, or `crashed`.
    pub(super) fn stop_reason(&self) -> &str {
        match &self.result {
            Outcome::Solve(Solve { stop_reason, .. }) | Outcome::Root(Root { stop_reason, .. }) => {
                stop_reason
            }
            Outcome::OutOfMemory => "memory_limit",
            Outcome::Crashed(_) => "crashed",
        }
    }
}

impl std::fmt::Display for Settings {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { time_limit, memory_limit, seed } = *self;
        let mebibytes = memory_limit as f64 / f64::from(1 << 20);
        write!(out, "time limit {time_limit} s, memory limit {mebibytes} MiB, seed {seed}")
    }
}

#[cfg(test)]
pub(super) mod tests {
    use pwc_instance::testing::Draws;

    use super::*;
    use crate::campaign::{consistency, report};
    use crate::plot;
    use crate::table::Format;

    /// One record of each kind of result. This file never changes.
    pub(in crate::campaign) const SAMPLE: &str = include_str!("../../tests/version-1.jsonl");

    pub(in crate::campaign) fn sample() -> Vec<Record> {
        SAMPLE.lines().map(|line| Record::parse(line.as_bytes()).unwrap()).collect()
    }

    #[test]
    fn version_one_still_reads() {
        let records = sample();
        let endings: Vec<_> = records.iter().map(Record::stop_reason).collect();
        assert_eq!(endings, ["proved", "finished", "memory_limit", "crashed"]);
        assert_eq!(records[0].solve().unwrap().objective, 17592);
        for record in records {
            assert_eq!(Record::parse(&serde_json::to_vec(&record).unwrap()).unwrap(), record);
        }
    }

    #[test]
    fn a_later_version_is_refused_by_name() {
        let error = Record::parse(br#"{"version": 2, "anything": []}"#).unwrap_err();
        assert_eq!(error.to_string(), "this release reads records of version 1, not 2");
    }

    #[test]
    fn damaged_records_are_refused_or_drawn_without_a_panic() {
        let splinters =
            ["", "0", "-", "9e307", "-1", "9223372036854775807", "null", "\"", "[[[[", "\u{e9}_"];
        let mut draws = Draws::new(1);
        let mut below = |count: usize| draws.between(0, count as i64 - 1) as usize;
        let (lines, mut records, mut drawn) = (SAMPLE.lines().collect::<Vec<_>>(), sample(), 0);
        for _ in 0..2000 {
            let victim = below(lines.len());
            let mut pieces: Vec<_> =
                lines[victim].split_inclusive([':', ',', '}']).map(String::from).collect();
            let at = below(pieces.len());
            let kept = if below(2) == 0 { pieces[at].len() - 1 } else { below(pieces[at].len()) };
            let from = if below(2) == 0 { 0 } else { below(kept + 1) };
            pieces[at].replace_range(from..kept, splinters[below(splinters.len())]);
            let Ok(record) = Record::parse(pieces.concat().as_bytes()) else { continue };
            records[victim] = record;
            drawn += 1;
            drop(consistency::check(&records));
            for format in [Format::Markdown, Format::Latex, Format::Csv] {
                report::draw(&records, &[]).render(format).unwrap();
            }
            plot::solved_against_time(&report::curves(&records), records[0].settings.time_limit)
                .unwrap();
        }
        assert!((100..1900).contains(&drawn), "{drawn} damaged records were read");
    }
}
