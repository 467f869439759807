//! Six families of lists that the paper's grid lacks, twelve lists each.

use pwc_instance::{Generator, Shape};

pub(crate) struct Family {
    pub(crate) name: &'static str,
    pub(crate) generators: Vec<Generator>,
}

pub(crate) fn all() -> [Family; 6] {
    let many_machines = [(100, 20), (200, 20), (200, 50), (500, 30), (500, 100), (1000, 50)];
    let in_seconds = |list: &mut Generator| (list.p_min, list.p_max) = (300, 8 * 3600);
    [
        family("long", &crossed(&[300, 500, 1000], &[2, 10]), &[1.2, 5.0], &[|_| {}]),
        family("ready", &[(100, 8), (400, 12)], &[f64::INFINITY], READY),
        family("seconds", &crossed(&[50, 100, 200], &[3, 8]), &[1.5, 5.0], &[in_seconds]),
        family(
            "shop",
            &crossed(&[100, 200, 400, 800], &[3, 6, 15]),
            &[1.35],
            &[|list| list.shape = Shape::Shop],
        ),
        family("ties", &[(40, 3), (60, 8), (150, 5)], &[1.5], TIES),
        family("wide", &many_machines, &[1.2, 5.0], &[|_| {}]),
    ]
}

/// A change to the paper's scheme.
type Variant = fn(&mut Generator);

/// From ratios that differ widely to ratios that nearly tie.
const READY: &[Variant] = &[
    |list| (list.p_max, list.w_min, list.w_max) = (10, 10, 100),
    |list| list.w_max = 100,
    |list| (list.p_min, list.p_max, list.w_min, list.w_max) = (10, 20, 10, 20),
    |list| (list.p_min, list.w_min, list.w_max) = (90, 90, 100),
    |list| (list.p_min, list.shape) = (90, Shape::NearRatios),
    |list| (list.p_min, list.shape) = (10, Shape::NearRatios),
];

const TIES: &[Variant] = &[
    |list| list.shape = Shape::EqualRatios,
    |list| (list.w_max, list.shape) = (3, Shape::FewLengths),
    |list| (list.p_min, list.shape) = (10, Shape::NearRatios),
    |list| list.w_max = 1,
];

/// `sizes` are numbers of jobs and machines.
fn family(
    name: &'static str,
    sizes: &[(usize, usize)],
    loads: &[f64],
    variants: &[Variant],
) -> Family {
    let generator = |(((jobs, machines), load), variant): (_, Variant)| {
        let mut generator = Generator::new(jobs, machines, 0.0);
        generator.load = Some(load);
        variant(&mut generator);
        generator
    };
    Family {
        name,
        generators: crossed(&crossed(sizes, loads), variants).into_iter().map(generator).collect(),
    }
}

fn crossed<A: Copy, B: Copy>(left: &[A], right: &[B]) -> Vec<(A, B)> {
    left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_family_draws_twelve_lists_and_only_one_has_no_releases() {
        for Family { name, generators } in all() {
            assert_eq!(generators.len(), 12, "{name}");
            for generator in generators {
                let is_ready =
                    generator.generate().unwrap().jobs().iter().all(|job| job.release == 0);
                assert!(is_ready == (name == "ready") || name == "shop", "{generator:?}");
            }
        }
    }
}
