//! Which columns are the ends and the weights, and which tables have two modes.

use modsdp::Graph;

use crate::common::{enumerate_optima, expected, options, shared};
use crate::files::{check, read};

/// Two triangles that an edge joins.
const EDGES: [(usize, usize); 7] = [(1, 2), (2, 3), (1, 3), (3, 4), (4, 5), (5, 6), (4, 6)];
const NUMBERED: &str = "1-2 2-3 1-3 3-4 4-5 5-6 4-6";
const NAMED: &str = "n1-n2 n2-n3 n1-n3 n3-n4 n4-n5 n5-n6 n4-n6";

/// A row for each edge. `U` and `V` stand for its ends, `K` for its number, and `C` and `D` for
/// the triangles of its ends.
fn table(header: &str, row: &str) -> String {
    let rows = (1..).zip(EDGES).map(|(k, (u, v))| {
        let parts = [('U', u), ('V', v), ('K', k), ('C', u / 4), ('D', v / 4)];
        let fill = |row: String, (mark, n): (char, usize)| row.replace(mark, &n.to_string());
        parts.into_iter().fold(format!("\n{row}"), fill)
    });
    rows.fold(header.to_string(), |text, row| text + &row)
}

#[test]
fn shared_tables_have_their_right_reading() {
    for row in expected("tables.tsv") {
        let path = |name: &str| shared(&format!("tables/{name}")).unwrap();
        let (nodes, wanted): (usize, f64) = (row[2].parse().unwrap(), row[3].parse().unwrap());
        let (graph, found) = if let Some(graph) = row[1].strip_prefix("score ") {
            let graph = Graph::read(path(graph), &options("")).unwrap();
            let membership = graph.read_partition(path(&row[0])).unwrap();
            let score = modsdp::score(&graph, &membership, &options("")).unwrap();
            (graph, score.modularity)
        } else {
            let settings = options(&row[1]);
            let graph = match Graph::read(path(&row[0]), &settings) {
                Ok(graph) => graph,
                Err(error) => {
                    let remedy = match row[4].split_once("or a refusal that ").map(|p| p.1) {
                        Some("names --source and --target") => " target=3: 6 nodes",
                        Some("says so") => "inside the column \"name\"",
                        Some("names the format") => "TGF",
                        Some("names the missing line") => "size is missing",
                        _ => panic!("{error}"),
                    };
                    assert!(error.to_string().contains(remedy), "{error}");
                    continue;
                }
            };
            let optimum = *enumerate_optima(&graph, &settings).last().unwrap();
            (graph, optimum)
        };
        assert_eq!(graph.node_count(), nodes, "{}", row[0]);
        assert!((found - wanted).abs() < 1e-9, "{}: {found}", row[0]);
    }
}

#[test]
#[rustfmt::skip]
fn ends_are_found_by_names_and_content() {
    let settle = "!it is unclear which columns hold the ends";
    check("edges", &[
        (&table("time,id1,id2", "K0,U,V"), "", NUMBERED),
        (&table("id,a,b", "K,U,V"), "", NUMBERED),
        (&table("id,person,friend", "eK,nU,nV"), "", NAMED),
        (&table("goods,seller_x,partner", "wheat,nU,nV"), "", NAMED),
        (&table("one,class1,other,class2", "nU,kC,nV,kD"), "", NAMED),
        (&table("from,to,who,whom", "2020-01-0K,2021-01-0K,nU,nV"), "", NAMED),
        (&table("#Row ID\tGene A\tGene B\tSymbol A\tSymbol B", "90K\tU\tV\tnU\tnV"), "", NAMED),
        (&table("#Row ID\tGene A\tGene B\tSymbol A\tSymbol B", "90K\tU\tV\tnU\tnV"), "--source Gene A --target 3", NUMBERED),
        (&table("#node1\tnode2\tremark", "nU\tnV\t\"two-hybrid\" screen"), "", NAMED),
        (&table("Partners of n1\n\n#node1\tnode2", "nU\tnV"), "", NAMED),
        ("year,exporter,importer,value", "", ""),
        ("gene,g1,g2,g3", "", "!the weight \"g2\""),
        (&table("# t i j", "K0 U V"), "", NUMBERED),
        (&table("# when who whom", "K0 U V"), "--source who --target whom", NUMBERED),
        (&table("", "nU pp nV"), "", NAMED),
        (&table("", "2020-01-0K nU nV"), "", NAMED),
        (&table("", "K0 U V"), "", settle),
        (&table("", "K U V"), "", settle),
        (&table("", "K0 U V"), "--source 2 --target 3", NUMBERED),
        (&table("", "K0 U V kC kD"), "--source 2 --target 3", NUMBERED),
        (&table("", "U 1 V 1"), "--source 1 --target 3", NUMBERED),
        (&table("", ",K0,U,V"), "--source 3 --target 4", NUMBERED),
        ("site,visitor,flower\nhill,bee,rose\nhill,fly,rose\nbog,ant,iris\nbog,bee,lily", "--header yes", settle),
        ("site,plant,pollinator\nhill,rose,bee\nhill,rose,fly\nbog,iris,bee", "", "rose-bee rose-fly iris-bee"),
        ("flower,visitor,year\nrose,bee,1\nrose,fly,1", "--source visitor", "!with source=visitor target=flower"),
        ("from,to,km\na,b,2", "--source to", "b-a:2"),
        ("from,to\na,b", "--source 3", "!option source is \"3\", but here it can be: \"from\", \"to\""),
        ("from,to\na,b", "--source 1 --target 1", "!option target"),
        ("*Vertices 2\n*Edges\n1 2", "--source 2 --target 1", "!columns of an edge list"),
    ]);
}

#[test]
#[rustfmt::skip]
fn plain_lists_need_no_option() {
    check("edges", &[
        ("0 1 3\n0 2 1\n0 3 2\n0 4 5\n0 5 4\n0 6 1", "", "0-1:3 0-2 0-3:2 0-4:5 0-5:4 0-6"),
        ("a hub 3\nb hub 1\nc hub 2\nd hub 2", "", "a-hub:3 b-hub c-hub:2 d-hub:2"),
        ("1 2 1\n2 3 2\n3 4 3\n4 5 4\n5 6 5", "", "1-2 2-3:2 3-4:3 4-5:4 5-6:5"),
        ("1 11 5\n1 12 3\n2 11 1\n3 13 2\n4 12 4\n4 13 4", "", "1-11:5 1-12:3 2-11 3-13:2 4-12:4 4-13:4"),
        ("1 x 5\n2 x 3\n3 y 5\n4 y 2", "", "1-x:5 2-x:3 3-y:5 4-y:2"),
        ("1901 1902 2\n1902 1903 1\n1901 1903 4\n1903 1904 1", "", "1901-1902:2 1902-1903 1901-1903:4 1903-1904"),
        ("1 2 0.1 0.2\n2 3 0.2 0.3\n3 4 0.3 0.4\n4 5 0.4 0.5\n1 3 0.5 0.1", "", "1-2:0.1 2-3:0.2 3-4:0.3 4-5:0.4 1-3:0.5"),
        ("id,friend,weight\n1,2,3\n2,3,4\n3,1,5", "", "1-2:3 2-3:4 3-1:5"),
    ]);
}

#[test]
#[rustfmt::skip]
fn times_ids_and_p_values_are_no_weights() {
    check("edges", &[
        (&table("", "U V 160000000K"), "", NUMBERED),
        (&table("", "U V 160000000K123"), "", NUMBERED),
        (&table("", "U V 2020-01-0K"), "", NUMBERED),
        (&table("", "U V 200K"), "", "!with weight=3"),
        (&table("from,to,since", "U,V,200K"), "", NUMBERED),
        (&table("from,to,adj.P.Val,edge_id", "U,V,0.0K,K"), "", NUMBERED),
        (&table("frame,from,to", "K,U,V"), "", NUMBERED),
        (&table("from,to,age1,age2", "U,V,3U,3V"), "", NUMBERED),
        (&table("gene1,gene2,from,to", "K,1K,nU,nV"), "", NAMED),
        (&table("gene1,gene2,from,to", "K,K.5,nU,nV"), "", "!with weight=gene2"),
        (&table("from,to,paper", "U,V,1V30K7U1"), "", "!with weight=none"),
        (&table("from,to,checked", "U,V,D"), "", "!with weight=none"),
        (&table("from,to,weight", "U,V,D"), "", "1-2:0 2-3:0 1-3:0 3-4 4-5 5-6 4-6"),
        (&table("from,to,isActive,PubMed", "U,V,D,K7"), "", NUMBERED),
        ("from,to,out,back,total\na,b,1,2,3\nb,c,2,2,4", "--weight total", "a-b:3 b-c:4"),
        ("a b 1000000000\nb c 2000000000", "", "a-b:1000000000 b-c:2000000000"),
        ("a b 1600000001\nb c 1600000002", "--weight 3", "a-b:1600000001 b-c:1600000002"),
        ("a b 4 1600000001\nb c 2 1600000002", "", "a-b:4 b-c:2"),
        ("a b 1600000001 4\nb c 1600000002 2", "", "a-b:4 b-c:2"),
        ("#node1\tnode2\tcoexpression\tcombined_score\na\tb\t0.1\t0.5", "", "a-b:0.5"),
        ("0.5 a b\n0.25 b c", "--source 2 --target 3", "!with weight=1"),
    ]);
}

#[test]
#[rustfmt::skip]
fn two_modes() {
    let narrow = "plant,bee,fly\npa,3,0\npb,1,2\npc,0,4\npd,2,2";
    let web = "pa-bee:3 pb-bee pb-fly:2 pc-fly:4 pd-bee:2 pd-fly:2";
    let unnamed = "bee,fly,moth\n5,3,0\n2,4,0\n0,1,6\n0,7,2";
    let counts = "L1-Rbee:5 L1-Rfly:3 L2-Rbee:2 L2-Rfly:4 L3-Rfly L3-Rmoth:6 L4-Rfly:7 L4-Rmoth:2";
    check("table", &[
        (narrow, "--two-mode", web),
        (narrow, "--bipartite", web),
        (narrow, "", "!with bipartite"),
        (unnamed, "--bipartite", counts),
        (unnamed, "", "!with bipartite"),
        ("bee,fly,moth\n5,3,0\n0,1,6", "--bipartite", "L1-Rbee:5 L1-Rfly:3 L2-Rfly L2-Rmoth:6"),
        ("bee,fly,moth\n5,3,1\n2,4,1\n1,1,6\n3,7,2", "--bipartite", "!with format="),
        ("site,bee,fly,moth\n11,0,2,1\n25,2,0,0", "--bipartite", "11-fly:2 11-moth 25-bee:2"),
        (",bee\npa,3\npb,1\npc,2", "--bipartite", "pa-bee:3 pb-bee pc-bee:2"),
        ("0 4 0\n1 0 2\n0 3 0", "--two-mode", "L1-R2:4 L2-R1 L2-R3:2 L3-R2:3"),
        (",a,b\na,1,2\nb,2,0", "--two-mode", "La-Ra La-Rb:2 Lb-Ra:2"),
        ("user,item\n1,2\n2,3", "--two-mode", "L1-R2 L2-R3"),
        ("user,item,rating\n1,2,5\n2,3,0\n2,2,1\n3,1,1", "--two-mode", "L1-R2:5 L2-R3:0 L2-R2 L3-R1"),
        ("plant,animal,visits\npa,bee,3\npb,bee,1", "--two-mode", "pa-bee:3 pb-bee"),
        ("1 1 5\n1 2 3\n2 1 1\n3 2 2", "--two-mode", "L1-R1:5 L1-R2:3 L2-R1 L3-R2:2"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n2 1", "--two-mode", "1-3 2-3 4"),
    ]);
    let shared_ids = read("", "1 2\n2 3\n3 4\n3 6", "--bipartite").unwrap();
    assert!(shared_ids.notes().concat().contains("option two_mode"));
    let error = modsdp::score(&shared_ids, &[0; 5], &options("--two-mode")).unwrap_err();
    assert!(error.to_string().contains("no two sides"), "{error}");
}

#[test]
fn a_certificate_and_an_export_keep_the_two_modes() {
    let (text, words) = (
        "year,b,a\n1,2,1\n1,3,2\n2,4,3\n2,6,3",
        "--two-mode --source a --target b",
    );
    let graph = read("", text, words).unwrap();
    let solution = modsdp::solve(&graph, &options(words), None, None).unwrap();
    assert!((solution.best.modularity - 0.625).abs() < 1e-12);
    let certificate = solution.certificate.unwrap();
    let reading = certificate.reading_options(&options(words));
    let folder = tempfile::tempdir().unwrap();
    let exported = folder.path().join("edges.csv");
    graph.write_edges(&exported).unwrap();
    for again in [
        Graph::from_bytes(text.as_bytes(), "", &reading),
        Graph::read(&exported, &options("")),
        Graph::read(&exported, &options("--two-mode")),
    ] {
        assert!(
            modsdp::verify(&again.unwrap(), &certificate)
                .unwrap()
                .optimal
        );
    }
}

#[test]
fn symmetry_allows_for_rounding_only() {
    let is_symmetric = |diagonal: f64, upper: f64, lower: f64| {
        Graph::from_dense(2, &[diagonal, upper, lower, 0.0], false).is_ok()
    };
    assert!(is_symmetric(1.0, 3e-17, -1e-17) && is_symmetric(1.0, 0.01, 0.01 + 1e-14));
    assert!(is_symmetric(1.0, 0.3f32.into(), 0.3f32.next_up().into()));
    assert!(!is_symmetric(1.0, 0.3, 0.3 + 3e-8) && !is_symmetric(0.0, 3e-17, 1e-17));
    assert!(!is_symmetric(-1e18, 0.5, 0.25) && !is_symmetric(0.0, 1e6, 1e6 + 1.0));
}

#[test]
fn a_column_named_p_is_an_end_if_it_holds_words() {
    let ends = |header, row| {
        let graph = Graph::from_bytes(table(header, row).as_bytes(), "web.csv", &options(""));
        graph
            .map(|graph| (graph.node_count(), graph.name(0).to_string()))
            .unwrap()
    };
    assert_eq!(ends("p,v,count", "nU,nV,K"), (6, "n1".into()));
    assert_eq!(ends("p,a,b", "0.0K,nU,nV"), (6, "n1".into()));
}
