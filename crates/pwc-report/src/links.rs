//! A plan's orders, and its use of tools and setters.

use std::collections::HashMap;

use pwc_instance::{JobId, Time};

use crate::report::{Report, Run};
use crate::words::printable;

/// A job that takes more of a tool is shown with so many.
const MOST_UNITS: usize = 100;

/// A tool, or the setters.
pub(crate) struct Stock<'a> {
    pub(crate) name: String,
    pub(crate) count: usize,
    /// By their beginnings.
    pub(crate) uses: Vec<Use<'a>>,
}

/// One unit in one span.
pub(crate) struct Use<'a> {
    pub(crate) run: &'a Run,
    pub(crate) span: [Time; 2],
    /// The least number that no other use has meanwhile.
    pub(crate) unit: usize,
}

impl Report<'_> {
    /// If the list has routes: each order with its first run and its last, by their ends.
    pub(crate) fn orders(&self) -> Vec<(&str, [&Run; 2])> {
        let mut orders = HashMap::new();
        for (name, run) in self.runs.iter().filter_map(|run| Some((self.list.order(run.id)?, run)))
        {
            let [first, last]: &mut [&Run; 2] = orders.entry(name).or_insert([run; 2]);
            *first = std::cmp::min_by_key(*first, run, |run| run.start);
            *last = std::cmp::max_by_key(*last, run, |run| (run.end(), run.start, run.due()));
        }
        let mut orders = Vec::from_iter(orders);
        orders.sort_unstable_by_key(|&(name, [_, last])| (last.end(), name));
        orders
    }

    /// The names of the jobs that this one waits for.
    pub(crate) fn awaited_by(&self, job: JobId) -> Vec<String> {
        let waits = self.list.instance().web().map_or(&[][..], |web| web.waits(job));
        waits.iter().map(|wait| self.list.name(wait.after).into()).collect()
    }

    /// As a list writes them.
    pub(crate) fn tools_of(&self, job: JobId) -> Vec<String> {
        let holds = self.list.instance().web().map_or(&[][..], |web| web.holds(job));
        let named = holds.iter().map(|hold| (hold.count, &self.list.tool_names()[hold.tool]));
        named
            .map(
                |(count, name)| {
                    if count > 1 { format!("{count} x {name}") } else { name.to_string() }
                },
            )
            .collect()
    }

    /// All tools in their order, and then the setters if they are limited.
    pub(crate) fn stocks(&self) -> Vec<Stock<'_>> {
        let Some(web) = self.list.instance().web() else { return Vec::new() };
        let (links, names) = (web.links(), self.list.tool_names());
        let all =
            names.iter().zip(&links.tools).map(|(name, tool)| (printable(name).into(), tool.count));
        let all = all.chain(links.setters.map(|count| ("Setters".into(), count)));
        let mut stocks =
            Vec::from_iter(all.map(|(name, count)| Stock { name, count, uses: Vec::new() }));
        let mut runs = Vec::from_iter(self.runs.iter().filter(|run| run.job.length > 0));
        runs.sort_by_key(|run| run.changeover.1);
        let mut frees = vec![Vec::new(); stocks.len()];
        for run in runs {
            let tools = web.holds(run.id).iter().flat_map(|hold| {
                std::iter::repeat_n((hold.tool, run.end()), hold.count.min(MOST_UNITS))
            });
            let setter =
                links.setters.filter(|_| run.changeover.0 > 0).map(|_| (names.len(), run.start));
            for (place, end) in tools.chain(setter) {
                let (frees, begin) = (&mut frees[place], run.changeover.1);
                let unit = frees.iter().position(|&free| free <= begin).unwrap_or(frees.len());
                frees.resize(frees.len().max(unit + 1), 0);
                frees[unit] = end;
                stocks[place].uses.push(Use { run, span: [begin, end], unit });
            }
        }
        stocks
    }

    /// The percentage of the plan's span in which its units are held.
    pub(crate) fn use_of(&self, stock: &Stock) -> f64 {
        let held: f64 = stock.uses.iter().map(|it| (it.span[1] - it.span[0]) as f64).sum();
        100.0 * held / (self.span.1 - self.span.0).max(1) as f64 / stock.count.max(1) as f64
    }
}

impl Stock<'_> {
    /// The most units that are in use at once.
    pub(crate) fn peak(&self) -> usize {
        self.uses.iter().map(|it| it.unit + 1).max().unwrap_or(0)
    }
}
