//! Reading graphs: the shared files, encodings, limits and errors.

use std::io::Write;

use modsdp::{ErrorKind, Graph};

use crate::common::{expected, options, shared};

pub fn read(name: &str, text: &str, words: &str) -> modsdp::Result<Graph> {
    Graph::from_bytes(text.as_bytes(), name, &options(words))
}

pub fn names(graph: &Graph) -> Vec<String> {
    (0..graph.node_count())
        .map(|node| graph.name(node).into())
        .collect()
}

/// Such as `a-b b-c:2 d`: the edges, with `>` in a directed graph, then the isolated nodes.
pub fn sketch(graph: &Graph) -> String {
    let names = names(graph);
    let link = if graph.is_directed() { '>' } else { '-' };
    let edges = graph.edges().map(|(source, target, weight)| {
        let weight = if weight == 1.0 {
            String::new()
        } else {
            format!(":{weight}")
        };
        format!(
            "{}{link}{}{weight}",
            names[source as usize], names[target as usize]
        )
    });
    let isolated = (0..)
        .zip(&names)
        .filter(|(node, _)| graph.edges().all(|edge| edge.0 != *node && edge.1 != *node));
    edges
        .chain(isolated.map(|(_, name)| name.clone()))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Each case is a text, options, and its sketch or `!` and a part of its error.
pub fn check(name: &str, cases: &[(&str, &str, &str)]) {
    let mut failures = String::new();
    for (text, words, wanted) in cases {
        let found = read(name, text, words).map(|graph| sketch(&graph));
        let agrees = match (&found, wanted.strip_prefix('!')) {
            (Ok(found), None) => found == wanted,
            (Err(error), Some(part)) => {
                error.to_string().contains(part) && error.to_string().starts_with(name)
            }
            _ => false,
        };
        if !agrees {
            failures += &format!("{text:?} {words}\n  wanted {wanted}\n  found {found:?}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

/// The remedies that a refusal offers: each as command-line words, and the text that follows it.
pub fn offers(error: &modsdp::Error) -> Vec<(String, String)> {
    let (text, mut found) = (error.message().text(), Vec::<(String, String)>::new());
    for mention in error.message().mentions() {
        let Some(value) = &mention.value else {
            continue;
        };
        if text[..mention.place.start].ends_with("with ") {
            found.push(Default::default());
        }
        let offer = found.last_mut().expect("an option outside an offer");
        offer.0 += &format!(" --{} {value}", mention.option);
        offer.1 = text[mention.place.end..].split("; ").next().unwrap().into();
    }
    found
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn shared_files_have_their_counts_whatever_they_are_called() {
    for row in expected("files.tsv") {
        let path = shared(&row[0]).unwrap();
        let graph = Graph::read(&path, &options("")).unwrap();
        let pairs = graph
            .edges()
            .filter(|edge| edge.0 != edge.1)
            .map(|(i, j, _)| (i.min(j), i.max(j)));
        let counts = [
            graph.node_count(),
            pairs.collect::<std::collections::HashSet<_>>().len(),
        ];
        assert_eq!(
            counts.map(|count| count.to_string()),
            row[1..3],
            "{}",
            row[0]
        );

        let unnamed = Graph::from_bytes(&std::fs::read(path).unwrap(), "", &options("")).unwrap();
        assert!(unnamed.edges().eq(graph.edges()), "{}", row[0]);
    }
}

#[test]
fn one_network_scores_the_same_in_each_format() {
    let groups: [&[&str]; 3] = [
        &[
            "networks/karate.gml",
            "networks/karate.graph",
            "networks/karate.mtx",
        ],
        &["networks/jazz.graph", "networks/jazz.net"],
        &[
            "networks/lesmis.gml",
            "formats/metis_edge_weights.graph",
            "formats/gephi_lesmis_bom.gexf",
        ],
    ];
    for group in groups {
        let values: Vec<_> = group
            .iter()
            .filter_map(|name| shared(name))
            .map(|path| {
                let graph = Graph::read(path, &options("")).unwrap();
                let labels: Vec<_> = (0..graph.node_count() as u32)
                    .map(|node| node / 7)
                    .collect();
                modsdp::score(&graph, &labels, &options("--undirected"))
                    .unwrap()
                    .modularity
            })
            .collect();
        assert!(
            values.iter().all(|value| (value - values[0]).abs() < 1e-14),
            "{group:?} {values:?}"
        );
    }
}

#[test]
fn encodings_and_gzip_change_nothing() {
    let text = "source,target\r\nZoë,Œuf\r\nŒuf,b\r\n";
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<_>>()
    };
    let saved = [
        format!("\u{feff}{text}").into_bytes(),
        text.replace("\r\n", "\r").into_bytes(),
        format!("{text}\x1a").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        b"source,target\nZo\xeb,\x8cuf\n\x8cuf,b".to_vec(),
        [gzip(&text.as_bytes()[..9]), gzip(&text.as_bytes()[9..])].concat(),
    ];
    for bytes in saved {
        let graph = Graph::from_bytes(&bytes, "edges.csv", &options("")).unwrap();
        assert_eq!(sketch(&graph), "Zoë-Œuf Œuf-b", "{bytes:?}");
    }
    let polish = b"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xa3'/></graph></graphml>";
    assert_eq!(
        sketch(&Graph::from_bytes(polish, "", &options("")).unwrap()),
        "Ł"
    );
}

#[test]
fn damaged_and_foreign_files_are_named_as_such() {
    let packed = gzip(b"1 2\n2 3\n3 4\n");
    let cases: [(&[u8], &str); 9] = [
        (
            b"Zo\xc3\xab a\nZo\xeb b",
            "line 2: the text is not valid UTF-8",
        ),
        (&packed[..packed.len() - 6], "gzip data is damaged"),
        (b"PK\x03\x04\x14\0", "zip archive"),
        (b"1 2\n2 3\n3 4\n4 5\0\0", "NUL bytes"),
        (
            b"\xff\xfe1\0 \x002\0\n\x003",
            "line 2: the text is not valid UTF-16LE",
        ),
        (b"graph G {\n a -- b;\n}\n", "not supported"),
        (b"{\"elements\": []}", "not supported"),
        (b"<?xml version='1.0'?><svg/>", "neither GraphML nor GEXF"),
        (b"\n\n", "no edges"),
    ];
    for (bytes, cause) in cases {
        let error = Graph::from_bytes(bytes, "input", &options("")).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.kind(), ErrorKind::Parse);
    }
    let error = Graph::read("no/such/file.gml", &options("")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert!(error.to_string().contains("no/such/file.gml"));
}

#[test]
fn hostile_sizes_are_refused() {
    let deep_gml = format!("graph [ {}", "a [ ".repeat(100_000));
    let deep_xml = format!("<graphml>{}", "<a>".repeat(100_000));
    let deep_groups = format!("<gexf><graph>{}", "<nodes>".repeat(100_000));
    let laughs = "<!DOCTYPE g [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]><graphml><graph><node id='&b;'/></graph></graphml>";
    check(
        "input",
        &[
            (
                "*Vertices 1000000000000\n*Edges\n1 2",
                "",
                "!more than the limit",
            ),
            (
                "*Vertices 99999999\n*Edges\n1 2",
                "",
                "!more than the limit",
            ),
            ("*Vertices\n*Edges\n1 99999999", "", "!more than the limit"),
            ("*Vertices 999999999999999999999999", "", "!too large"),
            (
                "1000000000000 1\n2\n1",
                "--format metis",
                "!more than the limit",
            ),
            (
                "2 1000000000000\n2\n1",
                "--format metis",
                "!but the file has 1",
            ),
            (
                "%%MatrixMarket matrix array real general\n1000000000000 1000000000000",
                "",
                "!more than the limit",
            ),
            (
                "%%MatrixMarket matrix array real general\n900000 900000\n1",
                "",
                "!but the file has 1",
            ),
            (&deep_gml, "", "!nested deeper"),
            (&deep_xml, "", "!nested deeper"),
            (&deep_groups, "", "!nested deeper"),
            (laughs, "", "!defines XML entities"),
        ],
    );
    let bomb = gzip(&[b'0'; 1_000_000]).repeat(2000);
    let error = Graph::from_bytes(&bomb, "bomb.gz", &options("")).unwrap_err();
    assert!(
        error.to_string().contains("unpack to more than the limit"),
        "{error}"
    );
}

#[test]
fn decisions_are_noted_without_control_characters() {
    let cases = [
        (
            "from,to,trips,year\na,b,2,1999",
            "the weights are column \"trips\"",
        ),
        (
            "from,to,trips,year\na,b,2,1999",
            "columns were ignored: \"year\"",
        ),
        (
            "from,to,\x1b[2J\na,b,x",
            "columns were ignored: \"\\u{1b}[2J\"",
        ),
        ("a b 2\nb c 3", "the weights are column 3"),
        (
            "1.0 2\n2.0 3\n3.0 4",
            "\"2.0\" and \"2\" were read as different",
        ),
        (
            "from,to\nAnn,b\nb,ANN",
            "\"ANN\" and \"Ann\" were read as different",
        ),
        (
            "a -- b;\nb -- c;\nc -- d;\nd -- a;",
            "\"a;\" and \"a\" were read as different",
        ),
        (
            ",a,b,Mean\na,0,2,1\nb,2,0,1\nMean,1,1,1",
            "\"Mean\" was read as a node",
        ),
        (
            "#LAYERS\n#EDGES\na,b,Work\nb,c,work",
            "\"Work\" and \"work\" were read as different layers",
        ),
        (
            "#LAYERS\n#EDGES\na,b,work\nb,c,NA",
            "NA was read as the name of a layer",
        ),
        (
            "My survey\nfrom,to\na,b",
            "the title above line 2 was ignored",
        ),
        (
            "# Nodes: 3 Edges: 5\n1 2\n2 3\n3 4",
            "announce 5 edges, but the file has 3",
        ),
        (",a,b\na,1,0.5\nb,0.5,1", "option ignore_loops"),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 1 value 2 ] ]",
            "edge attribute \"value\"",
        ),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 1 flow 2 ] ]",
            "ignored: \"flow\"",
        ),
        ("*Vertices 2\n1 a\n2 a", "named by their ids"),
        (
            "#made by hand\n1 2\n2 3",
            "skipped as comments, the first on line 1",
        ),
        ("My genes\n#node1\tnode2\na\tb", "the title above line 2"),
        (
            "from,to,n\na,b,2\nb,c,3\nTotal,,5",
            "the row \"Total\" was ignored",
        ),
        (
            "from,to,n\na,b,2\n,,3\nb,c,1",
            "name neither end were skipped: 1",
        ),
        (",a,Sum\na,0,3\nSum,3,0", "\"Sum\" was read as a node"),
        (
            "% arcs of a web\n1 2\n2 3",
            "despite the comment \"% arcs of a web\"",
        ),
        ("a b {'layer': 'x'}", "its layers add up"),
        (
            r#"{"links": [{"source": 1, "target": 2, "data": {"km": 3}}]}"#,
            "ignored: \"km\"",
        ),
    ];
    for (text, note) in cases {
        let notes = read("", text, "").unwrap().notes().join("\n");
        assert!(notes.contains(note), "{text:?}: {notes}");
    }
}

#[test]
fn a_remedy_is_offered_with_its_graph_and_only_if_it_works() {
    let refusal = |text: &str| read("", text, "").unwrap_err();
    let rows: String = (0..1200)
        .map(|k| format!("\nn{k},n{},2,{k}.5", k + 1))
        .collect();
    let counts = ": 1,201 nodes, 1,200 edges (the first from \"n0\" to \"n1\"";
    let wanted = [
        (" --weight none", format!("{counts})")),
        (" --weight km", format!("{counts}, of weight 0.5)")),
    ];
    let error =
        refusal(&format!("from,to,calls,km{rows}\nn0,n1,3,1").replace("\nn9,n10,2,9.5", ""));
    let found = offers(&error);
    assert_eq!(found.len(), 3, "{error}");
    assert!(
        wanted
            .iter()
            .all(|(words, text)| found.contains(&(words.to_string(), text.clone()))),
        "{error}"
    );

    // Here the header is in doubt, and then the weight.
    let error = refusal("3 4\n1 2 x\n2 3 1\n3 1 1\n1 1 1");
    assert!(
        offers(&error)
            .iter()
            .any(|offer| offer.0 == " --header yes --weight none"),
        "{error}"
    );
    // Ignoring the weights would not get past the last line.
    let error = refusal("a,b,1\nb,c,x\nc,a,2\nc,,1");
    assert!(offers(&error).is_empty(), "{error}");
    assert!(error.to_string().contains("besides, line 4"), "{error}");
}
