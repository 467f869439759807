//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{ReadError, Remarks, check_size};

pub(super) fn text<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Cow<'a, str>, ReadError> {
    check_size(bytes)?;
    let asked = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            ReadError(format!("--encoding {label} is not known; try windows-1250 or shift_jis"))
        })
    });
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(asked.transpose()?).or_else(|| unmarked_utf16(bytes));
    let encoding =
        known.unwrap_or(if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 });
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if text.trim_end_matches('\0').contains('\0') {
        return Err(ReadError(
            "this is not text or an xlsx workbook; save it as CSV or xlsx".into(),
        ));
    }
    if damaged {
        let line = text.chars().take_while(|&c| c != '\u{fffd}').filter(|&c| c == '\n').count() + 1;
        let name = encoding.name();
        return Err(ReadError(format!(
            "line {line}: the text is not valid {name}; save it as UTF-8"
        )));
    }
    if known.is_none() && encoding != UTF_8 {
        remarks.notes.push("read as Windows-1252; if names look wrong, give --encoding".into());
    }
    // A second byte-order mark, the end-of-file marks of DOS, and the line ends of old Macs.
    let trimmed = |text| str::trim_start_matches(text, '\u{feff}').trim_end_matches(['\0', '\x1a']);
    if trimmed(&text).len() < text.len() || !text.contains('\n') && text.contains('\r') {
        return Ok(trimmed(&text).replace("\r\n", "\n").replace('\r', "\n").into());
    }
    Ok(text)
}

/// Text that is mostly ASCII has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let mostly_zero =
        |side| start.iter().skip(side).step_by(2).filter(|&&b| b == 0).count() * 4 > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}
