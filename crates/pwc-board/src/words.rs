//! The library's remarks in the page's words.

use pwc::Remark;

/// With each setting as the page names it.
pub(crate) fn worded(remark: &Remark) -> String {
    sentence(remark.worded(label))
}

pub(crate) fn label(setting: pwc::Mention) -> String {
    let name = format!("“{}”", sentence(setting.name.replace('-', " ")));
    setting.value.map_or(format!("the setting {name}"), |value| format!("{name} set to {value}"))
}

pub(crate) fn sentence(mut text: String) -> String {
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}
