//! `pwc solve`.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

#[cfg(not(feature = "highs"))]
use pwc_auto::solve_with_progress;
#[cfg(feature = "highs")]
use pwc_bnp::solve_with_progress;
use pwc_instance::job_list::JobList;
use pwc_report::{Format, Report, percent};
use pwc_search::{Outcome, Settings};

use crate::args::SolveArgs;
use crate::failure::Failure;
use crate::output::{self, OutputFile};
use crate::{input, terminal};

/// Kept back from the time limit for each job, to check the schedule and write it.
const WRITING_TIME: Duration = Duration::from_micros(2);

pub(crate) fn run(args: &SolveArgs, started: Instant) -> Result<(), Failure> {
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let format = args.format.unwrap_or(match path.map(output::ending).as_deref() {
        Some("json") => Format::Json,
        Some("csv") => Format::Csv,
        _ => Format::Text,
    });
    let file = path.map(|path| OutputFile::new(path, &[&args.input.file])).transpose()?;
    let others: Vec<_> = path.into_iter().chain([args.input.file.as_path()]).collect();
    let chart = match &args.gantt {
        Some(path) => Some((chart_format(path)?, OutputFile::new(path, &others)?)),
        None => None,
    };
    let list = input::job_list(&args.input)?;

    let outcome = search(&list, args, started)?;

    let report = Report::new(&list, &outcome, args.method, started.elapsed());
    let written = match file {
        Some(file) => file.write(|out| report.write(format, out)).and_then(|()| {
            // A person who sends the schedule to a file still wants to know how good it is.
            if io::stdout().is_terminal() {
                output::print(|out| report.write(Format::Summary, out))
            } else {
                Ok(())
            }
        }),
        None => output::print(|out| report.write(format, out)),
    };
    let drawn = chart.map_or(Ok(()), |(kind, file)| file.write(|out| report.write(kind, out)));
    written.and(drawn)
}

fn chart_format(path: &Path) -> Result<Format, Failure> {
    match output::ending(path).as_str() {
        "svg" => Ok(Format::Svg),
        "html" | "htm" => Ok(Format::Html),
        _ => Err(Failure::bad_input("the name after --gantt must end in .svg or .html")),
    }
}

fn search(list: &JobList, args: &SolveArgs, started: Instant) -> Result<Outcome, Failure> {
    let mut settings = Settings::default();
    settings.method = args.method;
    settings.gap = args.gap;
    settings.threads = args.threads;
    settings.seed = args.seed;
    settings.without = args.without.clone();
    settings.memory_limit = args.limits.memory_limit;
    if let Some(path) = &args.warm_start {
        settings.warm_start = Some(input::schedule(path, list, &args.input, Failure::bad_input)?.0);
    }
    let outputs = 1 + u32::from(args.gantt.is_some());
    let writing = WRITING_TIME * list.instance().jobs().len() as u32 * outputs;
    settings.time_limit = args.limits.time_limit.saturating_sub(started.elapsed() + writing);
    terminal::cancel_on_signal(settings.cancel.clone());

    let line = terminal::progress_line();
    let outcome = solve_with_progress(list.instance(), &settings, |progress| {
        if !line.is_hidden() {
            let [cost, bound] = [progress.cost, progress.lower_bound].map(|c| list.units().cost(c));
            let gap = percent(progress.gap());
            line.set_message(format!("cost {cost}  bound {bound}  gap {gap}  (Ctrl-C stops here)"));
        }
    });
    line.finish_and_clear();
    Ok(outcome?)
}
