//! JSON that is written as it is made, so that a large result needs no memory for its text.

use std::io::{self, Write};

use serde::Serialize;

use crate::console::escape_controls;

/// An object whose keys keep their order, and whose numbers can be written digit by digit.
pub struct Object<'a> {
    out: &'a mut dyn Write,
    /// The first failure, after which nothing is written.
    outcome: io::Result<()>,
    is_empty: bool,
}

/// Writes the object that `fill` gives its entries.
pub fn write(out: &mut dyn Write, fill: impl FnOnce(&mut Object)) -> io::Result<()> {
    let mut object = Object {
        out,
        outcome: Ok(()),
        is_empty: true,
    };
    object.nest(fill);
    object.outcome
}

impl Object<'_> {
    pub fn add(&mut self, key: &str, value: impl Serialize) {
        self.key(key);
        self.value(value);
    }

    pub fn add_digits(&mut self, key: &str, digits: &str) {
        let finite = !digits.ends_with("inf") && digits != "NaN";
        self.key(key);
        self.text(if finite { digits } else { "null" });
    }

    pub fn add_object(&mut self, key: &str, fill: impl FnOnce(&mut Self)) {
        self.key(key);
        self.nest(fill);
    }

    /// A list with an object for each item.
    pub fn add_objects<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut Self, T),
    ) {
        self.list(key, items, |list, item| {
            list.nest(|object| fill(object, item))
        });
    }

    pub fn add_values(&mut self, key: &str, values: impl IntoIterator<Item: Serialize>) {
        self.list(key, values, Self::value);
    }

    fn list<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        each: impl Fn(&mut Self, T),
    ) {
        self.key(key);
        self.text("[");
        for (place, item) in items.into_iter().enumerate() {
            if self.outcome.is_err() {
                return;
            }
            self.text(if place == 0 { "" } else { ", " });
            each(self, item);
        }
        self.text("]");
    }

    fn nest(&mut self, fill: impl FnOnce(&mut Self)) {
        self.text("{");
        self.is_empty = true;
        fill(self);
        self.is_empty = false;
        self.text("}");
    }

    fn key(&mut self, key: &str) {
        let is_first = std::mem::take(&mut self.is_empty);
        self.text(if is_first { "" } else { ", " });
        self.value(key);
        self.text(": ");
    }

    /// JSON lets DEL and the C1 controls through, and a terminal would obey them.
    fn value(&mut self, value: impl Serialize) {
        let json = serde_json::to_string(&value).expect("text and numbers serialise");
        self.text(&escape_controls(&json, |control| {
            format!("\\u{:04x}", u32::from(control))
        }));
    }

    fn text(&mut self, text: &str) {
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(text.as_bytes());
        }
    }
}
