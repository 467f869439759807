//! Options as `sbatch` reads them from a script.

use std::path::Path;

use anyhow::{Result, ensure};

/// The lines for the user's options, and for the memory unless those name it: sbatch takes only one
/// of `--mem`, `--mem-per-cpu` and `--mem-per-gpu`.
pub(super) fn directives(given: &[String], mebibytes: u64) -> Result<String> {
    ensure!(!given.concat().contains('\n'), "an option for sbatch cannot hold a line break");
    let options = Vec::from_iter(given.iter().flat_map(|text| options(text.trim())));
    let names_memory = |option: &&str| {
        let name = option.split(['=', ' ']).next().unwrap_or_default();
        name == "--mem" || name.starts_with("--mem-p")
    };
    let memory = (!options.iter().any(names_memory)).then(|| format!("--mem={mebibytes}M"));
    let lines = memory.into_iter().chain(options.into_iter().map(with_quoted_value));
    Ok(lines.map(|line| format!("#SBATCH {line}\n")).collect())
}

/// Each task's log in this folder.
pub(super) fn log_pattern(folder: &Path) -> String {
    quote(&format!("{}/%a.log", folder.to_string_lossy().replace('%', "%%")))
}

/// One text may hold several, as `-p long --qos=high` does.
fn options(text: &str) -> impl Iterator<Item = &str> {
    let is_bare = |at: usize| {
        ['"', '\''].iter().all(|&mark| text[..at].matches(mark).count().is_multiple_of(2))
    };
    let ends = text.match_indices(" -").map(|(at, _)| at).filter(move |&at| is_bare(at));
    ends.chain([text.len()])
        .scan(0, |start, end| Some(text[std::mem::replace(start, end)..end].trim()))
}

fn with_quoted_value(option: &str) -> String {
    let name = match option.starts_with("--") {
        true => option.find(['=', ' ']).map_or(option.len(), |end| end + 1),
        false => option.floor_char_boundary(2),
    };
    let (name, value) = option.split_at(option.len() - option[name..].trim_start().len());
    let is_quoted = ['"', '\'']
        .iter()
        .any(|&mark| value.len() > 1 && value.starts_with(mark) && value.ends_with(mark));
    format!("{name}{}", if is_quoted { value.into() } else { quote(value) })
}

fn quote(value: &str) -> String {
    if !value.contains(|c: char| c.is_whitespace() || "\"'#\\".contains(c)) {
        return value.into();
    }
    format!("\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_value_is_one_word_and_the_memory_is_named_once() {
        for (given, expected) in [
            ("--comment=it's run #2", r#"--mem=9M|--comment="it's run #2"|"#),
            ("-J my run --exclusive", r#"--mem=9M|-J "my run"|--exclusive|"#),
            ("--comment='a -b' --mem-bind=local", "--mem=9M|--comment='a -b'|--mem-bind=local|"),
            ("-plong --mem-per-cpu 2G", "-plong|--mem-per-cpu 2G|"),
        ] {
            let lines = directives(&[given.into()], 9).unwrap();
            assert_eq!(lines.replace("#SBATCH ", "").replace('\n', "|"), expected);
        }
    }

    #[test]
    fn only_the_tasks_number_is_expanded() {
        assert_eq!(log_pattern("/runs/5%jobs b".as_ref()), r#""/runs/5%%jobs b/%a.log""#);
    }
}
