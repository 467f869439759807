//! The models as MPS and LP text, with exact coefficients.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use crate::Model;
use crate::model::{KindName, Row, Start, Variable};

/// Some readers of the LP format take no more than 255 characters on a line.
const TERMS_PER_LINE: usize = 4;
/// A variable for where the LP format wants one and the model has none.
const NOTHING: &str = "nothing";

impl Model {
    /// Writes the model in free MPS format.
    ///
    /// `x_j_t` is one if job `j`, counted from one, starts at time `t`; `idle_t` is the flow on
    /// the loss arc from `t`. The rows are `job_j`, and `node_t` or `time_t`. With several
    /// [kinds](pwc_model::Instance::kinds) of machine, they are `x_j_t_k` and `time_t_k`, with `k` from one.
    /// The lateness or the makespan is `worst`, with a row `end_j` for each job that is due.
    pub fn write_mps(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let rows: Vec<_> = self.rows().collect();
        writeln!(out, "NAME {}\nROWS\n N cost", self.name())?;
        for &row in &rows {
            writeln!(out, " {} {row}", self.side(row).mps)?;
        }
        writeln!(out, "COLUMNS")?;
        let binary = |variable: &Variable| matches!(variable, Variable::Start(_));
        for (marker, integer) in [("INTORG", true), ("INTEND", false)] {
            writeln!(out, "    MARKER 'MARKER' '{marker}'")?;
            for variable in self.variables().filter(|variable| binary(variable) == integer) {
                writeln!(out, "    {variable} cost {}", self.cost(variable))?;
                for (row, value) in self.entries(variable) {
                    writeln!(out, "    {variable} {} {value}", rows[row])?;
                }
            }
        }
        writeln!(out, "RHS")?;
        for &row in rows.iter().filter(|&&row| self.side(row).value != 0) {
            writeln!(out, "    rhs {row} {}", self.side(row).value)?;
        }
        writeln!(out, "BOUNDS")?;
        for variable in self.variables() {
            if let Variable::Worst = variable {
                writeln!(out, " FR bound {variable}")?;
                continue;
            }
            let most = if binary(&variable) { 1 } else { self.instance().machines() };
            writeln!(out, " UP bound {variable} {most}")?;
        }
        writeln!(out, "ENDATA")?;
        out.flush()
    }

    /// Writes the model in CPLEX LP format, with the names of [`Model::write_mps`].
    pub fn write_lp(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let variables: Vec<_> = self.variables().collect();
        let mut rows: Vec<_> = self.rows().map(|row| (row, Vec::new())).collect();
        for (&variable, at) in variables.iter().zip(0_u32..) {
            self.entries(variable).for_each(|(row, value)| rows[row].1.push((at, value)));
        }

        write!(out, "\\ The {} model\nMinimize\n cost:", self.name())?;
        write_terms(
            &mut out,
            variables
                .iter()
                .filter(|x| !matches!(x, Variable::Loss(..)))
                .map(|&x| (self.cost(x), x)),
        )?;
        writeln!(out, "\nSubject To")?;
        if rows.is_empty() {
            writeln!(out, " no_jobs: {NOTHING} = 0")?;
        }
        for (row, terms) in rows {
            write!(out, " {row}:")?;
            let terms = terms.into_iter().map(|(at, value)| (value, variables[at as usize]));
            write_terms(&mut out, terms)?;
            let Side { lp, value, .. } = self.side(row);
            writeln!(out, " {lp} {value}")?;
        }
        writeln!(out, "Bounds")?;
        for loss in variables.iter().filter(|variable| matches!(variable, Variable::Loss(..))) {
            writeln!(out, " 0 <= {loss} <= {}", self.instance().machines())?;
        }
        if let Some(worst @ Variable::Worst) = variables.last() {
            writeln!(out, " {worst} free")?;
        }
        writeln!(out, "Binaries")?;
        for start in self.starts() {
            writeln!(out, " {}", Variable::Start(start))?;
        }
        writeln!(out, "End")?;
        out.flush()
    }

    fn side(&self, row: Row) -> Side {
        let (mps, lp, value) = match row {
            Row::Cover(_) => ('G', ">=", 1),
            Row::Flow { supply, .. } => ('E', "=", supply),
            Row::Capacity { machines, .. } => ('L', "<=", machines as i64),
            Row::End { due, .. } => ('L', "<=", due),
        };
        Side { mps, lp, value }
    }
}

/// A row's relation in each format, and its right-hand side.
struct Side {
    mps: char,
    lp: &'static str,
    value: i64,
}

fn write_terms(
    out: &mut impl Write,
    terms: impl Iterator<Item = (i64, Variable)>,
) -> io::Result<()> {
    let mut terms = terms.peekable();
    if terms.peek().is_none() {
        write!(out, " 0 {NOTHING}")?;
    }
    for (count, (value, variable)) in terms.enumerate() {
        if count > 0 && count % TERMS_PER_LINE == 0 {
            write!(out, "\n  ")?;
        }
        match value {
            1 => write!(out, " + {variable}"),
            -1 => write!(out, " - {variable}"),
            _ => write!(out, " + {value} {variable}"),
        }?;
    }
    Ok(())
}

impl Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Start(Start { job, kind, run }) => {
                write!(f, "x_{}_{}", job + 1, run.start).and(write_kind(f, *kind))
            }
            Self::Loss(tail, _) => write!(f, "idle_{tail}"),
            Self::Worst => f.write_str("worst"),
        }
    }
}

impl Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cover(job) => write!(f, "job_{}", job + 1),
            Self::End { job, .. } => write!(f, "end_{}", job + 1),
            Self::Flow { time, .. } => write!(f, "node_{time}"),
            Self::Capacity { time, kind, .. } => write!(f, "time_{time}").and(write_kind(f, *kind)),
        }
    }
}

fn write_kind(f: &mut fmt::Formatter, kind: KindName) -> fmt::Result {
    kind.map_or(Ok(()), |kind| write!(f, "_{}", kind + 1))
}
