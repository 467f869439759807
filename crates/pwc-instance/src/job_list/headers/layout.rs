//! What each column of a job list is used for.

use pwc_table::{Cell, Column, Header, Heading, ReadError, Remarks, Unit, listed, quoted};

use super::families::{FamilyColumns, Parts};
use super::found::Found;
use super::links::LinkColumns;
use super::pace::Pace;
use super::plans;
use super::roles::job::*;
use super::roles::{LOOSE_IDS, ROW_LABELS, Role};
use super::row::take;
use super::search::{JobHeadings, MAIN, counts};
use super::slurm::Listing;
use super::source::Source;
use super::suggestion::{remedy, role_for};
use super::unused::{NEEDS_NAMES, Unused};
use crate::job_list::floor::columns::{FloorColumns, ONLY_WITH_NOW};
use crate::job_list::jobs::needs::{NeedColumns, machine_in};
use crate::job_list::jobs::orders::OrderColumns;
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::words::is_among;

/// Ids that only a list without durations is searched for.
const ORDER_IDS: &str = "workorderid workorderno workordernumber wo wonumber productionorder manufacturingorder mo reference";

pub(crate) struct Layout<'a> {
    pub(crate) job: Option<Column<'a>>,
    /// Whether the jobs go by their positions if the ids do not serve.
    pub(crate) has_loose_ids: bool,
    /// If the list has none, the first of the durations by machine, or else the quantities.
    pub(crate) duration: Column<'a>,
    pub(crate) has_durations: bool,
    pub(crate) setup: Option<Column<'a>>,
    pub(crate) orders: Option<OrderColumns<'a>>,
    pub(crate) product: Option<Column<'a>>,
    /// Empty without changeovers.
    pub(crate) families: FamilyColumns<'a>,
    pub(crate) pause: Option<Column<'a>>,
    pub(crate) needs: NeedColumns<'a>,
    pub(crate) links: LinkColumns<'a>,
    pub(crate) floor: FloorColumns<'a>,
    /// The unit before the colon of a duration such as `1:30`.
    pub(crate) lead: Unit,
    pub(crate) weight: Option<Column<'a>>,
    pub(crate) release: Option<Source<'a>>,
    /// A second release. A list that has no other has it as the first.
    pub(crate) material: Option<Source<'a>>,
    pub(crate) due: Option<Source<'a>>,
    /// The same if the objective has a use for them.
    pub(crate) used_due: Option<Source<'a>>,
    pub(crate) earliness: Option<Column<'a>>,
    /// The columns that a plan carries along.
    pub(crate) others: Vec<Column<'a>>,
    pub(crate) slurm: Option<Listing<'a>>,
    /// Whether the list is itself a plan.
    pub(crate) is_plan: bool,
}

impl<'a> Layout<'a> {
    /// The releases and the due dates that count.
    pub(crate) fn dates(&self) -> impl Iterator<Item = Column<'a>> + use<'a> {
        [self.release, self.used_due, self.material]
            .into_iter()
            .flatten()
            .map(|source| source.column)
    }
}

/// The other tables that the list has.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) machines: Option<&'a Names<'a>>,
    pub(crate) has_rates: bool,
    pub(crate) has_tools: bool,
    pub(crate) changeovers: Option<&'a Parts>,
}

pub(crate) fn layout<'a>(
    header: &Header<'a>,
    context @ Context { machines, has_rates, has_tools, changeovers }: Context,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Layout<'a>, ReadError> {
    let (row, objective, has_changeovers) =
        (header.cells(), options.objective, changeovers.is_some());
    let (headings, results) = (JobHeadings::new(row, options), plans::results(row));
    let mut found = Found::new((header, &headings), machines, (objective, results.is_some()))?;
    let pace_role = [PER_HOUR, EACH].into_iter().find(|role| found.source(role).is_some());
    let has_orders = found.source(QUANTITY).is_some()
        && (pace_role.is_some() || has_rates && found.source(PRODUCT).is_some());
    let slurm = Listing::of(row);
    if slurm.is_none() && headings.row.asked(DURATION).is_none() && found.has_doubtful_durations() {
        doubt_durations(&mut found, has_orders, remarks);
    }
    let has_loose_ids = choose_ids(&mut found, &headings);

    // A plan's durations are already those of what is left.
    let has_progress = [QUANTITY, QUANTITY_DONE].iter().all(|role| found.source(role).is_some())
        && results.is_none();
    let has_routes = found
        .column(ORDER)
        .zip(found.column(OPERATION))
        .is_some_and(|(order, operation)| order.index != operation.index);
    let is_plainly_tools = headings.row.asked(NEEDED_TOOLS).is_some()
        || found.column(NEEDED_TOOLS).is_some_and(|it| Cell::of(it.header).key() == "tools");
    let is_used = |role: &Role| match role {
        _ if role == ORDER || role == OPERATION => has_routes,
        _ if role == LAG => has_routes || found.source(AFTER).is_some(),
        _ if role == NEEDED_TOOLS => has_tools || is_plainly_tools,
        _ if role == QUANTITY => has_orders || has_progress,
        _ if role == QUANTITY_DONE => has_progress,
        _ if ONLY_WITH_NOW.contains(&role) => options.now.is_some(),
        _ if role == CAVITIES => has_orders,
        _ if role == EACH || role == PER_HOUR => has_orders && Some(role) == pace_role,
        _ if role == PRODUCT => has_rates || has_changeovers,
        _ if role == FAMILY => has_changeovers,
        _ if role == PAUSE => options.hours.is_some() || !options.closed.is_empty(),
        _ => counts(role, objective),
    };
    let mut used = Found(found.0.iter().copied().filter(|it| is_used(it.0)).collect());
    for (role, source) in &mut used.0 {
        let cell = row.iter().find(|cell| cell.column() == source.column.index);
        source.column = take(header, *cell.expect("it is from this row"), role, remarks)?;
    }
    let needs = NeedColumns::find(header, (&used, machines), remarks)?;
    let pace = pace_role.and_then(|role| {
        let column = used.column(role)?;
        Some(Pace::new(column, &Heading::of(column.header), role == PER_HOUR))
    });
    let orders = used.column(QUANTITY).filter(|_| has_orders).map(|quantity| OrderColumns {
        quantity,
        pace,
        cavities: used.column(CAVITIES),
    });
    let by_machine = needs.durations.first().map(|&(_, column)| column);
    let duration = used.column(DURATION).or(by_machine).or(orders.as_ref().map(|it| it.quantity));
    let mut duration = require_columns(header, (&found, duration), context, options)?;

    let families = [FAMILY, PRODUCT].into_iter().filter_map(|role| used.column(role));
    let families = changeovers
        .map(|parts| FamilyColumns::find(header, parts, families.collect()))
        .transpose()?
        .unwrap_or_default();

    let is_main = |cell: &Cell| used.role_of(*cell).is_some_and(|role| MAIN.contains(&role));
    let is_stale =
        |cell: &mut Cell| results.iter().flatten().any(|it| it.column() == cell.column());
    let mut carried = Vec::from_iter(row.iter().copied().filter(|cell| !is_main(cell)));
    let stale = listed(carried.extract_if(.., is_stale).map(Cell::text));
    let role_name = |cell: Cell| {
        let is_by_machine = needs.durations.iter().any(|(_, column)| column.index == cell.column());
        let is_attribute = families.attributes.iter().any(|column| column.index == cell.column());
        used.role_of(cell)
            .map(|role| role.name)
            .or(is_by_machine.then_some("duration on"))
            .or(is_attribute.then_some("attribute"))
    };
    row.iter().for_each(|&cell| Column::new(cell).record(role_name(cell), remarks));
    let is_chosen_by =
        |cell: Cell| options.skip.iter().chain(&options.only).any(|it| it.looks_at(cell));
    let is_carried_setup =
        |cell: Cell| results.is_some() && is_among(&cell.key(), SETUP.headers[0]);
    let mut unused = carried.clone();
    unused.retain(|&cell| {
        role_name(cell).is_none() && !is_chosen_by(cell) && !is_carried_setup(cell)
    });
    let lacks = |role: &&&Role| found.source(role).is_none() && headings.row.asked(role).is_none();
    let is_of_use = |role: &&&Role| {
        is_used(role) && (machines.is_some() || ![ELIGIBLE, LATEST_END, FIXED_START].contains(role))
    };
    let mut open = Vec::from_iter(ALL.iter().filter(lacks).filter(is_of_use).copied());
    open.retain(|&role| role != DURATION || by_machine.is_none());

    let lacking = if by_machine.is_some() { "by machine" } else { "by quantity" };
    note_main_roles(&used, (options, lacking), remarks);
    Unused { header, found: &found, open, machines, objective }.describe(&unused, remarks);
    let for_orders =
        orders.iter().flat_map(OrderColumns::all).chain(used.column(PRODUCT).filter(|_| has_rates));
    let (floor, links) = (FloorColumns::new(&used, &found), LinkColumns::new(&used));
    for (purpose, columns) in [
        ("what has happened", floor.used().collect()),
        ("machines and limits", needs.all().collect()),
        ("quantities and rates", for_orders.collect()),
        ("routes and tools", links.all().collect()),
        ("changeovers", families.all().collect()),
        ("what a job does when its machine closes", Vec::from_iter(used.column(PAUSE))),
        ("set-ups, which add to the durations", Vec::from_iter(used.column(SETUP))),
        ("material, before which no job starts", Vec::from_iter(used.column(MATERIAL))),
    ] {
        if !columns.is_empty() {
            remarks.note(format!(
                "columns for {purpose}: {}",
                listed(columns.iter().map(|it| it.header))
            ));
        }
    }
    if !stale.is_empty() {
        remarks.note(format!("the list is a plan, and these columns are made anew: {stale}"));
    }
    let words = used.column(WEIGHT).filter(|_| options.weights.is_some());
    let is_slurms = slurm.as_ref().is_some_and(|listing| listing.adopt(&mut duration));
    Ok(Layout {
        job: used.column(ID),
        has_loose_ids,
        duration,
        has_durations: used.source(DURATION).is_some(),
        setup: used.column(SETUP),
        orders,
        product: found.column(PRODUCT),
        families,
        pause: used.column(PAUSE),
        needs,
        links,
        floor,
        lead: if is_slurms { Unit::Minute } else { duration.unit_before_colon() },
        weight: used.column(WEIGHT),
        release: used.source(RELEASE).or(used.source(MATERIAL)),
        material: used.source(RELEASE).and(used.source(MATERIAL)),
        due: used.source(DUE).or(found.source(DUE)),
        used_due: used.source(DUE),
        earliness: used.column(EARLINESS),
        others: words.into_iter().chain(carried.into_iter().map(Column::new)).collect(),
        slurm,
        is_plan: results.is_some(),
    })
}

/// Quantities with rates beat durations under a doubtful name. Without those, the guess gets a warning.
fn doubt_durations(found: &mut Found, has_orders: bool, remarks: &mut Remarks) {
    let header = found.column(DURATION).map_or("", |column| column.header);
    if has_orders {
        return found.remove(DURATION);
    }
    remarks.warn(format!(
        "{} is taken as the time on a machine, which is a guess; if it is, give ⟦columns duration={header}⟧, and else name \
         that column so, or give ⟦rates⟧",
        quoted(header)
    ));
}

/// In an order book, the number of the order beats the product as the id. It says whether the ids need not differ.
fn choose_ids<'a>(found: &mut Found<'a>, headings: &JobHeadings<'a, '_>) -> bool {
    let (id, is_open) = (found.column(ID), headings.row.asked(ID).is_none());
    let is_order_book = found.source(DURATION).is_none();
    let is_product =
        is_order_book && id.zip(found.column(PRODUCT)).is_some_and(|(a, b)| a.index == b.index);
    let order_id =
        headings.row.among(ORDER_IDS, ID).first().copied().filter(|_| is_order_book && is_open);
    if let Some(cell) = order_id.filter(|_| id.is_none() || is_product) {
        found.remove(ID);
        found.0.insert(0, (ID, Source::of(cell)));
    }
    let is_loose = |id: Column| {
        [LOOSE_IDS, ROW_LABELS].iter().any(|names| is_among(&Cell::of(id.header).key(), names))
    };
    is_open && id.map_or(order_id.is_some(), |id| is_loose(id) || is_product)
}

/// Fails unless the list has each column that it needs. Otherwise it returns the one that stands for the `duration`.
fn require_columns<'a>(
    header: &Header,
    (found, duration): (&Found, Option<Column<'a>>),
    Context { machines, has_rates, changeovers, .. }: Context,
    options: &ReadOptions,
) -> Result<Column<'a>, ReadError> {
    let (row, has) = (header.cells(), |role| found.source(role).is_some());
    let missing = |role: &'static Role, before: &str, after: &str| {
        let free = row.iter().filter(|&&cell| found.role_of(cell).is_none());
        let mut likely =
            free.filter(|&&cell| role_for((header, cell), &[role], machines).is_some());
        let advice = likely
            .next()
            .map(|&cell| format!("; as for {}, {}", quoted(cell.text()), remedy(cell, role)));
        let all = listed(row.iter().map(|cell| cell.text()));
        Err(header.error(format!("{before} among {all}; {after}{}", advice.unwrap_or_default())))
    };
    let Some(duration) = duration else {
        let (role, remedy) = match has(QUANTITY) {
            _ if machines.is_none() && row.iter().any(|cell| machine_in(cell.text()).is_some()) => {
                (DURATION, &*format!("durations by machine {NEEDS_NAMES}"))
            }
            true if has_rates => (
                PRODUCT,
                "the rates need a column `product`, or name your own with ⟦columns product=NAME⟧",
            ),
            true => (
                EACH,
                "a quantity needs a column `time each`, or a table such as ⟦rates rates.csv⟧; or name your own with ⟦columns duration=NAME⟧ or each=NAME",
            ),
            false if has_rates || has(EACH) || has(PER_HOUR) => (
                QUANTITY,
                "a rate needs a column `quantity`, or name your own with ⟦columns quantity=NAME⟧",
            ),
            false => (
                DURATION,
                "a job list needs a header such as job,duration,weight,release, or name your own with ⟦columns duration=NAME⟧",
            ),
        };
        return missing(role, "no duration column", remedy);
    };
    if changeovers.is_some_and(|parts| parts.has_family) && !has(FAMILY) && !has(PRODUCT) {
        let lack = "changeovers need a column `family` or `product`, and there is none";
        return missing(FAMILY, lack, "name it with ⟦columns family=NAME⟧");
    }
    if options.objective.uses_due_dates() && !has(DUE) {
        let lack = format!(
            "⟦objective {}⟧ needs due dates, and there is no such column",
            options.objective.name()
        );
        return missing(DUE, &lack, "add a column `due`, or name your own with ⟦columns due=NAME⟧");
    }
    if options.weights.is_some() && !has(WEIGHT) {
        let lack = "⟦weights⟧ needs a priority column, and there is none";
        return missing(WEIGHT, lack, "name it with ⟦columns weight=NAME⟧");
    }
    Ok(duration)
}

/// `lacking` says where the durations come from if they have no column.
fn note_main_roles(used: &Found, (options, lacking): (&ReadOptions, &str), remarks: &mut Remarks) {
    let absent = ["the position", lacking, "1 for all", "0 for all", "", "the weight"];
    let counted = MAIN.into_iter().zip(absent).filter(|(role, _)| counts(role, options.objective));
    let roles = counted.map(|(role, absent)| {
        format!("{} = {}", role.name, used.source(role).map_or(absent.into(), |it| it.to_string()))
    });
    remarks.note(format!("columns: {}", Vec::from_iter(roles).join(", ")));
}
