//! What is left of the jobs that are partly made.

use pwc_table::{Body, Fault, Ratio, ReadError, Remarks};

use super::columns::{FloorColumns, reported_values};

/// For each job with a quantity done: the pieces that are left, and all its pieces.
pub(crate) struct Rests(Vec<Option<[Ratio; 2]>>);

impl Rests {
    pub(crate) fn read(
        body: &Body,
        columns: &FloorColumns,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let Some([quantity, done]) = columns.progress else { return Ok(Self(Vec::new())) };
        let made = reported_values(body, done, remarks, |cell| cell.number())?;
        let is_begun = |row: usize| made[row].is_some_and(|made| made.numerator() > 0);
        let wanted = body.some_values(Some(quantity), is_begun, remarks, |cell| cell.number())?;
        let rest = |row: usize| {
            let Some(made) = made[row].filter(|_| is_begun(row)) else { return Ok(None) };
            let fault = |cause| body.error(row, quantity, cause);
            let all = wanted[row]
                .ok_or_else(|| fault("the cell is empty, though some are done; fill it in"))?;
            let left = all.minus(made).ok_or_else(|| fault("the quantity is out of range"))?;
            Ok(Some([left.max(Ratio::whole(0)), all.max(made)]))
        };
        (0..body.row_count()).map(rest).collect::<Result<_, _>>().map(Self)
    }

    /// The pieces that are left, if any are done.
    pub(crate) fn pieces(&self, job: usize) -> Option<Ratio> {
        self.0.get(job)?.map(|[left, _]| left)
    }

    /// The part that is left of a time for all pieces.
    pub(crate) fn share_of(&self, job: usize, length: Ratio) -> Result<Ratio, Fault> {
        let Some(&Some([left, all])) = self.0.get(job) else { return Ok(length) };
        let share = length.times(left.numerator().into(), left.denominator().into());
        let share = share.and_then(|it| it.times(all.denominator().into(), all.numerator().into()));
        share.ok_or(Fault::OutOfRange)
    }
}
