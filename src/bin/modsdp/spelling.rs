//! The library's messages, with options as the command's flags.

use modsdp::{Mention, Message};

pub fn with_flags(message: &Message) -> String {
    message.spelled(flag)
}

fn flag(mention: &Mention) -> String {
    let flag = format!("--{}", mention.option.replace('_', "-"));
    match mention.value.as_deref() {
        None | Some("") => flag,
        Some(value) => format!("{flag} {}", for_the_shell(value)),
    }
}

/// The value as one word that a POSIX shell leaves alone.
fn for_the_shell(value: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "_-.".contains(character);
    match value.chars().all(is_plain) {
        true => value.into(),
        false => format!("'{}'", value.replace('\'', r"'\''")),
    }
}
