//! Seeded damage to good files: each is read or refused, and nothing panics.
//! `PWC_FUZZ_ROUNDS` sets the length of the run.

use std::io::{Cursor, Read, Write};

use pwc_instance::Schedule;
use pwc_instance::job_list::{SideTable, Unit};
use pwc_instance::testing::Draws;

use super::stored::{INSTANCE, LISTS, MERGED, SCHEDULES};
use super::{on_two_machines, read, read_with, shown};

const PIECES: &str = "0|1|7|12|30|60|000|999999999|9223372036854775807|-9223372036854775808|1e18|1e-18|0.000001|.|,|;|:|:30|/|-|+|e|T|Z| |\t|\n|\r|\"|'|h|min|d|wk|P|pm|Mar|2027-03-01|9999-12-31|0000-01-01|1.3.27|08:00|+01:00|%|#|[|]|{|}|null|é|１|\u{feff}|\0";

struct Fuzzer {
    draws: Draws,
    pieces: Vec<&'static str>,
}

#[test]
fn damaged_files_and_made_up_cells() {
    let rounds = rounds();
    let good = read(LISTS[0]).unwrap();
    let (mut accepted, mut refused) = (0, 0);
    for round in 0..rounds {
        let mut fuzzer = Fuzzer::new(round);
        let sample = [INSTANCE, LISTS[0], LISTS[1], LISTS[2]][fuzzer.below(4)];
        let [a, b, c] = [(); 3].map(|()| fuzzer.cell());
        let files = [
            fuzzer.damage(sample),
            format!("p\tw\n{a}\t1\n1\t{b}").into(),
            format!("p\tr\n1\t{b}").into(),
            format!("job,p\n{a},{b}\n {c}, \"1\"").into(),
            format!("JobID Elapsed\n----- -------\n7.{a:3} {b}").into(),
            format!("p\tr\n{a}\t{b}\n{c}\t{b}").into(),
        ];
        for file in files {
            let list = read_with(file, |options| {
                options.unit = [None, Some(Unit::Millisecond), Some(Unit::Week)][fuzzer.below(3)];
                options.round = fuzzer.cell().parse().ok();
            });
            let Ok(list) = list else {
                refused += 1;
                continue;
            };
            accepted += 1;
            let schedule = format!("job\tmachine\tstart\tend\n1\t1\t{c}\t{a}");
            if let Ok((schedule, cost)) =
                list.read_schedule(schedule.as_bytes(), &on_two_machines())
            {
                assert_eq!(schedule.check(list.instance()), Ok(cost));
            }
            assert_eq!(list.instance().jobs().is_empty(), shown(Ok(list)).is_empty());
        }
        let sample = SCHEDULES[fuzzer.below(2)];
        if let Ok((schedule, cost)) = good.read_schedule(&fuzzer.damage(sample), &on_two_machines())
        {
            assert_eq!(schedule.check(good.instance()), Ok(cost));
        }
    }
    assert!(accepted.min(refused) > rounds / 10, "{accepted} read, {refused} refused");
}

#[test]
fn damaged_workbooks() {
    let mut accepted = 0;
    for round in 0..rounds() {
        let mut fuzzer = Fuzzer::new(round);
        let sample = MERGED[fuzzer.below(3)];
        let file = if sample.starts_with(b"PK") {
            fuzzer.damage_a_part(sample)
        } else {
            fuzzer.overwrite(sample)
        };
        match read(file) {
            Ok(_) => accepted += 1,
            // These words stand for a panic of the xls library.
            Err(error) => assert!(!error.to_string().contains("make no sense"), "round {round}"),
        }
    }
    assert!(accepted > rounds() / 10 && accepted < rounds(), "{accepted} read");
}

#[test]
fn made_up_calendars() {
    let mut accepted = 0;
    for round in 0..rounds() {
        let mut fuzzer = Fuzzer::new(round);
        let [hours, closed, file] =
            ["Fri-Mon 22:00-06:00,12:30-16:00", "2027-03-02..2027-03-05", "hours;r\n70;2027-03-01"]
                .map(|text| {
                    if fuzzer.below(2) == 0 { text.into() } else { fuzzer.damage(text.as_bytes()) }
                });
        let list = read_with(file, |options| {
            options.hours = String::from_utf8_lossy(&hours).parse().ok();
            options.closed = String::from_utf8_lossy(&closed).parse().unwrap_or_default();
        });
        for list in list.iter().filter(|list| list.units().calendar().is_some()) {
            let (units, end) = (list.units(), list.instance().latest_end());
            assert!(
                (units.time_at(units.end(end).on_clock().unwrap()).unwrap() - end as f64).abs()
                    < 0.5
            );
            accepted += 1;
        }
    }
    assert!(accepted > rounds() / 10);
}

#[test]
fn damaged_order_books() {
    let mut accepted = 0;
    for round in 0..rounds() {
        let mut fuzzer = Fuzzer::new(round);
        let tables = [
            "order,product,qty,setup,status,machines,latest end,duration on B\n1,a,20,5 min,,A,,\n2,b,7,,done,,,\n3,b,1.5,,,,900,1:30",
            "machine,speed,from,down,family\nA,1.5,2,4..6,b\nB,,,,",
            "product,machine,per hour,time each\na,,7,\nb,A,,30 s\nb,B,120,",
            ["from,to,duration\na,b,10 min\nb,a,0.5", "min,a,b\na,-,10\nb,30,1"][fuzzer.below(2)],
            "job,machine,start\n1,1,0.5\n3,2,4",
        ];
        let damaged = fuzzer.below(tables.len());
        let [jobs, others @ ..] = std::array::from_fn::<_, 5, _>(|at| match at == damaged {
            true => fuzzer.damage(tables[at].as_bytes()),
            false => tables[at].into(),
        });
        let [machines, rates, changeovers, plan] =
            others.map(|bytes| SideTable::of_file("table", bytes));
        let list = read_with(jobs, |options| {
            (options.named_machines, options.changeovers) =
                (Some(machines.into()), Some(changeovers.into()));
            (options.rates, options.keep) = (Some(rates), Some(plan).filter(|_| round % 3 == 0));
            (options.from, options.unit) =
                (Some("1".into()), Some(pwc_instance::job_list::Unit::Minute));
            options.round = fuzzer.cell().parse().ok().filter(|_| round % 5 == 0);
            options.skip.extend(
                format!("status=done,{}", fuzzer.cell()).parse().ok().filter(|_| round % 2 == 0),
            );
        });
        for overrun in list.iter().map(|list| list.instance().overrun()) {
            assert!(
                Schedule::from_order(&overrun, 0..overrun.jobs().len()).check(&overrun).is_ok(),
                "round {round}"
            );
            accepted += 1;
        }
    }
    assert!(accepted > rounds() / 50, "{accepted} read");
}

fn rounds() -> u64 {
    std::env::var("PWC_FUZZ_ROUNDS").map_or(2000, |text| text.parse().unwrap())
}

impl Fuzzer {
    fn new(seed: u64) -> Self {
        Self { draws: Draws::new(seed), pieces: PIECES.split('|').collect() }
    }

    /// Damage to the archive itself would only fail its checksums.
    fn damage_a_part(&mut self, sample: &[u8]) -> Vec<u8> {
        let mut sound = zip::ZipArchive::new(Cursor::new(sample)).unwrap();
        let mut damaged = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        for index in 0..sound.len() {
            let (mut part, mut bytes) = (sound.by_index(index).unwrap(), Vec::new());
            part.read_to_end(&mut bytes).unwrap();
            let name = String::from_utf8_lossy(part.name_raw()).into_owned();
            if ["content.xml", "sheet1.xml"].iter().any(|cells| name.ends_with(cells))
                || self.below(10) == 0
            {
                bytes = self.damage(&bytes);
            }
            damaged.start_file(name, stored).unwrap();
            damaged.write_all(&bytes).unwrap();
        }
        damaged.finish().unwrap().into_inner()
    }

    /// Keeps every other byte in its place, as a binary format needs.
    fn overwrite(&mut self, sample: &[u8]) -> Vec<u8> {
        let mut bytes = sample.to_vec();
        for _ in 0..=self.below(8) {
            bytes[self.below(sample.len())] = [0, 1, 255, self.below(256) as u8][self.below(4)];
        }
        bytes
    }

    fn below(&mut self, count: usize) -> usize {
        self.draws.between(0, count as i64 - 1) as usize
    }

    fn cell(&mut self) -> String {
        (0..=self.below(4))
            .map(|_| {
                let index = self.below(self.pieces.len());
                self.pieces[index]
            })
            .collect()
    }

    fn damage(&mut self, sample: &[u8]) -> Vec<u8> {
        let mut bytes = sample.to_vec();
        for _ in 0..=self.below(3) {
            let start = self.below(bytes.len() + 1);
            let end = bytes.len().min(start + self.below(6));
            let filling = match self.below(3) {
                0 => (start..end).map(|_| self.below(256) as u8).collect(),
                _ => self.cell().into_bytes(),
            };
            bytes.splice(start..end, filling);
        }
        bytes
    }
}
