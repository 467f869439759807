//! `pwc export`.

use std::path::PathBuf;

use clap::Args;
use pwc::SolveOptions;
use pwc_graph::TooLarge;
use pwc_instance::Stop;
use pwc_instance::job_list::JobList;
use pwc_instance::job_list::setting::Choices;
use pwc_milp::{Formulation, Model};

use crate::args::{Input, read_aloud};
use crate::failure::Failure;
use crate::flags::{Offer, Typed, choice};
use crate::input::{Files, ending};
use crate::{output, signals, terminal};

#[derive(Args)]
pub(crate) struct ExportArgs {
    /// The model
    #[arg(long, default_value = "af", value_parser = choice(MODELS))]
    model: Formulation,
    /// The file to write; its ending, .mps, .lp or .dot, gives the format
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    limit: Typed<SolveOptions, MemoryLimit>,
    #[command(flatten)]
    input: Input,
}

struct MemoryLimit;

impl Offer for MemoryLimit {
    fn has(name: &str) -> bool {
        name == "memory-limit"
    }
}

const MODELS: Choices<Formulation> =
    &[("af", Formulation::ArcFlow, "Arc-flow"), ("ti", Formulation::TimeIndexed, "Time-indexed")];

/// What each arc takes once the graph is spelled out for drawing.
const DRAWN_ARC_BYTES: u128 = 32;

enum Kind {
    Mps,
    Lp,
    Dot,
}

pub(crate) fn run(args: &ExportArgs) -> Result<(), Failure> {
    let kind = match (ending(&args.output).as_str(), args.model) {
        ("mps", _) => Kind::Mps,
        ("lp", _) => Kind::Lp,
        ("dot" | "gv", Formulation::ArcFlow) => Kind::Dot,
        ("dot" | "gv", _) => return Err(Failure::bad_input("only --model af has a graph to draw")),
        _ => {
            return Err(Failure::bad_input(
                "the name after --output must end in .mps, .lp or .dot",
            ));
        }
    };
    let files = &mut Files::default();
    let mut request = args.input.request(files)?;
    args.limit.apply(&mut request.solving, files)?;
    let memory_limit = request.solving.memory_limit;
    let file = output::file(&args.output, &files.places())?;
    let problem = read_aloud(request)?;
    let list = problem.list();
    let model = Model::new(list.instance(), args.model, memory_limit, &Stop::default())
        .map_err(Failure::bad_input)?;
    if let Kind::Dot = kind {
        let bytes = u128::from(model.graph().arc_count()) * DRAWN_ARC_BYTES;
        TooLarge::check("the drawing", bytes, memory_limit).map_err(Failure::bad_input)?;
    }
    tell_scale(list);
    signals::exit();
    Ok(file.write(|mut out| match kind {
        Kind::Mps => model.write_mps(&mut out),
        Kind::Lp => model.write_lp(&mut out),
        Kind::Dot => model.graph().write_dot(&mut out),
    })?)
}

/// The model is in whole numbers, which need not be the user's.
fn tell_scale(list: &JobList) {
    let (step, cost) = (
        list.units().length(1).to_string(),
        list.units().cost_difference(list.instance().objective(), 1).to_string(),
    );
    if cost != "1" || step != "1" {
        let note = format!(
            "in the job list's units, the model's time 1 is {step}, and its cost 1 is {cost}"
        );
        terminal::tell("note", &note);
    }
}
