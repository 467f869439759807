//! `pwc check`.

use crate::args::CheckArgs;
use crate::failure::Failure;
use crate::{input, output};

pub(crate) fn run(args: &CheckArgs) -> Result<(), Failure> {
    let list = input::job_list(&args.input)?;
    let (_, cost) = input::schedule(&args.schedule, &list, &args.input)?;
    output::print(|out| {
        let counted = list.units().calendar().map_or("", |_| " in the working hours");
        writeln!(out, "The schedule is feasible{counted}, and costs {}", list.units().cost(cost))
    })
}
