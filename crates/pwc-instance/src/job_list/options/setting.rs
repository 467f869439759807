//! Settings by name. Each is defined once, and every door offers it from that definition.

use pwc_table::{ReadError, listed};

use super::given::Given;

/// One setting of some options `T`.
pub struct Setting<T> {
    /// As a flag has it, such as `due-at`.
    pub name: &'static str,
    /// What stands for its value in a help text, such as `TIME`.
    pub value_name: &'static str,
    /// One sentence; none if the setting is only for benchmarks.
    pub help: &'static str,
    /// What it takes.
    pub form: Form,
    /// The names that it takes, each with its help text; none if it takes other values.
    pub choices: fn() -> Vec<(&'static str, &'static str)>,
    /// Gives it a value.
    pub set: fn(&mut T, &Given) -> Result<(), ReadError>,
    /// Its value, if it has one.
    pub get: fn(&T) -> Option<Given>,
}

/// What a setting takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One value.
    One,
    /// Values with commas between.
    Several,
    /// Values that are given one by one, since they hold commas.
    Repeated,
    /// A table.
    Table,
    /// A table, or one value.
    TableOrOne,
}

impl Form {
    /// Whether a text for such a setting stands for a file. The text alone tells, so a missing file is never taken for a value.
    pub fn takes_as_file(self, text: &str) -> bool {
        let ending = text.rsplit_once('.').map_or("", |(_, ending)| ending).to_lowercase();
        let is_file = ["csv", "tsv", "txt", "json", "xlsx", "xls", "ods"]
            .contains(&ending.as_str())
            || std::path::Path::new(text).is_absolute()
            || text.starts_with("./");
        self == Self::Table || self == Self::TableOrOne && is_file
    }
}

/// The name, value and help text of each choice of a setting.
pub type Choices<T> = &'static [(&'static str, T, &'static str)];

/// A type that a setting can have.
pub(crate) trait Settable: Sized {
    const FORM: Form = Form::One;

    fn choices() -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }

    fn of(given: &Given) -> Result<Self, ReadError>;

    fn update(&mut self, given: &Given) -> Result<(), ReadError> {
        Self::of(given).map(|value| *self = value)
    }

    /// What it can be made [of](Self::of) again; nothing if it says nothing.
    fn given(&self) -> Option<Given>;
}

/// Defines a struct of options with its defaults, and its `SETTINGS`. The first line of a field's comment is its help text.
/// Fields that one setting fills together follow `and`, after that setting.
macro_rules! settings {
    (
        $(#[$about:meta])*
        pub struct $options:ident {$(
            #[doc = $help:literal] $(#[$more:meta])*
            $name:literal $value_name:ident $($form:ident)? => $field:ident: $type:ty $(= $default:expr)?;
        )*}
        $(and $joint:ident => {$($(#[$part_about:meta])* $part:ident: $part_type:ty;)*})?
    ) => {
        $(#[$about])*
        pub struct $options {
            $($($(#[$part_about])* pub $part: $part_type,)*)?
            $(#[doc = $help] $(#[$more])* pub $field: $type,)*
        }

        impl Default for $options {
            fn default() -> Self {
                Self {
                    $($($part: None,)*)?
                    $($field: None$(.or(Some($default)))?.unwrap_or_default(),)*
                }
            }
        }

        impl $options {
            /// Its fields by name.
            #[doc(hidden)]
            pub const SETTINGS: &[Setting<Self>] = &[$($joint,)? $(Setting {
                name: $name,
                value_name: stringify!($value_name),
                help: $help.trim_ascii(),
                form: [$(Form::$form,)? <$type as Settable>::FORM][0],
                choices: <$type as Settable>::choices,
                set: |options, given| options.$field.update(given),
                get: |options| options.$field.given(),
            },)*];
        }
    };
}

/// Makes types [`Settable`] by their `FromStr` and `Display`.
macro_rules! settable_as_text {
    ($($type:ty),*) => {$(
        impl Settable for $type {
            fn of(given: &Given) -> Result<Self, ReadError> {
                given.text()?.parse()
            }

            fn given(&self) -> Option<Given> {
                Some(self.to_string()).filter(|text| !text.is_empty()).map(Given::Text)
            }
        }
    )*};
}

/// Makes types [`Settable`] by their [`Choices`].
macro_rules! settable_by_name {
    ($($type:ty = $choices:expr;)*) => {$(
        impl Settable for $type {
            fn choices() -> Vec<(&'static str, &'static str)> {
                described($choices)
            }

            fn of(given: &Given) -> Result<Self, ReadError> {
                chosen($choices, given)
            }

            fn given(&self) -> Option<Given> {
                name_of($choices, *self).map(Into::into)
            }
        }
    )*};
}

pub(crate) use {settable_as_text, settable_by_name, settings};

/// As [`Setting::choices`] gives them.
pub fn described<T>(choices: Choices<T>) -> Vec<(&'static str, &'static str)> {
    choices.iter().map(|choice| (choice.0, choice.2)).collect()
}

/// The value of the choice that is named.
pub fn chosen<T: Copy>(choices: Choices<T>, given: &Given) -> Result<T, ReadError> {
    let name = given.text()?;
    let found = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(name.trim()));
    found.map(|choice| choice.1).ok_or_else(|| {
        ReadError::new(format!("expected one of {}", listed(choices.iter().map(|it| it.0))))
    })
}

/// The name of the choice with this value.
pub fn name_of<T: PartialEq>(choices: Choices<T>, value: T) -> Option<&'static str> {
    choices.iter().find(|choice| choice.1 == value).map(|choice| choice.0)
}

impl<T: Settable> Settable for Option<T> {
    const FORM: Form = T::FORM;

    fn choices() -> Vec<(&'static str, &'static str)> {
        T::choices()
    }

    fn of(given: &Given) -> Result<Self, ReadError> {
        T::of(given).map(Some)
    }

    fn given(&self) -> Option<Given> {
        self.as_ref()?.given()
    }
}
