//! Plans the press shop of the planning page, without reading a file.

use std::time::Duration;

use pwc::jiff::civil::date;
use pwc::{Format, Job, Machine, Objective, Shop};

/// The product, its family, the pieces, the weight, the day and hour of the release, and the due day.
type Order = (&'static str, &'static str, i32, i32, (i8, i8), i8);

const ORDERS: [Order; 16] = [
    ("Bracket", "Steel", 480, 2, (1, 8), 1),
    ("Lid", "Aluminium", 600, 3, (1, 8), 1),
    ("Door panel", "Steel", 160, 5, (1, 8), 2),
    ("Hinge", "Brass", 480, 1, (1, 8), 1),
    ("Tray", "Aluminium", 120, 1, (1, 8), 2),
    ("Clip", "Brass", 900, 1, (1, 8), 2),
    ("Bracket", "Steel", 720, 2, (1, 12), 2),
    ("Lid", "Aluminium", 450, 1, (1, 12), 3),
    ("Hinge", "Brass", 960, 3, (1, 12), 2),
    ("Door panel", "Steel", 120, 2, (2, 8), 2),
    ("Tray", "Aluminium", 180, 2, (2, 8), 3),
    ("Clip", "Brass", 1800, 1, (2, 8), 3),
    ("Bracket", "Steel", 360, 1, (2, 8), 3),
    ("Lid", "Aluminium", 750, 2, (2, 8), 3),
    ("Door panel", "Steel", 96, 3, (2, 12), 3),
    ("Hinge", "Brass", 600, 1, (2, 12), 3),
];

/// The shop's machines, rates, changeovers and orders.
pub fn shop() -> Shop {
    let at = |(day, hour)| date(2027, 3, day).at(hour, 0, 0, 0);
    let minutes = Duration::from_mins;
    let shop = Shop::new()
        .machine(Machine::new("New press").speed(1.5).busy_until(at((1, 9))).set_up_for("Steel"))
        .machine(Machine::new("Old press").down(at((2, 12)), at((2, 15))).set_up_for("Aluminium"))
        .machine(Machine::new("Hand press").speed(0.5).set_up_for("Brass"))
        .rate("Bracket", None, 120)
        .rate("Hinge", None, 240)
        .rate("Lid", None, 150)
        .rate("Clip", None, 600)
        .rate("Door panel", Some("New press"), 40)
        .rate("Door panel", Some("Old press"), 24)
        .rate("Tray", Some("Old press"), 60)
        .rate("Tray", Some("Hand press"), 30)
        .changeover("Steel", "Aluminium", minutes(45))
        .changeover("Steel", "Brass", minutes(30))
        .changeover("Aluminium", "Steel", minutes(20))
        .changeover("Aluminium", "Brass", minutes(30))
        .changeover("Brass", "Steel", minutes(40))
        .changeover("Brass", "Aluminium", minutes(60));
    let jobs =
        (101..).zip(ORDERS).map(|(number, (product, family, pieces, weight, release, due))| {
            let job =
                Job::new(format!("A-{number}")).product(product).family(family).quantity(pieces);
            let job = job.weight(weight).release(at(release)).due(date(2027, 3, due));
            if number == 103 { job.latest_end(at((2, 12))) } else { job }
        });
    jobs.fold(shop, Shop::job)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut request = shop().request()?;
    request.reading.objective = Objective::Tardiness;
    request.set("hours", "Mon-Fri 08:00-16:00")?.set("unit", "min")?;
    let plan = request.read()?.solve()?;
    assert!(plan.is_optimal());
    Ok(plan.write(Format::Text, std::io::stdout())?)
}
