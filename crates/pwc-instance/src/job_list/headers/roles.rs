//! Which headers may stand for which role.

use pwc_table::{Cell, Header, Table};

use super::pace::Pace;
use super::slurm::Listing;
use crate::Objective;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::columns::ROLES;
use crate::job_list::words::{first_named, is_among, matching, short};

/// For each role before [`QUANTITY`], tiers of names, as [`Cell::key`] writes them. The first tier with a match counts.
const NAMES: [&[&str]; QUANTITY] = [
    &[
        "job",
        "jobid jobno jobnr jobnumber",
        "id",
        "jobname",
        "taskid",
        "name",
        "task taskname",
        "order orderid orderno ordernumber workorder",
        "activity operation item label j",
        LOOSE_IDS,
        ROW_LABELS,
    ],
    &[
        "duration processingtime processtime proctime processing p pj runtime jobduration taskduration dur",
        "length joblength servicetime bursttime executiontime estimatedduration",
        "time milliseconds seconds minutes mins hours hrs days weeks",
        "burst cpuburst elapsed elapsedtime",
        "timelimit walltime",
    ],
    &["weight weights w wj jobweight wt"],
    &[
        "release releasedate releasetime releasedatetime released releasedat releaseat r rj ready \
         readytime readydate readyat arrival arrivaltime arrivaldate arrives earlieststart",
        "available availablefrom availableat earliest notbefore submit submitted submittime",
        "arrive arrived arrivetime arrivedate",
    ],
    &[
        "due duedate duetime duedatetime dueat dueby dueon datedue d dj deadline deadlinedate",
        "deliverydate promisedate promiseddate promised requireddate requiredby needby needdate \
         finishby targetdate shipdate",
    ],
    &["earliness earlinessweight earlinesscost earlinesspenalty earlyweight"],
];
/// For each later role, as [`first_named`] takes them. The time for each piece is known by [`Pace`] instead.
const ORDER_NAMES: [&str; EACH - QUANTITY] = [
    "quantity qty plannedqty plannedquantity qtytomanufacture quantitytomanufacture qtytoproduce quantitytoproduce \
     orderqty orderquantity orderedqty qtyordered quantityordered requiredqty lotsize batchsize pieces pcs units menge",
    "setup setuptime setupduration",
    PRODUCTS,
    "family productfamily setupfamily setupgroup",
];
pub(crate) const PRODUCTS: &str = "product productid productcode productno sku item itemcode itemid itemno itemnumber \
    itemtomanufacture productionitem part partno partnumber partid article artikel material productname itemname";
/// Ids that only a list without durations is searched for.
pub(crate) const ORDER_IDS: &str = "workorderid workorderno workordernumber wo wonumber productionorder manufacturingorder mo reference";
/// These need not differ from job to job.
const LOOSE_IDS: &str = "jobidraw pid process processid processname";
/// What the Python package calls a frame's index that has no name. These need not differ either.
const ROW_LABELS: &str = "rowlabel";
/// Where words stand for the weights, these come before the weights' own names.
const PRIORITIES: &str = "priority prio priorität prioritylevel urgency importance";
/// From this tier on, the durations of a Slurm listing go first.
const VAGUE_DURATIONS: usize = 2;
pub(crate) const DURATION: usize = 1;
pub(crate) const WEIGHT: usize = 2;
pub(crate) const RELEASE: usize = 3;
pub(crate) const DUE: usize = 4;
pub(crate) const EARLINESS: usize = 5;
pub(crate) const QUANTITY: usize = 6;
pub(crate) const SETUP: usize = 7;
pub(crate) const PRODUCT: usize = 8;
pub(crate) const FAMILY: usize = 9;
pub(crate) const EACH: usize = 10;

/// Whether every list has a use for the role under this objective.
pub(crate) fn counts(role: usize, objective: Objective) -> bool {
    match role {
        DUE => objective.uses_due_dates(),
        EARLINESS => objective == Objective::JustInTime,
        _ => role < QUANTITY,
    }
}

/// How many roles the row would fill as a header.
pub(crate) fn roles_named(row: &[Cell], options: &ReadOptions) -> usize {
    let roles = (0..ROLES.len()).filter(|&role| counts(role, options.objective));
    roles.filter(|&role| !candidates(row, role, options).is_empty()).count()
}

/// The same with the roles of an order book. They count only in a list without durations, so that they never
/// outweigh a header that has those.
pub(crate) fn order_roles_named(row: &[Cell], options: &ReadOptions) -> usize {
    roles_named(row, options)
        + [QUANTITY, PRODUCT, EACH]
            .iter()
            .filter(|&&role| !candidates(row, role, options).is_empty())
            .count()
}

/// `None` if the table has no rows.
pub(crate) fn find<'a>(table: &'a Table, options: &ReadOptions) -> Option<Header<'a>> {
    let usual = Header::find(table, &|row| roles_named(row, options))?;
    match has(&usual, DURATION, options) {
        true => Some(usual),
        false => Header::find(table, &|row| order_roles_named(row, options)),
    }
}

pub(crate) fn has(header: &Header, role: usize, options: &ReadOptions) -> bool {
    !candidates(header.cells(), role, options).is_empty()
}

pub(crate) fn candidates<'a>(
    row: &[Cell<'a>],
    role: usize,
    options: &ReadOptions,
) -> Vec<Cell<'a>> {
    let asked = &options.columns;
    if let Some(name) = asked.of_role(role) {
        return matching(row, name);
    }
    if role >= QUANTITY {
        // `pcs/h` is no quantity.
        let (paces, others): (Vec<_>, Vec<_>) =
            short(row).partition(|&cell| Pace::of(cell).is_some());
        let found = if role == EACH {
            paces.first().copied()
        } else {
            first_named(&others, [ORDER_NAMES[role - QUANTITY]])[0]
        };
        return Vec::from_iter(found);
    }
    let names = (0..ROLES.len()).filter_map(|other| asked.of_role(other));
    let parts = names.clone().flat_map(|name| name.split('+'));
    let taken = Vec::from_iter(names.chain(parts).flat_map(|name| matching(row, name.trim())));
    let free = short(row).filter(|cell| taken.iter().all(|other| other.column() != cell.column()));
    let keyed = Vec::from_iter(free.map(|cell| (cell.key(), cell)));
    let in_tier = |tier| {
        Vec::from_iter(keyed.iter().filter(|(key, _)| is_among(key, tier)).map(|pair| pair.1))
    };
    let priorities = (role == WEIGHT && options.weights.is_some()).then_some(PRIORITIES);
    let mut tiers =
        priorities.into_iter().chain(NAMES[role].iter().copied()).map(in_tier).enumerate();
    match (
        tiers.find(|(_, cells)| !cells.is_empty()),
        Listing::of(row).filter(|_| role == DURATION),
    ) {
        (None | Some((VAGUE_DURATIONS.., _)), Some(listing)) => vec![listing.duration],
        (found, _) => found.unwrap_or_default().1,
    }
}

pub(crate) fn is_loose_id(header: &str) -> bool {
    [LOOSE_IDS, ROW_LABELS].iter().any(|names| is_among(&Cell::of(header).key(), names))
}
