//! Order books: quantities, rates, changeovers and the choice of rows.

use pwc_instance::Schedule;
use pwc_instance::job_list::{JobList, ReadOptions, SideTable, Unit};
use rust_xlsxwriter::Workbook;

use crate::{read, read_with, shown};

fn table(text: &str) -> SideTable {
    SideTable::of_file("t.csv", text.as_bytes())
}

fn rated(jobs: &str, rates: &str) -> Result<JobList, String> {
    read_with(jobs, |options| {
        (options.rates, options.unit) = (Some(table(rates)), Some(Unit::Minute));
        options.named_machines = Some("A,B".parse().unwrap());
    })
}

fn changing(jobs: &str, changeovers: &str) -> Result<JobList, String> {
    read_with(jobs, |options| {
        options.machines = Some(1);
        options.changeovers =
            Some(changeovers.parse().unwrap_or_else(|_| table(changeovers).into()));
    })
}

/// Before each job, if the first machine runs them in the list's order.
fn changeovers(list: &JobList) -> String {
    let schedule = Schedule::from_sequences(
        list.instance(),
        [Vec::from_iter(0..list.instance().jobs().len())],
    );
    let lengths = schedule
        .changeovers(list.instance())
        .into_iter()
        .map(|own| list.units().length(own.0).to_string());
    Vec::from_iter(lengths).join(" ")
}

#[track_caller]
fn assert_has(texts: &[String], words: &str) {
    assert!(texts.iter().any(|text| text.contains(words)), "no `{words}` in {texts:?}");
}

#[test]
fn a_quantity_and_a_time_for_each_piece_under_their_usual_headers() {
    let quantities = ["quantity", "planned_qty", "Qty To Manufacture", "Order Qty (pcs)", "pcs"];
    let paces = [
        ("time each", "30 s"),
        ("cycle_time_min", "0.5"),
        ("Cycle Time (s)", "30"),
        ("min/pc", "0.5"),
        ("Minutes per unit", "0.5"),
        ("seconds each", "30"),
        ("time each (mm:ss)", "0:30"),
        ("per hour", "120"),
        ("unitsPerHour", "120"),
        ("Rate (pcs/min)", "2"),
        ("pcs/h", "120"),
    ];
    for (quantity, (pace, value)) in
        quantities.into_iter().flat_map(|own| paces.map(|pace| (own, pace)))
    {
        let text = format!("order;{pace};{quantity};Setup (h)\na;{value};50;\nb;{value};10;0.25");
        assert_eq!(
            shown(read_with(text, |options| options.unit = Some(Unit::Minute))),
            "a 25 1 0 | b 20 1 0",
            "{pace}, {quantity}"
        );
    }
    assert_has(
        &[read("order,qty,cost per hour\na,5,9").unwrap_err()],
        "a quantity needs a column `time each`",
    );
    let asked =
        |options: &mut ReadOptions| options.columns = "quantity=Stk,each=te".parse().unwrap();
    assert_eq!(shown(read_with("Stk,te\n4,1.5", asked)), "1 6 1 0");
}

#[test]
fn a_duration_goes_before_a_quantity() {
    let list = read("job,duration,qty,time each,setup\na,7,many,?,1\nb,,4,2,1");
    assert_has(list.as_ref().unwrap().notes(), "set-ups, which add to the durations: `setup`");
    assert_eq!(shown(list), "a 8 1 0 | b 9 1 0");
    assert_has(
        &[read("job,duration,qty,time each\na,,,2").unwrap_err()],
        "row 2, column 3 (`qty`): the cell is empty",
    );
}

#[test]
fn an_uneven_duration_is_rounded_up_with_a_note() {
    let list = read_with("qty,per hour\n1,7\n1,2", |options| options.unit = Some(Unit::Second));
    assert_has(list.as_ref().unwrap().notes(), "rounded up to whole seconds");
    assert_eq!(shown(list), "1 515 1 0 | 2 1800 1 0");
    let in_steps = |options: &mut ReadOptions| options.round = "5min".parse().ok();
    assert_eq!(shown(read_with("qty,min each\n6,1", in_steps)), "1 10 1 0");
}

#[test]
fn rates_by_machine_say_where_a_product_runs() {
    let jobs = "product,qty,machines,duration on B,duration\nlid,6,,,\nPin,6,,,\nCap,6,,,\nCap,6,A,1,\nPin,6,,,9\nnut,,,4,";
    let list = rated(
        jobs,
        "Product,Machine,Per hour\nLid,,60\nPIN,B,120\nCap,A,30\nCap,B,360\nCap,,\nold,A,1",
    )
    .unwrap();
    let lengths =
        (0..6).map(|job| [0, 1].map(|machine| list.instance().length(job, machine).unwrap_or(-1)));
    assert_eq!(Vec::from_iter(lengths), [[6, 6], [-1, 3], [12, 1], [12, -1], [-1, 9], [-1, 4]]);
}

#[test]
fn what_is_wrong_with_rates_is_named() {
    let jobs = "product,qty,machines\nLid,1,A\nPin,1,\npin,1,\nCap,1,";
    for (rates, words) in [
        (
            "product,per hour\nLid,5",
            "row 3, column 1 (`product`): there is no rate for `Pin`, `Cap`;",
        ),
        (
            "product,per hour\nLid,0",
            "the rates in t.csv: row 2, column 2 (`per hour`): `0` is no rate",
        ),
        ("product,per hour\nLid,5\nlid,6", "has a rate for the same machines in row 2"),
        ("product,machine,per hour\nLid,C,5", "there is no machine `C`"),
        ("product,machine,per hour\nLid,B,5\nPin,,1\nCap,,1", "has no rate on these machines"),
        ("product,rate\nLid,5", "rates need the columns"),
    ] {
        assert_has(&[rated(jobs, rates).unwrap_err()], words);
    }
    let unnamed = read_with("product,qty\nLid,1", |options| {
        options.rates = Some(table("product,machine,per hour\nLid,A,5"))
    });
    assert_has(&[unnamed.unwrap_err()], "so all need one, as in --machines");
}

const FAMILIES: &str = "hours,family,product\n1,Day,x\n1,,b\n1,B,x\n1,day,x";

#[test]
fn pairs_and_a_matrix_give_the_same_changeovers() {
    for text in [
        "from,to,duration (min)\nDay,B,30\nb,day,90\nB,B,15\nB,unknown,5",
        "From \\ To (min),Day,B\nDay,-,30\nB,90,15",
        "Changeovers in hours\nfrom;B;Day;Other\nB;0,25;1,5;9\nDay;0,5;;9",
        r#"[{"from": "Day", "B": "30 min"}, {"from": "B", "Day": "1.5 h", "B": "0.25 h"}]"#,
    ] {
        let list = changing(FAMILIES, text).unwrap();
        assert_eq!(
            (changeovers(&list).as_str(), list.warnings()),
            ("0 0.5 0.25 1.5", &[][..]),
            "{text}"
        );
        assert_eq!(list.family_names().join(" "), "Day b");
    }
    assert_eq!(changeovers(&changing(FAMILIES, "30min").unwrap()), "0 0.5 0 0.5");
}

#[test]
fn what_is_missing_or_wrong_among_changeovers_is_named() {
    let list = changing("hours,family\n1,a\n1,b\n1,c\n1,", "from,to,duration\na,b,1").unwrap();
    assert_has(list.warnings(), "the changeover from `a` to `c`, like 4 more, is not listed");
    assert_has(list.warnings(), "row 5: the job has no family");
    for (jobs, text, words) in [
        ("hours\n1", "5", "changeovers need a column `family` or `product`"),
        ("duration,family\n1,a", "5min", "--changeovers: `5min` has a unit"),
        (
            FAMILIES,
            "from,to,duration\nB,Day,1\nB,Day,2",
            "row 3, column 3 (`duration`): the changeover from `b` to `Day` has another",
        ),
        (FAMILIES, "from,to,duration\nB,Day,-1", "is negative"),
        (FAMILIES, "from,to,cost\nB,Day,1", "changeovers need the columns"),
    ] {
        assert_has(&[changing(jobs, text).unwrap_err()], words);
    }
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            (0..)
                .zip(line.split(','))
                .for_each(|(column, cell)| _ = sheet.write(row, column, cell).unwrap());
        }
    }
    book.save_to_buffer().unwrap()
}

const PAIRS: (&str, &str) = ("Changeovers", "from,to,duration\na,b,3\nb,a,4");

#[test]
fn sheets_and_keys_serve_without_a_flag() {
    let book = workbook(&[
        PAIRS,
        ("Notes", "Ask Sales"),
        ("Rates", "product,time each\na,2\nb,5"),
        ("Orders", "product,qty\na,1\nb,2"),
        ("Machines", "machine,family\nM,b"),
    ]);
    let json = br#"{"machines": [{"machine": "M", "family": "b"}], "jobs": [{"product": "a", "qty": 1}, {"product": "b", "qty": 2}],
        "rates": [{"product": "a", "time each": 2}, {"product": "b", "time each": 5}],
        "changeovers": [{"from": "a", "to": "b", "duration": 3}, {"from": "b", "to": "a", "duration": 4}]}"#;
    for file in [&book[..], json] {
        let list = read_with(file, |options| options.machines = None);
        assert_eq!(changeovers(list.as_ref().unwrap()), "4 3");
        assert_eq!(shown(list), "1 2 1 0 | 2 10 1 0");
    }
}

#[test]
fn a_list_that_was_read_without_its_changeovers_keeps_its_cost() {
    let book = workbook(&[
        ("Jobs", "job,duration,family\nx,1,a\ny,1,b"),
        PAIRS,
        ("Stock", "product,qty,cycle time\na,1,1"),
    ]);
    let json = br#"{"changeovers": 3, "jobs": [{"duration": 1, "family": "a"}, {"duration": 1, "family": "b"}]}"#;
    for file in [&book[..], json] {
        let list = read(file).unwrap();
        assert!(list.instance().is_core());
        assert_has(list.warnings(), "the file's changeovers are not used; to use them");
        let named = read_with(file, |options| options.named_machines = Some("M".parse().unwrap()));
        assert_eq!(changeovers(&named.unwrap()), "0 3");
    }
    assert_eq!(
        shown(read(workbook(&[("Notes", "Ask Sales"), ("Changeovers", "job,duration\nx,1")]))),
        "x 1 1 0"
    );
}

#[test]
fn rows_are_chosen_by_their_words_and_keep_their_numbers() {
    let jobs = "duration,Order Status,line\n1,Open,Press\nnone,DONE,Press\n3,,press\n4,Open,Saw\n5,cancelled,Press";
    let chosen = |skip: &[&str], only: &[&str]| {
        read_with(jobs, |options| {
            [options.skip, options.only] =
                [skip, only].map(|all| all.iter().map(|own| own.parse().unwrap()).collect())
        })
    };
    let list = chosen(&["order status=Done,Cancelled"], &["line=PRESS"]);
    assert_has(
        list.as_ref().unwrap().notes(),
        "--skip \"order status=Done,Cancelled\" leaves out 2 of 5 rows",
    );
    assert_eq!(shown(list), "1 1 1 0 | 3 3 1 0");
    assert_eq!(shown(chosen(&[], &["order status=,open", "line=saw"])), "4 4 1 0");
    assert_has(
        chosen(&["order status=done"], &[]).unwrap().warnings(),
        "row 6: planned, though its `Order Status` says that it is over; to leave such rows out, give --skip \"Order Status=cancelled\"",
    );
    assert_has(chosen(&[], &["line=Prses"]).unwrap().warnings(), "no row has `prses` in `line`");
    assert_has(&[chosen(&["state=x"], &[]).unwrap_err()], "--skip needs one column `state`");
}

#[test]
fn a_mass_is_no_priority() {
    let list = read("duration,Weight (kg)\n1,250");
    assert_has(
        list.as_ref().unwrap().warnings(),
        "is a mass, and yet taken as how much each job matters; to leave it out, give --columns weight=",
    );
    assert_eq!(shown(list), "1 1 250 0");
    assert_has(read("duration,weight_kg\n1,250").unwrap().warnings(), "it is a mass");
    assert_has(&[read("duration,weight\n1,250 kg").unwrap_err()], "is a mass");
    assert_eq!(read("duration,weight\n1,250").unwrap().warnings(), &[""; 0]);
}

#[test]
fn an_accent_may_be_a_letter_of_its_own_in_one_table() {
    let list = changing("family,duration\nLid,1\nT\u{fc}r,1", "from,to,duration\nLid,Tu\u{308}r,7")
        .unwrap();
    assert_eq!(changeovers(&list), "0 7");
}

#[test]
fn a_column_that_chooses_rows_counts_as_used() {
    let list = read_with("job,duration,status\na,1,open\nb,1,done", |options| {
        (options.machines, options.skip) = (Some(1), vec!["status=done".parse().unwrap()]);
    });
    assert_eq!(list.unwrap().warnings(), [""; 0]);
}
