//! Options, set by name or by a typed setter, from one table.

mod choices;
mod constraint_setters;
mod constraints;
mod declare;
mod field;
mod listener;
mod part;
mod suggestion;
mod table;

pub use choices::{Format, Header, Method, NullModel, Relaxation, SignedWeighting};
pub(crate) use constraints::Constraints;
pub(crate) use field::UNLIMITED;
pub(crate) use part::Part;
pub use table::{OptionInfo, Options};

use crate::error::{Error, ErrorKind, Result};
use crate::message::option;

impl Options {
    /// Every option, with its type, range, default and help.
    pub fn list() -> &'static [OptionInfo] {
        table::TABLE
    }

    /// Sets an option from text such as `"4"`, `"inf"`, `"true"` or `"admm"`.
    /// In a name, `-` and `_` are the same. For a whole number, `inf` is `u64::MAX`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<&mut Self> {
        let info = find(name)?;
        info.field.write(self, value.trim()).ok_or_else(|| {
            let message = format!(
                "{} cannot be \"{value}\": it takes {}",
                option(info.name()).itself(),
                info.allowed()
            );
            Error::new(ErrorKind::InvalidOption, message)
        })?;
        Ok(self)
    }

    /// An option's value, as text that [`Options::set`] accepts.
    pub fn get(&self, name: &str) -> Result<String> {
        Ok(find(name)?.field.read(self))
    }

    /// Hands each line of the solver's log to `listener`, without its line ending.
    ///
    /// It runs on the calling thread, and has heard every line when the call returns.
    /// The lines are for people, and their layout may change.
    pub fn log(&mut self, listener: impl Fn(&str) + Send + Sync + 'static) -> &mut Self {
        self.listener = Some(listener::Listener::new(listener));
        self
    }

    /// Whether the objective is Barber's.
    pub(crate) fn is_bipartite(&self) -> bool {
        self.bipartite || self.two_mode
    }

    /// What options `source`, `target`, `weight` and `layer` name, where they name something.
    pub(crate) fn chosen_columns(&self) -> [Option<&str>; 4] {
        let [source, target] = self.chosen_ends();
        [
            source,
            target,
            column_name(&self.weight),
            self.layer_column(),
        ]
    }

    pub(crate) fn chosen_ends(&self) -> [Option<&str>; 2] {
        [&self.source, &self.target].map(|end| Some(end.as_str()).filter(|&end| end != "auto"))
    }

    pub(crate) fn layer_column(&self) -> Option<&str> {
        column_name(&self.layer)
    }

    /// Option `max_communities`, if it is set.
    pub(crate) fn stated_cap(&self) -> Option<u64> {
        Some(self.max_communities).filter(|&cap| cap != UNLIMITED)
    }

    /// The most communities that `node_count` nodes may form.
    pub(crate) fn cap(&self, node_count: usize) -> usize {
        self.max_communities.min(node_count.max(1) as u64) as usize
    }
}

impl OptionInfo {
    /// The name, with underscores.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// `"boolean"`, `"integer"`, `"real"`, `"choice"` or `"text"`.
    pub fn kind(&self) -> &'static str {
        self.field.kind()
    }

    /// The values that it takes, in words.
    pub fn allowed(&self) -> String {
        self.field.allowed()
    }

    /// The default, as text.
    pub fn default_value(&self) -> String {
        self.field.read(&Options::default())
    }

    /// The calls that read it, among `"read"`, `"score"`, `"solve"`, `"bound"` and `"round"`.
    /// `"margins"` and `"significance"` mark what those read besides the options of a solve,
    /// `"describe"` what that reads besides those of a score, and `"verify"` what a check reads.
    pub fn used_by(&self) -> impl Iterator<Item = &'static str> {
        self.used_by.split(' ')
    }

    /// One line on what it does.
    pub fn help(&self) -> &'static str {
        self.help
    }
}

fn column_name(value: &str) -> Option<&str> {
    let is_word = |word| value.eq_ignore_ascii_case(word);
    (!is_word("auto") && !is_word("none")).then_some(value)
}

fn find(name: &str) -> Result<&'static OptionInfo> {
    let wanted = name.replace('-', "_");
    let found = table::TABLE.iter().find(|option| option.name() == wanted);
    found.ok_or_else(|| {
        let names: Vec<_> = table::TABLE.iter().map(OptionInfo::name).collect();
        let guess = suggestion::nearest(name, &names);
        let lead = guess.map_or("the".into(), |meant| {
            format!("did you mean {}? The", option(meant))
        });
        let all = names.join(", ");
        let message = format!("unknown option \"{name}\"; {lead} options are {all}");
        Error::new(ErrorKind::InvalidOption, message)
    })
}
