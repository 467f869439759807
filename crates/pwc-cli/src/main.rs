//! The pwc command: provably good plans for jobs on parallel machines.

fn main() {
    pwc_cli::run(std::env::args_os())
}
