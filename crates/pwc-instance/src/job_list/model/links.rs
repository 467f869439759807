//! What ties a list's machines together, in exact fractions of the results' unit.

use pwc_table::Ratio;

use crate::{Hold, Links, Time, Tool, Wait};

#[derive(Default)]
pub(crate) struct LinkValues {
    /// Each with the job that waits, the one that it waits for, and the lag.
    pub(crate) waits: Vec<(usize, usize, Ratio)>,
    pub(crate) tools: Vec<ToolValues>,
    pub(crate) holds: Vec<Hold>,
    pub(crate) setters: Option<usize>,
    /// The jobs that are running or kept.
    pub(crate) begun: Vec<usize>,
}

pub(crate) struct ToolValues {
    pub(crate) name: Box<str>,
    pub(crate) count: usize,
    pub(crate) mount: Ratio,
    pub(crate) down: Vec<[Ratio; 2]>,
    /// Where it is mounted at first.
    pub(crate) machine: Option<usize>,
}

impl ToolValues {
    pub(crate) fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            count: 1,
            mount: Ratio::whole(0),
            down: Vec::new(),
            machine: None,
        }
    }
}

impl LinkValues {
    pub(crate) fn is_empty(&self) -> bool {
        self.waits.is_empty() && self.holds.is_empty() && self.setters.is_none()
    }

    pub(crate) fn has_lags(&self) -> bool {
        self.waits.iter().any(|wait| wait.2.numerator() > 0)
    }

    pub(crate) fn has_mounts(&self) -> bool {
        self.holds.iter().any(|hold| self.tools[hold.tool].mount.numerator() > 0)
    }

    /// Those that must fall on a step.
    pub(crate) fn times(&self) -> impl Iterator<Item = &Ratio> {
        let of_tools =
            self.tools.iter().flat_map(|tool| tool.down.iter().flatten().chain([&tool.mount]));
        self.waits.iter().map(|wait| &wait.2).chain(of_tools).filter(|time| time.numerator() > 0)
    }

    /// In whole `steps`, unless a value is out of range.
    pub(crate) fn in_steps(
        &self,
        uncounted: &[[Ratio; 2]],
        steps: impl Fn(Ratio) -> Option<Time>,
    ) -> Option<Links> {
        let from_zero = |time: Ratio| steps(time.max(Ratio::whole(0)));
        let tool = |values: &ToolValues| {
            let mut tool = Tool::new(values.count);
            (tool.mount, tool.machine) = (steps(values.mount)?, values.machine);
            tool.down = values
                .down
                .iter()
                .map(|&[start, end]| Some(from_zero(start)?..from_zero(end)?))
                .collect::<Option<_>>()?;
            Some(tool)
        };
        let mut links = Links::default();
        links.waits = self
            .waits
            .iter()
            .map(|&(job, after, lag)| Some(Wait::new(job, after, steps(lag)?)))
            .collect::<Option<_>>()?;
        links.tools = self.tools.iter().map(tool).collect::<Option<_>>()?;
        links.uncounted = uncounted
            .iter()
            .map(|&[time, length]| Some((from_zero(time)?, steps(length)?)))
            .collect::<Option<_>>()?;
        (links.holds, links.setters, links.mounted) =
            (self.holds.clone(), self.setters, self.begun.clone());
        Some(links)
    }
}
