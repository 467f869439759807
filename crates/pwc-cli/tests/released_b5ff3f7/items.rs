//! The public items of the readers, the reports and the command's library.
#![allow(clippy::type_complexity, reason = "the types are the released ones")]

use std::borrow::Cow;
use std::error::Error;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use pwc_cli::{Failure, Flags, Target, generate, read_jobs, read_schedule, run, writing_time};
use pwc_instance::job_list::{
    Calendar, ClosedDays, Columns, Excerpt, Hours, JobList, Moment, Pause, ReadOptions,
    ScheduleError, Table, TimePoint, Units, Value, WeightWords,
};
use pwc_instance::{
    Arrivals, Cancel, Cost, DueDates, Generator, GeneratorError, Instance, Job, JobId, Objective,
    Pace, Schedule, Shape, Stop, StopReason, Time, Weight,
};
use pwc_output::{OutputFile, Place, WriteError, exit_without_drafts, print};
use pwc_report::{FORMAT_VERSION, Format, Report, percent, printable, stop_name, stop_words};
use pwc_search::{Method, Outcome, Settings};
use pwc_table::{
    Amount, Body, Cell, Column, DateOrder, DecimalMark, Document, Fault, Header, HeaderScore,
    Options, Ratio, ReadError, Remarks, Source, Unit, listed, quoted,
};

#[test]
fn the_types_keep_their_traits() {
    macro_rules! have {
        ($($type:ty: $first:ident $(+ $more:ident)*;)*) => {
            $({
                fn has<T: $first $(+ $more)*>() {}
                has::<$type>();
            })*
        };
    }
    have! {
        Failure: Error + Send;
        Flags: Send;
        Target: Send;
        Arrivals: Clone + Debug + Send;
        Shape: Copy + Debug + Default + Eq + Send;
        DueDates: Copy + Debug + PartialEq + Send;
        Objective: Copy + Debug + Default + Eq + Send;
        Calendar: Clone + Debug + Send;
        Hours: Clone + Debug + Eq + FromStr + Display + Send;
        ClosedDays: Clone + Debug + Default + Eq + FromStr + Display + Send;
        TimePoint: Copy + Debug + Display + Send;
        Pause: Copy + Debug + Send;
        WeightWords: Clone + Debug + Eq + FromStr + Send;
        WriteError: Error + Send;
        OutputFile: Send;
        Place: Clone + Debug + Send;
        Format: Copy + Debug + Eq + Send;
        Report<'static>: Send;
        Body<'static>: Debug + Send;
        Cell<'static>: Copy + Debug + Send;
        Column<'static>: Copy + Debug + Send;
        DateOrder: Copy + Debug + Eq + Send;
        Document<'static>: Debug;
        Options<'static>: Copy + Debug + Default + Send;
        Amount: Copy + Debug + Eq + Send;
        Excerpt: Clone + Debug + Send;
        Header<'static>: Debug + Send;
        ReadError: Clone + Eq + Error + Send;
        Fault: Copy + Eq + Error + Send;
        Remarks: Clone + Debug + Default + Send;
        Moment: Copy + Debug + Display + Send;
        DecimalMark: Copy + Debug + Eq + Send;
        Ratio: Copy + Debug + Eq + FromStr + Send;
        Table: Clone + Debug + Send;
        Source: Clone + Debug + Eq + Send;
        Unit: Copy + Debug + Ord + Display + Send;
        Value<'static>: Copy + Debug + Display + Send;
    }
}

#[test]
fn the_fields_keep_their_types() {
    macro_rules! fields {
        ($($owner:ty => $field:ident: $type:ty;)*) => {
            $(let _: fn($owner) -> $type = |owner| owner.$field;)*
        };
    }
    fields! {
        Generator => load: Option<f64>;
        Generator => shape: Shape;
        Generator => p_min: Time;
        Generator => w_min: Weight;
        Generator => due_dates: Option<DueDates>;
        DueDates => tardiness_factor: f64;
        DueDates => range: f64;
        Job => due: Time;
        ReadOptions => objective: Objective;
        ReadOptions => from: Option<String>;
        ReadOptions => hours: Option<Hours>;
        ReadOptions => closed: ClosedDays;
        ReadOptions => weights: Option<WeightWords>;
        Columns => due: Option<String>;
        Pause => time: f64;
        Pause => closing: Moment;
        Pause => opening: Moment;
        Column<'static> => index: usize;
        Column<'static> => header: &'static str;
        Column<'static> => unit: Option<Unit>;
        Options<'static> => sheet: Option<&'static str>;
        Options<'static> => encoding: Option<&'static str>;
        Options<'static> => list_keys: &'static [&'static str];
        Amount => value: Ratio;
        Amount => unit: Option<Unit>;
        Amount => simple: bool;
        Amount => counts_days: bool;
        Remarks => notes: Vec<String>;
        Remarks => warnings: Vec<String>;
    }
}

#[test]
fn the_functions_keep_their_signatures() {
    macro_rules! functions {
        ($($function:expr => $type:ty;)*) => { $(let _: $type = $function;)* };
    }
    functions! {
        Failure::is_bad_input => fn(&Failure) -> bool;
        Flags::parse => fn(Vec<String>) -> Result<Flags, Failure>;
        Flags::read_options => fn(&Flags) -> ReadOptions;
        Flags::settings => fn(&Flags) -> Settings;
        Flags::format => fn(&Flags) -> Option<Format>;
        generate => fn(Vec<String>) -> Result<Instance, Failure>;
        read_jobs => fn(&Path, &ReadOptions) -> Result<JobList, Failure>;
        read_schedule => fn(&Path, &JobList, &ReadOptions) -> Result<(Schedule, Cost), Failure>;
        Target::for_solve =>
            fn((Option<&Path>, Option<Format>), Option<&Path>, &[Place]) -> Result<[Option<Target>; 2], Failure>;
        Target::for_result => fn(&Path, Option<Format>, &[Place]) -> Result<Target, Failure>;
        Target::for_chart => fn(&Path, &[Place]) -> Result<Target, Failure>;
        Target::format => fn(&Target) -> Format;
        Target::warning => fn(&Target) -> Option<&'static str>;
        Target::write => fn(&Target, &Report) -> Result<(), Failure>;
        writing_time => fn(&JobList, Vec<Format>) -> Duration;
        run => fn(Vec<OsString>) -> !;
        Arrivals::new => fn(&Instance) -> Arrivals;
        Arrivals::by_release => fn(&Arrivals) -> &[(Time, usize)];
        Arrivals::job => fn(&Arrivals, usize) -> JobId;
        DueDates::new => fn(f64, f64) -> DueDates;
        DueDates::draw => fn(DueDates, &Instance, u64) -> Result<Instance, GeneratorError>;
        Objective::name => fn(Objective) -> &'static str;
        Instance::with_objective => fn(Instance, Objective) -> Instance;
        Instance::objective => fn(&Instance) -> Objective;
        Instance::ranked => fn(&Instance) -> Vec<JobId>;
        Job::due_at => fn(Job, Time) -> Job;
        Job::counted_from => fn(Job, Time) -> Job;
        Job::last_on_time => fn(&Job) -> Time;
        Calendar::hours => fn(&Calendar) -> &Hours;
        Calendar::closed => fn(&Calendar) -> &ClosedDays;
        Calendar::closed_runs => fn(&Calendar) -> &[RangeInclusive<i64>];
        Calendar::open_seconds => fn(&Calendar, i64, bool, bool) -> &[Range<i64>];
        ClosedDays::is_empty => fn(&ClosedDays) -> bool;
        JobList::release => fn(&JobList, JobId) -> TimePoint;
        JobList::due => fn(&JobList, JobId) -> Option<TimePoint>;
        JobList::other_columns => fn(&JobList) -> &Excerpt;
        JobList::has_semicolons => fn(&JobList) -> bool;
        JobList::from_table => fn(&Table, &ReadOptions) -> Result<JobList, ReadError>;
        JobList::schedule_from_table =>
            fn(&JobList, &Table, &ReadOptions) -> Result<(Schedule, Cost), ScheduleError>;
        Units::time_of_day_at_zero => fn(&Units) -> Duration;
        Units::calendar => fn(&Units) -> Option<&Calendar>;
        Units::end => fn(&Units, Time) -> TimePoint;
        Units::time_at => fn(&Units, Moment) -> Option<f64>;
        TimePoint::on_clock => fn(TimePoint) -> Option<Moment>;
        Schedule::from_starts => fn(&Instance, fn(JobId) -> Time) -> Schedule;
        Stop::or_on => fn(&Stop, Cancel) -> Stop;
        exit_without_drafts => fn(i32) -> !;
        OutputFile::new => fn(&Path, &[Place]) -> Result<OutputFile, WriteError>;
        OutputFile::is_stream => fn(&OutputFile) -> bool;
        OutputFile::write =>
            fn(&OutputFile, fn(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError>;
        print => fn(fn(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError>;
        Place::of => fn(&Path) -> Place;
        Place::of_stdin => fn() -> Place;
        Place::of_stdout => fn() -> Place;
        Format::admits => fn(Format, &JobList) -> Result<(), &'static str>;
        Report::write => fn(&Report<'static>, Format, Vec<u8>) -> io::Result<()>;
        Report::new => fn(&'static JobList, &'static Outcome, Method, Duration) -> Report<'static>;
        stop_name => fn(StopReason) -> &'static str;
        stop_words => fn(StopReason) -> &'static str;
        percent => fn(f64) -> String;
        printable => fn(&str) -> Cow<'_, str>;
        Body::new => fn(&Header<'static>, Column, &mut Remarks) -> Result<Body<'static>, ReadError>;
        Body::row_count => fn(&Body<'static>) -> usize;
        Body::drop_total => fn(&mut Body<'static>, Option<Column>, &str, &mut Remarks);
        Body::skip =>
            for<'a> fn(&'a mut Body<'static>, Column, fn(Cell) -> bool, &'a str, &'a mut Remarks);
        Body::settle_mark =>
            fn(&mut Body<'static>, &[Column], Option<DecimalMark>, Option<DecimalMark>);
        Body::date_order => fn(&Body<'static>, Column) -> Option<DateOrder>;
        Body::cell => fn(&Body<'static>, usize, Column) -> Option<Cell<'static>>;
        Body::excerpt => fn(&Body<'static>, &[Column]) -> Result<Excerpt, ReadError>;
        Body::place => fn(&Body<'static>, usize) -> String;
        Body::error => fn(&Body<'static>, usize, Column, String) -> ReadError;
        Body::warn => fn(&Body<'static>, &[usize], String, &mut Remarks);
        Cell::of => fn(&'static str) -> Cell<'static>;
        Cell::text => fn(Cell<'static>) -> &'static str;
        Cell::column => fn(Cell<'static>) -> usize;
        Cell::row => fn(Cell<'static>) -> usize;
        Cell::key => fn(Cell<'static>) -> String;
        Cell::is_named => fn(Cell<'static>, &str) -> bool;
        Cell::number => fn(Cell<'static>) -> Result<Ratio, Fault>;
        Cell::signed_number => fn(Cell<'static>) -> Result<Ratio, Fault>;
        Cell::number_or_percentage => fn(Cell<'static>) -> Result<Ratio, Fault>;
        Cell::duration => fn(Cell<'static>, Unit) -> Result<Amount, Fault>;
        Cell::moment => fn(Cell<'static>, Option<DateOrder>) -> Result<Moment, Fault>;
        Cell::has_time_of_day => fn(Cell<'static>) -> bool;
        Column::new => fn(Cell<'static>) -> Column<'static>;
        Column::unit_before_colon => fn(&Column<'static>) -> Unit;
        Document::open =>
            fn(&'static [u8], Options<'static>, &mut Remarks) -> Result<Document<'static>, ReadError>;
        Document::plain_text => for<'a> fn(&'a Document<'static>) -> Option<&'a str>;
        Document::has_delimited_header => fn(&Document<'static>, HeaderScore) -> bool;
        Document::into_table =>
            fn(Document<'static>, HeaderScore, &mut Remarks) -> Result<Table, ReadError>;
        Excerpt::headers => fn(&Excerpt) -> &[String];
        Header::find => fn(&'static Table, HeaderScore) -> Option<Header<'static>>;
        Header::cells => for<'a> fn(&'a Header<'static>) -> &'a [Cell<'static>];
        Header::first_below => fn(&Header<'static>, Cell) -> Option<Cell<'static>>;
        Header::error => fn(&Header<'static>, String) -> ReadError;
        ReadError::new => fn(String) -> ReadError;
        quoted => fn(&str) -> String;
        listed => fn(Vec<String>) -> String;
        Moment::from_unix => fn(Ratio, Unit) -> Moment;
        Moment::clock => fn(i128) -> Moment;
        Moment::local => fn(i128) -> Moment;
        Moment::at_offset => fn(Moment, i32) -> Moment;
        Moment::offset => fn(Moment) -> Option<i32>;
        Moment::local_nanos => fn(Moment) -> i128;
        Moment::nanos_since => fn(Moment, Moment) -> Option<i128>;
        Moment::plus_nanos => fn(Moment, i128) -> Moment;
        Moment::on_clock_of => fn(Moment, Moment) -> Moment;
        Moment::has_date => fn(Moment) -> bool;
        Moment::time_of_day => fn(Moment) -> Duration;
        Moment::is_past_calendar => fn(Moment) -> bool;
        Ratio::whole => fn(i64) -> Ratio;
        Ratio::new => fn(i128, i128) -> Option<Ratio>;
        Ratio::numerator => fn(Ratio) -> i64;
        Ratio::denominator => fn(Ratio) -> i64;
        Ratio::is_simple => fn(Ratio) -> bool;
        Ratio::times => fn(Ratio, i128, i128) -> Option<Ratio>;
        Ratio::rounded_to => fn(Ratio, Ratio) -> Option<Ratio>;
        Ratio::approximate => fn(Ratio) -> f64;
        Table::of_values =>
            fn(&[String], usize, fn(usize, usize) -> Option<Value<'static>>) -> Result<Table, ReadError>;
        Table::source => fn(&Table) -> &Source;
        Table::settings => fn(&Table) -> &[(String, String)];
        Table::is_empty_list => fn(&Table) -> bool;
        Unit::duration => fn(Unit) -> Duration;
        Unit::nanos => fn(Unit) -> i128;
        Unit::named => fn(&str) -> Option<Unit>;
    }
}

#[test]
fn the_variants_and_constants_stay() {
    use Format::{Csv, Html, Json, JsonSummary, Summary, Svg, Text, Xlsx};
    let _ = [Summary, Text, Json, JsonSummary, Csv, Xlsx, Svg, Html];
    let _ = [Shape::Uniform, Shape::EqualRatios, Shape::NearRatios, Shape::FewLengths, Shape::Shop];
    let _ = [GeneratorError::Minimum, GeneratorError::Load, GeneratorError::DueDates];
    let _ = [Fault::NotANumber, Fault::NotADuration, Fault::NotAMoment, Fault::OutOfRange];
    let _ = (Fault::Other(""), TimePoint::from(Moment::local(0)), Ratio::FINEST);
    let _ = [Source::Delimited(b','), Source::Sheet(String::new()), Source::Json, Source::Values];
    let _ = [Value::Text(""), Value::Integer(1), Value::Float(1.0), Value::Date(1)];
    let _ = [Value::Moment(Moment::clock(0)), Value::Duration(1)];
    let _: [usize; 3] = [Table::MAX_BYTES, Table::MAX_ROWS, JobList::MAX_FILE_BYTES];
    let _: (u32, Time) = (FORMAT_VERSION, Job::NEVER_DUE);
    let names = [Objective::Completion, Objective::Tardiness].map(Objective::name);
    assert_eq!(names, ["completion", "tardiness"]);
}

#[test]
fn a_table_is_read_cell_by_cell() {
    let (remarks, score) = (&mut Remarks::default(), |row: &[Cell]| row.len());
    let document = Document::open(b"part,price\nLid,1.5\nPin,2", Options::default(), remarks);
    let table = document.unwrap().into_table(&score, remarks).unwrap();
    let header = Header::find(&table, &score).unwrap();
    let price = Column::new(header.cells()[1]);
    let body = Body::new(&header, price, remarks).unwrap();
    assert_eq!(Vec::from_iter(body.cells(price).map(Cell::text)), ["1.5", "2"]);
    let prices = body.values(price, None, remarks, Cell::number).unwrap();
    assert_eq!(prices, [Ratio::new(3, 2).unwrap(), Ratio::whole(2)]);
    assert_eq!(body.excerpt(&[price]).unwrap().rows().count(), 2);
}

#[test]
fn a_list_is_solved_as_the_command_would() {
    let flags = Flags::parse(["-m=1", "--objective=tardiness", "--hours=daily 08:00-10:00"]);
    let flags = flags.unwrap();
    let text = b"job,duration,release,due\nLid,3 h,2027-03-01 08:00,2027-03-01";
    let list = JobList::read(text, &flags.read_options()).unwrap();
    assert_eq!(list.due_dates().unwrap()(0), 2);
    let pause = list.units().pauses_after(0).next().unwrap();
    assert_eq!((pause.time, &*pause.opening.to_string()), (2.0, "2027-03-02T08:00:00"));
    let outcome = pwc_cli::solve_with_progress(list.instance(), &flags.settings(), |_| {}).unwrap();
    assert_eq!(outcome.cost, 1);
    assert!(Pace::new(&Stop::default()).spend(1).is_ok());
}
