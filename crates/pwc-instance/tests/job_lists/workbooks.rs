//! What a sheet holds beside its values: formulas, merged cells and hidden rows.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet, XlsxError};

use super::books::{self, Entry, zipped};
use super::stored::MERGED;
use super::{read, shown};

/// The jobs `a` and `b` in rows 2 and 3, of one and two minutes. The writer asks for a calculation on load.
fn xlsx(change: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["job", "minutes", "release"]).unwrap();
    sheet.write_column(1, 0, ["a", "b"]).unwrap().write_column(1, 1, [1, 2]).unwrap();
    change(sheet).unwrap();
    workbook.save_to_buffer().unwrap()
}

/// A sheet with the column `p`, and one row of this cell.
fn ods(row_attributes: &str, cell_attributes: &str) -> Vec<u8> {
    let content = format!(
        "<table:table table:name='S'><table:table-row><table:table-cell><text:p>p</text:p>\
         <office:annotation><text:p>a comment</text:p></office:annotation></table:table-cell></table:table-row>\
         <table:table-row {row_attributes}><table:table-cell {cell_attributes}/></table:table-row></table:table>"
    );
    zipped("content.xml", content.as_bytes())
}

fn formula(result: &str) -> Formula {
    Formula::new("=B2*1").set_result(result)
}

#[test]
fn a_formula_that_was_never_calculated_is_refused() {
    for (file, cell) in [
        (xlsx(|sheet| sheet.write_formula(2, 1, "=B2*2")), "B3"),
        (xlsx(|sheet| sheet.set_formula_result_default("").write_formula(2, 2, "=B2")), "C3"),
        (xlsx(|sheet| sheet.write_row(3, 0, [Formula::new("=A2"), Formula::new("=B2")])), "A4"),
        (xlsx(|sheet| sheet.write_formula(1, 1, formula("1"))?.write_formula(1, 2, "=B2")), "C2"),
        (ods("", "table:formula='of:=1+1'"), "A2"),
        (ods("", "table:formula='of:=1+1' office:value='0'"), "A2"),
    ] {
        let error = read(file).unwrap_err();
        assert!(
            error.contains(&format!("the formula in {cell} was never calculated; open")),
            "{error}"
        );
    }
}

#[test]
fn a_formula_with_a_result_counts_and_an_unused_one_does_no_harm() {
    let list = read(xlsx(|sheet| {
        sheet.write_column(1, 2, [formula("0"), formula("5")])?.write(0, 3, "price")?;
        sheet.write_column(1, 3, ["=B2"; 4].map(Formula::new))
    }));
    assert!(
        list.as_ref()
            .unwrap()
            .warnings()
            .iter()
            .any(|line| line.contains("row 2: `release` holds a formula"))
    );
    assert_eq!(shown(list), "a 1 1 0 | b 2 1 5");
    assert_eq!(shown(read(ods("", "table:formula='of:=1+1' office:value='2'"))), "1 2 1 0");
}

/// LibreOffice saves the zeros that stand in for results, and drops the request to calculate.
#[test]
fn zeros_that_were_saved_again_get_a_warning_unless_a_formula_has_a_result() {
    let warnings = |last: &str| {
        let file = xlsx(|sheet| sheet.write_column(1, 2, [formula("0"), formula(last)]));
        let mut old = zip::ZipArchive::new(Cursor::new(file)).unwrap();
        let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..old.len() {
            let part = old.by_index(index).unwrap();
            let name = part.name().unwrap().to_string();
            let text = std::io::read_to_string(part).unwrap().replace(" fullCalcOnLoad=\"1\"", "");
            new.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            new.write_all(text.as_bytes()).unwrap();
        }
        read(new.finish().unwrap().into_inner()).unwrap().warnings().concat()
    };
    assert!(
        warnings("0").contains("`release` holds a formula whose stored 0 may not be its result")
    );
    assert_eq!(warnings("5"), "");
}

#[test]
fn an_error_is_no_name() {
    let error = read(xlsx(|sheet| sheet.write_formula(2, 0, formula("#N/A")))).unwrap_err();
    assert!(error.contains("row 3, column 1 (`job`): `#N/A` is the error of a formula"), "{error}");
}

#[test]
fn a_merged_cell_covers_its_rows_and_makes_no_new_ones() {
    let file = xlsx(|sheet| sheet.merge_range(1, 2, 4, 2, "7", &Format::new()));
    assert_eq!(shown(read(file)), "a 1 1 7 | b 2 1 7");
}

#[test]
fn each_format_shows_its_merged_cells_and_hidden_rows() {
    for file in MERGED {
        let list = read(file).unwrap();
        assert_eq!(
            list.warnings(),
            ["sheet `Week`, row 4: hidden, and read all the same; to leave a row out, delete it"]
        );
        assert_eq!(
            shown(Ok(list)),
            "0042 90 2 2027-03-01T07:00:00 | R&D  Tür 20 5 2027-03-01T07:00:00 | Axle 1560 0.5 2027-03-02T00:00:00"
        );
    }
}

#[test]
fn repeats_count_towards_the_limits() {
    assert_eq!(
        shown(read(ods("table:number-rows-repeated='2'", "office:value='3'"))),
        "1 3 1 0 | 2 3 1 0"
    );
    let endless = "table:number-rows-repeated='4000000000'";
    assert_eq!(shown(read(ods(endless, ""))), "");
    assert!(read(ods(endless, "office:value='3'")).unwrap_err().contains("5000000 rows"));
    let wide = "office:value='3' table:number-columns-repeated='4000000000'";
    assert!(read(ods("", wide)).unwrap_err().contains("16384 columns"));
}

#[test]
fn an_xls_formula_may_give_empty_text_if_it_was_calculated() {
    let text = |text: &str| Entry::Text(text.into());
    let rows = [vec![text("p"), text("w")], vec![text("3"), Entry::Blank], vec![Entry::Blank; 2]];
    assert_eq!(shown(read(books::xls(&rows, true))), "1 3 1 0");
    assert!(read(books::xls(&rows, false)).unwrap_err().contains("A3 was never calculated"));
}

#[test]
fn an_ods_cell_counts_by_its_value_unless_it_shows_an_error() {
    let cell = |attributes: &str, shown: &str| {
        let content = format!(
            "<table:table table:name='S'><table:table-row><table:table-cell><text:p>minutes</text:p></table:table-cell>\
             <table:table-cell><text:p>r</text:p></table:table-cell></table:table-row><table:table-row>\
             <table:table-cell office:value='1'/><table:table-cell {attributes}><text:p>{shown}</text:p>\
             </table:table-cell></table:table-row></table:table>"
        );
        read(zipped("content.xml", content.as_bytes()))
    };
    for stand_in in ["office:value='0'", "office:string-value=''", "office:date-value='1899-12-30'"]
    {
        for error in ["#DIV/0!", "#ИМЯ?", "Err:502"] {
            let message = cell(&format!("table:formula='of:=A9' {stand_in}"), error).unwrap_err();
            assert!(message.contains("is the error of a formula"), "{message}");
        }
    }
    for (attributes, text, release) in [
        ("office:value='7'", "###", "7"),
        ("office:date-value='1899-12-31T12:00:00'", "31 d 12:00", "36:00"),
        ("office:time-value='PT1114808H00M00.000000838S'", "08:00", "2027-03-04T08:00:00"),
    ] {
        assert_eq!(shown(cell(attributes, text)), format!("1 1 1 {release}"));
    }
}

#[test]
fn markup_is_refused_as_what_it_is() {
    for (file, what) in [
        ("\n<HTML><body><table><tr><th>p</th>", "a web page"),
        ("<table border=1><tr><td>p", "a web page"),
        ("<?xml version=\"1.0\"?>\n<Workbook xmlns=\"urn:x\">", "an Excel 2003 XML file"),
    ] {
        assert!(read(file).unwrap_err().contains(what), "{file}");
    }
    assert_eq!(shown(read("<b>job</b>,p\n<html>,1")), "1 1 1 0");
}
