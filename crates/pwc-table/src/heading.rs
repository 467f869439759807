//! The one way to read a header: a name, and then perhaps a unit, a scale, a zone or a pattern.

use crate::dates::DateOrder;
use crate::names::words;
use crate::number::narrow;
use crate::unit::Unit;
use crate::zone::Zone;

/// Units of things other than time, as [`words`] writes them. `m` may also be minutes.
const MEASURES: &str = "mm cm m km inch inches ft feet yd um µm m2 m3 sqm kg kgs g t to lb lbs oz ton tons tonne \
    tonnes l ltr liter liters litre litres ml hl gal eur usd gbp chf sek kwh rpm";
const PIECES: &str =
    "units unit pieces piece pcs pc pce parts part items item qty quantity ea stk stück st";
const CYCLES: &str = "cycle cycles shot shots stroke strokes";
/// A time for one of these is the time of the row itself.
const ROWS: &str = "job order task batch lot changeover setup";
/// These say nothing about the values.
const FILLERS: &str = "in x local optional required list date time";
/// In front of other words, these mostly mean minimum, standard and second.
const DOUBTFUL_UNITS: &str = "min std sec second";
const ZONE_AREAS: &str = "africa america antarctica arctic asia atlantic australia brazil canada etc europe indian mexico pacific us";
/// Each word for a scale, with its power of ten.
const SCALES: [(&str, i8); 4] = [
    ("% percent pct percentage prozent", -2),
    ("100s hundreds x100", 2),
    ("1000s 000s 000 1000 k thousand thousands x1000 tsd", 3),
    ("million millions mio", 6),
];

/// All that a header says.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// Its name, without case and spacing: `Run time [min]` gives `runtime`.
    pub name: String,
    /// The same without what follows `per`: `Time per piece` gives `time`.
    pub stem: String,
    /// The unit of time that the values count.
    pub unit: Option<Unit>,
    /// Or else the other thing that they count.
    pub counts: Option<Thing>,
    /// What they are for, as in `min/100` or `pcs/h`, with its number.
    pub per: Option<(i64, Thing)>,
    /// The power of ten that plain numbers are to be multiplied by.
    pub power: i8,
    /// The clock of its dates.
    pub zone: Option<Zone>,
    /// As a pattern such as `dd/mm/yyyy` shows it.
    pub order: Option<DateOrder>,
    /// What it says beyond its name, each with the words that say so.
    pub parts: Vec<(Part, String)>,
}

/// What a header counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Thing {
    /// A unit of time.
    Time(Unit),
    /// Pieces, parts or items.
    Pieces,
    /// Cycles of a machine, which may make several pieces each.
    Cycles,
    /// A unit such as `kg`.
    Measure(String),
}

/// What a part of a header says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// [`Heading::unit`].
    Unit,
    /// [`Heading::counts`].
    Count,
    /// [`Heading::per`].
    Per,
    /// [`Heading::power`].
    Scale,
    /// [`Heading::zone`].
    Zone,
    /// How times are written, as by `mm:ss`.
    Pattern,
    /// Something that is not understood.
    Unknown,
    /// Likewise, after `per` or a slash, so that the values are likely not what they seem.
    UnknownPer,
}

impl Heading {
    /// Reads a header.
    pub fn of(header: &str) -> Self {
        let (header, mut heading) = (narrow(header), Self::default());
        let segments = header.split(['(', ')', '[', ']']).map(str::trim);
        let mut segments = segments.filter(|segment| !segment.is_empty());
        heading.read_name(segments.next().unwrap_or_default());
        segments.for_each(|segment| heading.read_remark(segment));
        heading
    }

    /// Whether one of its parts is of this kind.
    pub fn has(&self, part: Part) -> bool {
        self.parts.iter().any(|(kind, _)| *kind == part)
    }

    fn read_name(&mut self, text: &str) {
        let (text, last) = match text.rsplit_once(' ') {
            Some((name, last)) if pattern(last).is_some() || zone(last).is_some() => {
                (name, Some(last))
            }
            _ => (text, None),
        };
        let (mut name, mut rest) = (tokens(text), Vec::new());
        while name.len() > 1 && name.last().is_some_and(|word| may_end_a_name(word)) {
            // In `pieces per hour`, the unit belongs to the word before it.
            if matches!(&name[name.len() - 2][..], "per" | "/") {
                break;
            }
            rest.splice(..0, name.pop());
        }
        self.name = name.iter().filter(|word| *word != "/").map(String::as_str).collect();
        let is_per = |&at: &usize| {
            name[at] == "each"
                || matches!(&*name[at], "per" | "/") && per(&name[at + 1..]).is_some()
        };
        if let Some(at) = (0..name.len()).rfind(is_per) {
            rest.splice(..0, name.drain(at..));
        }
        self.stem = name.iter().filter(|word| *word != "/").map(String::as_str).collect();
        for (at, word) in name.iter().enumerate() {
            let is_last = at + 1 == name.len();
            // A lone `d` or `m` is a name, but a lone `hours` is a unit too.
            let is_telling = is_last && !rest.is_empty()
                || word.len() > 2 && (is_last || !is_among(word, DOUBTFUL_UNITS))
                || at > 0 && !is_among(word, DOUBTFUL_UNITS);
            self.unit = Unit::named(word).filter(|_| is_telling).or(self.unit);
        }
        if is_among(&self.stem, "pph uph") {
            self.per = Some((1, Thing::Time(Unit::Hour)));
        }
        self.counts = name
            .last()
            .and_then(|word| thing(word))
            .filter(|it| self.unit.is_none() && !matches!(it, Thing::Time(_)));
        self.read_words(&rest, None);
        last.into_iter().for_each(|last| self.read_remark(last));
    }

    /// What stands in brackets, or after them.
    fn read_remark(&mut self, text: &str) {
        if let Some(zone) = zone(text) {
            self.zone = Some(zone);
            self.parts.push((Part::Zone, text.into()));
        } else if let Some(order) = pattern(text) {
            (self.order, self.unit) = (order, self.unit.filter(|_| !text.contains(':')));
            self.parts.push((Part::Pattern, text.into()));
        } else {
            self.read_words(&tokens(text), Some(text));
        }
    }

    /// A message quotes the whole `text` of a bracket, or else the words that it is about.
    fn read_words(&mut self, mut words: &[String], text: Option<&str>) {
        while let [word, rest @ ..] = words {
            let mut length = 1;
            let part = match (word.as_str(), scale(word), thing(word)) {
                ("per" | "/", ..) => {
                    let found = per(rest);
                    length += found.as_ref().map_or(rest.len(), |found| found.1);
                    self.per = found.clone().and_then(|found| found.0).or(self.per.take());
                    found.map_or(Some(Part::UnknownPer), |found| found.0.map(|_| Part::Per))
                }
                ("each" | "pph" | "uph", ..) => {
                    let of = if word == "each" { Thing::Pieces } else { Thing::Time(Unit::Hour) };
                    self.per = Some((1, of));
                    Some(Part::Per)
                }
                ("utc", ..) => {
                    self.zone = zone(word);
                    Some(Part::Zone)
                }
                (_, Some(power), _) => {
                    self.power = power;
                    Some(Part::Scale)
                }
                (.., Some(Thing::Time(unit))) => {
                    self.counts = (word == "m").then(|| Thing::Measure(word.clone()));
                    self.unit = Some(unit);
                    Some(Part::Unit)
                }
                (.., Some(other)) => {
                    self.counts = Some(other);
                    Some(Part::Count)
                }
                _ => (!is_among(word, FILLERS)).then_some(Part::Unknown),
            };
            let said = || text.map_or_else(|| words[..length].join(" "), Into::into);
            self.parts.extend(part.map(|part| (part, said())));
            words = &words[length..];
        }
    }
}

/// The [`words`], with slashes and percent signs as words too. `1,000` is one word, and `unitsperhour` three.
fn tokens(text: &str) -> Vec<String> {
    let text = text.replace(",000", "000").replace(".000", "000");
    let mut tokens = Vec::new();
    for piece in text.split_inclusive(['/', '%']) {
        for word in words(piece) {
            let is_known = |(_, after): &(&str, &str)| thing(after).is_some() && after.len() > 1;
            match (word.rsplit_once("per").filter(is_known), word.strip_suffix("each")) {
                (Some((before, after)), _) => {
                    tokens.extend([before, "per", after].map(String::from))
                }
                (_, Some(before @ ("time" | "duration"))) => {
                    tokens.extend([before, "each"].map(String::from))
                }
                _ => tokens.push(word),
            }
        }
        tokens.extend(piece.matches(['/', '%']).map(String::from));
    }
    tokens.retain(|token| !token.is_empty());
    tokens
}

/// What the words after `per` count, unless that is the row itself, and how many of the words say so.
fn per(words: &[String]) -> Option<(Option<(i64, Thing)>, usize)> {
    let first = words.first()?;
    let (digits, noun) =
        first.split_at(first.find(|c: char| !c.is_ascii_digit()).unwrap_or(first.len()));
    let count = match (digits, first.as_str()) {
        ("", "hundred") => 100,
        ("", "thousand" | "k") => 1000,
        ("", _) if is_among(first, ROWS) => return Some((None, 1)),
        ("", _) => return Some((Some((1, thing(first)?)), 1)),
        _ => digits.parse().ok().filter(|&count| count > 0)?,
    };
    if !digits.is_empty() && !noun.is_empty() {
        return Some((Some((count, thing(noun)?)), 1));
    }
    let next = words.get(1).and_then(|word| thing(word));
    Some((Some((count, next.clone().unwrap_or(Thing::Pieces))), 1 + usize::from(next.is_some())))
}

fn thing(word: &str) -> Option<Thing> {
    match Unit::named(word) {
        Some(unit) => Some(Thing::Time(unit)),
        None if is_among(word, PIECES) => Some(Thing::Pieces),
        None if is_among(word, CYCLES) => Some(Thing::Cycles),
        None => is_among(word, MEASURES).then(|| Thing::Measure(word.into())),
    }
}

fn scale(word: &str) -> Option<i8> {
    SCALES.iter().find(|(words, _)| is_among(word, words)).map(|&(_, power)| power)
}

fn may_end_a_name(word: &str) -> bool {
    Unit::named(word).is_some() || scale(word).is_some() || is_among(word, "in utc pph uph")
}

fn zone(text: &str) -> Option<Zone> {
    let area = text.split(['/', '+', '-']).next().unwrap_or_default().trim().to_lowercase();
    let is_likely = text.contains('/') && is_among(&area, ZONE_AREAS) || is_among(&area, "utc gmt");
    is_likely.then(|| text.parse().ok())?
}

/// If the text is one such as `hh:mm` or `dd.mm.yyyy`, the order of day and month that it shows.
fn pattern(text: &str) -> Option<Option<DateOrder>> {
    let is_field = |word: &String| {
        word.starts_with(['d', 't', 'h', 'm', 's', 'y', 'j'])
            && word.bytes().all(|b| b == word.as_bytes()[0])
    };
    let fields = words(text);
    let has_marks = text.contains(':') || fields.len() > 2;
    (has_marks && fields.len() > 1 && fields.iter().all(is_field)).then(|| match &fields[0][..1] {
        "d" | "t" if fields.len() > 2 => Some(DateOrder::DayFirst),
        "m" if fields[1].starts_with('d') => Some(DateOrder::MonthFirst),
        _ => None,
    })
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_a_header_is_accounted_for() {
        for (header, expected) in [
            ("Run time [min]", "runtime min"),
            ("cycle_time_min", "cycletime min"),
            ("Std time per piece", "stdtime per 1 Pieces"),
            ("Dauer (Std)", "dauer h"),
            ("Time (h) per 1,000 pcs", "time h per 1000 Pieces"),
            ("min/100", "min min per 100 Pieces"),
            ("Takt (pcs/8h)", "takt per 8 Time(Hour)"),
            ("unitsperhour", "units per 1 Time(Hour)"),
            ("rate_uph", "rate per 1 Time(Hour)"),
            ("Duration (h/order)", "duration h"),
            ("Qty in 1000s", "qty e3"),
            ("Speed %", "speed e-2"),
            ("Min qty", "minqty"),
            ("Due UTC+01:00", "due UTC+01:00"),
            ("Due (America/New_York)", "due America/New_York"),
            ("Due (Europe/Atlantis)", "due ?Europe/Atlantis ?Europe/Atlantis"),
            ("Duration (mm:ss)", "duration"),
            ("Duration (h) net", "duration h ?net"),
        ] {
            let heading = Heading::of(header);
            let unknown =
                heading.parts.iter().filter(|it| matches!(it.0, Part::Unknown | Part::UnknownPer));
            let said = [
                Some(heading.stem.clone()),
                heading.unit.map(|unit| unit.to_string()),
                heading.per.as_ref().map(|(count, of)| format!("per {count} {of:?}")),
                (heading.power != 0).then(|| format!("e{}", heading.power)),
                heading.zone.as_ref().map(Zone::to_string),
            ];
            let said = said.into_iter().flatten().chain(unknown.map(|it| format!("?{}", it.1)));
            assert_eq!(Vec::from_iter(said).join(" "), expected, "{header}");
        }
    }
}
