//! What the user may say about a list. A new setting for reading is one more entry here.

pub(crate) mod changeovers;
pub(crate) mod columns;
pub(crate) mod given;
pub(crate) mod machines;
pub(crate) mod plain;
pub(crate) mod row_choice;
pub mod setting;
pub(crate) mod status_words;
pub(crate) mod step;
pub(crate) mod table;
pub(crate) mod weight_words;

use pwc_table::{DateOrder, DecimalMark, ReadError, Remarks, Unit, Zone};

use self::changeovers::ChangeoverTimes;
use self::columns::Columns;
use self::given::Given;
use self::machines::{Machines, count_or_names};
use self::plain::{Count, DueAt};
use self::row_choice::RowChoice;
use self::setting::{Form, Settable, Setting, settings};
use self::status_words::StatusWords;
use self::step::Step;
use self::table::SideTable;
use self::weight_words::WeightWords;
use crate::job_list::clock::calendar::Calendar;
use crate::job_list::clock::days::ClosedDays;
use crate::job_list::clock::hours::Hours;
use crate::job_list::headers::roles::{JOBS, TABLES};
use crate::{Combine, Objective};

settings! {
    /// How to read a list. The default leaves everything to the list itself.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ReadOptions {
        /// What to minimise.
        /// Some objectives [need due dates](Objective::uses_due_dates).
        "objective" OBJECTIVE => objective: Objective;
        /// When the plan starts, such as "2027-03-01 09:00": the release of every job without a later one.
        /// It is a date, a clock time or a number, as the releases are.
        "from" TIME => from: Option<String>;
        /// Plan from this time on, and take the list's word for what is done and what is running.
        /// It is written like `from`, which it replaces.
        "now" TIME => now: Option<String>;
        /// Plan again, and change this old plan only for a gain. From a start, what it began before that stays; from now, it fills in what the list leaves out.
        "keep" PLAN => keep: Option<SideTable>;
        /// Waiting jobs that the old plan starts within this much working time, such as 4h, keep their machine and order, and go first.
        "freeze" SPAN => freeze: Option<String>;
        /// Your own words in the column `status`, such as done=Klar,running=Pågår.
        "status" WORDS => status: StatusWords;
        /// Each product's `time each` or count `per hour`, for jobs with a quantity; it replaces the file's own.
        "rates" TABLE => rates: Option<SideTable>;
        /// The time between jobs of two families: one duration such as 30min, or a table; it replaces the file's own.
        /// A job's family is its `family`, or else its `product`.
        "changeovers" TIME_OR_TABLE => changeovers: Option<ChangeoverTimes>;
        /// How the changeovers of several attributes, such as colour and size, make one time.
        "combine" HOW => combine: Combine;
        /// The moulds, fixtures or operators that jobs name under `tools`, each with its `count` and its `mount`; it replaces the file's own.
        "tools" TABLE => tools: Option<SideTable>;
        /// At most this many changeovers and mounts are under way at a time.
        "setters" N => setters: Option<usize>;
        /// Leave out the rows with one of these words in a column, such as status=Done,Cancelled.
        "skip" ROWS => skip: Vec<RowChoice>;
        /// Plan only the rows with one of these words in a column, such as line=Press.
        "only" ROWS => only: Vec<RowChoice>;
        /// The working hours, such as "Mon-Fri 06:00-12:00,12:30-16:00; Sat 06:00-12:00"; jobs pause outside them, unless their `pause` says otherwise.
        /// The list needs dates, and durations in hours or less.
        "hours" SHIFTS => hours: Option<Hours>;
        /// Days on which no shift starts, such as 2027-03-26..2027-03-29,2027-05-01.
        "closed" DAYS => closed: ClosedDays;
        /// With hours or closed days, which time counts in waits, lateness and the cost.
        "count" TIME => count: Count;
        /// The clock of the hours, of dates without an offset, and of the results, such as Europe/Berlin.
        /// By default it is the zone that the list's dates have, and else the offset of the first.
        "zone" NAME => zone: Option<Zone>;
        /// What a column of due dates or other ends means if all of them are at 00:00.
        /// By default those of a workbook are days, and those of text are moments, with a warning.
        "due-at" WHEN => due_at: Option<DueAt>;
        /// Weights for the words of the priority column, such as low=1,normal=3,urgent=10.
        "weights" WORDS => weights: Option<WeightWords>;
        /// The unit of the results, and of numbers whose cell and header name none.
        "unit" UNIT => unit: Option<Unit>;
        /// Your own headers: ROLE=NAME with commas between, such as job=Order,duration=Hours, or for another table machines.speed=Factor.
        "columns" HEADERS => columns: Columns;
        /// The jobs' sheet of a workbook, or another table's, as in machines=Presses.
        /// Several have commas between.
        "sheet" NAME Repeated => sheet: Option<String>;
        /// Round durations, releases and due dates to the nearest multiple of this, such as 0.01, 1/60 or 5min.
        /// Weights are then rounded to six places.
        "round" STEP => round: Option<Step>;
        /// How to read a date such as 03/04/2027.
        "date-order" ORDER => date_order: Option<DateOrder>;
        /// The decimal mark, for a number such as 1,250.
        "decimal" MARK => decimal: Option<DecimalMark>;
        /// The encoding of text that is not Unicode, such as windows-1250; windows-1252 by default.
        "encoding" NAME => encoding: Option<String>;
    }
    and MACHINES => {
        /// The number of machines; it replaces the file's own.
        machines: Option<usize>;
        /// Machines by name; they replace the file's own, and a number. Only with named machines do the
        /// columns `machines`, `duration on NAME`, `latest end` and `fixed start` count.
        named_machines: Option<Machines>;
    }
}

const MACHINES: Setting<ReadOptions> = Setting {
    name: "machines",
    value_name: "M",
    help: "A number, names such as Lathe,Mill, or a table such as machines.csv; it replaces the file's own",
    form: Form::TableOrOne,
    choices: Vec::new,
    set: |options, given| {
        count_or_names(given).map(|both| (options.machines, options.named_machines) = both)
    },
    get: |options| {
        let count = || options.machines.map(|count| Given::Text(count.to_string()));
        options.named_machines.as_ref().map(Machines::given).or_else(count)
    },
};

impl ReadOptions {
    /// The sheet that the user has named for a table.
    pub(crate) fn sheet_of(&self, table: &str) -> Option<String> {
        let mut sheets: Vec<(&str, String)> = Vec::new();
        for part in self.sheet.as_deref()?.split(',') {
            let pair = part.split_once('=').and_then(|(key, name)| {
                let mut tables = TABLES.into_iter().map(|roles| roles[0].table);
                Some((tables.find(|table| table.eq_ignore_ascii_case(key.trim()))?, name.into()))
            });
            match (pair, sheets.last_mut()) {
                // A name may hold a comma, but the jobs' sheet may also follow another table's.
                (None, Some((JOBS, name))) => name.extend([",", part]),
                (pair, _) => sheets.push(pair.unwrap_or((JOBS, part.into()))),
            }
        }
        sheets.into_iter().find(|sheet| sheet.0 == table).map(|sheet| sheet.1)
    }

    /// The start of the plan, with the name of the setting that gives it.
    pub(crate) fn start(&self) -> Option<(&'static str, &str)> {
        let now = self.now.as_deref().map(|text| ("now", text));
        now.or(self.from.as_deref().map(|text| ("from", text)))
    }

    /// Whether the plan goes on from what has happened before.
    pub(crate) fn has_a_past(&self) -> bool {
        self.now.is_some() || self.keep.is_some()
    }

    /// Refuses a setting that lacks the one on which it builds.
    pub(crate) fn require_companions(&self) -> Result<(), ReadError> {
        if self.keep.is_some() && self.start().is_none() {
            return Err(ReadError::new(
                "⟦keep⟧ needs the time from which to plan again, as in ⟦now 2027-03-04 10:00⟧, or ⟦from⟧ if all went to plan",
            ));
        }
        match self.freeze.is_some() && self.keep.is_none() {
            true => Err(ReadError::new("⟦freeze⟧ needs the old plan, as in ⟦keep plan.xlsx⟧")),
            false => Ok(()),
        }
    }

    pub(crate) fn calendar(&self) -> Option<Calendar> {
        let hours = self.hours.clone();
        let hours = hours.or_else(|| (!self.closed.is_empty()).then(Hours::around_the_clock))?;
        Some(Calendar::new(hours, self.closed.clone()))
    }

    pub(crate) fn machine_count(
        &self,
        in_file: Option<usize>,
        remarks: &mut Remarks,
    ) -> Result<usize, ReadError> {
        if let Some((asked, stated)) =
            self.machines.zip(in_file).filter(|(asked, stated)| asked != stated)
        {
            remarks.note(format!("⟦machines {asked}⟧ replaces the file's {stated}"));
        }
        self.machines.or(in_file).ok_or_else(|| {
            ReadError::new(
                "the file does not give the number of machines; add it, as in ⟦machines 2⟧",
            )
        })
    }
}
