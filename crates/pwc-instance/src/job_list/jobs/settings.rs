//! The values that a JSON object gives beside its jobs.

use pwc_table::{Ratio, ReadError, Remarks, Table, Unit, listed, quoted};

use crate::job_list::headers::plans;
use crate::job_list::sides::place;

/// The machine count and the unit.
pub(crate) fn read(
    table: &Table,
    remarks: &mut Remarks,
) -> Result<(Option<usize>, Option<Unit>), ReadError> {
    let (mut machines, mut unit, mut unused) = (None, None, Vec::new());
    for (key, value) in table.settings().iter().filter(|(_, value)| !value.is_empty()) {
        let fault = |what| ReadError::new(format!("key {}: {} {what}", quoted(key), quoted(value)));
        let repeated = match key.trim() {
            _ if place::is_table(key, value) => false,
            // The crate `pwc` has read them.
            "settings" => false,
            "machines" | "m" => {
                let count =
                    value.trim().parse::<Ratio>().ok().filter(|count| count.denominator() == 1);
                let count = count.and_then(|count| usize::try_from(count.numerator()).ok());
                machines.replace(count.ok_or_else(|| fault("is not a whole number"))?).is_some()
            }
            "unit" => {
                let named = Unit::named(&value.trim().to_lowercase());
                unit.replace(named.ok_or_else(|| fault("is not s, min, h or d"))?).is_some()
            }
            _ => {
                unused.push(key);
                false
            }
        };
        if repeated {
            return Err(fault("is the second value for this key; keep one"));
        }
    }
    if !unused.is_empty() && !unused.iter().any(|key| *key == plans::MARK) {
        remarks.note(format!("keys not used: {}", listed(unused)));
    }
    Ok((machines, unit))
}
