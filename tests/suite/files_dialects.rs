//! SIF, DIMACS, Infomap, DL, JSON and adjacency lists, and what is refused by its name.

use modsdp::Graph;

use crate::common::{expected, options, shared};
use crate::files::{check, read};

#[test]
#[rustfmt::skip]
fn sif() {
    check("g.sif", &[
        ("a pp b\nb pd c d\nlone", "", "a-b b-c b-d lone"),
        ("a xx b\na xx b\na yy b", "", "a-b a-b"),
        ("gene a\tbinds to\tgene b\t\nlone one", "", "gene a-gene b lone one"),
        ("1 -1 2\n2 1 3", "", "1-2 2-3"),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\nx\tpp\ty", "", "x-y"),
        ("a pp b\nb c", "", "!line 2: the interaction \"c\" has no target"),
    ]);
    check("g.txt", &[("a pp b c\nb pp c", "", "!with format=sif"), ("a pp b c\nb pp c", "--format sif", "a-b a-c b-c")]);
}

#[test]
#[rustfmt::skip]
fn dimacs_and_pace() {
    check("input", &[
        ("c a comment\np edge 4 2\nn 1 7\ne 1 2\nc more\ne 2 3 5", "", "1-2 2-3:5 4"),
        ("p col 2 2\ne 1 2", "", "1-2"),
        ("p cep 4 2\n1 2\nc x\n4 2", "", "1-2 4-2 3"),
        ("p cep 2 0", "", "1 2"),
        ("p sp 2 1\na 2 1 9", "", "2>1:9"),
        ("p edge 3 3\ne 1 2\ne 2 3", "", "!announces 3 edges, but the file has 2"),
        ("p edge 2 1\ne 0 1", "", "!line 2: there is no node 0"),
        ("p cnf 2 1\n1 -2 0", "", "!the DIMACS problem \"cnf\" is not supported"),
        ("p q 2 1600000001\nq r 3 1600000002", "", "p-q:2 q-r:3"),
    ]);
    for row in expected("pace.tsv").iter().step_by(9) {
        let path = shared(&row[0]).unwrap();
        let packed = flate2::read::GzDecoder::new(std::fs::File::open(&path).unwrap());
        let text = std::io::read_to_string(packed).unwrap();
        let graph = Graph::read(path, &options("")).unwrap();
        let mut lines = vec![format!("p cep {} {}", graph.node_count(), graph.edges().len())];
        lines.extend(graph.edges().map(|(i, j, _)| format!("{} {}", i + 1, j + 1)));
        assert!(text.lines().eq(&lines), "{}", row[0]);
    }
}

#[test]
#[rustfmt::skip]
fn infomap() {
    check("g.net", &[
        ("# by hand\n*Vertices 3\n1 \"a\" 0.5\n2 \"b\"\n*Links 2\n# from to\n1 2 3\n2 3", "", "a-b:3 b-3"),
        ("*Vertices 2\n0 \"a\"\n7 \"b\"\n*Edges\n7 0", "", "b-a"),
        ("*Vertices 2\n0 \"a\"\n7 \"b\"\n*Edges\n7 1", "", "!line 5: *Vertices lists no node 1"),
        ("*Links\n0 5 2", "", "0-5:2"),
        ("1 2 3\n2 3 1\n3 1 2", "", "1-2:3 2-3 3-1:2"),
        ("*Vertices 2 9\n*Edges\n1 2", "", "1-2"),
        ("*Vertices 2\n*States\n1 1", "", "!\"*states\" is not supported"),
        ("*Multilayer\n1 1 1 2 1", "", "1@1-2@1"),
    ]);
    // Barber's modularity depends on which way round the second edge stands.
    for text in ["*Vertices 4\n*Bipartite 3\n1 3\n4 2", "*Bipartite 3\n1 3\n4 2"] {
        let graph = read("", text, "").unwrap();
        let by_side: Vec<_> = (0..4).map(|node| u32::from(&*graph.name(node) < "3")).collect();
        let score = modsdp::score(&graph, &by_side, &options("--bipartite")).unwrap();
        assert_eq!(score.modularity, 0.0);
    }
}

#[test]
#[rustfmt::skip]
fn ucinet() {
    check("input", &[
        ("DL N = 3\nData:\n0 2 0\n2 0 1\n0 1 0", "", "1-2:2 2-3"),
        ("dl n=2, format=fullmatrix\nlabels:\n\"Ann Lee\",data\ndata:\n0 1 0\n0", "", "Ann Lee>data"),
        ("dl n=2 labels embedded data:\nx y\ny 3 0\nx 0 3", "", "x-y:3"),
        ("DL\nN=3\nFORMAT = LOWERHALF DIAGONAL ABSENT\nDATA:\n1\n0 2", "", "2-1 3-2:2"),
        ("dl n=2 format=uh data: 4 1 0", "", "1-1:4 1-2"),
        ("dl nr=1 nc=2\nrow labels:\np\ncolumn labels:\nx y\ndata:\n1 2", "", "p-x p-y:2"),
        ("DL\nNR=2, NC=2\nROW LABELS:\na b\nCOLUMN LABELS:\na b\nLEVEL LABELS:\nPage 1\nDATA:\n0 1\n1 0", "", "a-b"),
        ("dl n=3 format=edgelist1\nlabels embedded:\ndata:\nann bo 2.5\nBO cy", "", "ann>bo:2.5 bo>cy"),
        ("dl n=4 format=nodelist1\ndata:\n1 2 3\n2 1\n3 1", "", "1-2 1-3 4"),
        ("dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n2 1 3", "", "1-3 2-3:3 4"),
        ("dl n=2 nm=2 data: 0 1 1 0 0 1 1 0", "", "!holds 2 matrices"),
        ("dl n=2 format=blockmatrix data:", "", "!\"blockmatrix\" is not supported"),
        ("dl n=2 data:\n0 1 1", "", "!end before the matrix"),
        ("dl n=2 data:\n0 1\n1 0\n1", "", "!line 4: there are more data"),
        ("dl n=2 format=el1 labels embedded data:\na b\nb c", "", "!line 3: \"c\" is one label more"),
    ]);
}

#[test]
#[rustfmt::skip]
fn node_link_json() {
    check("input", &[
        (r#"{"links": [{"source": 7, "target": "a", "weight": 2}], "directed": true, "nodes": [{"id": "a"}, {"id": 7}, {"id": [1, 2]}]}"#, "", "7>a:2 [1,2]"),
        (r#"{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 1, "target": 0, "value": 3}]}"#, "", "y-x:3"),
        (r#"{"nodes": [{"id": 1, "label": "x"}, {"id": 0, "label": "y"}], "edges": [{"from": 0, "to": 1}]}"#, "", "y-x"),
        (r#"{"options": {"type": "undirected"}, "nodes": [{"key": "a"}], "edges": [{"source": "a", "target": "a", "attributes": {"km": 4}}]}"#, "--weight km", "a-a:4"),
        (r#"{"links": [{"source": "a", "target": "b"}]}"#, "", "a-b"),
        ("{\"nodes\": [{\"id\": \"a\"}],\n\"links\": [{\"source\": \"a\", \"target\": \"b\"}]}", "", "!line 2: the edge names the node \"b\""),
        (r#"{"nodes": [{"name": 1}, {"name": 2}, {"name": 3}], "links": [{"source": 1, "target": 3}]}"#, "", "1-3 2"),
        (r#"{"links": [{"source": "NaN", "target": "b", "weight": -Infinity}]}"#, "", "!the weight \"-Infinity\""),
        (r#"{"links": [{"source": "a"}]}"#, "", "!the edge has no target"),
        (r#"{"links": [{"source": "a",]}"#, "", "!the JSON is malformed"),
        (r#"{"nodes": [], "adjacency": []}"#, "", "!networkx's adjacency JSON is not supported"),
        ("[[1,2],\n[2,3]]", "", "!not supported"),
    ]);
}

#[test]
#[rustfmt::skip]
fn adjacency_lists() {
    check("g.adjlist", &[
        ("# networkx\na b c\nb c\nc\nd", "", "a-b a-c b-c d"),
        ("1 2 3\n2 1 3\n3 1 2", "", "1-2 1-3 2-3"),
        ("a b c\nb a", "", "!with directed"),
        ("a b c\nb a", "--directed", "a>b a>c b>a"),
        ("(0, 0) (0, 1) (1, 0)\n(0, 1)", "", "(0, 0)-(0, 1) (0, 0)-(1, 0)"),
        ("Ann Lee\tBo Ray\tCy\nBo Ray\tCy", "", "Ann Lee-Bo Ray Ann Lee-Cy Bo Ray-Cy"),
        ("a \"b c\" O'Neil #tag\n'b c' d # why", "", "a-b c a-O'Neil a-#tag b c-d"),
        ("a\tb\tc d\nb\tc\nc\td\nd", "", "!line 1: \"c d\" may be one name or several"),
        ("a 1\nb {'weight': 2}", "", "!with weights are not supported"),
        ("a\tb,c,d\nb\tc\nc\td", "", "a-b a-c a-d b-c c-d"),
        ("a b,c,d\nb c\nc d", "", "a-b a-c a-d b-c c-d"),
        ("a;b c d\nb;c\nc;d", "", "a-b a-c a-d b-c c-d"),
        ("Ann Lee\tBo Ray,Cy\nBo Ray\tCy\nCy", "", "Ann Lee-Bo Ray Ann Lee-Cy Bo Ray-Cy"),
        ("Lee, A\tRay, B\tWu, C\nRay, B\tWu, C", "", "Lee, A-Ray, B Lee, A-Wu, C Ray, B-Wu, C"),
        ("0,0 0,1 1,0\n0,1 1,1\n1,0 1,1\n1,1", "", "!may be one name or several"),
        ("1: 2,3\n2: 1,3\n3: 1,2", "", "1-2 1-3 2-3"),
        ("a -> b c\nb -> c", "", "a-b a-c b-c"),
        ("1\t2,5\t3,7\n2\t3,1", "", "!line 1: \"3,7\" seems to hold a weight"),
        ("a b:2 c:0.5\nb c:1", "", "!with weights are not supported"),
        ("a {'b': 1, 'c': 2}\nb {'c': 1}", "", "!with weights are not supported"),
        ("a x:80 y:443\nb x:80", "", "a-x:80 a-y:443 b-x:80"),
    ]);
    check("input", &[
        ("1: 2 3\n2: 1\n3: 1\n4:", "", "1-2 1-3 4"),
        ("Ann Lee: Bo, Cy Dee\nBo: Cy Dee", "", "Ann Lee-Bo Ann Lee-Cy Dee Bo-Cy Dee"),
        ("a b c\nb c", "", "!with format=adjlist"),
        ("0\t1 2 3\n1\t2 3\n2\t3\n3\t4", "", "!neighbours, with format=adjlist: 5 nodes, 7 edges"),
        ("a\tb,c,d\nb\tc,d\nc\td", "", "!neighbours, with format=adjlist: 4 nodes, 6 edges"),
        ("from,to\na,b;c\nb,c;d\nc,d", "", "!line 3: \"c;d\" seems to list several nodes; give each edge a row; if it is one name"),
        ("from,to\na,b;c\nb,c;d\nc,d", "--format edgelist", "a-b;c b-c;d c-d"),
        ("from,to\nred,red wine\nwine,red wine\nred,wine", "", "red-red wine wine-red wine red-wine"),
        ("a b {'weight': 2}\nb c {'weight': 3}", "", "a-b:2 b-c:3"),
    ]);
}

#[test]
#[rustfmt::skip]
fn other_formats_are_refused_by_name() {
    check("input", &[
        ("// c\ndigraph{\na -> b\n}", "", "!DOT is not supported"),
        ("nodedef>name VARCHAR\na\nb", "", "!GDF is not supported"),
        ("# a\nb 1\nc 2\n# b\nc 3", "", "!LGL is not supported"),
        ("1 a\n2 b\n#\n1 2", "", "!(TGF) is not supported"),
        ("LEDA.GRAPH\nstring\nint", "", "!LEDA's format is not supported"),
        ("*node data\nID\na", "", "!VNA is not supported"),
        ("1 2\n2 3\n#\n3 4", "", "1-2 2-3 3-4"),
    ]);
    check("g.hgr", &[("2 3\n1 2\n2 3", "", "!hypergraph format is not supported")]);
}

#[test]
#[rustfmt::skip]
fn partitions_of_scanpy_seurat_and_infomap() {
    let labelled = "*Vertices 3\n1 c\n2 a\n3 b\n*Edges\n1 2\n2 3";
    let cases = [
        ("1 2\n2 3", ",n_genes,leiden_0.5,group\n3,1,1,0\n1,2,0,0\n2,2,0,1", Ok(vec![0, 0, 1])),
        (labelled, "\"\",\"orig.ident\",\"RNA_snn_res.0.8\",\"seurat_clusters\"\na,x,0,1\nb,x,0,0\nc,x,1,1", Ok(vec![1, 1, 0])),
        (labelled, "\"orig.ident\" \"RNA_snn_res.0.8\"\n\"a\" x 1\n\"b\" x 0\n\"c\" x 1", Ok(vec![1, 1, 0])),
        (labelled, "# v2.8.0\n# node_id module flow\n3 1 0.5\n1 2 0.3\n2 2 0.2", Ok(vec![2, 2, 1])),
        ("a b\nb c", "# path flow name node_id\n1:1:1 0.5 \"c\" 1\n1:2:1 0.3 \"a\" 2\n2:1 0.2 \"b\" 3\n*Links root 0 0", Ok(vec![1, 2, 1])),
        (labelled, ",leiden,louvain\na,0,1\nb,0,0\nc,1,1", Err("several columns hold a clustering")),
        (labelled, "# state_id module flow node_id\n1 1 1 1", Err("state nodes is not supported")),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("partition");
    for (graph, text, wanted) in cases {
        std::fs::write(&path, text).unwrap();
        match (read("", graph, "").unwrap().read_partition(&path), wanted) {
            (Err(error), Err(part)) => assert!(error.to_string().contains(part), "{error}"),
            (found, wanted) => assert_eq!(found.unwrap(), wanted.unwrap(), "{text}"),
        }
    }
}
