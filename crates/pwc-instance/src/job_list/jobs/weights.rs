//! Weights, as numbers or as words.

use pwc_table::{Body, Cell, Column, Fault, Ratio, ReadError, Remarks, quoted};

use crate::job_list::headers::layout::Layout;
use crate::job_list::headers::mass::is_mass;
use crate::job_list::model::scale::round;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::weight_words::WeightWords;
use crate::job_list::times::lengths::TOO_FINE;

const NO_NUMBER: Fault = Fault::Other(
    "is not a number; to give words their weights, use ⟦weights low=1,normal=3,urgent=10⟧",
);
const MASS: Fault =
    Fault::Other("is a mass, and no priority; to leave the column out, give ⟦columns weight=⟧");
const UNLISTED: Fault = Fault::Other("has no weight; add it to ⟦weights⟧");

/// Each row's weight, and its earliness if the list has that.
pub(crate) fn read(
    body: &Body,
    layout: &Layout,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<[Vec<Ratio>; 2], ReadError> {
    let (mut weights, mut earliness) = (vec![Ratio::whole(1); body.row_count()], Vec::new());
    let will_round = options.round.is_some();
    let rounded = |column, values: &mut [Ratio], remarks: &mut Remarks| match will_round {
        true => round(body, column, values.iter_mut().map(Some), Ratio::FINEST, remarks),
        false => Ok(()),
    };
    if let Some(column) = layout.weight {
        if is_mass(column.header) && options.columns.weight.is_none() {
            remarks.warn(format!("{} is a mass, and yet taken as how much each job matters; to leave it out, give ⟦columns weight=⟧", quoted(column.header)));
        }
        weights = weights_in(
            (body, column),
            options.weights.as_ref(),
            [will_round, layout.links.route.is_some()],
            remarks,
        )?;
        rounded(column, &mut weights, remarks)?;
    }
    if let Some(column) = layout.earliness {
        earliness.clone_from(&weights);
        body.each(column, remarks, |cell| {
            number(cell, will_round).map(|weight| earliness[cell.row()] = weight)
        })?;
        rounded(column, &mut earliness, remarks)?;
    }
    Ok([weights, earliness])
}

/// It may be finer than six places if it `will_round`.
fn number(cell: Cell, will_round: bool) -> Result<Ratio, Fault> {
    let number = cell.number_or_percentage()?;
    if number.is_simple() || will_round { Ok(number) } else { Err(TOO_FINE) }
}

/// Of an order's operations, any may have the weight, so an empty cell there needs no warning.
fn weights_in(
    (body, column): (&Body, Column),
    words: Option<&WeightWords>,
    [will_round, has_routes]: [bool; 2],
    remarks: &mut Remarks,
) -> Result<Vec<Ratio>, ReadError> {
    let read = |cell: Cell| match words {
        Some(words) => words.weight_of(cell.text()).ok_or(UNLISTED),
        None => match number(cell, will_round) {
            Err(Fault::NotANumber) if is_mass(cell.text()) => Err(MASS),
            Err(Fault::NotANumber) => Err(NO_NUMBER),
            weight => weight,
        },
    };
    if !has_routes {
        return body.values(column, Some((Ratio::whole(1), "1")), remarks, read);
    }
    Ok(body
        .some_values(Some(column), |_| true, remarks, read)?
        .into_iter()
        .map(|weight| weight.unwrap_or(Ratio::whole(1)))
        .collect())
}
