//! Splits vertices by what a path has visited, to forbid repeats and to count subset-row cuts.

use std::ops::RangeInclusive;

use pwc_model::Stop;

use crate::Labels;
use crate::cut::{Cut, Memory};
use crate::diagram::{BuildError, DEAD, Detail, Diagram, END, Toll, Vertex, VertexId};

type Bits = u64;

impl Diagram {
    /// The paths that cost at most `limit` under the labels, with a new row for each cut among the memories.
    /// Those that cost at most `near` count its pairs, and have no forbidden repeat. The others may
    /// forget a visit, which keeps the diagram small, and some beyond the limit may remain.
    pub fn remembering(
        &self,
        memories: &[Memory],
        labels: &Labels,
        [near, limit]: [i64; 2],
        max_size: usize,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        assert!(self.buckets.is_none(), "a coarse diagram has no memories");
        let masks = Masks::new(self, memories);
        let relevant = self.relevant_bits(&masks);
        // New vertices are made from the root down, and turned round at the end.
        let terminal = self.vertices[DEAD as usize];
        // The first ones only point to the roots.
        let mut made = vec![terminal; self.roots.len()];
        let mut details = Vec::from_iter(self.details.iter().cycle().take(made.len()).copied());
        let mut inbox =
            Inbox { first: vec![NO_LETTER; self.size()], letters: Vec::new(), free: NO_LETTER };
        let send = |inbox: &mut Inbox, to: VertexId, bits: Bits, cost: i64, arc: u32| {
            if to != DEAD && cost + labels.to_go(to) <= limit {
                let kept = if cost + labels.to_go(to) <= near { relevant[to as usize] } else { 0 };
                inbox.post(to, Letter { bits: bits & kept, cost, arc, next: 0 });
            }
        };
        for (kind, &root) in self.roots.iter().enumerate() {
            send(&mut inbox, root, 0, labels.entry(root), take_arc(kind));
        }
        let mut letters = Vec::new();
        // Each toll of each copy, by the copy's index.
        let (mut old_tolls, mut tolls) = (&self.tolls[..], Vec::new());
        for (id, vertex) in self.vertices.iter().enumerate().skip(2).rev() {
            if id % 4096 == 0 {
                stop.check().map_err(BuildError::Stopped)?;
            }
            if made.len() > max_size {
                return Err(BuildError::TooLarge);
            }
            inbox.collect(id, &mut letters);
            letters.sort_unstable_by_key(|letter| (letter.bits, letter.cost));
            let (visited, kept) = masks.at(vertex);
            let count =
                old_tolls.iter().rev().take_while(|toll| toll.vertex as usize == id).count();
            let own_tolls;
            (old_tolls, own_tolls) = old_tolls.split_at(old_tolls.len() - count);
            for same in letters.chunk_by(|a, b| a.bits == b.bits) {
                let Letter { bits, cost, .. } = same[0];
                let copy = made.len();
                made.push(Vertex { take: DEAD, skip: DEAD, ..*vertex });
                same.iter().for_each(|letter| attach(&mut made, letter.arc, copy as VertexId + 1));
                send(&mut inbox, vertex.skip, bits, cost, take_arc(copy) + 1);
                let (mut pairs, cost) = (bits & visited, cost + labels.step(id, vertex));
                if pairs & masks.repeats != 0 || cost + labels.to_go(vertex.take) > limit {
                    continue;
                }
                tolls.extend(own_tolls.iter().map(|toll| Toll { vertex: copy as u32, ..*toll }));
                while pairs != 0 {
                    made.last_mut().expect("the copy").take = made.len() as VertexId + 1;
                    made.push(Vertex {
                        row: masks.rows[pairs.trailing_zeros() as usize],
                        ..terminal
                    });
                    pairs &= pairs - 1;
                }
                send(
                    &mut inbox,
                    vertex.take,
                    bits & kept ^ visited,
                    cost,
                    take_arc(made.len() - 1),
                );
            }
            if let Some(&detail) = self.details.get(id) {
                let own = |copy: &Vertex| {
                    if copy.row == vertex.row { detail } else { Detail { cost: 0, ..detail } }
                };
                details.extend(made[details.len()..].iter().map(own));
            }
        }
        inbox.collect(END as usize, &mut letters);
        letters.iter().for_each(|letter| attach(&mut made, letter.arc, END));

        let cuts = memories
            .iter()
            .filter(|memory| memory.is_cut())
            .map(|memory| Cut::SubsetRow(memory.clone().into()));
        let mut expanded = self.without_paths();
        expanded.cuts.extend(cuts);
        expanded.details.extend(self.details.iter().take(2));
        expanded.vertices.reserve(made.len());
        let mut renamed = vec![DEAD; made.len() + 1];
        renamed[END as usize] = END;
        for (index, vertex) in made.iter().enumerate().skip(self.roots.len()).rev() {
            let [take, skip] = [vertex.take, vertex.skip].map(|head| renamed[head as usize]);
            renamed[index + 1] = expanded.push(Vertex { take, skip, ..*vertex });
            let is_new = expanded.details.len() < expanded.size();
            expanded.details.extend(details.get(index).filter(|_| is_new));
            while let Some(toll) = tolls.pop_if(|toll| toll.vertex as usize == index) {
                expanded
                    .tolls
                    .extend((take != DEAD).then_some(Toll { vertex: renamed[index + 1], ..toll }));
            }
        }
        let roots = made[..self.roots.len()].iter().map(|entry| renamed[entry.take as usize]);
        Ok(expanded.with_roots(roots).finish())
    }

    /// For each vertex, the bits that can still complete a pair.
    fn relevant_bits(&self, masks: &Masks) -> Vec<Bits> {
        let mut relevant = vec![0; self.size()];
        for (id, vertex) in self.vertices.iter().enumerate().skip(2) {
            let (visited, kept) = masks.at(vertex);
            relevant[id] =
                relevant[vertex.skip as usize] | visited | relevant[vertex.take as usize] & kept;
        }
        relevant
    }
}

/// The memories by job, one bit each.
struct Masks {
    visits: Vec<Vec<(Bits, RangeInclusive<u32>)>>,
    kept: Vec<Bits>,
    repeats: Bits,
    rows: Vec<u32>,
}

impl Masks {
    fn new(diagram: &Diagram, memories: &[Memory]) -> Self {
        assert!(memories.len() <= Memory::BATCH);
        let (visits, kept) = (vec![Vec::new(); diagram.jobs], vec![0; diagram.jobs]);
        let mut masks = Self { visits, kept, repeats: 0, rows: Vec::new() };
        let mut row = diagram.rows() as u32;
        for (index, memory) in memories.iter().enumerate() {
            assert!(matches!(memory.visits.len(), 1 | 3), "other sizes allow more than one pair");
            let bit = 1 << index;
            for (job, starts) in &memory.visits {
                masks.visits[*job].push((bit, starts.clone()));
                masks.kept[*job] |= bit;
            }
            memory.kept_across.iter_ones().for_each(|job| masks.kept[job] |= bit);
            masks.rows.push(row);
            row += u32::from(memory.is_cut());
            masks.repeats |= if memory.is_cut() { 0 } else { bit };
        }
        masks
    }

    /// The bits that a vertex's `take` arc visits, and those that survive it.
    #[inline]
    fn at(&self, vertex: &Vertex) -> (Bits, Bits) {
        let Some(visits) = self.visits.get(vertex.row as usize) else { return (0, Bits::MAX) };
        let visited = visits.iter().filter(|(_, starts)| starts.contains(&vertex.start));
        (visited.fold(0, |bits, (bit, _)| bits | bit), self.kept[vertex.row as usize])
    }
}

/// The arcs that wait for a copy of each old vertex, as linked lists in one arena.
struct Inbox {
    first: Vec<u32>,
    letters: Vec<Letter>,
    free: u32,
}

#[derive(Clone, Copy)]
struct Letter {
    bits: Bits,
    cost: i64,
    arc: u32,
    next: u32,
}

const NO_LETTER: u32 = u32::MAX;

impl Inbox {
    #[inline]
    fn post(&mut self, to: VertexId, letter: Letter) {
        let letter = Letter { next: self.first[to as usize], ..letter };
        if self.free == NO_LETTER {
            self.first[to as usize] = self.letters.len() as u32;
            self.letters.push(letter);
        } else {
            self.first[to as usize] = self.free;
            self.free = std::mem::replace(&mut self.letters[self.free as usize], letter).next;
        }
    }

    #[inline]
    fn collect(&mut self, id: usize, into: &mut Vec<Letter>) {
        into.clear();
        let mut at = self.first[id];
        while let Some(letter) = self.letters.get_mut(at as usize) {
            into.push(*letter);
            let next = std::mem::replace(&mut letter.next, self.free);
            (self.free, at) = (at, next);
        }
    }
}

/// Arcs are numbered two for each new vertex: `take`, then `skip`.
fn take_arc(index: usize) -> u32 {
    2 * index as u32
}

/// Heads are [`DEAD`], [`END`], or one more than a new vertex's index.
fn attach(made: &mut [Vertex], arc: u32, head: VertexId) {
    let tail = &mut made[arc as usize / 2];
    *(if arc.is_multiple_of(2) { &mut tail.take } else { &mut tail.skip }) = head;
}
