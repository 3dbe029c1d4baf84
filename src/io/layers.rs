//! The layers of a graph that is being read.

use std::collections::HashMap;

use super::lookalikes;
use super::text::{composed, fault, owned, push};
use crate::error::Result;

#[derive(Default)]
pub(super) struct Layering {
    /// The graph is to be their sum, and to have no layers.
    pub are_added_up: bool,
    /// In the order in which the input first names them.
    pub names: Vec<String>,
    numbers: HashMap<String, u32>,
    /// For each edge, the layers of its source and its target.
    pub of_edges: Vec<[u32; 2]>,
    /// The nodes that are declared in a layer, with that layer.
    pub states: Vec<[u32; 2]>,
    entered: Option<[u32; 2]>,
}

impl Layering {
    /// The layer with this name, which is added if it is new.
    pub fn intern(&mut self, name: &str, line: usize) -> Result<u32> {
        if name.is_empty() && !self.are_added_up {
            return Err(fault(line, "the layer is missing"));
        }
        let key = composed(name);
        if let Some(&layer) = self.numbers.get(&*key) {
            return Ok(layer);
        }
        let layer = self.names.len() as u32;
        push(&mut self.names, owned(name)?)?;
        self.numbers.try_reserve(1)?;
        self.numbers.insert(owned(&key)?, layer);
        Ok(layer)
    }

    /// On names that may not be meant as layers of their own.
    pub fn notes(&self) -> Result<impl Iterator<Item = String> + use<>> {
        let missing = "NA was read as the name of a layer, not as a missing value";
        let missing = self.numbers.contains_key("NA").then(|| missing.into());
        Ok(lookalikes::note(&self.numbers, "layers")?
            .into_iter()
            .chain(missing))
    }

    /// Sets the layers of the source and the target of the edge that is added next.
    pub fn enter(&mut self, [source, target]: [&str; 2], line: usize) -> Result<()> {
        self.entered = Some([self.intern(source, line)?, self.intern(target, line)?]);
        Ok(())
    }

    /// Puts an edge in the layers that were entered, if there are any.
    pub fn add_edge(&mut self) -> Result<()> {
        let entered = self.entered.take();
        entered.map_or(Ok(()), |layers| push(&mut self.of_edges, layers))
    }
}
