//! What a column can stand for in each table, and the headers that say so.

pub(crate) const JOBS: &str = "jobs";
pub(crate) const MACHINES: &str = "machines";
pub(crate) const RATES: &str = "rates";
pub(crate) const CHANGEOVERS: &str = "changeovers";
pub(crate) const TOOLS: &str = "tools";
/// A plan that is kept, checked or started from.
pub(crate) const PLAN: &str = "keep";

/// What a column stands for.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) table: &'static str,
    /// As the user names it among the columns.
    pub(crate) name: &'static str,
    pub(crate) holds: Holds,
    /// Tiers of [names](pwc_table::Heading::name), with spaces between. The first tier with a match counts.
    pub(crate) headers: &'static [&'static str],
    /// Likewise parts of a name that suggest the role, but do not settle it.
    pub(crate) hints: &'static str,
}

/// What the cells of a role are, which says what their header may add to its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Names,
    /// Numbers without a unit.
    Factors,
    /// Likewise, but only their ratios matter.
    Weights,
    /// Numbers of pieces, or of some measure.
    Counts,
    Lengths,
    Points,
    /// Times for some pieces, or pieces in some time. [`Pace`](super::pace::Pace) knows their headers.
    Paces,
}

/// Defines the roles of a table, and `ALL` of them.
macro_rules! roles {
    ($table:ident: $($(#[$about:meta])* $role:ident $name:literal $holds:ident $headers:tt $hints:literal;)*) => {
        use super::*;
        $($(#[$about])* pub(crate) const $role: &Role =
            &Role { table: super::$table, name: $name, holds: Holds::$holds, headers: &$headers, hints: $hints };)*
        pub(crate) const ALL: &[&Role] = &[$($role),*];
    };
}

pub(crate) const TABLES: [&[&Role]; 6] =
    [job::ALL, machine::ALL, rate::ALL, changeover::ALL, tool::ALL, plan::ALL];

const PRODUCTS: &str = "product productid productcode productno sku item itemcode itemid itemno itemnumber \
    itemtomanufacture productionitem part partno partnumber partid article artikel material productname itemname \
    skuid skucode productnumber articleno artikelnr materialno materialnumber";
/// What shops also call a machine.
const STATIONS: &str = "workstation workcenter workcentre line resource station productionline lineid machineid \
    workstationid workcenterid resourceid linename lineno machineno machinecode equipment press maschine arbeitsplatz";
const MOULDS: &str =
    "tool toolid toolno mould mouldid mouldno moulds mold moldid moldno molds die fixture werkzeug";
const SETUPS: &str = "setup setuptime setupduration rüstzeit";
const CAVITY_COUNTS: &str =
    "cavities cavity cavitation cavitycount activecavities noofcavities numberofcavities";
/// These need not differ from job to job.
pub(crate) const LOOSE_IDS: &str = "jobidraw pid process processid processname";
/// What the Python package calls a frame's index that has no name. These need not differ either.
pub(crate) const ROW_LABELS: &str = "rowlabel";

pub(crate) mod job {
    roles! { JOBS:
        ID "job" Names [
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
        ] "";
        DURATION "duration" Lengths [
            "duration processingtime processtime proctime processing p pj runtime jobduration taskduration dur",
            "length joblength servicetime bursttime executiontime estimatedduration",
            "time milliseconds seconds minutes mins hours hrs days weeks",
            "burst cpuburst elapsed elapsedtime",
            "timelimit walltime",
        ] "duration dauer runtime laufzeit";
        WEIGHT "weight" Weights ["weight weights w wj jobweight wt"] "weight penalty";
        RELEASE "release" Points [
            "release releasedate releasetime releasedatetime released releasedat releaseat r rj ready \
             readytime readydate readyat arrival arrivaltime arrivaldate arrives earlieststart",
            "available availablefrom availableat earliest notbefore submit submitted submittime",
            "arrive arrived arrivetime arrivedate",
        ] "releas ready earliest arriv freigabe";
        DUE "due" Points [
            "due duedate duetime duedatetime dueat dueby dueon datedue d dj deadline deadlinedate",
            "deliverydate promisedate promiseddate promised requireddate requiredby needby needdate \
             finishby targetdate shipdate",
        ] "due deadline deliver termin";
        EARLINESS "earliness" Weights ["earliness earlinessweight earlinesscost earlinesspenalty earlyweight"] "";
        QUANTITY "quantity" Counts [
            "quantity qty plannedqty plannedquantity qtytomanufacture quantitytomanufacture qtytoproduce quantitytoproduce \
             orderqty orderquantity orderedqty qtyordered quantityordered requiredqty lotsize batchsize pieces pcs units menge"
        ] "qty quantity menge amount";
        SETUP "setup" Lengths [SETUPS] "setup rüst";
        /// A second release. Where its bare name holds no dates, it is the product.
        MATERIAL "material" Points [
            "materialavailable materialavailability materialavailabledate materialavailabilitydate materialdate \
             materialready materialreadydate materialarrival materialsavailable materialeta material"
        ] "materialav materialread materialdat";
        PRODUCT "product" Names [PRODUCTS] "product sku artikel";
        FAMILY "family" Names ["family productfamily setupfamily setupgroup"] "family";
        EACH "each" Paces [] "cycle takt";
        PER_HOUR "per hour" Paces [] "";
        CAVITIES "cavities" Counts [CAVITY_COUNTS] "cavit kavit";
        /// The second tier counts only if its values are machines' names.
        ELIGIBLE "machines" Names ["machines", STATIONS] "machine";
        LATEST_END "latest end" Points ["latestend"] "latest";
        FIXED_START "fixed start" Points ["fixedstart"] "fixed";
        PAUSE "pause" Names ["pause pauses maypause canpause pausable pauseallowed interruptible"] "pause interrupt";
        AFTER "after" Names ["after predecessors predecessor predecessorids dependson dependencies waitsfor vorgänger"] "predecess depend";
        LAG "lag" Lengths ["lag minlag lagtime timelag"] "";
        ORDER "order" Names [
            "order orderid orderno ordernumber workorder workorderid workorderno workordernumber wo productionorder \
             manufacturingorder auftrag"
        ] "";
        /// It counts only if its values are numbers.
        OPERATION "operation" Names ["operation operationno operationnumber operationid op opno opseq step stepno vorgang"] "";
        /// The second tier counts only with a table of tools.
        NEEDED_TOOLS "tools" Names ["tools", MOULDS] "";
        STATUS "status" Names [
            "status",
            "jobstatus orderstatus systemstatus operationstatus productionstatus workorderstatus wostatus taskstatus",
            "state orderstate jobstate stage userstatus",
        ] "status";
        ACTUAL_START "actual start" Points [
            "actualstart actualstartdate actualstarttime actstart startactual startedat startedon started iststart"
        ] "";
        ACTUAL_END "actual end" Points [
            "actualend actualenddate actualendtime actualfinish actualfinishdate actend endactual finishedat completedat \
             completedon istende"
        ] "";
        ACTUAL_MACHINE "actual machine" Names [
            "actualmachine actualworkcenter actualworkcentre actualworkstation actualline actualresource runningon"
        ] "";
        QUANTITY_DONE "quantity done" Counts [
            "quantitydone qtydone donequantity doneqty producedqty producedquantity qtyproduced quantityproduced \
             completedqty completedquantity qtycompleted quantitycompleted confirmedqty confirmedquantity piecesdone"
        ] "";
        REMAINING "remaining" Lengths ["remaining remainingtime timeremaining remainingduration timeleft restzeit"] "remain";
    }
}

pub(crate) mod machine {
    roles! { MACHINES:
        NAME "machine" Names ["machine machinename name resource workcenter workcentre", STATIONS, "id code asset"] "machine line anlage";
        SPEED "speed" Factors ["speed speedfactor relativespeed"] "speed efficiency oee performance factor";
        FROM "from" Points ["from busyuntil availablefrom freefrom"] "avail busy free";
        DOWN "down" Points ["down downtime"] "";
        DOWN_FROM "down from" Points ["downfrom downstart downtimestart downtimefrom maintenancestart maintenancefrom"] "start";
        DOWN_UNTIL "down until" Points [
            "downuntil downto downtill downend downtimeend downtimeuntil downtimeto maintenanceend maintenanceuntil maintenanceto"
        ] "end until";
        HOURS "hours" Names ["hours workinghours"] "shift calendar";
        FAMILY "family" Names ["family product currentfamily currentproduct"] "family product setup";
        GROUP "group" Names ["group groups machinegroup resourcegroup workcenter workcentre"] "group";
    }
}

pub(crate) mod rate {
    roles! { RATES:
        PRODUCT "product" Names [PRODUCTS] "product sku art item part";
        MACHINE "machine" Names ["machine machinename resource workcenter workcentre", STATIONS] "machine line anlage";
        PER_HOUR "per hour" Paces [] "rate speed output leistung";
        EACH "time each" Paces [] "time cycle zeit";
        SETUP "setup" Lengths [SETUPS] "setup rüst changeover";
        CAVITIES "cavities" Counts [CAVITY_COUNTS] "cavit kavit";
        CAPABLE "capable" Names ["capable iscapable eligible allowed"] "capab qualif approved";
    }
}

pub(crate) mod changeover {
    roles! { CHANGEOVERS:
        FROM "from" Names [
            "from fromfamily fromproduct previous before fromsku fromitem frompart frommaterial familyfrom productfrom skufrom \
             itemfrom prev prevfamily prevproduct prevsku previousfamily previousproduct previoussku predecessor von"
        ] "from prev old source";
        TO "to" Names [
            "to tofamily toproduct next after tosku toitem topart tomaterial familyto productto skuto itemto nextfamily \
             nextproduct nextsku successor nach"
        ] "to next new target";
        DURATION "duration" Lengths [
            "duration changeover changeovertime setup setuptime time seconds minutes mins min hours hrs changeoverduration rüstzeit"
        ] "time dur clean";
        MACHINE "machine" Names ["machine resource workcenter workcentre", STATIONS] "";
        ATTRIBUTE "attribute" Names ["attribute attributename characteristic property parameter merkmal"] "attrib";
    }
}

pub(crate) mod tool {
    roles! { TOOLS:
        NAME "tool" Names [MOULDS, "tools toolname name id resource"] "tool mould mold";
        COUNT "count" Counts ["count quantity qty copies available capacity anzahl"] "count number";
        MOUNT "mount" Lengths ["mount mounttime mounting mountingtime setup setuptime changeover rüstzeit"] "mount setup";
        DOWN "down" Points ["down downtime"] "";
        MACHINE "mounted on" Names ["mountedon currentmachine"] "";
    }
}

pub(crate) mod plan {
    roles! { PLAN:
        JOB "job" Names ["job", "order id"] "";
        MACHINE "machine" Names ["machine", STATIONS] "";
        START "start" Points ["start", "starttime plannedstart"] "";
        END "end" Points ["end"] "";
        MACHINE_NAME "machine name" Names ["machinename"] "";
    }
}

impl Role {
    /// As the user names it among the columns of all tables.
    pub(crate) fn full_name(&self) -> String {
        if self.table == JOBS { self.name.into() } else { format!("{}.{}", self.table, self.name) }
    }

    /// The role of such a name, in any letter case and with any spacing.
    pub(crate) fn named(text: &str) -> Option<&'static Self> {
        let plain = |text: &str| text.to_lowercase().replace([' ', '_', '-'], "");
        let (table, name) = text.split_once('.').unwrap_or((JOBS, text));
        let is_it = |role: &&Self| {
            let is_short_for_it = role.name == rate::EACH.name && plain(name) == job::EACH.name;
            role.table == plain(table) && (plain(role.name) == plain(name) || is_short_for_it)
        };
        TABLES.into_iter().flatten().copied().find(is_it)
    }
}
