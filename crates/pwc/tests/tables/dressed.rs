//! Every table of a shop is dressed at random in units, scales, brackets, titles and footers. It then reads as the plain one
//! does, and whatever was added that means nothing is quoted in a message.

use pwc::{Problem, Request};
use pwc_instance::testing::Draws;

use crate::request;

/// What a header gains, and by what its values are then multiplied.
type Dress = (&'static str, f64);

const MINUTES: &[Dress] = &[
    ("(min)", 1.0),
    ("[h]", 1.0 / 60.0),
    ("in seconds", 60.0),
    ("_hours", 1.0 / 60.0),
    ("(1000 s)", 0.06),
];
const PIECES: &[Dress] =
    &[("", 1.0), ("(pcs)", 1.0), ("(1000s)", 0.001), ("[x100]", 0.01), ("in thousands", 0.001)];
const SHARES: &[Dress] = &[("", 1.0), ("(%)", 100.0), ("%", 100.0), ("in percent", 100.0)];
const MINUTES_EACH: &[Dress] =
    &[("(min)", 1.0), ("(s/pc)", 60.0), ("(min/100)", 100.0), ("[h per 1000 pcs]", 1000.0 / 60.0)];
const NAMES: &[Dress] = &[("", 1.0)];
const NONSENSE: [&str; 4] = ["net", "v2", "per furlong", "approx./est."];
const TITLES: [&str; 3] = ["Plant North", "Export of week 9", "Report (draft)"];
const FOOTERS: [&str; 4] =
    ["\nSource: ERP", "Page 1 of 1", "\nPrinted by the planning office", "\n* subject to change"];

struct Column {
    header: &'static str,
    cells: Vec<String>,
    dresses: &'static [Dress],
}

fn column(
    header: &'static str,
    dresses: &'static [Dress],
    cells: impl IntoIterator<Item = impl ToString>,
) -> Column {
    Column { header, cells: cells.into_iter().map(|cell| cell.to_string()).collect(), dresses }
}

/// The jobs, and then each other table after its setting. Lengths are whole quarters of an hour.
fn shop(draws: &mut Draws) -> [(&'static str, Vec<Column>); 5] {
    let mut numbers = |count: usize, step: i64, most: i64| {
        Vec::from_iter((0..count).map(|_| step * draws.between(1, most)))
    };
    let jobs = vec![
        column("Order", NAMES, ["a", "b", "c"]),
        column("Product", NAMES, ["P", "Q", "P"]),
        column("Quantity", PIECES, numbers(3, 100, 9)),
        column("Setup", MINUTES, numbers(3, 15, 4)),
        column("Release", MINUTES, numbers(3, 15, 4)),
        column("Due", MINUTES, numbers(3, 15, 90)),
        column("Weight", SHARES, numbers(3, 1, 5)),
    ];
    let machines = vec![
        column("Machine", NAMES, ["Saw", "Mill"]),
        column("Speed", SHARES, numbers(2, 1, 2)),
        column("Down from", MINUTES, numbers(2, 15, 9)),
        column("Down until", MINUTES, numbers(2, 150, 4)),
    ];
    let rates = vec![
        column("Product", NAMES, ["P", "Q"]),
        column("Cycle time", MINUTES_EACH, numbers(2, 3, 3)),
    ];
    let changeovers = vec![
        column("From", NAMES, ["P", "Q"]),
        column("To", NAMES, ["Q", "P"]),
        column("Duration", MINUTES, numbers(2, 15, 4)),
    ];
    let plan = vec![
        column("Job", NAMES, ["a", "c"]),
        column("Machine", NAMES, ["Mill", "Saw"]),
        column("Start", MINUTES, numbers(2, 15, 9)),
    ];
    [
        ("", jobs),
        ("machines", machines),
        ("rates", rates),
        ("changeovers", changeovers),
        ("keep", plan),
    ]
}

/// As CSV. With `draws` it is dressed, and the nonsense that it got is added to `unknown`.
fn written(
    columns: &[Column],
    mut draws: Option<&mut Draws>,
    unknown: &mut Vec<&'static str>,
) -> String {
    // The first choice is always the plain one.
    let mut choose = |count: usize| {
        draws.as_mut().map_or(0, |draws| draws.between(0, count as i64 - 1) as usize)
    };
    let mut lines = vec![Vec::new(); 1 + columns[0].cells.len()];
    for Column { header, cells, dresses } in columns {
        let (suffix, factor) = dresses[choose(dresses.len())];
        let header =
            [header.to_string(), header.to_uppercase(), header.to_lowercase().replace(' ', "_")]
                [choose(3)]
            .clone();
        let nonsense = (choose(40) == 1).then(|| NONSENSE[choose(NONSENSE.len())]);
        unknown.extend(nonsense);
        lines[0].push(format!(
            "{header} {suffix}{}",
            nonsense.map(|words| format!(" ({words})")).unwrap_or_default()
        ));
        for (line, cell) in lines[1..].iter_mut().zip(cells) {
            line.push(match cell.parse::<f64>() {
                Ok(minutes) if *dresses == MINUTES && choose(5) == 1 => format!("{minutes} min"),
                Ok(number) => format!("{:.4}", number * factor),
                Err(_) => [cell.clone(), format!(" {cell} ")][choose(2)].clone(),
            });
        }
    }
    let mut lines = Vec::from_iter(lines.iter().map(|cells| cells.join(",")));
    lines.splice(..0, (choose(3) == 1).then(|| TITLES[choose(TITLES.len())].into()));
    lines.extend((choose(3) == 1).then(|| FOOTERS[choose(FOOTERS.len())].into()));
    lines.join("\n")
}

#[test]
fn a_dressed_shop_is_the_plain_one_or_a_message_quotes_what_was_not_understood() {
    let mut refused = 0;
    for seed in 0..1500 {
        let (mut draws, mut unknown) = (Draws::new(seed), Vec::new());
        let tables = shop(&mut draws);
        let [plain, dressed] = [None, Some(&mut draws)].map(|mut draws| {
            let mut texts = tables.iter().map(|(name, columns)| {
                (name, written(columns, draws.as_deref_mut(), &mut unknown))
            });
            let jobs = texts.next().unwrap().1;
            let sides = String::from_iter(texts.map(|(name, text)| format!("|{name}={text}")));
            let read = request(&jobs, &format!("objective=tardiness|unit=min|from=0{sides}"))
                .and_then(Request::read);
            (read, format!("seed {seed}:\n{jobs}{sides}"))
        });
        let (plain, (dressed, shown)) = (plain.0.unwrap(), dressed);
        let Ok(dressed) = dressed else {
            let error = dressed.unwrap_err().to_string();
            assert!(
                unknown.iter().any(|words| error.contains(&format!("`{words}`"))),
                "{error}, {shown}"
            );
            refused += 1;
            continue;
        };
        let read = |problem: &Problem| {
            (problem.list().instance().clone(), problem.solving.old_plan.clone())
        };
        assert!(read(&dressed) == read(&plain), "{shown}");
        for words in unknown {
            let quotes = |remark: &pwc::Remark| remark.to_string().contains(&format!("`{words}`"));
            assert!(dressed.remarks().iter().any(quotes), "{words}, {shown}");
        }
    }
    assert!((10..300).contains(&refused), "{refused}");
}
