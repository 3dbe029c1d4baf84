//! What the fuzz targets check, besides that nothing panics, hangs or runs out of memory.

use std::io::{Cursor, Write};
use std::path::PathBuf;

use modsdp::{Certificate, Graph, Options};
use serde_json::Value;

// The library is built without its `openblas` feature, whose build script is slow to compile.
#[link(name = "openblas")]
unsafe extern "C" {}

/// The input's length picks one of these, so that the seeds stay ordinary files.
const SETTINGS: [&[(&str, &str)]; 11] = [
    &[],
    &[("directed", "true")],
    &[("bipartite", "true")],
    &[("header", "yes"), ("weight", "3")],
    &[("header", "no"), ("weight", "none")],
    &[("format", "auto")],
    &[("two_mode", "true")],
    &[("source", "2"), ("target", "3")],
    &[("layer", "1")],
    &[("layer", "2"), ("two_mode", "true")],
    &[("layer", "none")],
];

fn scratch_file() -> PathBuf {
    let folder =
        std::env::var_os("MODSDP_FUZZ_SCRATCH").map_or_else(std::env::temp_dir, PathBuf::from);
    folder.join(format!("modsdp-fuzz-{}.csv", std::process::id()))
}

fn names(graph: &Graph) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
    (0..graph.node_count()).map(|node| graph.name(node))
}

/// Messages are printable, and a graph that was read survives its export.
pub fn graph(bytes: &[u8], format: &str) {
    // A header may claim a million nodes, and naming them would take most of the fuzzer's time.
    let mut numbers = bytes.split(|byte| !byte.is_ascii_digit());
    let claims_nodes = ["pajek", "metis", "mtx", "dimacs", "dl", "auto"].contains(&format);
    if claims_nodes && numbers.any(|n| (5..=7).contains(&n.len())) {
        return;
    }
    let mut options = Options::default();
    options.set("format", format).unwrap();
    for (name, value) in SETTINGS[bytes.len() % SETTINGS.len()] {
        options.set(name, value).unwrap();
    }
    let graph = match Graph::from_bytes(bytes, "input", &options) {
        Ok(graph) => graph,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    assert!(!graph.notes().concat().contains(char::is_control));
    // Writing a file is slow, so only some of the graphs make the trip.
    if bytes.len() % 5 == 0 && graph.node_count() > 0 {
        graph.write_edges(scratch_file()).unwrap();
        let back = Graph::read(scratch_file(), &Options::default()).unwrap();
        assert!(names(&back).eq(names(&graph)) && back.edges().eq(graph.edges()));
    }
}

/// The input is the XML of a workbook's sheet, shared strings and styles, with a NUL between them.
/// Mutations of a whole archive would seldom get past its checksums, but some are tried too.
pub fn workbook(bytes: &[u8]) {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let links = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="{KINDS}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let fixed = [
        ("_rels/.rels", links("officeDocument", "xl/workbook.xml")),
        (
            "xl/_rels/workbook.xml.rels",
            links("worksheet", "sheet.xml"),
        ),
        (
            "xl/workbook.xml",
            r#"<workbook><sheet name="S" r:id="r"/></workbook>"#.into(),
        ),
    ];
    let names = ["xl/sheet.xml", "xl/sharedStrings.xml", "xl/styles.xml"];
    let parts = names.into_iter().zip(bytes.split(|&byte| byte == 0));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in fixed.iter().map(|f| (f.0, f.1.as_bytes())).chain(parts) {
        archive.start_file(name, stored).unwrap();
        archive.write_all(part).unwrap();
    }
    let mut archive = archive.finish().unwrap().into_inner();
    if let [.., high, low, byte, b'!'] = *bytes {
        let place = usize::from(u16::from_be_bytes([high, low])) % archive.len();
        archive[place] = byte;
    }
    graph(&archive, "auto");
}

/// Two triangles, joined by an edge.
fn barbell() -> Graph {
    let edges = b"a b\nb c\nc a\nc 1\n1 2\n2 node\nnode 1";
    Graph::from_bytes(edges, "barbell", &Options::default()).unwrap()
}

/// A partition that was read can be scored, and constraints name only the graph's nodes.
pub fn partition(bytes: &[u8]) {
    let layered = b"#TYPE\nmultiplex\n#EDGES\na,b,1\nb,c,1\nb,c,2\nc,node,2";
    let graph = match bytes.len() % 3 {
        0 => Graph::from_bytes(layered, "", &Options::default()).unwrap(),
        _ => barbell(),
    };
    std::fs::write(scratch_file(), bytes).unwrap();
    if let Ok(membership) = graph.read_partition(scratch_file()) {
        modsdp::score(&graph, &membership, &Options::default()).unwrap();
    }
    for read in [Graph::read_fixed, Graph::read_constraints] {
        let mut options = Options::default();
        if read(&graph, scratch_file(), &mut options).is_ok()
            && let Err(error) = modsdp::score(&graph, &[0; 6], &options)
        {
            assert!(error.to_string().contains("breaks a constraint"));
        }
    }
}

/// No bound that is accepted lies below a partition's value.
pub fn certificate(bytes: &[u8]) {
    let graph = barbell();
    let Ok(verdict) =
        Certificate::from_bytes(bytes).and_then(|proof| modsdp::verify(&graph, &proof))
    else {
        return;
    };
    assert!(verdict.upper_bound >= verdict.modularity);
    let is_plain = verdict.objective == "undirected" && verdict.resolution == 1.0;
    if is_plain && verdict.max_communities != Some(1) && allows_the_triangles(bytes) {
        assert!(verdict.upper_bound >= 5.0 / 14.0);
    }
}

/// Whether the barbell's best partition meets the constraints of a certificate that was accepted.
fn allows_the_triangles(bytes: &[u8]) -> bool {
    let written = Certificate::from_bytes(bytes).unwrap().to_bytes().unwrap();
    let file: Value = serde_json::from_slice(&written).unwrap();
    let stated = &file["constraints"];
    let is_left = |node: &Value| {
        let name = &file["nodes"][node.as_u64().unwrap() as usize];
        ["a", "b", "c"].contains(&name.as_str().unwrap())
    };
    let sides = |key: &str| -> Vec<Vec<bool>> {
        let lists = stated[key].as_array().into_iter().flatten();
        lists
            .map(|nodes| nodes.as_array().unwrap().iter().map(is_left).collect())
            .collect()
    };
    let is_whole = |sides: &Vec<bool>| !sides.contains(&!sides[0]);
    let size = |key: &str| stated[key].as_u64().unwrap_or(3);
    let fixed = sides("fixed");
    sides("together").iter().chain(&fixed).all(is_whole)
        && !sides("apart").iter().any(is_whole)
        && (fixed.len() < 2 || (fixed.len() == 2 && fixed[0][0] != fixed[1][0]))
        && (size("min_size")..=size("max_size")).contains(&3)
}
