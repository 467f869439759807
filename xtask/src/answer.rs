//! What `pwc solve --format json` prints, checked against the instance.

use anyhow::{Context, Result, ensure};
use pwc_instance::{Cost, Instance, Placement, Schedule, Time};
use serde::Deserialize;

#[derive(Deserialize)]
pub(crate) struct Answer {
    pub(crate) objective: Cost,
    pub(crate) lower_bound: Cost,
    #[serde(default)]
    pub(crate) gap: f64,
    pub(crate) flow_time_gap: Option<f64>,
    pub(crate) root_bound: Option<f64>,
    pub(crate) nodes: u64,
    pub(crate) stop_reason: String,
    pub(crate) seconds: f64,
    schedule: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    job: String,
    machine: usize,
    start: Time,
}

impl Answer {
    /// Fails unless the schedule is feasible, costs the objective, and respects the bound.
    pub(crate) fn checked(json: &str, instance: &Instance) -> Result<Self> {
        let answer: Self = serde_json::from_str(json).context("unreadable output")?;
        let mut placements = vec![None; answer.schedule.len()];
        for entry in &answer.schedule {
            let job = entry.job.parse::<usize>().ok().and_then(|job| job.checked_sub(1));
            let place = job.and_then(|job| placements.get_mut(job)).context("an unknown job")?;
            *place = Some(Placement::new(entry.machine.wrapping_sub(1), entry.start));
        }
        let placements = placements.into_iter().collect::<Option<_>>().context("a job twice")?;
        let cost = Schedule::new(placements).check(instance).context("an infeasible schedule")?;
        ensure!(cost == answer.objective, "the schedule costs {cost}, not {}", answer.objective);
        ensure!(answer.lower_bound <= cost, "the bound is above the cost");
        Ok(answer)
    }
}

/// `100 (UB - LB) / UB`, which rounding in an LP never makes negative. Below zero, it is over the larger size.
pub(crate) fn gap(upper: f64, lower: f64) -> f64 {
    (100.0 * (upper - lower) / upper.max(-lower).max(1.0)).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_false_answer_is_caught() {
        let instance: Instance = "2 1\n3 1 0\n2 5 1".parse().unwrap();
        let honest = r#"{"objective": 21, "lower_bound": 20, "nodes": 0, "seconds": 1,
            "stop_reason": "time_limit", "schedule":
            [{"job": "2", "machine": 1, "start": 1}, {"job": "1", "machine": 1, "start": 3}]}"#;
        assert_eq!(Answer::checked(honest, &instance).unwrap().objective, 21);
        for (from, to, fault) in [
            ("21", "20", "the schedule costs 21, not 20"),
            ("20", "22", "the bound is above the cost"),
            ("3}", "2}", "an infeasible schedule"),
            ("\"2\"", "\"1\"", "a job twice"),
            ("\"2\"", "\"0\"", "an unknown job"),
        ] {
            let error = Answer::checked(&honest.replace(from, to), &instance).err().unwrap();
            assert_eq!(error.to_string(), fault);
        }
    }
}
