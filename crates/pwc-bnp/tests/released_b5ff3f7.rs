//! The solver crates' public items that commit b5ff3f7 has beyond fda0123. This must compile and pass in every
//! later release, so it is never edited: a later release gets a file of its own.
#![allow(clippy::type_complexity, reason = "the types are the released ones")]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::num::NonZeroUsize;
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use pwc_auto::{Cancel, Instance, Job, Method, Outcome, Progress, Schedule, Settings, SolveError};
use pwc_auto::{StopReason, solve, solve_with_progress};
use pwc_diagram::{
    Arch, BuildError, CapacityCut, Covariance, Cut, DEAD, Diagram, END, ExactStart, Labels, Memory,
    NO_ROW, SoftLabels, Vertex, VertexId, Window, half_to_the,
};
use pwc_dual::{
    Ascent, Estimate, Newton, Point, PriceAscent, Prices, Settled, mean_busy_time_bound,
};
use pwc_frontier::{Aim, Findings, Frontier, Openings};
use pwc_graph::TooLarge;
use pwc_highs::{Algorithm, Columns, HighsError, Lp, MipEvent, Solution, Status};
use pwc_ils::{LocalSearch, Stretch, dispatch_after, dispatch_arrivals, fill_idle_time};
use pwc_instance::{Arrivals, Cost, Incumbent, JobId, Stop, Time};
use pwc_master::Master;
use pwc_search::{Reduction, Search, Summary, Threads, run};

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
        Covariance: Default + Send;
        Cut: Clone + Debug + Send;
        Memory: Clone + Debug + Eq + Send;
        CapacityCut: Clone + Debug + Eq + Send;
        Diagram: Clone + Debug + Send;
        Vertex: Copy + Debug + Eq + Hash + Send;
        ExactStart: Copy + Debug + Send;
        BuildError: Copy + Eq + Error + Send;
        Labels: Send;
        SoftLabels: Default + Send;
        Settled: Send;
        Ascent<'static>: Send;
        Point: Clone + Send;
        Newton: Send;
        Estimate: Copy + Debug + Send;
        PriceAscent: Send;
        Prices: Send;
        Frontier<'static>: Copy + Send;
        Findings: Clone + Debug + Send;
        Openings: Clone + Debug + Send;
        Aim: Copy + Debug + Eq + Send;
        Columns: Clone + Debug + Default + Send;
        HighsError: Clone + Eq + Error + Send;
        Algorithm: Copy + Debug + Eq + Send;
        Solution: Clone + Debug + Send;
        Status: Copy + Debug + Eq + Send;
        MipEvent<'static>: Copy + Debug + Send;
        LocalSearch<'static>: Send;
        Stretch: Send;
        Outcome: Clone + Debug + Send;
        Progress: Copy + Debug + Eq + Send;
        SolveError: Error + Send;
        Reduction<'static>: Send;
        Summary: Copy + Debug + Send;
        Settings: Clone + Debug + Send;
        Method: Copy + Debug + Default + Eq + Display + Send;
        Threads: Copy + Debug + Send;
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
        ExactStart => start: Time;
        Settled => labels: Labels;
        Settled => core: Diagram;
        Settled => estimate: Estimate;
        Point => duals: Vec<f64>;
        Point => temperature: f64;
        Estimate => smoothed: f64;
        Estimate => primal: f64;
        Frontier<'static> => memory: usize;
        Frontier<'static> => threads: Threads;
        Frontier<'static> => arch: Arch;
        Frontier<'static> => lookahead_from: Option<usize>;
        Frontier<'static> => after_peak: Option<usize>;
        Findings => schedule: Option<Schedule>;
        Findings => bound: Cost;
        Findings => is_complete: bool;
        Findings => openings: Option<Openings>;
        Findings => has_outgrown_peak: bool;
        Findings => states: u64;
        Findings => widest: usize;
        Solution => objective: f64;
        Solution => values: Vec<f64>;
        Solution => duals: Vec<f64>;
        Outcome => schedule: Schedule;
        Outcome => cost: Cost;
        Outcome => lower_bound: Cost;
        Outcome => stop_reason: StopReason;
        Outcome => root_bound: Option<f64>;
        Outcome => nodes: u64;
        Progress => cost: Cost;
        Progress => lower_bound: Cost;
        Search<'static, 'static> => best: &'static mut Incumbent<'static>;
        Search<'static, 'static> => arrivals: Arrivals;
        Search<'static, 'static> => stop: &'static Stop;
        Summary => stop_reason: StopReason;
        Summary => root_bound: Option<f64>;
        Summary => nodes: u64;
        Settings => method: Method;
        Settings => time_limit: Duration;
        Settings => gap: f64;
        Settings => threads: NonZeroUsize;
        Settings => seed: u64;
        Settings => memory_limit: u64;
        Settings => warm_start: Option<Schedule>;
        Settings => cancel: Cancel;
    }
}

#[test]
fn the_functions_keep_their_signatures() {
    macro_rules! functions {
        ($($function:expr => $type:ty;)*) => { $(let _: $type = $function;)* };
    }
    functions! {
        TooLarge::check => fn(String, u128, u64) -> Result<(), TooLarge>;
        Master::reserve => fn(&mut Master<'static>, u64) -> bool;
        solve => fn(&Instance, &Settings) -> Result<Outcome, SolveError>;
        solve_with_progress =>
            fn(&Instance, &Settings, fn(Progress)) -> Result<Outcome, SolveError>;
        Diagram::coarse =>
            fn(&Instance, &[Window], (u32, fn(RangeInclusive<Time>) -> f64), usize, &Stop) -> Result<Diagram, BuildError>;
        Covariance::load => fn(&mut Covariance, &Diagram, &SoftLabels, f64);
        Covariance::size => fn(&Covariance) -> usize;
        Covariance::matrix => fn(&Covariance, Arch, Threads) -> Vec<f64>;
        Cut::limit => fn(&Cut) -> i64;
        Cut::unit => fn(&Cut) -> i64;
        CapacityCut::new => fn(&Instance, Range<Time>, Vec<Time>, Time) -> Option<CapacityCut>;
        CapacityCut::end => fn(&CapacityCut) -> Time;
        CapacityCut::limit_within => fn(&CapacityCut) -> i64;
        CapacityCut::count_within => fn(&CapacityCut, JobId, &Job, Time) -> i64;
        CapacityCut::overlap => fn(&Range<Time>, &Job, Time) -> Time;
        CapacityCut::round_by => fn(Time, Time, Time) -> i64;
        CapacityCut::round => fn(&CapacityCut, Time) -> i64;
        ExactStart::extra_cost => fn(&ExactStart) -> f64;
        Diagram::cuts => fn(&Diagram) -> &[Cut];
        Diagram::toll_count => fn(&Diagram) -> usize;
        Diagram::bytes => fn(&Diagram) -> usize;
        Diagram::grain => fn(&Diagram) -> Time;
        Diagram::exact_start => fn(&Diagram, &Job, Time, Time) -> Option<ExactStart>;
        Diagram::windows => fn(&Diagram, &[Job]) -> Vec<(JobId, RangeInclusive<Time>)>;
        Diagram::merged => fn(&Diagram) -> Diagram;
        Labels::fit => fn(&Instance, &Diagram) -> bool;
        Labels::new => fn(&Instance, &Diagram, &[f64]) -> Labels;
        Labels::bound => fn(&Labels) -> Cost;
        Labels::bound_with => fn(&Labels, i64) -> Cost;
        Labels::value => fn(&Labels) -> f64;
        Labels::budget => fn(&Labels, Cost) -> i64;
        Labels::path_limit => fn(&Labels, Cost) -> i64;
        Labels::fix => fn(&Labels, &Diagram, Cost) -> Diagram;
        Labels::core => fn(&Labels, &Diagram, f64) -> Diagram;
        Labels::slack_of => fn(&Labels, &ExactStart) -> i64;
        Labels::cut_step => fn(&Labels, usize) -> i64;
        Labels::slacks => fn(&Labels, usize, &Vertex) -> [i64; 2];
        SoftLabels::label => fn(&mut SoftLabels, (&Instance, &Diagram), &[f64], f64, Arch) -> f64;
        SoftLabels::flow => fn(&mut SoftLabels, &Instance, &Diagram) -> (Vec<f64>, f64);
        SoftLabels::temperature => fn(&SoftLabels) -> f64;
        SoftLabels::chance => fn(&SoftLabels, usize) -> f64;
        SoftLabels::arc_flows => fn(&SoftLabels, usize) -> [f64; 2];
        half_to_the => fn(f64) -> f64;
        Diagram::with_capacity_cuts =>
            fn(Diagram, &[Job], &[Arc<CapacityCut>], usize) -> Result<Diagram, BuildError>;
        Ascent::new =>
            fn(&'static Instance, &'static mut Newton, f64, &'static Stop) -> Ascent<'static>;
        Ascent::with_steps => fn(Ascent<'static>, usize) -> Ascent<'static>;
        Ascent::settle =>
            fn(&mut Ascent<'static>, &Diagram, &mut Point, &Labels, &[f64]) -> Result<Settled, StopReason>;
        Point::new => fn(Vec<f64>, f64) -> Point;
        Point::light => fn(Point) -> Point;
        Newton::new => fn(Arch) -> Newton;
        Newton::with_threads => fn(Newton, Threads) -> Newton;
        Newton::work => fn(&Newton) -> u64;
        Newton::weigh => fn(&mut Newton, (&Instance, &Diagram), &Point);
        Newton::distribution => fn(&Newton) -> &SoftLabels;
        PriceAscent::new =>
            fn(&Arc<Instance>, &Arrivals, &Schedule, &Stop) -> Result<PriceAscent, StopReason>;
        PriceAscent::prices => fn(&PriceAscent) -> &Prices;
        PriceAscent::finish => fn(PriceAscent) -> Prices;
        PriceAscent::work => fn(&PriceAscent) -> u64;
        PriceAscent::bytes => fn(&PriceAscent) -> usize;
        PriceAscent::improve =>
            fn(&mut PriceAscent, &Schedule, Cost, usize, &Stop) -> Result<f64, StopReason>;
        mean_busy_time_bound => fn(&Instance, &Arrivals) -> Cost;
        Prices::bound => fn(&Prices) -> Cost;
        Prices::bound_with => fn(&Prices, i128) -> Cost;
        Prices::budget => fn(&Prices, Cost) -> i128;
        Prices::dual => fn(&Prices, JobId) -> f64;
        Prices::cheapest_start => fn(&Prices, JobId) -> Time;
        Prices::regret => fn(&Prices, JobId, Time) -> i128;
        Prices::regrets => fn(&Prices, JobId, RangeInclusive<Time>, fn(Time, i128));
        Prices::total => fn(&Prices, Time) -> i128;
        Prices::mean_price => fn(&Prices, RangeInclusive<Time>) -> f64;
        Prices::window => fn(&Prices, JobId, Cost) -> RangeInclusive<Time>;
        Frontier::new => fn(&'static Instance, Aim, usize) -> Frontier<'static>;
        Frontier::most_width => fn(usize, usize, usize, usize) -> usize;
        Frontier::on_diagram =>
            fn(&Frontier<'static>, &Diagram, &Labels, Cost, &Stop) -> Result<Findings, StopReason>;
        Frontier::on_distribution =>
            fn(&Frontier<'static>, &Diagram, &SoftLabels, fn(JobId) -> Time, &Stop) -> Result<Findings, StopReason>;
        Frontier::on_prices =>
            fn(&Frontier<'static>, &Prices, Cost, &Stop) -> Result<Findings, StopReason>;
        Frontier::by_windows =>
            fn(&Frontier<'static>, &Prices, (&Schedule, Cost), (&mut Vec<JobId>, usize), &Stop) -> Findings;
        Openings::narrow => fn(&Openings, &Diagram) -> Diagram;
        Columns::push => fn(&mut Columns, f64, RangeInclusive<f64>, Vec<(usize, f64)>);
        HighsError::new => fn(String) -> HighsError;
        Lp::new => fn(Vec<RangeInclusive<f64>>, &Columns) -> Result<Lp, HighsError>;
        Lp::read => fn(&Path) -> Result<Lp, HighsError>;
        Lp::set_option => fn(&mut Lp, &str, f64) -> Result<(), HighsError>;
        Lp::set_algorithm => fn(&mut Lp, Algorithm) -> Result<(), HighsError>;
        Lp::column_count => fn(&Lp) -> usize;
        Lp::add_columns => fn(&mut Lp, &Columns) -> Result<(), HighsError>;
        Lp::delete_columns => fn(&mut Lp, Vec<usize>) -> Result<(), HighsError>;
        Lp::set_column_bounds =>
            fn(&mut Lp, Vec<(usize, RangeInclusive<f64>)>) -> Result<(), HighsError>;
        Lp::set_column_costs => fn(&mut Lp, Vec<(usize, f64)>) -> Result<(), HighsError>;
        Lp::make_integer => fn(&mut Lp, usize) -> Result<(), HighsError>;
        Lp::set_start => fn(&mut Lp, &[f64]) -> Result<(), HighsError>;
        Lp::basic_columns => fn(&Lp) -> Vec<bool>;
        Lp::forget => fn(&mut Lp) -> Result<(), HighsError>;
        Lp::solution => fn(&Lp) -> Option<Solution>;
        Lp::run => fn(&mut Lp, &Stop) -> Result<Status, HighsError>;
        Lp::run_observed =>
            fn(&mut Lp, &Stop, &mut dyn FnMut(MipEvent)) -> Result<Status, HighsError>;
        Lp::mip_bound => fn(&Lp) -> Option<MipEvent<'static>>;
        dispatch_arrivals => fn(&Instance, &Arrivals) -> Schedule;
        dispatch_after => fn(&Instance, &[JobId]) -> Schedule;
        fill_idle_time => fn(&Instance, &Schedule) -> Schedule;
        LocalSearch::new =>
            fn(&'static Instance, &Schedule, u64, &'static Stop) -> LocalSearch<'static>;
        LocalSearch::descend => fn(&mut LocalSearch<'static>) -> Result<(), StopReason>;
        LocalSearch::kick => fn(&mut LocalSearch<'static>) -> Result<(), StopReason>;
        LocalSearch::schedule => fn(&LocalSearch<'static>) -> Schedule;
        LocalSearch::cost => fn(&LocalSearch<'static>) -> Cost;
        LocalSearch::moves => fn(&LocalSearch<'static>) -> u64;
        Stretch::all => fn(&Instance, &Schedule, usize, usize) -> Vec<Stretch>;
        Stretch::improve => fn(&Stretch, &Instance, usize, u64, &Stop) -> (Vec<(JobId, Time)>, u64);
        Outcome::is_optimal => fn(&Outcome) -> bool;
        Outcome::gap => fn(&Outcome) -> f64;
        Progress::gap => fn(&Progress) -> f64;
        Reduction::new => fn(&'static Instance) -> Reduction<'static>;
        Reduction::instance => for<'a> fn(&'a Reduction<'static>) -> &'a Instance;
        Reduction::original_value => fn(&Reduction<'static>, f64) -> f64;
        Summary::new => fn(StopReason) -> Summary;
        Summary::with_tree => fn(Summary, Option<f64>, u64) -> Summary;
        run =>
            fn(&Instance, &Settings, fn(Progress), fn(Search) -> Result<Summary, SolveError>) -> Result<Outcome, SolveError>;
        Method::name => fn(Method) -> &'static str;
        Threads::count => fn(Threads) -> usize;
        Threads::parts => fn(Threads, usize, usize) -> usize;
    }
}

#[test]
fn the_variants_and_constants_stay() {
    let _: [VertexId; 2] = [DEAD, END];
    let _: (u32, usize, usize) = (NO_ROW, Memory::BATCH, PriceAscent::BYTES_PER_JOB);
    let _ = |visits, kept_across| Cut::SubsetRow(Arc::new(Memory { visits, kept_across }));
    let _: fn(Arc<CapacityCut>) -> Cut = Cut::Capacity;
    let _ = [BuildError::TooLarge, BuildError::Stopped(StopReason::TimeLimit)];
    let _ = ([Aim::Schedule, Aim::Bound], [Algorithm::PrimalSimplex, Algorithm::DualSimplex]);
    let _ = [Status::Optimal, Status::Infeasible, Status::Unbounded, Status::IterationLimit];
    let _ = [Status::Imprecise, Status::Stopped(StopReason::TimeLimit)];
    let _ = |event: MipEvent| match event {
        MipEvent::Solution(values) => (values[0], 0_u64),
        MipEvent::Bound { bound, nodes } => (bound, nodes),
    };
    let _ = |diagram: &Diagram, labels: &SoftLabels| -> [Option<Vertex>; 2] {
        [diagram.walk(|_, _| false).next().copied(), labels.sample(diagram, || 0.5).next().copied()]
    };
    let _: (Cancel, Duration) = (Settings::default().cancel, Settings::default().time_limit);
}

/// By rank. The optimum runs the jobs in this order, and the last is late by 2.
fn instance() -> Arc<Instance> {
    let jobs = [(2, 5, 4), (3, 2, 5), (4, 1, 7)];
    let jobs = jobs.map(|(length, weight, due)| Job::new(length, weight, 0).due_at(due));
    Arc::new(Instance::new(1, jobs.into()).unwrap())
}

#[test]
fn the_methods_without_highs() {
    let (instance, mut settings) = (instance(), Settings::default());
    assert_eq!(solve(&instance, &settings).unwrap().lower_bound, 2);
    let mut last = 0;
    solve_with_progress(&instance, &settings, |progress| last = progress.cost).unwrap();
    assert_eq!(last, 2);
    settings.method = Method::BpH;
    assert!(matches!(solve(&instance, &settings), Err(SolveError::NeedsHighs(Method::BpH))));
    assert_eq!([Method::BpH.name(), &Method::ArcFlow.to_string()], ["bp-h", "af"]);

    let own = |_: Search| Ok(Summary::new(StopReason::Finished).with_tree(None, 3));
    assert_eq!(run(&instance, &settings, |_| {}, own).unwrap().nodes, 3);
    let doubled = |threads: Threads| threads.map(vec![1, 2], |item| 2 * item);
    assert_eq!(Threads::with(2, doubled), [2, 4]);
    assert_eq!(Threads::ONE.join(|| 1, || "two"), (1, "two"));
}

#[test]
fn the_stages_one_by_one() {
    let (instance, stop) = (instance(), Stop::default());
    let (arrivals, poor) = (Arrivals::new(&instance), dispatch_after(&instance, &[2, 1]));
    let cost = poor.check(&instance).unwrap();
    assert_eq!(cost, 29);
    let mut search = LocalSearch::new(&instance, &poor, 0, &stop);
    search.descend().and_then(|()| search.kick()).unwrap();
    assert_eq!((search.cost(), search.schedule().check(&instance)), (2, Ok(2)));
    let (starts, _) = Stretch::all(&instance, &poor, 3, 3)[0].improve(&instance, 9, 0, &stop);
    assert!(starts.contains(&(2, 5)));

    let mut ascent = PriceAscent::new(&instance, &arrivals, &poor, &stop).unwrap();
    ascent.improve(&poor, cost, 1 << 20, &stop).unwrap();
    let (prices, frontier) = (ascent.finish(), Frontier::new(&instance, Aim::Bound, 100));
    assert!(prices.bound() <= 2 && prices.window(2, 2).contains(&5));
    let found = frontier.on_prices(&prices, cost, &stop).unwrap();
    assert_eq!(found.schedule.unwrap().check(&instance), Ok(2));

    let windows: Vec<Window> = (0..3).map(|job| (job, 0..=7)).collect();
    let diagram = Diagram::ordered(instance.jobs(), &windows, 1000, &stop).unwrap();
    let (mut point, mut newton) = (Point::new(vec![0.0; 3], 1.0), Newton::new(Arch::new()));
    let first = Labels::new(&instance, &diagram, &point.duals);
    let mut ascent = Ascent::new(&instance, &mut newton, cost as f64, &stop);
    let Settled { labels, .. } = ascent.settle(&diagram, &mut point, &first, &[1.0, 0.3]).unwrap();
    assert!((1..=2).contains(&labels.bound()));
    let found = frontier.on_diagram(&diagram, &labels, cost, &stop).unwrap();
    assert_eq!(found.schedule.unwrap().check(&instance), Ok(2));
}
