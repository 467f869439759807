//! The values that a JSON object gives beside its jobs.

use pwc_table::{Ratio, ReadError, Remarks, Table, Unit, listed, quoted};

use crate::job_list::headers::plans;
use crate::job_list::sides::place;

#[derive(Default)]
pub(crate) struct Beside {
    pub(crate) machines: Option<usize>,
    pub(crate) unit: Option<Unit>,
    pub(crate) setters: Option<usize>,
}

pub(crate) fn read(table: &Table, remarks: &mut Remarks) -> Result<Beside, ReadError> {
    let (mut beside, mut unused) = (Beside::default(), Vec::new());
    for (key, value) in table.settings().iter().filter(|(_, value)| !value.is_empty()) {
        let fault = |what| ReadError::new(format!("key {}: {} {what}", quoted(key), quoted(value)));
        let repeated = match key.trim() {
            _ if place::is_table(key, value) => false,
            // The crate `pwc` has read them.
            "settings" => false,
            key @ ("machines" | "m" | "setters") => {
                let count =
                    value.trim().parse::<Ratio>().ok().filter(|count| count.denominator() == 1);
                let count = count.and_then(|count| usize::try_from(count.numerator()).ok());
                let known =
                    if key == "setters" { &mut beside.setters } else { &mut beside.machines };
                known.replace(count.ok_or_else(|| fault("is not a whole number"))?).is_some()
            }
            "unit" => {
                let named = Unit::named(&value.trim().to_lowercase());
                beside.unit.replace(named.ok_or_else(|| fault("is not s, min, h or d"))?).is_some()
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
    Ok(beside)
}
