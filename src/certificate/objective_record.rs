//! The objective as a certificate's file states it.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize};

use super::rejected;
use super::strict::{Object, not_null, word};
use crate::error::Result;
use crate::objective::{Kind, Layering, Model, Quality, Scheme, Signs};
use crate::options::{Constraints, Options};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ObjectiveRecord<'a> {
    #[serde(deserialize_with = "one_word")]
    kind: KindRecord,
    #[serde(serialize_with = "SignsRecord::serialize", deserialize_with = "signs")]
    signs: Signs,
    resolution: f64,
    simple: bool,
    ignore_loops: bool,
    #[serde(default, skip_serializing_if = "<[bool]>::is_empty")]
    sides: Cow<'a, [bool]>,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cpm: Option<bool>,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layers: Option<Object<LayersRecord<'a>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LayersRecord<'a> {
    names: Cow<'a, [String]>,
    of_nodes: Cow<'a, [u32]>,
    #[serde(deserialize_with = "one_word")]
    coupling: Scheme,
    strength: f64,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum KindRecord {
    Undirected,
    Directed,
    Bipartite,
    Matrix,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Signs", rename_all = "kebab-case")]
enum SignsRecord {
    Unsigned,
    Gomez,
    RubinovSporns,
}

fn one_word<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> std::result::Result<T, D::Error> {
    T::deserialize(word(from)?)
}

fn signs<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<Signs, D::Error> {
    SignsRecord::deserialize(word(from)?)
}

impl<'a> ObjectiveRecord<'a> {
    pub fn new(model: &'a Model) -> Self {
        let layers = model.layers.as_ref().map(|layers| LayersRecord {
            names: Cow::Borrowed(&layers.names),
            of_nodes: Cow::Borrowed(&layers.of_nodes),
            coupling: layers.scheme,
            strength: layers.strength,
        });
        Self {
            kind: match (model.quality, model.quality.kind()) {
                (Quality::Matrix, _) => KindRecord::Matrix,
                (_, Kind::Undirected) => KindRecord::Undirected,
                (_, Kind::Directed) => KindRecord::Directed,
                (_, Kind::Bipartite) => KindRecord::Bipartite,
            },
            signs: model.quality.signs(),
            resolution: model.resolution,
            simple: model.simple,
            ignore_loops: model.ignore_loops,
            sides: Cow::Borrowed(&model.sides),
            cpm: model.quality.is_potts().then_some(true),
            layers: layers.map(Object),
        }
    }

    pub fn into_model(self, constraints: Constraints) -> Result<Model> {
        let quality = self.quality()?;
        let layers = self.layers.map(|Object(layers)| Layering {
            names: layers.names.into_owned(),
            of_nodes: layers.of_nodes.into_owned(),
            scheme: layers.coupling,
            strength: layers.strength,
        });
        Ok(Model {
            resolution: self.resolution,
            simple: self.simple,
            ignore_loops: self.ignore_loops,
            sides: self.sides.into_owned(),
            quality,
            layers,
            constraints,
        })
    }

    /// A file may state only what options can ask for.
    fn quality(&self) -> Result<Quality> {
        let options = Options {
            directed: self.kind == KindRecord::Directed,
            bipartite: self.kind == KindRecord::Bipartite,
            objective_matrix: self.kind == KindRecord::Matrix,
            signed: self.signs != Signs::Unsigned,
            signed_weighting: match self.signs {
                Signs::RubinovSporns => "rubinov-sporns",
                Signs::Unsigned | Signs::Gomez => "gomez",
            },
            cpm: self.cpm == Some(true),
            resolution: self.resolution,
            simple: self.simple,
            ..Options::default()
        };
        let quality = Quality::choose(&options, false)
            .map_err(|cause| rejected(format!("there is no such objective: {cause}")))?;
        match quality.signs() == self.signs {
            true => Ok(quality),
            false => Err(rejected(
                "a matrix objective and the constant Potts model have the signs \"unsigned\"",
            )),
        }
    }
}
