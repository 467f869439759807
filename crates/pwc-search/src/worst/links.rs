//! A bound on the last end that counts the changeovers.
//!
//! The last end is at least any weighted mean of the machines' loads. Each job pays for its length and for the changeover from
//! a family of its choice. A family can lead no more jobs on a kind than it has there, so that is priced too. Any weights
//! and prices give a bound, which is evaluated in integers; subgradient steps only search for good ones.

use pwc_model::{Family, Instance, JobId, Kind, Pace, Stop, Time};

/// A machine's weight is this on average.
const SCALE: f64 = 65_536.0;
/// No cost overflows while the weights of all machines times the latest time stay below this.
const ROOM: f64 = (1_u64 << 60) as f64;
const MOST_STEPS: u64 = 600;
/// With less work for this many steps, it is not tried.
const LEAST_STEPS: u64 = 30;
/// The share of the last direction that the next one keeps.
const MOMENTUM: f64 = 0.8;
/// A step shrinks by this factor unless it has raised the bound, and else grows by the other.
const SHRINKING: f64 = 0.97;
const GROWTH: f64 = 1.02;

/// For each kind: its machines' weight, and then each family's price.
type Point = Vec<Vec<f64>>;

struct Relaxation<'a> {
    instance: &'a Instance,
    /// The jobs of each family that has any.
    families: Vec<(Family, Vec<JobId>)>,
}

/// A job's place: what it pays, its kind, its length with the changeover, and the family before.
type Choice = (i64, usize, Time, Family);

/// No schedule ends earlier. One that is known ends at `known`. It takes about so much work at most.
pub(super) fn last_end(instance: &Instance, known: Time, effort: u64, stop: &Stop) -> Time {
    let (kinds, machines) = (instance.kinds().len(), instance.machines() as f64);
    let each = kinds.saturating_mul(instance.families().saturating_pow(2) + instance.jobs().len());
    let steps = MOST_STEPS.min(effort / each as u64);
    if steps < LEAST_STEPS || 8.0 * SCALE * machines * instance.reach() as f64 > ROOM {
        return 0;
    }
    let (relaxation, first_free) =
        (Relaxation::new(instance), instance.kinds().map(|kind| kind.from()).min().unwrap_or(0));
    let mut point = vec![[vec![1.0], vec![0.0; instance.families()]].concat(); kinds];
    let mut direction = vec![vec![0.0; 1 + instance.families()]; kinds];
    let (mut best, mut stride, mut pace) = (0.0, 1.0, Pace::new(stop));
    let (mut bound, target) = (0, (known - first_free) as f64);
    // A job's time, which makes the weights comparable with the prices.
    let unit = target * machines / instance.jobs().len() as f64;
    let loose = (target * unit).sqrt().max(1.0);
    for _ in (0..steps).take_while(|_| pace.spend(each).is_ok()) {
        let (paid, weight, slopes) = relaxation.evaluate(&point);
        let value = paid as f64 / weight as f64;
        bound = bound.max((paid + weight - 1).div_euclid(weight) as Time);
        stride *= if value > best { GROWTH } else { SHRINKING };
        best = value.max(best);
        if bound as f64 >= target {
            break;
        }
        let mean = slopes.iter().map(|kind| kind[0]).sum::<f64>() / machines;
        for (kind, (direction, slopes)) in instance.kinds().zip(direction.iter_mut().zip(slopes)) {
            for (at, (old, slope)) in direction.iter_mut().zip(slopes).enumerate() {
                let slope =
                    if at == 0 { (slope - mean * kind.count() as f64) / loose } else { slope };
                let is_held = slope < 0.0 && point[kind.place()][at] <= 0.0;
                *old = MOMENTUM * *old + if is_held { 0.0 } else { (1.0 - MOMENTUM) * slope };
            }
        }
        let length = direction.iter().flatten().map(|slope| slope * slope).sum::<f64>().max(1.0);
        let step = stride * (1.0 - MOMENTUM) * (target - value) * machines / length;
        for (values, direction) in point.iter_mut().zip(&direction) {
            values[0] = (values[0] + step * direction[0] / loose).clamp(0.01, 2.0 * machines);
            values[1..]
                .iter_mut()
                .zip(&direction[1..])
                .for_each(|(price, slope)| *price = (*price + step * slope).clamp(0.0, target));
        }
    }
    first_free + bound
}

impl<'a> Relaxation<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut jobs = Vec::from_iter(0..instance.jobs().len());
        jobs.sort_by_key(|&job| instance.family(job));
        let families = jobs.chunk_by(|&a, &b| instance.family(a) == instance.family(b));
        Self {
            instance,
            families: families.map(|jobs| (instance.family(jobs[0]), jobs.into())).collect(),
        }
    }

    /// What all jobs pay less the prices of the first set-ups, the weight of all machines, and how the former changes with the point.
    fn evaluate(&self, point: &Point) -> (i128, i128, Point) {
        let whole =
            |values: &Vec<f64>| Vec::from_iter(values.iter().map(|value| (value * SCALE) as i64));
        let (point, kinds) =
            (Vec::from_iter(point.iter().map(whole)), Vec::from_iter(self.instance.kinds()));
        let (mut paid, mut weight, mut slopes) =
            (0, 0, vec![vec![0.0; point[0].len()]; point.len()]);
        for (kind, values) in kinds.iter().zip(&point) {
            let (count, first) = (kind.count() as i128, 1 + kind.at_first().family.place());
            (paid, weight) =
                (paid - count * i128::from(values[first]), weight + count * i128::from(values[0]));
            slopes[kind.place()][first] -= count as f64;
        }
        for (family, jobs) in &self.families {
            let leaders = Vec::from_iter(
                kinds.iter().zip(&point).map(|(kind, values)| self.leaders(kind, values, *family)),
            );
            let choose = |job: JobId, must_change: bool| {
                let on = |kind: &Kind| {
                    let (values, leaders) = (&point[kind.place()], leaders[kind.place()]);
                    let (length, (price, from)) = (
                        kind.shortest_run(job, kind.length(job)?),
                        leaders[usize::from(must_change)],
                    );
                    let time = length + kind.changeover(from, *family);
                    Some((
                        values[0] * length + price - values[1 + family.place()],
                        kind.place(),
                        time,
                        from,
                    ))
                };
                kinds.iter().filter_map(on).min().expect("a job has a machine")
            };
            // Some job of the family is the first on its machine, or follows another family.
            let mut choices: Vec<Choice> = jobs.iter().map(|&job| choose(job, false)).collect();
            let changing = jobs.iter().enumerate().map(|(at, &job)| (at, choose(job, true)));
            let (at, choice) = changing
                .min_by_key(|(at, choice)| choice.0 - choices[*at].0)
                .expect("it has a job");
            choices[at] = choice;
            for (cost, kind, time, from) in choices {
                paid += i128::from(cost);
                slopes[kind][0] += time as f64;
                slopes[kind][1 + from.place()] += 1.0;
                slopes[kind][1 + family.place()] -= 1.0;
            }
        }
        (paid, weight, slopes)
    }

    /// The cheapest family before this one, with its price and its changeover: of all, and without the family's own jobs.
    fn leaders(&self, kind: &Kind, values: &[i64], family: Family) -> [(i64, Family); 2] {
        let offer = |from: Family| {
            (values[0] * kind.changeover(from, family) + values[1 + from.place()], from)
        };
        let others = self.families.iter().map(|other| other.0).filter(|&other| other != family);
        let changing = others.map(offer).fold(offer(kind.at_first().family), Ord::min);
        [changing.min(offer(family)), changing]
    }
}
