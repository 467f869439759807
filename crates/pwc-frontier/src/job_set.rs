//! Sets of jobs, as one bit for each.

use pwc_model::JobId;

#[inline]
pub(crate) fn contains(set: &[u64], job: JobId) -> bool {
    set[job / 64] >> (job % 64) & 1 == 1
}

#[inline]
pub(crate) fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = JobId> {
    words.enumerate().flat_map(|(index, word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
