//! A job, a machine, a changeover and a tool, each as a row of its table.

use std::fmt::Display;

use super::cell::Value;

/// A job of a [`Shop`](crate::Shop). It needs a duration, or a quantity of a product that has a rate.
#[derive(Clone, Debug)]
#[must_use]
pub struct Job(pub(super) Row);

/// A machine of a [`Shop`](crate::Shop).
#[derive(Clone, Debug)]
#[must_use]
pub struct Machine(pub(super) Row);

/// A rule for the time between two jobs of a [`Shop`](crate::Shop).
#[derive(Clone, Debug)]
#[must_use]
pub struct Changeover(pub(super) Row);

/// A mould, a fixture or a kind of operator of a [`Shop`](crate::Shop).
#[derive(Clone, Debug)]
#[must_use]
pub struct Tool(pub(super) Row);

/// Cells with their headers.
#[derive(Clone, Debug, Default)]
pub(super) struct Row(pub(super) Vec<(String, Value)>);

/// Methods that each fill one column.
macro_rules! columns {
    ($($(#[$about:meta])* $method:ident => $header:literal;)*) => {$(
        $(#[$about])*
        pub fn $method(self, value: impl Into<Value>) -> Self {
            Self(self.0.with($header, value))
        }
    )*};
}

impl Job {
    /// A job of weight one that may start at once, on any machine, and is never due.
    pub fn new(name: impl Display) -> Self {
        Self(Row::default().with("job", name.to_string()).with("weight", 1))
    }

    columns! {
        /// How long it takes at speed one.
        duration => "duration";
        /// How much it matters.
        weight => "weight";
        /// It starts no earlier.
        release => "release";
        /// When it should end.
        due => "due";
        /// Just in time, what each unit of time costs by which it is early.
        earliness => "earliness";
        /// When it must end. This needs named machines.
        latest_end => "latest end";
        /// When it must start. This needs named machines.
        fixed_start => "fixed start";
        /// Its family, for changeovers.
        family => "family";
        /// What it does when its machine closes: `yes`, `no` or `runs on`.
        pause => "pause";
        /// What it makes, for rates.
        product => "product";
        /// How many pieces it makes.
        quantity => "quantity";
        /// How many of those are made.
        quantity_done => "quantity done";
        /// The least time from the end of what it [waits for](Job::after) to its start.
        lag => "lag";
        /// A word such as `running` or `done`. This and the next four count with [`now`](crate::ReadOptions::now).
        status => "status";
        /// When it began.
        actual_start => "actual start";
        /// When it was done.
        actual_end => "actual end";
        /// The machine that runs it, or ran it.
        actual_machine => "actual machine";
        /// The time that it still needs.
        remaining => "remaining";
    }

    /// Its value of something that [changeovers go by](Changeover::of), such as a colour.
    pub fn attribute(self, name: &str, value: impl Into<Value>) -> Self {
        Self(self.0.with(name, value))
    }

    /// The jobs that end before it starts.
    pub fn after<'a>(self, jobs: impl IntoIterator<Item = &'a str>) -> Self {
        Self(self.0.with("after", Vec::from_iter(jobs).join(";")))
    }

    /// Makes it an operation of an order. Those follow each other by their numbers, and only the last has the weight and the due date.
    pub fn operation(self, order: &str, number: i64) -> Self {
        Self(self.0.with("order", order).with("operation", number))
    }

    /// The tools that it holds, such as `Mould 7` or `2 x Fitter`.
    pub fn holding<'a>(self, tools: impl IntoIterator<Item = &'a str>) -> Self {
        Self(self.0.with("tools", Vec::from_iter(tools).join(";")))
    }

    /// The only machines, or groups of them, that can run it.
    pub fn only_on<'a>(self, machines: impl IntoIterator<Item = &'a str>) -> Self {
        Self(self.0.with("machines", Vec::from_iter(machines).join(";")))
    }

    /// How long it takes on one machine, whatever the speed of that.
    pub fn duration_on(self, machine: &str, duration: impl Into<Value>) -> Self {
        Self(self.0.with(&format!("duration on {machine}"), duration))
    }
}

impl Machine {
    /// A machine of speed one that is always free.
    pub fn new(name: impl Display) -> Self {
        Self(Row::default().with("machine", name.to_string()))
    }

    columns! {
        /// It needs a job's duration divided by this.
        speed => "speed";
        /// It takes no job before then.
        busy_until => "from";
        /// Its own shifts, such as `Mon-Fri 06:00-14:00`.
        hours => "hours";
        /// The family that needs no changeover at first.
        set_up_for => "family";
        /// A name by which jobs can ask for it and its like.
        group => "group";
    }

    /// The value of an [attribute](Job::attribute) that it is set up for at first.
    pub fn attribute(self, name: &str, value: impl Into<Value>) -> Self {
        Self(self.0.with(name, value))
    }

    /// Adds a span in which it is down.
    pub fn down(self, from: impl Into<Value>, until: impl Into<Value>) -> Self {
        Self(self.0.with_down_time(from.into(), until.into()))
    }
}

impl Changeover {
    /// The time from one family to another, on any machine. `*` stands for any other family.
    pub fn new(from: &str, to: &str, duration: impl Into<Value>) -> Self {
        Self(Row::default().with("from", from).with("to", to).with("duration", duration))
    }

    /// The second family cannot directly follow the first.
    pub fn never(from: &str, to: &str) -> Self {
        Self::new(from, to, "never")
    }

    columns! {
        /// The one machine on which it holds, and where it beats any rule for all.
        on => "machine";
        /// The [attribute](Job::attribute) whose values it is between, in place of families.
        of => "attribute";
    }
}

impl Tool {
    /// A tool that exists once, and is always at hand.
    pub fn new(name: impl Display) -> Self {
        Self(Row::default().with("tool", name.to_string()))
    }

    columns! {
        /// How many there are.
        count => "count";
        /// If there is one: the time to put it on a machine.
        mount => "mount";
        /// The machine that has it at first.
        mounted_on => "mounted on";
    }

    /// Adds a span in which it is down.
    pub fn down(self, from: impl Into<Value>, until: impl Into<Value>) -> Self {
        Self(self.0.with_down_time(from.into(), until.into()))
    }
}

impl Row {
    fn with_down_time(self, from: Value, until: Value) -> Self {
        let earlier =
            self.get("down").map(|spans| spans.borrowed().to_string()).unwrap_or_default();
        self.with("down", format!("{earlier}{}..{};", from.borrowed(), until.borrowed()))
    }

    pub(super) fn with(mut self, header: &str, value: impl Into<Value>) -> Self {
        self.0.retain(|(earlier, _)| earlier != header);
        self.0.push((header.into(), value.into()));
        self
    }

    pub(super) fn get(&self, header: &str) -> Option<&Value> {
        self.0.iter().find(|(known, _)| known == header).map(|(_, value)| value)
    }
}
