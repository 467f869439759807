//! One attribute's part of the changeovers on some machines, for quick answers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::stated::{Attribute, Changeovers};
use crate::job::Time;

/// Values are counted from one here. This stands for a family's lack of one, and in a pair for a star.
const NONE: u32 = 0;

/// The pairs that are stated for one machine, or for all, in order.
pub(super) type Layer = Vec<([u32; 2], Time)>;

/// An attribute's values, counted anew so that only those in use have a number.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Values {
    /// By [`Family::place`](super::Family::place): as the family before a changeover, and as the one after.
    of_families: [Vec<u32>; 2],
    /// For each side, the number of each stated value that it has.
    numbers: [FxHashMap<usize, u32>; 2],
    count: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Term {
    values: Arc<Values>,
    /// The machines' own pairs, and those of all.
    layers: [Arc<FxHashMap<[u32; 2], Time>>; 2],
    grid: Grid,
}

/// A time for each two of some things, unless that takes too much room.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Grid {
    width: usize,
    cells: Arc<[Time]>,
}

impl Grid {
    pub(super) fn new(
        width: usize,
        most_cells: usize,
        time: impl Fn(usize, usize) -> Time,
    ) -> Self {
        let cells = width.checked_mul(width).filter(|&cells| cells <= most_cells).unwrap_or(0);
        Self { width, cells: (0..cells).map(|cell| time(cell / width, cell % width)).collect() }
    }

    #[inline]
    pub(super) fn get(&self, from: usize, to: usize) -> Option<Time> {
        self.cells.get(from * self.width + to).copied()
    }
}

impl Values {
    /// `sides` has, for each place, the stated family that it is before a changeover, and after one.
    pub(super) fn new(attribute: &Attribute, sides: &[Vec<Option<usize>>; 2]) -> Self {
        let (mut all, mut numbers) = (FxHashMap::default(), <[FxHashMap<_, _>; 2]>::default());
        let of_families = [0, 1].map(|side| {
            let mut number = |value: usize| {
                let next = all.len() as u32 + 1;
                *numbers[side].entry(value).or_insert(*all.entry(value).or_insert(next))
            };
            let values = sides[side].iter().map(|family| attribute.value((*family)?));
            values.map(|value| value.map_or(NONE, &mut number)).collect()
        });
        Self { of_families, numbers, count: all.len() + 1 }
    }

    /// The attribute's pairs that can come about, by machine, in units of `tick`.
    pub(super) fn layers(
        &self,
        attribute: &Attribute,
        tick: Time,
    ) -> FxHashMap<Option<usize>, Layer> {
        let mut layers = FxHashMap::<_, Layer>::default();
        for (pair, &time) in &attribute.times {
            let number = |side: usize, value: Option<usize>| {
                value.map_or(Some(NONE), |value| self.numbers[side].get(&value).copied())
            };
            let Some((from, to)) = number(0, pair.from).zip(number(1, pair.to)) else { continue };
            // A star needs another value.
            if self.count > 2 || from != NONE && to != NONE {
                let time = if time == Changeovers::NEVER { time } else { time / tick };
                layers.entry(pair.machine).or_default().push(([from, to], time));
            }
        }
        layers
    }

    /// For each family's place, the greatest `measure` of the times that may lead to it.
    pub(super) fn greatest_to<'a>(
        &self,
        layers: impl Iterator<Item = &'a Layer>,
        measure: impl Fn(Time) -> Time,
    ) -> impl Iterator<Item = Time> {
        let mut greatest = vec![0; self.count];
        for &([_, to], time) in layers.flatten() {
            greatest[to as usize] = measure(time).max(greatest[to as usize]);
        }
        let to = move |&value: &u32| {
            if value == NONE { 0 } else { greatest[value as usize].max(greatest[0]) }
        };
        self.of_families[1].iter().map(to)
    }
}

impl Term {
    /// The part on machines without pairs of their own.
    pub(super) fn new(values: Arc<Values>, common: &Layer, most_cells: usize) -> Self {
        let layers = [Arc::default(), Arc::new(common.iter().copied().collect())];
        Self { values, layers, grid: Grid::default() }.with_grid(most_cells)
    }

    /// The same on machines with these pairs of their own.
    pub(super) fn under(&self, layer: &Layer, most_cells: usize) -> Self {
        let layers = [Arc::new(layer.iter().copied().collect()), self.layers[1].clone()];
        Self { values: self.values.clone(), layers, grid: Grid::default() }.with_grid(most_cells)
    }

    fn with_grid(self, most_cells: usize) -> Self {
        let time = |from: usize, to: usize| self.looked_up([from as u32, to as u32]);
        Self { grid: Grid::new(self.values.count, most_cells, time), ..self }
    }

    /// Between the families at these places.
    #[inline]
    pub(super) fn between(&self, from: usize, to: usize) -> Time {
        let pair = [self.values.of_families[0][from], self.values.of_families[1][to]];
        self.grid.get(pair[0] as usize, pair[1] as usize).unwrap_or_else(|| self.looked_up(pair))
    }

    fn looked_up(&self, [from, to]: [u32; 2]) -> Time {
        let in_layer = |layer: &Arc<FxHashMap<[u32; 2], Time>>| match layer.get(&[from, to]) {
            None if from != to => layer
                .get(&[from, NONE])
                .max(layer.get(&[NONE, to]))
                .or_else(|| layer.get(&[NONE; 2]))
                .copied(),
            exact => exact.copied(),
        };
        if from == NONE || to == NONE {
            0
        } else {
            self.layers.iter().find_map(in_layer).unwrap_or(0)
        }
    }
}
