//! Seeded damage to good files: each is read or refused, and nothing panics.
//! `PWC_FUZZ_ROUNDS` sets the length of the run.

use pwc_instance::job_list::Unit;
use pwc_instance::testing::Draws;

use super::stored::{INSTANCE, LISTS, SCHEDULES};
use super::{on_two_machines, read, read_with, shown};

const PIECES: &str = "0|1|7|12|30|60|000|999999999|9223372036854775807|-9223372036854775808|1e18|1e-18|0.000001|.|,|;|:|:30|/|-|+|e|T|Z| |\t|\n|\r|\"|'|h|min|d|wk|P|pm|Mar|2027-03-01|9999-12-31|0000-01-01|1.3.27|08:00|+01:00|%|#|[|]|{|}|null|é|１|\u{feff}|\0";

struct Fuzzer {
    draws: Draws,
    pieces: Vec<&'static str>,
}

#[test]
fn damaged_files_and_made_up_cells() {
    let rounds = std::env::var("PWC_FUZZ_ROUNDS").map_or(2000, |text| text.parse().unwrap());
    let good = read(LISTS[0]).unwrap();
    let (mut accepted, mut refused) = (0, 0);
    for round in 0..rounds {
        let mut fuzzer = Fuzzer { draws: Draws::new(round), pieces: PIECES.split('|').collect() };
        let sample = [INSTANCE, LISTS[0], LISTS[1], LISTS[2]][fuzzer.below(4)];
        let [a, b, c] = [(); 3].map(|()| fuzzer.cell());
        let files = [
            fuzzer.damage(sample),
            format!("p\tw\n{a}\t1\n1\t{b}").into(),
            format!("p\tr\n1\t{b}").into(),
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

impl Fuzzer {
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
