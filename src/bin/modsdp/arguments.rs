//! The parsed command line, and the combinations that are refused.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use clap::error::{ContextKind, ContextValue};
use modsdp::{OptionInfo, Options};

use crate::console::{printable, remark};
use crate::failure::{Failure, Result};
use crate::grammar::{KEEP_CERTIFICATE, MAX_COMMUNITIES, RESOLUTIONS, Resolutions, grammar};

/// A parsed command line.
pub struct Arguments {
    pub command: String,
    matches: ArgMatches,
}

/// Exits after `--help` and `--version`, and with status 2 on wrong usage.
pub fn parse() -> Arguments {
    let mut all = grammar().try_get_matches().unwrap_or_else(|mut error| {
        if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
            && Path::new(word).is_file()
        {
            let tip = format!("to find its communities: modsdp solve {}", printable(word));
            let tips = ContextValue::StyledStrs(vec![tip.into()]);
            error.insert(ContextKind::Suggested, tips);
        }
        error.exit()
    });
    let subcommand = all.remove_subcommand();
    let (command, matches) = subcommand.expect("the grammar requires a subcommand");
    Arguments { command, matches }
}

impl Arguments {
    /// `None` if the argument was not given, or is not one of this command's.
    fn get<T: Clone + Send + Sync + 'static>(&self, name: &str) -> Option<&T> {
        self.matches.try_get_one(name).ok().flatten()
    }

    pub fn path(&self, name: &str) -> Option<&Path> {
        self.get::<PathBuf>(name).map(PathBuf::as_path)
    }

    /// All the values of an argument.
    pub fn paths(&self, name: &str) -> impl Iterator<Item = &Path> {
        let values = self.matches.try_get_many::<PathBuf>(name).ok().flatten();
        values.into_iter().flatten().map(PathBuf::as_path)
    }

    pub fn operand(&self, name: &str) -> &Path {
        self.path(name).expect("the grammar requires its operands")
    }

    pub fn json(&self) -> bool {
        self.get("json") == Some(&true)
    }

    pub fn verbose(&self) -> bool {
        self.get("verbose") == Some(&true)
    }

    /// The caps of `--max-communities LOW..HIGH`.
    pub fn caps(&self) -> Option<RangeInclusive<usize>> {
        parse_range(self.get::<String>(MAX_COMMUNITIES)?)
    }

    pub fn resolutions(&self) -> Option<&Resolutions> {
        self.get(RESOLUTIONS)
    }

    /// Refuses before the work what could not be done after it.
    pub fn check(&self) -> Result<()> {
        let command = self.command.as_str();
        let is_pajek = |path: &Path| {
            let name = path.to_string_lossy().to_lowercase();
            name.trim_end_matches(".gz").ends_with(".clu")
        };
        let writes_a_table = matches!(command, "profile" | "margins" | "describe");
        let mut single = ["start", "output", "certificate", "resume"].into_iter();
        let message = match (self.caps(), single.find(|name| self.path(name).is_some())) {
            (Some(_), _) if !matches!(command, "solve" | "bound") => {
                format!("{command} needs one value of --max-communities, not a range")
            }
            (Some(_), Some(name)) => {
                format!("--{name} needs one value of --max-communities, not a range")
            }
            _ if writes_a_table && self.path("output").is_some_and(is_pajek) => format!(
                "{command} writes more than a .clu file holds; give --output a .csv or .tsv file"
            ),
            _ => return Ok(()),
        };
        Err(Failure::Usage(message))
    }

    pub fn options(&self) -> modsdp::Result<Options> {
        let mut options = Options::default();
        for name in Options::list().iter().map(OptionInfo::name) {
            let value = self.get::<String>(name);
            if let Some(value) = value.filter(|_| name != MAX_COMMUNITIES || self.caps().is_none())
            {
                options.set(name, value)?;
            }
        }
        let wanted = self.path("certificate").is_some();
        options.set(KEEP_CERTIFICATE, &wanted.to_string())?;
        if self.verbose() {
            options.log(remark);
        }
        Ok(options)
    }
}

fn parse_range(text: &str) -> Option<RangeInclusive<usize>> {
    let (low, high) = text.split_once("..")?;
    let (low, high) = (low.parse().ok()?, high.parse().ok()?);
    (1 <= low && low <= high).then_some(low..=high)
}
