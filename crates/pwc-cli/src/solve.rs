//! `pwc solve`, `pwc promise` and `pwc check`.

use std::io::{self, IsTerminal};
use std::time::Instant;

use pwc::{Checked, Format, Inquiry};
use pwc_output::Place;
use pwc_report::percent;

use crate::args::{CheckArgs, PromiseArgs, SolveArgs, read_aloud};
use crate::failure::Failure;
use crate::input::Files;
use crate::output::{self, Target};
use crate::{signals, terminal};

pub(crate) fn run(args: &SolveArgs, started: Instant) -> Result<(), Failure> {
    let files = &mut Files::default();
    let mut request = args.input.request(files)?;
    args.solving.apply(&mut request.solving, files)?;
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let stdout = path.is_none().then(Place::of_stdout);
    let keep = Vec::from_iter(files.places().into_iter().chain(stdout));
    let [result, chart] = Target::for_solve((path, args.format), args.gantt.as_deref(), &keep)?;
    let format = result.as_ref().map(Target::format).or(args.format).unwrap_or(Format::Text);
    if format == Format::Xlsx && path.is_none() && io::stdout().is_terminal() {
        return Err(Failure::bad_input("a workbook needs a file, as in --output plan.xlsx"));
    }
    if let Some(warning) = result.as_ref().and_then(Target::warning) {
        terminal::tell("warning", warning);
    }
    let mut problem = read_aloud(request)?;
    format.admits(problem.list()).map_err(Failure::bad_input)?;
    if let Some(path) = &args.warm_start {
        let checked = problem.start_from(&files.plan(path)?);
        let checked = checked.map_err(|error| Failure::bad_input(error.remark().marked()))?;
        terminal::tell_all(&checked.remarks);
    }

    let formats = [format].into_iter().chain(chart.as_ref().map(Target::format));
    let writing = output::writing_time(problem.list(), formats);
    signals::cancel(problem.solving.cancel.clone());
    let line = terminal::progress_line();
    let plan = problem.solve_since(started, writing, |progress| {
        if !line.is_hidden() {
            let (cost, bound, gap) =
                (progress.cost(), progress.lower_bound(), percent(progress.gap()));
            line.set_message(format!("cost {cost}  bound {bound}  gap {gap}  (Ctrl-C stops here)"));
        }
    });
    line.finish_and_clear();

    let plan = plan?;
    let report = plan.report();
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

pub(crate) fn promise(args: &PromiseArgs) -> Result<(), Failure> {
    let files = &mut Files::default();
    let mut request = args.input.request(files)?;
    args.solving.apply(&mut request.solving, files)?;
    let mut inquiry = Inquiry::new(&args.job);
    (inquiry.by, inquiry.plan) =
        (args.by.clone(), args.plan.as_ref().map(|path| files.plan(path)).transpose()?);
    let keep = Vec::from_iter(files.places().into_iter().chain([Place::of_stdout()]));
    let target =
        args.output.as_ref().map(|path| Target::for_result(path, None, &keep)).transpose()?;
    let problem = read_aloud(request)?;
    target
        .iter()
        .try_for_each(|it| it.format().admits(problem.list()))
        .map_err(Failure::bad_input)?;
    signals::cancel(problem.solving.cancel.clone());
    let promise = problem.promise(&inquiry)?;
    output::print(|out| match args.format {
        Format::Json => writeln!(out, "{}", promise.to_json()),
        _ => write!(out, "{promise}"),
    })?;
    target.map_or(Ok(()), |target| target.write(&promise.plan.report()))
}

pub(crate) fn check(args: &CheckArgs) -> Result<(), Failure> {
    let files = &mut Files::default();
    let problem = read_aloud(args.input.request(files)?)?;
    let Checked { cost, remarks, .. } = problem.check(&files.plan(&args.schedule)?)?;
    terminal::tell_all(&remarks);
    let counted = problem.list().units().calendar().map_or("", |_| " in the working hours");
    output::print(|out| writeln!(out, "The schedule is feasible{counted}, and costs {cost}"))
}
