//! The pwc command: provably good schedules for jobs with release dates on identical machines.

fn main() {
    pwc_cli::run(std::env::args_os())
}
