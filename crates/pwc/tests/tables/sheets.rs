//! Which sheet of a workbook holds what.

use crate::{check, workbook};

const BOOK: &str = "Order,Item,Qty\n1,Bar,90";
const RATES: &str = "item,per hour\nBar,30";
const STAFF: (&str, &str) = ("Crew", "Name,Hours\nEarly,8\nLate,7");

#[test]
fn the_orders_beat_any_other_sheet_and_otherwise_pwc_asks() {
    check(&[
        (workbook(&[STAFF, ("Order", BOOK), ("Rate", RATES)]), "", Some(3.0), ""),
        (workbook(&[STAFF, ("JOBS", BOOK)]), "", None, "no duration column"),
        (
            workbook(&[STAFF, ("March", BOOK), ("Rates", RATES)]),
            "",
            None,
            "`Crew`, `March` each hold a list",
        ),
        (workbook(&[STAFF, ("March", BOOK), ("Rates", RATES)]), "sheet=March", Some(3.0), ""),
    ]);
}

#[test]
fn each_table_may_be_on_a_sheet_of_any_name() {
    let book = workbook(&[("Speeds", RATES), ("March", BOOK), ("Park", "machine,speed\nSaw,2")]);
    check(&[
        (&book, "machines=|sheet=rates=Speeds,machines=park", Some(1.5), ""),
        (
            &book,
            "machines=|sheet=rates=Speeds,March,machines=Yard",
            None,
            "there is no sheet `Yard`",
        ),
    ]);
}
