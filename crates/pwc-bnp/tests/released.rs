//! A program written against the public items of commit fda0123. It must compile and pass in every
//! later release, so it is never edited: a later release gets a file of its own.

use std::collections::HashSet;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::time::Duration;

use pwc_bnp::{
    BoundSettings, Heuristic, Method, Outcome, Pricing, Progress, RootBound, Settings, SolveError,
};
use pwc_graph::{Graph, GraphError, JobArc, TooLarge, Windows, schedule_from_arcs};
use pwc_instance::job_list::{
    Columns, DateOrder, DecimalMark, JobList, ReadError, ReadOptions, ScheduleError, Step, Unit,
    Units,
};
use pwc_instance::{
    Cancel, Cost, Generator, GeneratorError, Incumbent, Instance, InstanceError, Job, JobId,
    ParseError, Placement, Schedule, Stop, StopReason, Time, Violation, Weight,
};
use pwc_master::{Effort, Ending, HighsError, Master, Pricers, Relaxation};
use pwc_milp::{Formulation, MilpError, Model, Report};
use pwc_pricing::{
    Cheapest, Column, Duals, ExactPricing, Fixed, HElem, HOneCycle, HeuristicPricing, Lc2l, LcA,
    LcP,
};

const MEMORY: u64 = 1 << 30;
/// The light job first costs 28; waiting for the heavy one costs 21.
const TEXT: &str = "2 1\n3 1 0\n2 5 1\n";

fn instance() -> Instance {
    TEXT.parse().unwrap()
}

fn poor(instance: &Instance) -> Schedule {
    Schedule::from_order(instance, [0, 1])
}

#[test]
fn the_types_keep_their_traits() {
    fn data<T: Clone + Debug + Send + Sync + 'static>() {}
    fn comparable<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    fn plain<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
    fn key<T: Eq + Hash>() {}
    fn ordered<T: Ord>() {}
    fn default<T: Default>() {}
    fn error<T: Error + Send + Sync + 'static>() {}
    fn shown<T: Display>() {}
    fn sent<T: Send>() {}
    fn copied<T: Copy + Debug>() {}
    macro_rules! all {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    all!(data: Stop, Cancel, Generator, JobList, ReadOptions, Units, Graph, Cheapest, Effort, Model);
    all!(data: Settings, Outcome, BoundSettings, RootBound);
    all!(comparable: Instance, Schedule, InstanceError, Violation, ParseError, GeneratorError);
    all!(comparable: Columns, ReadError, ScheduleError, GraphError, TooLarge, Windows, Column);
    all!(comparable: Duals, HighsError, MilpError);
    all!(plain: Job, Placement, StopReason, Step, Unit, DateOrder, DecimalMark, JobArc, Fixed);
    all!(plain: Ending, Formulation, Method, Progress, Pricing, Heuristic);
    all!(key: Job, JobArc, Fixed, Column);
    all!(ordered: Unit, JobArc, Fixed);
    all!(default: Schedule, Placement, Stop, Cancel, ReadOptions, Columns, Units, Column, Fixed);
    all!(default: Effort, Settings, Method, BoundSettings, Pricing, Heuristic);
    all!(error: InstanceError, Violation, ParseError, GeneratorError, ReadError, ScheduleError);
    all!(error: GraphError, TooLarge, HighsError, MilpError, SolveError);
    all!(shown: Instance, Unit);
    all!(sent: Incumbent, LcA, LcP, Lc2l, HElem, HOneCycle);
    all!(copied: Relaxation, Report);
}

#[test]
fn instances() {
    let (length, weight, release): (Time, Weight, Time) = (3_i64, 1_i64, 0_i64);
    const HEAVY: Job = Job::new(2, 5, 1);
    let light = Job::new(length, weight, release);
    let instance = Instance::new(1, vec![light, HEAVY]).unwrap();
    assert_eq!((instance.to_string().as_str(), &instance), (TEXT, &self::instance()));
    assert_eq!((instance.machines(), instance.jobs()), (1, &[light, HEAVY][..]));
    assert_eq!([instance.latest_end(), instance.horizon()], [6, 6]);
    assert_eq!([instance.weighted_releases(), instance.no_wait_cost()], [5, 18]);
    assert_eq!([HEAVY.length, HEAVY.weight, HEAVY.release, HEAVY.cost_at(4)], [2, 5, 1, 30]);
    assert!(HEAVY.wspt_cmp(&light).is_lt());
    let mut changed = light;
    (changed.length, changed.weight, changed.release) = (2, 5, 1);
    assert_eq!(changed, HEAVY);

    let limits: (usize, usize, Cost) =
        (Instance::MAX_JOBS, Instance::MAX_MACHINES, Instance::MAX_COST);
    assert!(limits.0 >= 5_000_000 && limits.1 >= 1_000_000 && limits.2 >= 1 << 60);
    let refused = |machines, job| Instance::new(machines, vec![job]).unwrap_err();
    assert_eq!(refused(0, light), InstanceError::Machines(0));
    assert_eq!(refused(1, Job::new(-1, 1, 0)), InstanceError::Negative(0));
    assert_eq!(refused(1, Job::new(i64::MAX, 2, 0)), InstanceError::Range);
    let ParseError { line, cause, .. } = "1 1\nx 1 1".parse::<Instance>().unwrap_err();
    assert!(line == 2_usize && cause.contains("`x`"));

    let mut generator = Generator::new(3, 2, 1.0);
    let Generator { jobs, machines, alpha, p_max, w_max, seed, .. } = generator;
    assert_eq!((jobs, machines, alpha, p_max, w_max, seed), (3, 2, 1.0, 100, 10, 0));
    generator.seed = 7;
    assert_eq!(generator.generate().unwrap().to_string(), "3 2\n100 8 2\n45 6 4\n78 7 41\n");
    assert_ne!(generator, Generator::new(3, 2, 1.0));
    generator.p_max = 0;
    assert_eq!(generator.generate(), Err(GeneratorError::EmptyRange));
    assert_eq!(Generator::new(3, 2, -1.0).generate(), Err(GeneratorError::Alpha));
    assert_eq!(
        Generator::new(usize::MAX, 2, 1.0).generate(),
        Err(GeneratorError::Instance(InstanceError::TooManyJobs(usize::MAX)))
    );
}

#[test]
fn schedules_stops_and_the_incumbent() {
    let instance = instance();
    const FIRST: Placement = Placement::new(0, 1);
    let best = Schedule::new(vec![Placement::new(0, 3), FIRST]);
    assert_eq!((FIRST.machine, FIRST.start, best.placements()[1]), (0, 1, FIRST));
    assert_eq!(best, Schedule::from_sequences(&instance, [[1, 0]]));
    let order: Vec<JobId> = vec![1_usize, 0];
    assert_eq!((best.start_order(), best.sequences()), (order.clone(), vec![order]));
    let check = |places: &[(usize, Time)]| {
        Schedule::new(places.iter().map(|at| Placement::new(at.0, at.1)).collect()).check(&instance)
    };
    assert_eq!(check(&[]), Err(Violation::JobCount(0)));
    assert_eq!(check(&[(1, 0), (0, 1)]), Err(Violation::NoSuchMachine(0)));
    assert_eq!(check(&[(0, 3), (0, 0)]), Err(Violation::BeforeRelease(1)));
    assert_eq!(check(&[(0, 0), (0, 1)]), Err(Violation::Overlap(0, 1)));
    assert_eq!(check(&[(0, i64::MAX), (0, 1)]), Err(Violation::OutOfRange(0)));

    let cancel = Cancel::default();
    let stop = Stop::on(cancel.clone());
    assert_eq!((stop.check(), stop.remaining()), (Ok(()), None));
    assert_eq!(stop.within(Duration::ZERO).check(), Err(StopReason::TimeLimit));
    cancel.cancel();
    assert_eq!(stop.check(), Err(StopReason::Interrupted));
    assert_ne!(StopReason::MemoryLimit, StopReason::Finished);

    let mut keeper = Incumbent::new(&instance, poor(&instance)).watched(|cost, _| cost < 28);
    assert_eq!((keeper.cost(), keeper.bound(), keeper.check()), (28, 18, Ok(())));
    assert!(keeper.offer(best.clone()));
    assert_eq!(keeper.check(), Err(StopReason::GapReached));
    keeper.raise_bound(21);
    assert_eq!(keeper.check(), Err(StopReason::Proved));
    assert_eq!((keeper.instance(), keeper.schedule()), (&instance, &best));
}

#[test]
fn job_lists() {
    let mut options = ReadOptions::default();
    options.machines = Some(1);
    options.unit = Some(Unit::Hour);
    options.columns = "job=Part,duration=Est".parse::<Columns>().unwrap();
    options.sheet = None::<String>;
    options.round = Some("1/2".parse::<Step>().unwrap());
    options.date_order = [DateOrder::DayFirst, DateOrder::MonthFirst].first().copied();
    options.decimal = [DecimalMark::Comma, DecimalMark::Point].first().copied();
    options.encoding = Some("utf-8".to_owned());
    let Columns { job, duration, weight, release, .. } = options.columns.clone();
    assert_eq!([job, duration], [Some("Part".to_owned()), Some("Est".to_owned())]);
    assert_eq!([weight, release], [None::<String>, None]);

    let bytes = b"Part;Est;Weight;Ready;Due\nLid;1,5;2;03/04/2027 08:00;soon";
    assert!(bytes.len() < JobList::MAX_FILE_BYTES);
    let list = JobList::read(bytes, &options).unwrap();
    assert_eq!(list.instance().jobs(), [Job::new(3, 2, 0)]);
    assert_eq!(list.name(0).into_owned(), "Lid");
    let remarks: [&[String]; 2] = [list.notes(), list.warnings()];
    assert!(remarks.iter().all(|remarks| !remarks.is_empty()));
    let units: &Units = list.units();
    assert_eq!((units.unit(), units.steps_per_unit()), (Some(Unit::Hour), 2));
    assert!(!units.moments_are_numbers());
    assert_eq!(format!("{} {} {}", units.length(3), units.weight(2), units.cost(6)), "1.5 2 3");
    assert_eq!(units.fractional_cost(1.0), 0.5);
    assert_eq!(units.moment(3).to_string(), "2027-04-03T09:30:00");
    let all = [Unit::Millisecond, Unit::Second, Unit::Minute, Unit::Hour, Unit::Day, Unit::Week];
    assert_eq!(all.map(|unit| unit.to_string()), ["ms", "s", "min", "h", "d", "wk"]);
    assert_eq!(Unit::Minute.duration(), Duration::from_secs(60));

    let read = |text: &str| list.read_schedule(text.as_bytes(), &options);
    let (schedule, cost): (Schedule, Cost) =
        read("job,machine,start\nLid,1,2027-04-03 08:30").unwrap();
    assert_eq!((schedule.placements(), cost), (&[Placement::new(0, 1)][..], 8));
    let rejected = read("job,machine,start\nLid,2,2027-04-03 08:30");
    assert!(matches!(rejected, Err(ScheduleError::Rejected(text)) if text.contains("Lid")));
    assert!(matches!(read("a,b"), Err(ScheduleError::Unreadable(_))));
    let error: ReadError = JobList::read(b"", &options).unwrap_err();
    assert_eq!(ScheduleError::from(error.clone()), ScheduleError::Unreadable(error));
}

#[test]
fn local_search() {
    let (instance, stop) = (instance(), Stop::default());
    let first = pwc_ils::dispatch(&instance);
    assert_eq!(first, poor(&instance));
    assert_eq!(pwc_ils::improve(&instance, &first, 10, 0, &stop).check(&instance), Ok(21));
    let mut best = Incumbent::new(&instance, first);
    assert_eq!((pwc_ils::search(&mut best, 0, &stop), best.cost()), (StopReason::Finished, 21));
}

#[test]
fn graphs() {
    let (instance, stop) = (instance(), Stop::default());
    let graph = Graph::new(&instance, MEMORY, &stop).unwrap();
    assert_eq!((graph.instance(), graph.source(), graph.sink()), (&instance, 0, 6));
    assert_eq!((graph.nodes(), graph.starts(1)), (&[0, 1, 3, 4, 5, 6][..], &[1, 3, 4][..]));
    let arcs = graph.job_arcs().count() + graph.loss_arcs().collect::<Vec<(Time, Time)>>().len();
    assert_eq!((graph.arc_count(), graph.to_petgraph().edge_count()), (arcs as u64, arcs));
    let mut drawing = Vec::new();
    graph.write_dot(&mut drawing).unwrap();
    assert!(drawing.starts_with(b"digraph"));
    assert_eq!(Graph::span(&instance).min(Graph::MAX_SPAN), 7);
    assert!(Graph::check_size(&instance, 8, MEMORY).is_ok_and(|bytes: u64| bytes > 0));
    let size: TooLarge = Graph::check_size(&instance, 0, 1).unwrap_err();
    assert_eq!(Graph::new(&instance, 1, &stop).unwrap_err(), GraphError::TooLarge(size.clone()));
    assert_ne!(GraphError::from(size), GraphError::Stopped(StopReason::TimeLimit));

    const ARC: JobArc = JobArc::new(1, 1);
    let mut windows = Windows::new(&instance);
    assert!(windows.allow(ARC));
    windows.narrow(ARC.job, ARC.start + 1..=9);
    assert_eq!(windows.of(1), RangeInclusive::new(2, 4));
    let schedule = schedule_from_arcs(&instance, [ARC, JobArc::new(0, 3)]).unwrap();
    assert_eq!(schedule.check(&instance), Ok(21));
}

/// A pricing algorithm from outside the workspace.
struct Own<'a>(LcA<'a>);

impl ExactPricing for Own<'_> {
    fn price(&mut self, duals: &Duals, at: &Windows, stop: &Stop) -> Result<Cheapest, StopReason> {
        self.0.price(duals, at, stop).map(|found| Cheapest::new(found.column, found.floor))
    }
}

impl HeuristicPricing for Own<'_> {
    fn find(&mut self, duals: &Duals, at: &Windows, stop: &Stop) -> Result<Column, StopReason> {
        self.price(duals, at, stop).map(|found| found.column)
    }
}

#[test]
fn pricing() {
    let (instance, stop) = (instance(), Stop::default());
    let (graph, windows) = (Graph::new(&instance, MEMORY, &stop).unwrap(), Windows::new(&instance));
    let duals = Duals::new([9.0, 21.0]);
    let exact: [&mut dyn ExactPricing; 3] =
        [&mut LcA::new(&graph), &mut LcP::new(&graph), &mut Lc2l::new(&graph)];
    for algorithm in exact {
        let cheapest = algorithm.price(&duals, &windows, &stop).unwrap();
        assert_eq!(cheapest.column.value(&instance, &duals), cheapest.floor);
        assert_eq!(duals.bound(&instance, &cheapest).ceil(), 21);
    }
    let heuristics: [&mut dyn HeuristicPricing; 2] =
        [&mut HElem::new(&graph), &mut HOneCycle::new(&graph)];
    for algorithm in heuristics {
        assert!(algorithm.find(&duals, &windows, &stop).unwrap().fits(&windows));
    }
    let bytes: [u64; 5] = [
        LcA::BYTES_PER_TIME,
        Lc2l::BYTES_PER_TIME,
        HOneCycle::BYTES_PER_TIME,
        LcP::bytes_per_time(&instance),
        HElem::bytes_per_time(&instance),
    ];
    assert!(!bytes.contains(&0));

    let column: Column = [JobArc::new(1, 3), JobArc::new(0, 0)].into_iter().collect();
    assert_eq!((column.arcs()[0], column.cost(&instance)), (JobArc::new(0, 0), 28_i128));
    assert_eq!(
        HashSet::from([column]),
        Column::all_of(&instance, &poor(&instance)).into_iter().collect()
    );
    let sum: Fixed = [duals.of(0), Fixed::floor_of(0.5), Fixed::ZERO].into_iter().sum();
    assert_eq!((sum + Fixed::from(2) - duals.of(1)).to_f64(), -9.5);
}

#[test]
fn column_generation() -> Result<(), HighsError> {
    let (instance, stop) = (instance(), Stop::default());
    let graph = Graph::new(&instance, MEMORY, &stop).unwrap();
    let mut pricers = Pricers::new(Own(LcA::new(&graph))).with_heuristic(Own(LcA::new(&graph)));
    let mut master = Master::new(&instance, &poor(&instance), MEMORY)?;
    master.restrict(Windows::new(&instance))?;
    let Relaxation { bound, value, ending, .. } =
        master.generate(&mut pricers, &stop, |_: Cost| false)?;
    assert_eq!((bound.ceil(), value.round(), ending), (21, 21.0, Ending::Converged));
    assert_ne!(Ending::Enough, Ending::Stopped(StopReason::TimeLimit));
    let costs = master.support().map(|(column, share)| share * column.cost(&instance) as f64);
    assert_eq!(costs.sum::<f64>().round(), 21.0);
    let &Effort { columns, exact_columns, lp_time, pricing_time, .. } = master.effort();
    assert!(columns > exact_columns && lp_time + pricing_time < Duration::MAX);
    Ok(())
}

#[test]
fn models() -> Result<(), MilpError> {
    let (instance, stop) = (instance(), Stop::default());
    for formulation in [Formulation::ArcFlow, Formulation::TimeIndexed] {
        let model = Model::new(&instance, formulation, MEMORY, &stop)?;
        let (mut mps, mut lp) = (Vec::new(), Vec::new());
        model.write_mps(&mut mps).and(model.write_lp(&mut lp)).unwrap();
        assert!(mps.ends_with(b"ENDATA\n") && lp.ends_with(b"End\n"));
        assert_eq!((model.graph().sink(), model.relax(&stop)?.round()), (6, 21.0));
        let mut best = Incumbent::new(&instance, poor(&instance));
        let Report { stop_reason, lp_bound, nodes, .. } =
            Model::solvable(&instance, formulation, MEMORY, &stop)?.solve(&mut best, &stop)?;
        assert_eq!((stop_reason, lp_bound.map(f64::round)), (StopReason::Proved, Some(21.0)));
        assert_eq!((best.cost(), nodes), (21, 0_u64));
    }
    let refused = Model::new(&instance, Formulation::ArcFlow, 1, &stop).unwrap_err();
    let MilpError::TooLarge(size) = refused.clone() else { panic!("{refused}") };
    assert_eq!(MilpError::from(size), refused);
    let stopped = MilpError::from(GraphError::Stopped(StopReason::TimeLimit));
    assert_eq!(stopped, MilpError::Stopped(StopReason::TimeLimit));
    assert_ne!(stopped, MilpError::Failed(String::new()));
    let failed = MilpError::from(HighsError::new("start"));
    assert_eq!(failed, MilpError::Failed("HiGHS could not start".to_owned()));
    Ok(())
}

#[test]
fn solving() -> Result<(), SolveError> {
    let instance = instance();
    let mut settings = Settings::default();
    assert_eq!((settings.method, settings.time_limit), (Method::Auto, Duration::from_secs(60)));
    assert_eq!((settings.gap, settings.threads, settings.seed), (0.0, NonZeroUsize::MIN, 0_u64));
    assert_eq!((settings.memory_limit, &settings.warm_start), (2_u64 << 30, &None::<Schedule>));
    for method in [Method::Auto, Method::BpH, Method::Bp1, Method::ArcFlow, Method::TimeIndexed] {
        settings.method = method;
        let outcome = pwc_bnp::solve(&instance, &settings)?;
        assert!(outcome.is_optimal() && outcome.gap() == 0.0);
        let Outcome { schedule, cost, lower_bound, stop_reason, root_bound, nodes, .. } = outcome;
        assert_eq!((schedule.check(&instance), cost, lower_bound), (Ok(21), 21, 21));
        assert_eq!((stop_reason, nodes), (StopReason::Proved, 0_u64));
        assert!(root_bound.is_none_or(|bound: f64| bound < 21.5));
    }
    for (method, cost) in [(Method::Ils, 21), (Method::Wspt, 28)] {
        settings.method = method;
        let mut heard: Vec<Progress> = Vec::new();
        pwc_bnp::solve_with_progress(&instance, &settings, |progress| heard.push(progress))?;
        let last = heard[heard.len() - 1];
        assert!(last.cost == cost && last.lower_bound <= 21 && last.gap() < 100.0);
    }

    let failure = |change: fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        pwc_bnp::solve(&instance, &settings).unwrap_err()
    };
    assert!(matches!(failure(|settings| settings.gap = -1.0), SolveError::Gap));
    let cold = failure(|settings| settings.warm_start = Some(Schedule::default()));
    assert!(matches!(cold, SolveError::WarmStart(Violation::JobCount(0))));
    let large = failure(|settings| (settings.method, settings.memory_limit) = (Method::BpH, 1));
    assert!(matches!(large, SolveError::TooLarge(text) if text.contains("memory")));
    assert!(SolveError::Failed("cause".to_owned()).to_string().contains("cause"));
    settings = Settings::default();
    Cancel::cancel(&settings.cancel);
    assert_eq!(pwc_bnp::solve(&instance, &settings)?.stop_reason, StopReason::Interrupted);
    Ok(())
}

#[test]
fn root_bounds() -> Result<(), SolveError> {
    let mut settings = BoundSettings::default();
    assert_eq!((settings.pricing, settings.heuristic), (Pricing::Lc2l, Heuristic::None));
    (settings.time_limit, settings.memory_limit) = (Duration::from_secs(600), MEMORY);
    settings.cancel = Cancel::default();
    for pricing in [Pricing::LcA, Pricing::LcP, Pricing::Lc2l, Pricing::Ordered] {
        for heuristic in [Heuristic::None, Heuristic::Elem, Heuristic::OneCycle] {
            (settings.pricing, settings.heuristic) = (pricing, heuristic);
            let root: RootBound = pwc_bnp::bound(&instance(), &settings)?;
            assert_eq!((root.lower_bound.round(), root.converged), (21.0, true));
            assert_eq!(root.stop_reason, StopReason::Finished);
            assert!(root.columns >= root.exact_columns);
            assert!(root.lp_time + root.pricing_time < Duration::MAX);
        }
    }
    Ok(())
}
