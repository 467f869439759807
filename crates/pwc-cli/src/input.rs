//! Reading the user's files.

use pwc_instance::Instance;
use pwc_instance::job_list::JobList;

use crate::args::Input;
use crate::failure::Failure;

pub(crate) fn job_list(input: &Input) -> Result<JobList, Failure> {
    let fault = |cause: String| Failure::bad_input(format!("{}: {cause}", input.file.display()));
    let text = match input.file.to_str() {
        Some("-") => std::io::read_to_string(std::io::stdin()),
        _ => std::fs::read_to_string(&input.file),
    };
    let text = text.map_err(|error| fault(error.to_string()))?;
    Ok(text.parse::<Instance>().map_err(|error| fault(error.to_string()))?.into())
}
