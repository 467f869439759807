//! The diagram of any instance: one for each kind of machine, interleaved by time.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use pwc_model::{Instance, Run, Stop, Time};

use crate::buckets::Buckets;
use crate::diagram::{BuildError, DEAD, Detail, Diagram, END, Toll, Vertex, VertexId};
use crate::rule::{Start, Window};
use crate::timing::Timing;
use crate::{coarse, families, ordered};

impl Diagram {
    /// [`Self::ordered`] for any instance, with `windows` for each of its kinds; or [`Self::coarse`]
    /// unless `bits` is zero, with a `price` for each.
    ///
    /// Two neighbours keep their order where the swap is not feasible or ends later, and a machine may
    /// also idle before a job that starts as a break ends, or is early. It never idles after one that
    /// could end later for less.
    #[doc(hidden)]
    pub fn on_kinds(
        instance: &Instance,
        windows: &[Vec<Window>],
        (bits, price): (u32, impl Fn(usize, RangeInclusive<Time>) -> f64),
        max_size: usize,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        match bits {
            _ if !instance.is_core() => {}
            0 => return Self::ordered(instance.jobs(), &windows[0], max_size, stop),
            _ => {
                return Self::in_buckets(
                    instance,
                    &windows[0],
                    (bits, |span| price(0, span)),
                    max_size,
                    stop,
                );
            }
        }
        let mut room = max_size.min(Self::MOST_VERTICES);
        let mut timings = Vec::new();
        for (kind, windows) in instance.kinds().zip(windows) {
            stop.check().map_err(BuildError::Stopped)?;
            let (timing, windows) = Timing::new(kind, windows, room).ok_or(BuildError::TooLarge)?;
            room -= windows.len();
            ordered::check_times(&windows)?;
            timings.push((timing, windows));
        }
        let kinds = timings.iter().map(|(timing, windows)| (timing, &windows[..]));
        let buckets = (bits > 0)
            .then(|| coarse::buckets(instance, kinds, (bits, price), room))
            .transpose()?;
        let mut parts = Vec::new();
        for (timing, windows) in timings {
            let part = match &buckets {
                _ if timing.kind.is_some_and(|kind| kind.has_changeovers()) => {
                    families::build(&timing, &windows, buckets.as_ref(), room, stop)
                }
                Some(buckets) => coarse::build(&timing, &windows, buckets, room, stop),
                None => ordered::build(&timing, &windows, room, stop),
            }?;
            room = room.checked_sub(part.size()).ok_or(BuildError::TooLarge)?;
            parts.push((timing, part));
        }
        Ok(interleave(instance, &parts, buckets))
    }
}

/// The kernels rely on starts that fall as ids rise, whatever their kind.
fn interleave(
    instance: &Instance,
    parts: &[(Timing, Diagram)],
    buckets: Option<Buckets>,
) -> Diagram {
    let mut whole = Diagram::empty(instance.jobs().len(), Vec::new());
    let share = |count: usize| count as f64 / instance.machines() as f64;
    whole.shares = instance.kinds().map(|kind| share(kind.count())).collect();
    whole.buckets = buckets.map(Arc::new);
    let size = parts.iter().map(|(_, part)| part.size()).sum();
    whole.vertices.reserve_exact(size);
    whole.details.reserve_exact(size);
    whole.details.resize(2, Detail::default());

    let mut renamed = vec![vec![DEAD, END]; parts.len()];
    let mut tolls = Vec::from_iter(parts.iter().map(|(_, part)| part.tolls.iter().peekable()));
    for (_, kind, end) in stretches(parts, whole.grain() - 1) {
        let ((timing, part), renamed) = (&parts[kind], &mut renamed[kind]);
        for id in renamed.len()..end {
            let (old, new) = (part.vertices[id], whole.size() as VertexId);
            let [take, skip] = [old.take, old.skip].map(|head| renamed[head as usize]);
            let (row, cost) = part.start_of(&old).map_or((old.row, 0), |(job, start)| {
                let end = timing.end(Start { time: old.start, job: old.row });
                (timing.id(job) as u32, instance.cost(timing.id(job), Run::new(start, end)))
            });
            whole.vertices.push(Vertex { take, skip, row, ..old });
            whole.details.push(Detail { cost, kind: kind as u32 });
            let toll = tolls[kind].next_if(|toll| toll.vertex as usize == id);
            whole.tolls.extend(toll.map(|&toll| Toll { vertex: new, ..toll }));
            renamed.push(new);
        }
    }
    let roots = parts.iter().zip(renamed).map(|((_, part), renamed)| renamed[part.root() as usize]);
    whole.with_roots(roots).finish()
}

/// The stretches of vertices with one bucket of time, latest first, each with its kind and its end.
fn stretches(parts: &[(Timing, Diagram)], spread: Time) -> Vec<(Reverse<Time>, usize, usize)> {
    let mut stretches = Vec::new();
    for (kind, (_, part)) in parts.iter().enumerate() {
        let mut time = Time::MAX;
        for (id, vertex) in part.vertices.iter().enumerate() {
            if let Some((_, start)) = part.start_of(vertex).filter(|own| own.1 | spread != time) {
                stretches.push((Reverse(std::mem::replace(&mut time, start | spread)), kind, id));
            }
        }
        stretches.push((Reverse(time), kind, part.size()));
    }
    stretches.sort_unstable();
    stretches
}
