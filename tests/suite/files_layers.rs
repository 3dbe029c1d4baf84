//! Files of networks in layers, and their partitions, constraints and exports.

use std::collections::HashMap;

use modsdp::{Graph, Options};

use crate::common::{expected, options, shared};
use crate::files::{check, names, offers, read};

/// Two layers that share b and c.
const SKETCH: &str = "a@1-b@1:2 b@1-c@1 b@2-c@2:3 c@2-d@2";
const TABLE: &str = "layer,from,to,weight\n1,a,b,2\n1,b,c,1\n2,b,c,3\n2,c,d,1";

fn value(graph: &Graph, membership: &[u32], words: &str) -> f64 {
    let score = modsdp::score(graph, membership, &options(words));
    score.unwrap().modularity
}

fn with_file<T>(text: &str, read: impl FnOnce(&std::path::Path) -> T) -> T {
    // Closed, since a file that is open cannot be replaced on every system.
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&file, text).unwrap();
    read(&file)
}

#[test]
#[rustfmt::skip]
fn tables() {
    let muxviz = "a 1 b 1 2\nb 1 c 1 1\nb 2 c 2 3\nc 2 d 2 1\nb 1 b 2 5";
    let infomap = "1 a 1 b 2\n1 b 1 c 1\n2 b 2 c 3\n2 c 2 d 1\n1 b 2 b 5";
    let web = "layer_from,node_from,layer_to,node_to\n1,p,1,x\n2,q,2,x\n2,p,2,y\n1,x,2,x\n1,p,2,p";
    check("table", &[
        (TABLE, "--layer layer", SKETCH),
        (TABLE, "--layer 1", SKETCH),
        (TABLE, "--layer none", "a-b:2 b-c b-c:3 c-d"),
        (TABLE, "--source from --target to", "a-b:2 b-c b-c:3 c-d"),
        (TABLE, "", "!to read the layers, with layer=layer: 6 state nodes in 2 layers, 4 edges"),
        (TABLE, "", "!to add them up, with layer=none source=from target=to: 4 nodes, 4 edges"),
        (TABLE, "--layer season", "!option layer is \"season\", but here it can be"),
        (TABLE, "--layer from", "!cannot hold ends too"),
        (&TABLE.replace("layer", "year"), "--layer year", SKETCH),
        ("layer,from,to\nx,a,b\nx,b,c", "", "a-b b-c"),
        ("layer,from,to\nx,a,b\n,b,c", "--layer layer", "!line 3: the layer is missing"),
        ("from_layer,to_layer,weight\nv1,v2,3\nv2,v4,1", "", "v1-v2:3 v2-v4"),
        ("a b kin\nb c work\na c kin", "", "!if it is a layer, with layer=3: 5 state nodes"),
        ("a b 1 2\nb c 1 1\nb c 2 3\nc d 2 1", "--layer 3", SKETCH),
        (muxviz, "--layer 2", SKETCH),
        (infomap, "--layer 1", SKETCH),
        (muxviz, "", "!with layer=2 source=1 target=3: 6 state nodes in 2 layers"),
        (infomap, "", "!with layer=1 source=2 target=4: 6 state nodes in 2 layers"),
        (muxviz, "--source 1 --target 3", "a-b:2 b-c b-c:3 c-d"),
        (&muxviz.replace(" 5", " -5"), "--layer 2", "!negative weight"),
        (web, "--layer layer_from --two-mode", "p@1-x@1 q@2-x@2 p@2-y@2"),
        ("1 1 1\n1 2 1\n2 1 2", "--layer 1 --two-mode", "L1@1-R1@1 L2@1-R1@1 L1@2-R2@2"),
        (r#"{"links": [{"source": "a", "target": "b", "day": 3}]}"#, "--layer day", "a@3-b@3"),
        (r#"{"links": [{"source": 1, "target": 2, "day": 3}, {"source": 1, "target": 2}]}"#, "--layer day", "!missing on 1 edge"),
        ("*Vertices 2\n*Edges\n1 2", "--layer 1", "!no edge has such a column or attribute"),
    ]);
}

#[test]
#[rustfmt::skip]
fn infomap_and_multinet() {
    let nodes = "*Vertices 4\n1 a\n2 b\n3 c\n4 d\n";
    let intra = format!("{nodes}*Intra\n# layer node node weight\n1 1 2 2\n1 2 3\n2 2 3 3\n2 3 4 1\n");
    let mpx = "-- by hand\n#TYPE\nmultiplex\n#LAYERS\n1,UNDIRECTED\n2,UNDIRECTED\n#EDGE ATTRIBUTES\n1,note,STRING\nweight,NUMERIC\n#EDGES\na,b,1,x,2\nb,a,1,x,2\nb,c,1,y,1\nb,c,2,3\nc,d,2,1";
    check("input", &[
        (&intra, "", SKETCH),
        (&intra, "--layer none", "a-b:2 b-c b-c:3 c-d"),
        (&format!("{intra}*Inter\n1 2 2 5"), "--layer none", "a-b:2 b-c b-c:3 c-d"),
        (&format!("{nodes}*Multilayer\n1 1 1 2 2\n1 2 1 3\n2 2 2 3 3\n2 3 2 4"), "", SKETCH),
        ("*Intra\n1 0 1 2 1", "", "!line 2: a link of this section has 3 numbers"),
        ("*Intra\n1 1 2\n*Links\n1 2", "", "!the layer is missing on 1 edge"),
        (mpx, "", SKETCH),
        (&format!("{mpx}\nd,c,2,9"), "", "!line 16: line 15 has this edge with other values"),
        ("#LAYERS\nx,DIRECTED\n#VERTICES\nc,x\n#EDGES\na,b,x\nb,a,x", "", "a@x>b@x b@x>a@x c@x"),
        ("#TYPE multilayer\n#EDGES\na,x,b,x\na,x,a,y", "", "a@x-b@x a@y"),
        ("#TYPE\nmultiplex\n#EDGES\na,b", "", "!line 4: an edge is: actor, actor, layer"),
        ("#TYPE\nmultiplex\n#LINKS\n#EDGES", "", "!line 3: \"#LINKS\" is no section"),
    ]);
    check("g.mpx", &[("a,b,x\nb,c,y", "", "a@x-b@x b@y-c@y")]);

    // A coupling from the file counts as option coupling does.
    let split = [0, 0, 1, 0, 1, 1];
    let given = read("", &format!("{intra}*Inter\n1 2 2 5\n2 3 1 5"), "").unwrap();
    let wanted = value(&read("", &intra, "").unwrap(), &split, "--coupling 5");
    assert!((value(&given, &split, "") - wanted).abs() < 1e-15);
}

#[test]
fn shared_files_have_their_state_nodes_and_are_refused_without_the_option() {
    for row in expected("multilayer.tsv") {
        let path = shared(&row[0]).unwrap();
        let graph = Graph::read(&path, &options(&row[1])).unwrap();
        assert_eq!(graph.node_count().to_string(), row[2], "{}", row[0]);
        if !row[1].contains("fill") {
            let offered = offers(&Graph::read(&path, &options("")).unwrap_err());
            assert!(row[1].starts_with(offered[0].0.split(" --source").next().unwrap().trim()));
            assert!(offered[1].0.starts_with(" --layer none"), "{offered:?}");
        }
    }
}

/// For each node, its sorted degrees with the sizes of their layers, and the same of its
/// neighbours. Two files that name nodes and layers differently agree in this.
fn fingerprint(graph: &Graph) -> Vec<u64> {
    let layers = graph.layers().unwrap();
    let hash = |mut parts: Vec<u64>| {
        parts.sort_unstable();
        let mix = |sum: u64, part: &u64| {
            (sum ^ part)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29)
        };
        parts.iter().fold(1, mix)
    };
    let mut colours = vec![1; graph.node_count()];
    for _ in 0..4 {
        let mut around = vec![Vec::new(); colours.len()];
        for (i, j, _) in graph.edges() {
            around[i as usize].push(colours[j as usize]);
            around[j as usize].push(colours[i as usize]);
        }
        let own: Vec<_> = around.into_iter().map(hash).collect();
        let mut groups = HashMap::<_, Vec<u64>>::new();
        let keys = |state| [(0, layers.node(state)), (1, layers.layer(state))];
        for (state, &colour) in own.iter().enumerate() {
            for key in keys(state) {
                groups.entry(key).or_default().push(colour);
            }
        }
        let colour = |state| {
            let [node, layer] = keys(state).map(|key| hash(groups[&key].clone()));
            hash(vec![own[state], node, !layer])
        };
        colours = (0..own.len()).map(colour).collect();
    }
    colours.sort_unstable();
    colours
}

#[test]
fn multinets_files_are_the_published_networks() {
    let Some(folder) = shared("multilayer") else {
        return;
    };
    let read = |file, words| Graph::read(folder.join(file), &options(words)).unwrap();
    let (mpx, list) = (read("aucs.mpx", ""), read("aucs.edges", "--layer 1"));
    assert_eq!((mpx.node_count(), mpx.edges().len()), (224, 620));
    assert_eq!(fingerprint(&mpx), fingerprint(&list));

    let monks = read("monastery.mpx", "");
    let layers = monks.layers().unwrap();
    assert_eq!((layers.names().len(), layers.node_names().len()), (10, 18));
    assert!(monks.is_directed() && monks.edges().len() == 510);
}

#[test]
fn an_export_gives_back_the_layers() {
    let cases = [
        (TABLE, "--layer layer --fill-layers"),
        (
            "l,p,q\nwinter,b,=x\n\"a, b\",a,y\nwinter,a,y",
            "--header yes --layer l --two-mode",
        ),
        ("a 1 b 1 2\nb 2 c 2 3\nb 1 b 2 0.5\nc 2 a 2 1", "--layer 2"),
        (
            "#LAYERS\nz,DIRECTED\nempty,DIRECTED\nx,UNDIRECTED\n#EDGES\na,b,x\nb,c,z",
            "",
        ),
    ];
    for (text, words) in cases {
        let graph = read("", text, words).unwrap();
        let back = with_file("", |path| {
            graph.write_edges(path).unwrap();
            Graph::read(path, &Options::default()).unwrap()
        });
        assert_eq!(names(&back), names(&graph));
        assert!(back.edges().eq(graph.edges()), "{text}");
        assert_eq!(
            back.layers().unwrap().names(),
            graph.layers().unwrap().names()
        );
        let split: Vec<_> = (0..graph.node_count() as u32)
            .map(|state| state % 2)
            .collect();
        let objective = if words.contains("two-mode") {
            "--two-mode"
        } else {
            ""
        };
        assert_eq!(
            value(&back, &split, objective),
            value(&graph, &split, objective)
        );
    }
}

#[test]
#[rustfmt::skip]
fn partitions_name_node_and_layer() {
    let graph = read("", TABLE, "--layer layer").unwrap();
    let written = with_file("", |path| {
        graph.write_partition(path, &[0, 0, 1, 2, 1, 1]).unwrap();
        std::fs::read_to_string(path).unwrap()
    });
    assert_eq!(written, "node,layer,community\na,1,0\nb,1,0\nc,1,1\nb,2,2\nc,2,1\nd,2,1\n");
    let body = written.split_once('\n').unwrap().1;
    let cases = [
        (written.clone(), Ok([0, 0, 1, 2, 1, 1])),
        (body.into(), Ok([0, 0, 1, 2, 1, 1])),
        (format!("actor,layer,cid\n{body}"), Ok([0, 0, 1, 2, 1, 1])),
        (format!("node,season,module\n{body}"), Ok([0, 0, 1, 2, 1, 1])),
        ("layer\tcluster\tname\n2\t1\td\n2\t1\tc\n2\t2\tb\n1\t1\tc\n1\t0\tb\n1\t0\ta".into(), Ok([0, 0, 1, 2, 1, 1])),
        ("a 0\nb@1 0\nb@2 2\nc 1\nd 1".into(), Ok([0, 0, 1, 2, 1, 1])),
        ("# state_id module flow node_id layer_id\n0 1 0.2 a 1\n1 1 0.2 b 1\n2 2 0.1 c 1\n3 3 0.2 b 2\n4 2 0.2 c 2\n5 2 0.1 d 2".into(), Ok([1, 1, 2, 3, 2, 2])),
        (written.replace("d,2", "d,1"), Err("line 7: node \"d\" is not in layer \"1\"")),
        (written.replace("d,2", "d,3"), Err("line 7: the graph has no layer \"3\"")),
        (written.replace("b,2,2\n", ""), Err("missing 1 node: \"b@2\"")),
    ];
    for (text, wanted) in cases {
        match (with_file(&text, |path| graph.read_partition(path)), wanted) {
            (Err(error), Err(part)) => assert!(error.to_string().contains(part), "{error}"),
            (found, wanted) => assert_eq!(found.unwrap(), wanted.unwrap(), "{text}"),
        }
    }
}

#[test]
fn constraints_name_node_and_layer() {
    let graph = read("", TABLE, "--layer layer").unwrap();
    let (mut found, mut wanted) = (Options::default(), Options::default());
    let pairs = "b,c,together\na,1,d,2,apart\nb@1,b@2,apart";
    with_file(pairs, |path| graph.read_constraints(path, &mut found)).unwrap();
    let fixed = "node,layer,community\na,1,0\nc,2,1";
    with_file(fixed, |path| graph.read_fixed(path, &mut found)).unwrap();
    wanted
        .keep_together([(1, 2), (3, 4)])
        .keep_apart([(0, 5), (1, 3)]);
    assert_eq!(&found, wanted.keep_fixed([(0, 0), (4, 1)]));

    let error = with_file("a,d,apart", |path| graph.read_constraints(path, &mut found));
    assert!(
        error
            .unwrap_err()
            .to_string()
            .contains("no layer has both nodes")
    );
}
