//! What each column of a job list means.

use std::collections::HashSet;

use pwc_table::{Cell, Column, Header, ReadError, Remarks, Unit, listed};

use super::pace::Pace;
use super::plans;
use super::roles::*;
use super::slurm::Listing;
use super::source::{Source, choose};
use super::unused::{NEEDS_NAMES, describe};
use crate::job_list::jobs::needs::NeedColumns;
use crate::job_list::jobs::orders::OrderColumns;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::columns::ROLES;
use crate::job_list::sides::machines::MachineRows;
use crate::job_list::words::first_named;

pub(crate) struct Layout<'a> {
    pub(crate) job: Option<Column<'a>>,
    /// Whether the jobs go by their positions if the ids do not serve.
    pub(crate) has_loose_ids: bool,
    /// If the list has none, the first of the durations by machine, or else the quantities.
    pub(crate) duration: Column<'a>,
    pub(crate) has_durations: bool,
    pub(crate) orders: Option<OrderColumns<'a>>,
    pub(crate) product: Option<Column<'a>>,
    /// With changeovers: the families and the products, as far as the list has them.
    pub(crate) families: Vec<Column<'a>>,
    pub(crate) needs: NeedColumns<'a>,
    /// The unit before the colon of a duration such as `1:30`.
    pub(crate) lead: Unit,
    pub(crate) weight: Option<Column<'a>>,
    pub(crate) release: Option<Source<'a>>,
    pub(crate) due: Option<Source<'a>>,
    /// The same if the objective has a use for them.
    pub(crate) used_due: Option<Source<'a>>,
    pub(crate) earliness: Option<Column<'a>>,
    /// The columns that the plan does not use, or not as they are.
    pub(crate) others: Vec<Column<'a>>,
    pub(crate) slurm: Option<Listing<'a>>,
    /// Whether the list is itself a plan.
    pub(crate) is_plan: bool,
}

impl<'a> Layout<'a> {
    /// The releases and the due dates that count.
    pub(crate) fn dates(&self) -> impl Iterator<Item = Column<'a>> + use<'a> {
        [self.release, self.used_due].into_iter().flatten().map(|own| own.column)
    }
}

/// The other tables that the list has.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) machines: Option<&'a MachineRows<'a>>,
    pub(crate) has_rates: bool,
    pub(crate) has_changeovers: bool,
}

pub(crate) fn layout<'a>(
    header: &Header<'a>,
    Context { machines, has_rates, has_changeovers }: Context,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Layout<'a>, ReadError> {
    let row = header.cells();
    let objective = options.objective;
    let (mut found, results) = ([None; ROLES.len()], plans::results(row));
    for role in 0..ROLES.len() {
        found[role] = choose(header, role, options, found[DURATION], results.is_some())?;
    }
    let missing = |before: &str, after: &str| {
        Err(header.error(format!(
            "{before} among {}; {after}",
            listed(row.iter().map(|cell| cell.text()))
        )))
    };
    let [own_duration, weight, quantity, setup, product, family, each] =
        [DURATION, WEIGHT, QUANTITY, SETUP, PRODUCT, FAMILY, EACH]
            .map(|role| found[role].map(|own| own.column));
    let needs =
        machines.map(|rows| NeedColumns::find(header, rows)).transpose()?.unwrap_or_default();
    let pace = row
        .iter()
        .find(|cell| each.is_some_and(|own| own.index == cell.column()))
        .map(|&cell| Pace::asked(cell));
    let orders = quantity.filter(|_| pace.is_some() || has_rates && product.is_some());
    let orders = orders.map(|quantity| OrderColumns { quantity, pace, setup });
    let by_machine = needs.durations.first().map(|&(_, own)| own);
    let Some(mut duration) = own_duration.or(by_machine).or(orders.map(|own| own.quantity)) else {
        let remedy = match quantity {
            _ if machines.is_none()
                && row.iter().any(|&cell| cell.key().starts_with("durationon")) =>
            {
                &format!("durations by machine {NEEDS_NAMES}")
            }
            Some(_) if has_rates => {
                "the rates need a column `product`, or name your own with ⟦columns product=NAME⟧"
            }
            Some(_) => {
                "a quantity needs a column `time each`, or a table such as ⟦rates rates.csv⟧; or name your own with ⟦columns duration=NAME⟧ or each=NAME"
            }
            None if has_rates || pace.is_some() => {
                "a rate needs a column `quantity`, or name your own with ⟦columns quantity=NAME⟧"
            }
            None => {
                "a job list needs a header such as job,duration,weight,release, or name your own with ⟦columns duration=NAME⟧"
            }
        };
        return missing("no duration column", remedy);
    };
    let [order_id] = first_named(row, [ORDER_IDS])
        .map(|id| id.filter(|_| own_duration.is_none() && options.columns.job.is_none()));
    let is_product =
        |job: Source| own_duration.is_none() && product.is_some_and(|own| job.has(own.index));
    let has_loose_ids = options.columns.job.is_none()
        && found[0]
            .map_or(order_id.is_some(), |job| is_loose_id(job.column.header) || is_product(job));
    if let Some(id) = order_id.filter(|_| found[0].is_none_or(is_product)) {
        found[0] = Some(Source { column: Column::new(id), time_of_day: None });
    }
    let families =
        Vec::from_iter([family, product].into_iter().flatten().filter(|_| has_changeovers));
    if has_changeovers && families.is_empty() {
        return missing(
            "changeovers need a column `family` or `product`, and there is none",
            "name it with ⟦columns family=NAME⟧",
        );
    }
    if objective.uses_due_dates() && found[DUE].is_none() {
        return missing(
            &format!(
                "⟦objective {}⟧ needs due dates, and there is no such column",
                objective.name()
            ),
            "add a column `due`, or name your own with ⟦columns due=NAME⟧",
        );
    }
    if options.weights.is_some() && weight.is_none() {
        return missing(
            "⟦weights⟧ needs a priority column, and there is none",
            "name it with ⟦columns weight=NAME⟧",
        );
    }
    let used = (0..ROLES.len()).filter(|&role| counts(role, objective));
    let used = Vec::from_iter(used.map(|role| (role, found[role])));
    let is_unused =
        |cell: &Cell| !used.iter().any(|(_, own)| own.is_some_and(|own| own.has(cell.column())));
    let mut unused = Vec::from_iter(row.iter().copied().filter(is_unused));
    let is_stale =
        |cell: &mut Cell| results.iter().flatten().any(|own| own.column() == cell.column());
    let stale = listed(unused.extract_if(.., is_stale).map(Cell::text));
    let mut left = unused.clone();
    left.retain(|&cell| !options.skip.iter().chain(&options.only).any(|own| own.looks_at(cell)));
    let for_orders =
        orders.into_iter().flat_map(OrderColumns::all).chain(product.filter(|_| has_rates));
    let purposes = [
        ("machines and limits", needs.all().collect()),
        ("quantities and rates", for_orders.collect()),
        ("changeovers", families.clone()),
    ];
    let purposes = purposes.map(|(purpose, columns): (_, Vec<Column>)| {
        let taken = HashSet::<usize>::from_iter(columns.iter().map(|column| column.index));
        left.retain(|cell| !taken.contains(&cell.column()));
        let names = listed(columns.iter().map(|column| column.header));
        (!names.is_empty()).then(|| format!("columns for {purpose}: {names}"))
    });
    let lacking = if by_machine.is_some() { "by machine" } else { "by quantity" };
    describe((&used, lacking), &left, (found[DUE], objective, machines.is_some()), remarks);
    purposes.into_iter().flatten().for_each(|note| remarks.note(note));
    if !stale.is_empty() {
        remarks.note(format!("the list is a plan, and these columns are made anew: {stale}"));
    }
    for &cell in row {
        let is_in = |source: &Option<Source>| source.is_some_and(|it| it.has(cell.column()));
        let is_used = left.iter().all(|other| other.column() != cell.column());
        let role = found.iter().position(is_in).map(|role| ROLES[role]);
        Column::new(cell).record(role.or(needs.role_of(cell)).filter(|_| is_used), remarks);
    }
    let words = weight.filter(|_| options.weights.is_some());
    let slurm = Listing::of(row);
    let is_slurms = slurm.as_ref().is_some_and(|listing| listing.adopt(&mut duration));
    Ok(Layout {
        job: found[0].map(|own| own.column),
        has_loose_ids,
        duration,
        has_durations: own_duration.is_some(),
        orders,
        product,
        families,
        needs,
        lead: if is_slurms { Unit::Minute } else { duration.unit_before_colon() },
        weight,
        release: found[RELEASE],
        due: found[DUE],
        used_due: found[DUE].filter(|_| counts(DUE, objective)),
        earliness: found[EARLINESS].filter(|_| counts(EARLINESS, objective)).map(|own| own.column),
        others: words.into_iter().chain(unused.into_iter().map(Column::new)).collect(),
        slurm,
        is_plan: results.is_some(),
    })
}
