//! A request that a program builds. It fills the same tables that a planner would.

pub(crate) mod cell;
pub(crate) mod rows;

use std::collections::HashSet;

use pwc_instance::job_list::SideTable;
use pwc_table::Table;

use self::cell::Value;
use self::rows::{Changeover, Job, Machine, Row, Tool};
use crate::error::Error;
use crate::request::Request;

/// Machines, jobs, rates, changeovers and tools by name. Messages count each of those in the order in which they were added.
///
/// Without any [`Machine`], the request needs their [number](crate::ReadOptions::machines).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Shop {
    jobs: Vec<Row>,
    machines: Vec<Row>,
    rates: Vec<Row>,
    changeovers: Vec<Row>,
    tools: Vec<Row>,
}

impl Shop {
    /// A shop without jobs or machines.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a job.
    pub fn job(mut self, job: Job) -> Self {
        self.jobs.push(job.0);
        self
    }

    /// Adds a machine.
    pub fn machine(mut self, machine: Machine) -> Self {
        self.machines.push(machine.0);
        self
    }

    /// Adds a tool.
    pub fn tool(mut self, tool: Tool) -> Self {
        self.tools.push(tool.0);
        self
    }

    /// Says how many pieces of a product are made in an hour, on one machine or on any. A product whose rates
    /// all name a machine runs only on those.
    pub fn rate(
        mut self,
        product: &str,
        machine: Option<&str>,
        per_hour: impl Into<Value>,
    ) -> Self {
        let row = Row::default().with("product", product).with("per hour", per_hour);
        self.rates.push(row.with("machine", machine.unwrap_or_default()));
        self
    }

    /// Says how long a machine takes between jobs of two families.
    pub fn changeover(self, from: &str, to: &str, duration: impl Into<Value>) -> Self {
        self.rule(Changeover::new(from, to, duration))
    }

    /// Adds a changeover that may be forbidden, hold on one machine, or go by an attribute.
    pub fn rule(mut self, changeover: Changeover) -> Self {
        self.changeovers.push(changeover.0);
        self
    }

    /// The request to plan it, with the default settings. The objective is still the completion time.
    pub fn request(self) -> Result<Request, Error> {
        let mut request = Request::new(table("", &self.jobs)?)?;
        let sides = [
            ("machines", self.machines),
            ("rates", self.rates),
            ("changeovers", self.changeovers),
            ("tools", self.tools),
        ];
        for (name, rows) in sides.into_iter().filter(|(_, rows)| !rows.is_empty()) {
            request.set(name, table("the shop", &rows)?)?;
        }
        Ok(request)
    }
}

fn table(name: &str, rows: &[Row]) -> Result<SideTable, Error> {
    let (all, mut seen) = (rows.iter().flat_map(|row| &row.0), HashSet::new());
    let headers =
        Vec::from_iter(all.map(|(header, _)| header).filter(|&header| seen.insert(header)));
    let value = |row: usize, column: usize| Some(rows[row].get(headers[column])?.borrowed());
    Ok(SideTable::of_table(name, Table::of_values(&headers, rows.len(), value)?))
}
