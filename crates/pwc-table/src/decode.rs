//! From bytes to text.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::message::ReadError;
use crate::remark::Remarks;

pub(crate) fn text<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Cow<'a, str>, ReadError> {
    let asked = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            ReadError::new(format!(
                "⟦encoding {label}⟧ is not known; try windows-1250 or shift_jis"
            ))
        })
    });
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(asked.transpose()?).or_else(|| unmarked_utf16(bytes));
    let encoding =
        known.unwrap_or_else(|| if is_meant_as_utf8(bytes) { UTF_8 } else { WINDOWS_1252 });
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    let line_at = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.trim_end_matches('\0').find('\0') {
        return Err(ReadError::new(format!(
            "line {}: a zero byte, so this is not plain text; save it as CSV or xlsx",
            line_at(at)
        )));
    }
    if damaged {
        let line = line_at(text.find('\u{fffd}').unwrap_or(0));
        let name = encoding.name();
        return Err(ReadError::new(format!(
            "line {line}: the text is not valid {name}; save it as UTF-8, or give ⟦encoding⟧"
        )));
    }
    if known.is_none() && encoding != UTF_8 {
        remarks.note("read as Windows-1252; if names look wrong, give ⟦encoding⟧");
    }
    // Old Macs end lines with a carriage return alone.
    if trimmed(&text).len() < text.len() || !text.contains('\n') && text.contains('\r') {
        return Ok(trimmed(&text).replace("\r\n", "\n").replace('\r', "\n").into());
    }
    Ok(text)
}

/// A stray byte must not turn every accent of a UTF-8 file into two wrong letters.
/// East Asian code pages form some valid sequences by chance, so a bare majority is not enough.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok() || {
        let lead = |chunk: Utf8Chunk| chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        let sound: usize = bytes.utf8_chunks().map(lead).sum();
        sound >= 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
    }
}

/// The text without a second byte-order mark, the end-of-file marks of DOS, or a Markdown fence.
fn trimmed(text: &str) -> &str {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    let fenced = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    // The fence's line end stays, so that rows keep their numbers.
    fenced.and_then(|inner| Some(&inner[inner.find('\n')?..])).unwrap_or(text)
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
