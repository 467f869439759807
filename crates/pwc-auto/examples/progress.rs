//! Solves a large instance, prints the progress, and cancels from another thread after a second.

use std::error::Error;
use std::thread;
use std::time::Duration;

use pwc_auto::{Settings, solve_with_progress};
use pwc_instance::Generator;

fn main() -> Result<(), Box<dyn Error>> {
    let instance = Generator::new(2000, 8, 0.5).generate()?;
    let settings = Settings::default();
    let cancel = settings.cancel.clone();
    thread::spawn(move || {
        thread::sleep(Duration::from_secs(1));
        cancel.cancel();
    });

    let outcome = solve_with_progress(&instance, &settings, |progress| {
        println!(
            "cost {}, bound {}, gap {:.4}%",
            progress.cost,
            progress.lower_bound,
            progress.gap()
        );
    })?;
    println!(
        "{:?}: the schedule costs {}",
        outcome.stop_reason,
        outcome.schedule.check(&instance)?
    );
    Ok(())
}
