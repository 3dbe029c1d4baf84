//! The certificate as JSON.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::factor_column::FactorColumn;
use super::format::{
    Block, Certificate, Dual, Merge, Nested, Next, Proof, Question, SizeDual, Step,
};
use super::objective_record::ObjectiveRecord;
use super::strict::{Object, not_null};
use crate::error::{Error, ErrorKind, Result};
use crate::flow::{Pass, Paths, Program};
use crate::options::{Constraints, UNLIMITED};
use crate::run::memory::try_collect;

const FORMAT: &str = "modsdp-certificate";
/// A file is written with the lowest version that has all its fields.
const LATEST_VERSION: u64 = 3;

/// The most memory that one element of a list takes while the file is read.
pub(super) const LARGEST_RECORD: usize = size_of::<StepRecord>();

/// What every version of the format has. It keeps what it has seen if the rest is malformed.
#[derive(Default)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl<'de> de::Visitor<'de> for &mut Header {
    type Value = ();

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> std::result::Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "format" => self.format = map.next_value()?,
                "version" => self.version = map.next_value()?,
                _ => drop(map.next_value::<de::IgnoredAny>()?),
            }
        }
        Ok(())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: String,
    version: u64,
    objective: Object<ObjectiveRecord<'a>>,
    max_communities: Option<u64>,
    #[serde(
        default,
        deserialize_with = "not_null",
        skip_serializing_if = "Option::is_none"
    )]
    constraints: Option<Object<ConstraintsRecord<'a>>>,
    modularity: f64,
    upper_bound: f64,
    nodes: Cow<'a, [String]>,
    membership: Cow<'a, [u32]>,
    merges: Vec<[u32; 4]>,
    blocks: Vec<Object<BlockRecord<'a>>>,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    paths: Option<Object<PathsRecord<'a>>>,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    question: Option<Cow<'a, Question>>,
}

/// The fields of a proof. The certificate's own has them among those of the file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ProofRecord<'a> {
    merges: Vec<[u32; 4]>,
    blocks: Vec<Object<BlockRecord<'a>>>,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    paths: Option<Object<PathsRecord<'a>>>,
}

impl<'a> ProofRecord<'a> {
    fn new(proof: &'a Proof) -> Result<Self> {
        let merges = proof.merges.iter();
        Ok(Self {
            merges: try_collect(merges.map(|m| [m.node, m.into, m.weights[0], m.weights[1]]))?,
            blocks: convert(&proof.blocks, |block| BlockRecord::new(block).map(Object))?,
            paths: proof.paths.as_ref().map(PathsRecord::new).transpose()?,
        })
    }

    fn into_proof(self) -> Result<Arc<Proof>> {
        let merge = |[node, into, alpha, beta]: [u32; 4]| Merge {
            node,
            into,
            weights: [alpha, beta],
        };
        Ok(Arc::new(Proof {
            merges: try_collect(self.merges.into_iter().map(merge))?,
            blocks: convert(self.blocks, |block| block.0.into_block())?,
            paths: self.paths.map(|paths| paths.0.into_paths()).transpose()?,
        }))
    }
}

impl Serialize for Nested {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let record = ProofRecord::new(&self.0).map_err(ser::Error::custom)?;
        record.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Nested {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        let Object(record) = Object::<ProofRecord>::deserialize(from)?;
        record.into_proof().map(Self).map_err(de::Error::custom)
    }
}

impl File<'_> {
    /// The first of its fields that came last to the format, with the version that brought it.
    fn newest_field(&self) -> (&'static str, u64) {
        let steps = self.blocks.iter().flat_map(|block| &block.0.steps);
        let mut duals = steps.filter_map(|step| step.0.dual.as_ref());
        let test = match self.question.as_deref() {
            Some(Question::Significance(claim)) => Some(claim),
            _ => None,
        };
        let mut nulls = test.iter().flat_map(|claim| &claim.below);
        let fields = [
            ("null", 3, test.is_some_and(|claim| claim.null.is_some())),
            ("seed", 3, test.is_some_and(|claim| claim.seed.is_some())),
            ("weights", 3, nulls.any(|null| null.weights.is_some())),
            ("layers", 3, self.objective.0.layers.is_some()),
            ("cpm", 2, self.objective.0.cpm.is_some()),
            ("constraints", 2, self.constraints.is_some()),
            ("question", 2, self.question.is_some()),
            ("paths", 2, self.paths.is_some()),
            ("sizes", 2, duals.any(|dual| dual.0.sizes.is_some())),
        ];
        (fields.iter().find(|field| field.2)).map_or(("format", 1), |field| (field.0, field.1))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ConstraintsRecord<'a> {
    together: Cow<'a, [[u32; 2]]>,
    apart: Cow<'a, [[u32; 2]]>,
    fixed: Cow<'a, [Vec<u32>]>,
    min_size: Option<u32>,
    max_size: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct BlockRecord<'a> {
    nodes: Cow<'a, [u32]>,
    steps: Vec<Object<StepRecord<'a>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StepRecord<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    branch: Option<[u32; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<Object<FixRecord<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dual: Option<Object<DualRecord<'a>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FixRecord<'a> {
    together: Cow<'a, [[u32; 2]]>,
    apart: Cow<'a, [[u32; 2]]>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct DualRecord<'a> {
    cut_exponent: i32,
    cuts: Vec<CutRecord<'a>>,
    factor_exponent: i32,
    factor: Cow<'a, [FactorColumn]>,
    #[serde(
        default,
        deserialize_with = "not_null",
        skip_serializing_if = "Option::is_none"
    )]
    sizes: Option<Object<Cow<'a, SizeDual>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PathsRecord<'a> {
    network: Object<Cow<'a, Program>>,
    exponent: i32,
    weights: Cow<'a, [u64]>,
    passes: Vec<Object<Cow<'a, Pass>>>,
}

impl<'a> PathsRecord<'a> {
    fn new(paths: &'a Paths) -> Result<Object<Self>> {
        Ok(Object(Self {
            network: Object(Cow::Borrowed(&paths.program)),
            exponent: paths.exponent,
            weights: Cow::Borrowed(&paths.weights),
            passes: convert(&paths.passes, |pass| Ok(Object(Cow::Borrowed(&**pass))))?,
        }))
    }

    fn into_paths(self) -> Result<Paths> {
        Ok(Paths {
            program: Arc::new(self.network.0.into_owned()),
            passes: convert(self.passes, |pass| Ok(Arc::new(pass.0.into_owned())))?,
            weights: self.weights.into_owned(),
            exponent: self.exponent,
        })
    }
}

/// A multiplier and its (row, coefficient) entries.
type CutRecord<'a> = (u64, Cow<'a, [(u32, i32)]>);

impl Certificate {
    /// Reads the JSON as it comes. `head` is a copy of its first part.
    pub(super) fn from_json(json: impl Read, head: &[u8]) -> Result<Self> {
        let file = parse(json, head)?;
        let proof = ProofRecord {
            merges: file.merges,
            blocks: file.blocks,
            paths: file.paths,
        };
        let constraints = file.constraints.map(|record| record.0.into_constraints());
        Ok(Self {
            model: file
                .objective
                .0
                .into_model(constraints.unwrap_or_default())?,
            max_communities: file.max_communities,
            names: Arc::new(file.nodes.into_owned()),
            membership: file.membership.into_owned(),
            modularity: file.modularity,
            upper_bound: file.upper_bound,
            proof: proof.into_proof()?,
            question: file
                .question
                .map(|question| Arc::new(question.into_owned())),
        })
    }

    pub(super) fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let proof = ProofRecord::new(&self.proof).map_err(|_| io::ErrorKind::OutOfMemory)?;
        let mut file = File {
            format: FORMAT.into(),
            version: 1,
            objective: Object(ObjectiveRecord::new(&self.model)),
            max_communities: self.max_communities,
            constraints: ConstraintsRecord::new(&self.model.constraints).map(Object),
            modularity: self.modularity,
            upper_bound: self.upper_bound,
            nodes: Cow::Borrowed(&self.names),
            membership: Cow::Borrowed(&self.membership),
            merges: proof.merges,
            blocks: proof.blocks,
            question: self.question.as_deref().map(Cow::Borrowed),
            paths: proof.paths,
        };
        file.version = file.newest_field().1;
        serde_json::to_writer(&mut out, &file)?;
        out.write_all(b"\n")?;
        out.flush()
    }
}

fn malformed(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Parse, message)
}

fn parse(json: impl Read, head: &[u8]) -> Result<File<'static>> {
    match serde_json::from_reader::<_, Object<File>>(json) {
        Ok(Object(file)) => {
            check_header(&file.format, file.version)?;
            match file.newest_field() {
                (_, version) if version <= file.version => Ok(file),
                (field, _) => Err(malformed(format!(
                    "not a valid certificate: version {} has no field `{field}`",
                    file.version
                ))),
            }
        }
        Err(cause) => {
            let mut header = Header::default();
            let _ = serde_json::Deserializer::from_slice(head).deserialize_map(&mut header);
            if let Some((format, version)) = header.format.zip(header.version) {
                check_header(&format, version)?;
            }
            Err(malformed(format!("not a valid certificate: {cause}")))
        }
    }
}

fn check_header(format: &str, version: u64) -> Result<()> {
    if format != FORMAT {
        return Err(malformed(format!(
            "not a certificate: its format is not \"{FORMAT}\""
        )));
    }
    if !(1..=LATEST_VERSION).contains(&version) {
        return Err(malformed(format!(
            "the certificate has version {version}, and this release reads versions 1 to {LATEST_VERSION}"
        )));
    }
    Ok(())
}

fn convert<From, To>(
    items: impl IntoIterator<Item = From, IntoIter: ExactSizeIterator>,
    each: impl Fn(From) -> Result<To>,
) -> Result<Vec<To>> {
    let items = items.into_iter();
    let mut converted = Vec::new();
    converted.try_reserve_exact(items.len())?;
    for item in items {
        converted.push(each(item)?);
    }
    Ok(converted)
}

impl<'a> ConstraintsRecord<'a> {
    fn new(constraints: &'a Constraints) -> Option<Self> {
        // No graph has as many nodes as the largest size that a file can hold.
        let size = |size: u64, none: u64| (size != none).then(|| size.min(u32::MAX.into()) as u32);
        (!constraints.is_empty()).then(|| Self {
            together: Cow::Borrowed(&constraints.together),
            apart: Cow::Borrowed(&constraints.apart),
            fixed: Cow::Borrowed(&constraints.fixed),
            min_size: size(constraints.min_size, 1),
            max_size: size(constraints.max_size, UNLIMITED),
        })
    }

    fn into_constraints(self) -> Constraints {
        Constraints {
            together: self.together.into_owned(),
            apart: self.apart.into_owned(),
            fixed: self.fixed.into_owned(),
            min_size: self.min_size.map_or(1, u64::from),
            max_size: self.max_size.map_or(UNLIMITED, u64::from),
        }
    }
}

impl<'a> BlockRecord<'a> {
    fn new(block: &'a Block) -> Result<Self> {
        Ok(Self {
            nodes: Cow::Borrowed(&block.nodes),
            steps: convert(&block.steps, |step| StepRecord::new(step).map(Object))?,
        })
    }

    fn into_block(self) -> Result<Block> {
        Ok(Block {
            nodes: self.nodes.into_owned(),
            steps: convert(self.steps, |step| step.0.into_step())?,
        })
    }
}

impl<'a> StepRecord<'a> {
    fn new(step: &'a Step) -> Result<Self> {
        let (branch, fix) = match &step.next {
            Next::Leaf => (None, None),
            Next::Branch(pair) => (Some(*pair), None),
            Next::Fix { together, apart } => {
                let (together, apart) = (together.into(), apart.into());
                (None, Some(Object(FixRecord { together, apart })))
            }
        };
        let dual = step.dual.as_deref().map(DualRecord::new).transpose()?;
        Ok(Self {
            branch,
            fix,
            dual: dual.map(Object),
        })
    }

    fn into_step(self) -> Result<Step> {
        let next = match (self.branch, self.fix) {
            (None, None) => Next::Leaf,
            (Some(pair), None) => Next::Branch(pair),
            (None, Some(Object(fix))) => Next::Fix {
                together: fix.together.into_owned(),
                apart: fix.apart.into_owned(),
            },
            (Some(_), Some(_)) => return Err(malformed("a step has both a branch and a fix")),
        };
        let dual = self
            .dual
            .map(|dual| dual.0.into_dual())
            .transpose()?
            .map(Arc::new);
        Ok(Step { dual, next })
    }
}

impl<'a> DualRecord<'a> {
    fn new(dual: &'a Dual) -> Result<Self> {
        let cuts = dual
            .cuts()
            .map(|(multiplier, entries)| (multiplier, entries.into()));
        Ok(Self {
            cut_exponent: dual.cut_exponent,
            cuts: try_collect(cuts)?,
            factor_exponent: dual.factor_exponent,
            factor: Cow::Borrowed(&dual.factor),
            sizes: dual
                .sizes
                .as_ref()
                .map(|sizes| Object(Cow::Borrowed(sizes))),
        })
    }

    fn into_dual(self) -> Result<Dual> {
        let cut_entries = try_collect(self.cuts.iter().flat_map(|cut| cut.1.iter().copied()))?;
        if u32::try_from(cut_entries.len()).is_err() {
            return Err(malformed("the cuts of a step have 2^32 entries or more"));
        }
        let ends = self.cuts.iter().scan(0, |end, cut| {
            *end += cut.1.len() as u32;
            Some(*end)
        });
        Ok(Dual {
            cut_exponent: self.cut_exponent,
            multipliers: try_collect(self.cuts.iter().map(|cut| cut.0))?,
            cut_ends: try_collect(ends)?,
            cut_entries,
            factor_exponent: self.factor_exponent,
            factor: self.factor.into_owned(),
            sizes: self.sizes.map(|sizes| sizes.0.into_owned()),
        })
    }
}
