//! Turns each row of the table into a field, a default, a description and a typed setter.

macro_rules! options {
    ($($name:ident: $kind:ident $(($($range:tt)*))? = $default:expr, $used_by:expr, $help:literal;)*) => {
        /// Settings for reading, scoring and solving.
        ///
        /// Each option has a setter of its own name, and can also be [set](Options::set) from text.
        /// Both refuse the same values. [`Options::list`] describes them all.
        ///
        /// ```
        /// use modsdp::{Method, Options};
        ///
        /// let mut typed = Options::default();
        /// typed.time_limit(10.0)?.method(Method::Admm).signed(true);
        ///
        /// let mut named = Options::default();
        /// named.set("time_limit", "10")?.set("method", "admm")?.set("signed", "true")?;
        ///
        /// assert_eq!(typed, named);
        /// assert!(typed.time_limit(-1.0).is_err());
        /// # Ok::<(), modsdp::Error>(())
        /// ```
        #[derive(Clone, Debug, PartialEq)]
        pub struct Options {
            $(pub(crate) $name: options!(@type $kind),)*
            pub(crate) listener: Option<super::listener::Listener>,
            pub(crate) on_nodes: super::constraints::OnNodes,
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: options!(@stored $kind $default),)* listener: None, on_nodes: Default::default() }
            }
        }

        impl Options {
            $(options!(@setter $name $help $kind $($($range)*)?);)*
        }

        pub(super) const TABLE: &[OptionInfo] = &[
            $(OptionInfo {
                name: stringify!($name),
                field: options!(@field $name $kind $($($range)*)?),
                used_by: $used_by,
                help: $help,
            },)*
        ];
    };

    (@type Flag) => { bool };
    (@type Integer) => { u64 };
    (@type Real) => { f64 };
    (@type Choice) => { &'static str };
    (@type Text) => { String };
    (@type Share) => { super::part::Part };

    (@stored Choice $value:expr) => { $value.as_str() };
    (@stored Text $value:expr) => { $value.to_string() };
    (@stored $kind:ident $value:expr) => { $value };

    (@field $name:ident Choice $choices:ident) => {
        Field::Choice(|options| &mut options.$name, $choices::NAMES)
    };
    (@field $name:ident $kind:ident $($range:tt)*) => {
        Field::$kind(|options| &mut options.$name, $($range)*)
    };

    (@setter $name:ident $help:literal Flag) => { options!(@total $name $help Flag bool); };
    (@setter $name:ident $help:literal Choice $choices:ident) => { options!(@total $name $help Choice $choices); };
    (@setter $name:ident $help:literal Text) => { options!(@checked $name $help &str); };
    (@setter $name:ident $help:literal Share) => { options!(@checked $name $help &str); };
    (@setter $name:ident $help:literal $number:ident $($range:tt)*) => { options!(@checked $name $help options!(@type $number)); };

    // Every value of the type is allowed.
    (@total $name:ident $help:literal $kind:ident $type:ty) => {
        #[doc = concat!($help, ".")]
        pub fn $name(&mut self, value: $type) -> &mut Self {
            self.$name = options!(@stored $kind value);
            self
        }
    };
    (@checked $name:ident $help:literal $type:ty) => {
        #[doc = concat!($help, ".\n\nIt refuses what [`Options::set`] refuses.")]
        pub fn $name(&mut self, value: $type) -> crate::error::Result<&mut Self> {
            self.set(stringify!($name), &value.to_string())
        }
    };
}

pub(super) use options;
