//! The bound that prices of machine time prove on the time-indexed model, in integers.

use pwc_model::{Cost, Instance};

use crate::Model;
use crate::model::{Row, Variable};

/// Prices are rounded down to this many binary places.
const FRACTION: u32 = 30;

/// Each job pays for its cheapest run, and all machine time is paid back. `duals` has a value for
/// each row, and any values give a valid bound.
pub(crate) fn bound(model: &Model, duals: impl Iterator<Item = f64>) -> Cost {
    let (mut before, mut total, mut refund) = (vec![0], 0_i128, 0_i128);
    for (row, dual) in model.rows().zip(duals) {
        if let Row::Capacity { machines, .. } = row {
            let price = (-dual).clamp(0.0, Instance::MAX_COST as f64) * f64::from(1 << FRACTION);
            total += price as i128;
            // A refund that is cut short still leaves nothing of the jobs' sum.
            refund = refund.saturating_add(price as i128 * machines as i128);
        }
        before.push(total);
    }
    let mut cheapest = vec![i128::MAX; model.instance().jobs().len()];
    for start in model.starts() {
        let rows = model.kind(start.kind).rows_of(start.run);
        let cost = i128::from(model.cost(Variable::Start(start))) << FRACTION;
        cheapest[start.job] = cheapest[start.job].min(cost + before[rows.end] - before[rows.start]);
    }
    let value = cheapest.into_iter().fold(0, i128::saturating_add) - refund;
    (value.max(0) as u128).div_ceil(1 << FRACTION).min(Instance::MAX_COST as u128) as Cost
}
