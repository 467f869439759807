//! `pwc solve`.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use pwc_instance::job_list::JobList;
use pwc_output::Place;
use pwc_report::{Format, Report, percent};
use pwc_search::Outcome;

use crate::args::SolveArgs;
use crate::failure::Failure;
use crate::output::{self, Target};
use crate::{flags, input, signals, solve_with_progress, terminal};

pub(crate) fn run(args: &SolveArgs, started: Instant) -> Result<(), Failure> {
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let stdout = path.is_none().then(Place::of_stdout);
    let keep = Vec::from_iter(input::places(&args.input).into_iter().chain(stdout));
    let [result, chart] = Target::for_solve((path, args.format), args.gantt.as_deref(), &keep)?;
    let format = result.as_ref().map(Target::format).or(args.format).unwrap_or(Format::Text);
    if format == Format::Xlsx && path.is_none() && io::stdout().is_terminal() {
        return Err(Failure::bad_input("a workbook needs a file, as in --output plan.xlsx"));
    }
    if let Some(warning) = result.as_ref().and_then(Target::warning) {
        terminal::tell("warning", warning);
    }
    let list = input::job_list(&args.input)?;
    format.admits(&list).map_err(Failure::bad_input)?;

    let formats = [format].into_iter().chain(chart.as_ref().map(Target::format));
    let outcome = search(&list, args, started, output::writing_time(&list, formats))?;

    let report = Report::new(&list, &outcome, args.method, started.elapsed());
    let written = match result {
        Some(result) => result.write(&report).and_then(|()| {
            // A person who sends the schedule to a file still wants to know how good it is.
            if io::stdout().is_terminal() && !result.file.is_stream() {
                output::print(|out| report.write(Format::Summary, out))
            } else {
                terminal::tell_result(&report);
                Ok(())
            }
        }),
        None => output::print(|out| report.write(format, out))
            .map_err(|failure| output::rescue(&report, format, failure)),
    };
    written.and(chart.map_or(Ok(()), |chart| chart.write(&report)))
}

fn search(
    list: &JobList,
    args: &SolveArgs,
    started: Instant,
    writing: Duration,
) -> Result<Outcome, Failure> {
    let mut settings = flags::settings(args);
    if let Some(path) = &args.warm_start {
        let schedule = input::schedule(path, list, &args.input).map_err(Failure::bad_input)?;
        settings.warm_start = Some(schedule.0);
    }
    settings.old_plan.extend(list.old_plan().iter().flat_map(|old| &old.placements));
    settings.time_limit = settings.time_limit.saturating_sub(started.elapsed() + writing);
    signals::cancel(settings.cancel.clone());

    let line = terminal::progress_line();
    let outcome = solve_with_progress(list.instance(), &settings, |progress| {
        if !line.is_hidden() {
            let [cost, bound] = [progress.cost, progress.lower_bound].map(|c| list.units().cost(c));
            let gap = percent(progress.gap());
            line.set_message(format!("cost {cost}  bound {bound}  gap {gap}  (Ctrl-C stops here)"));
        }
    });
    line.finish_and_clear();
    outcome.map_err(|error| Failure::of_solve(error, list))
}
