//! Files of each format that every later release must still open. Add samples; never change one.

use super::{on_two_machines, read, read_with, shown};

pub(crate) const INSTANCE: &[u8] = include_bytes!("samples/instance.txt");
pub(crate) const WORKBOOK: &[u8] = include_bytes!("samples/jobs.xlsx");
pub(crate) const LISTS: [&[u8]; 3] =
    [include_bytes!("samples/jobs.csv"), include_bytes!("samples/jobs.json"), WORKBOOK];
pub(crate) const SCHEDULES: [&[u8]; 2] =
    [include_bytes!("samples/schedule.csv"), include_bytes!("samples/schedule.json")];
/// One sheet with a header of two rows, merged cells and a hidden row, as LibreOffice saves it.
pub(crate) const MERGED: [&[u8]; 3] = [
    include_bytes!("samples/merged.xlsx"),
    include_bytes!("samples/merged.xls"),
    include_bytes!("samples/merged.ods"),
];

#[test]
fn the_text_instance_opens() {
    assert_eq!(shown(read(INSTANCE)), "1 90 2 0 | 2 20 5 30 | 3 45 1 15");
}

#[test]
fn each_job_list_opens_and_takes_each_schedule() {
    for list in LISTS {
        assert_eq!(
            shown(read(list)),
            "Axle, rear 90 2 2027-03-01T07:00:00 | 007 20 5 2027-03-01T07:30:00 | =Tür 45 1 2027-03-01T07:15:00"
        );
        for schedule in SCHEDULES {
            let (_, cost) =
                read(list).unwrap().read_schedule(schedule, &on_two_machines()).unwrap();
            assert_eq!(cost, 2 * 90 + 60 + 5 * 80);
        }
    }
}

#[test]
fn a_sheet_can_be_chosen() {
    let sheet = |name: &str| read_with(WORKBOOK, |options| options.sheet = Some(name.into()));
    assert_eq!(shown(sheet("week 9")), shown(read(WORKBOOK)));
    assert!(sheet("Cover").unwrap_err().contains("no duration column"));
    assert!(sheet("May").unwrap_err().contains("the sheets are `Cover`, `Week 9`"));
}
