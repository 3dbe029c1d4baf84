//! Edge lists and matrices as people and programs write them.

use modsdp::Graph;

use crate::common::{enumerate_optima, options};
use crate::files::{check, read, sketch};

#[test]
fn small_cases_have_their_optima() {
    let cases = [
        ("0 0 / 0 1 / 1 2 / 2 3", "", 4, 0.21875),
        ("0 1 / 0 1 / 1 2 / 2 3", "", 4, 0.21875),
        ("a b 3 / c d 1", "", 4, 0.375),
        ("0 1 1 / 1 2 1 / 2 3 1 / 4 5 2", "", 6, 0.48),
        ("0 1", "--resolution 3", 2, -1.5),
        ("0 0 / 0 1 / 1 0", "--directed", 2, 0.0),
        (
            "0 1 / 1 2 / 2 0 / 2 3 / 3 4 / 4 3",
            "--directed",
            5,
            1.0 / 3.0,
        ),
        ("1 2 / 2 9", "", 3, 0.0),
        ("*Vertices 2 / *Edges / 1 2", "", 2, 0.0),
    ];
    for (lines, words, nodes, optimum) in cases {
        let graph = read("", &lines.replace(" / ", "\n"), words).unwrap();
        assert_eq!(graph.node_count(), nodes, "{lines}");
        assert!(
            (enumerate_optima(&graph, &options(words))[nodes - 1] - optimum).abs() < 1e-12,
            "{lines}"
        );
    }
    let weightless = read("", "a b 0", "").unwrap();
    let error = modsdp::score(&weightless, &[0, 0], &options("")).unwrap_err();
    assert!(error.to_string().contains("weight"), "{error}");
    for (words, cause) in [("", "ambiguous"), ("--format matrix", "entry (1, 2) is 1")] {
        let error = read("", "0 1 0\n0 0 1\n1 0 0", words)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(cause) && error.contains("directed: 3 nodes"),
            "{error}"
        );
    }
}

#[test]
#[rustfmt::skip]
fn separators_quotes_and_numbers() {
    check("edges", &[
        ("a b 2\nb c 0.5", "", "a-b:2 b-c:0.5"),
        ("  a   b   2 \n\n b\tc 0.5 # why\n", "", "a-b:2 b-c:0.5"),
        ("a\tb 2\nb\tc 3", "", "!mix tabs and spaces"),
        ("1 2\t5\n2 3\t6", "", "1-2:5 2-3:6"),
        ("a\t\tb\nlong\tb", "", "a-b long-b"),
        ("New York\tSão Paulo\nLima\tNew York", "", "New York-São Paulo Lima-New York"),
        ("New York, Lima, 2\nLima, \"Rome, GA\", 3", "", "New York-Lima:2 Lima-Rome, GA:3"),
        ("\"a \"\"b\"\"\" c\nc \"d\ne\"", "", "a \"b\"-c c-d\ne"),
        ("a;b;1,5\nb;c;1,250", "", "a-b:1.5 b-c:1.25"),
        ("1 2 0,5\n2 3 1,5", "", "1-2:0.5 2-3:1.5"),
        ("a,b,\"0,5\"\nb,c,2", "", "a-b:0.5 b-c:2"),
        ("Room 1,Room 2,3\nRoom 2,Room 3,4", "", "Room 1-Room 2:3 Room 2-Room 3:4"),
        (",a,b,\n,b,c,\n,,,", "", "a-b b-c"),
        ("a b \u{2212}2\nb c +1e1", "", "a-b:-2 b-c:10"),
        ("1 01\n01 1.0\n1 2", "", "1-01 01-1.0 1-2"),
        ("a b {'weight': 2, 'tags': ['x, y', \"'weight': 9\"]}\nb c {}", "", "a-b:2 b-c"),
        ("a,b,{'n': 1, 'weight': np.float64(2.5)}", "", "a-b:2.5"),
        ("a\tb\t1,250\nb\tc\t7", "", "!line 1: the comma in \"1,250\" may mark decimals or thousands"),
        ("a;b;1,5\nb;c;1.250", "", "!on line 2 has a point"),
        ("a b 1\nb c nan", "", "!line 2: the weight \"nan\""),
        ("a;b;1.250,5\nb;c;2", "", "!line 1: the weight \"1.250,5\" needs a decimal point and no thousands"),
        ("Zoe\u{308} a\nb Zoë\na b", "--header no", "Zoe\u{308}-a b-Zoe\u{308} a-b"),
        ("a b 1e999", "", "!line 1: the weight"),
        ("a b 1e-999", "", "!line 1: the weight"),
        ("a b 1\nb c", "", "!line 2: the row has 2 cells"),
        ("a,b\nb,\"c\nc,d", "", "!line 2: a quote is not closed"),
        ("a,b\nb,\"c\"d", "", "!line 2: text follows a closing quote"),
        ("a,b\nb,\nb,c", "", "!line 2: the edge has no target"),
        ("a|b\nb|c", "", "!is no edge"),
        ("New York Lima\nLima Rome", "", "!line 1"),
        ("1 2 3 4\n2 3\n3", "", "!line 2"),
        ("(0, 1),(1, (2, 3))\n(0, 1),x", "--header no", "(0, 1)-(1, (2, 3)) (0, 1)-x"),
        ("from,to\n1 2\n2 3\n3 1", "--header yes", "!line 1: the header has another separator"),
        ("Flows from here to there\n1,2\n2,3\n3,1", "", "1-2 2-3 3-1"),
        ("source,a,b,c,d,a\ntarget,b,c,d,e,c", "", "!transpose"),
        ("a,1\nb,2,1\nc,0,3,1\nd,0,0,4,1", "", "!ragged triangle"),
        ("1 2 x y\n2 3\n1 3 z", "", "!if each row is one edge, with source=1 target=2: 3 nodes, 3 edges"),
    ]);
}

#[test]
#[rustfmt::skip]
fn headers_titles_and_comments() {
    check("edges", &[
        ("WEIGHT,Target,source\n2,b,a", "", "a-b:2"),
        ("Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2\nb,c,Undirected,1,x,3", "", "a>b:2 b>c:3"),
        ("source,target,type\na,b,friend", "", "a-b"),
        ("\"\",\"from\",\"to\"\n\"1\",\"a\",\"b\"", "", "a-b"),
        ("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2", "", "a-b:2"),
        ("\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n\"3\" 7 8", "", "5-6 6-7 7-8"),
        (",0,1,2\n0,a,b,2\n1,b,c,3", "", "a-b:2 b-c:3"),
        ("0,1\na,b\nb,c", "", "a-b b-c"),
        ("V1,V2\nAnn,Bob\nBob,Cy", "", "Ann-Bob Bob-Cy"),
        ("v1 v2\nv3 v4\nv4 v5", "", "v1-v2 v3-v4 v4-v5"),
        ("Edge list\n1 2 5\n2 3 6\n3 4 7\n4 5 8", "", "!a title needs a #"),
        ("u,v\n1,2\n2,3", "", "1-2 2-3"),
        ("gene,protein,score\ng1,p1,2\ng1,p2,3", "", "g1-p1:2 g1-p2:3"),
        ("person,friend\nAnn,Bob\nBob,Cy", "", "!with header=yes"),
        ("person,friend\nAnn,Bob\nBob,Cy", "--header yes", "Ann-Bob Bob-Cy"),
        ("source target\ntarget a", "--header no", "source-target target-a"),
        ("3 4\n1 2\n2 3\n3 1\n1 1", "", "!numbers of nodes and edges"),
        ("3 4\n1 2 5\n2 3 1\n3 1 1\n1 1 1", "--header yes", "1-2:5 2-3 3-1 1-1"),
        ("Survey, spring 2020\n\nSource,Target\na,b", "", "a-b"),
        ("sep=;\nfrom;to;weight\na;b;0,5", "", "a-b:0.5"),
        ("Friends,,\na,b,2\nb,c,3", "", "a-b:2 b-c:3"),
        ("Our little network\n1 2\n2 3\n3 4", "", "1-2 2-3 3-4"),
        ("from,to\na,b\n\u{feff}from,to\nb,c", "", "a-b b-c"),
        ("a b x\nb c 2", "", "!line 1: the weight \"x\""),
        ("a,b\nfrom,to\nb,c", "", "a-b from-to b-c"),
        ("from,to\na,b,2", "", "!line 2"),
        ("from,to\na,b\nRome, GA,b\nb,c", "", "!line 3"),
        ("from,to,weight\na,b,2\nb,c,", "", "!line 3: the weight is missing"),
        ("from,to,kin,calls\na,b,2,3", "", "!with weight=calls"),
        ("from,to,kin,calls\na,b,2,3", "--weight Calls", "a-b:3"),
        ("from,to,kin,calls\na,b,2,3", "--weight mail", "!\"kin\", \"calls\", none"),
        ("a b 2 3", "--weight 4", "a-b:3"),
        ("a b x\nb c y", "--weight none", "a-b b-c"),
        ("# Directed graph: g.txt\n# FromNodeId\tToNodeId\tTime\n1\t2\t99", "", "1>2"),
        ("% asym positive\n1 2 3 1300000000\n2 1", "", "!line 3: the weight is missing"),
        ("% bip unweighted\n% 2 2 1\n1 1\n2 1", "", "L1-R1 L2-R1"),
        ("#made by hand today\n1 2\n% more\n2 3\n3 4", "", "1-2 2-3 3-4"),
        ("#source target\n1 2", "", "1-2"),
        ("#vote #news\n#news bob", "", "#vote-#news #news-bob"),
        ("from,to\n#vote,bob", "", "#vote-bob"),
        ("1 2\n#2 3\n3 4", "", "!line 2: \"#2\" may be a node or start a comment"),
    ]);
}

#[test]
#[rustfmt::skip]
fn matrices_with_and_without_names() {
    let (named, numbered) = ("a-b:2 b-c c-d:3", "1-2:2 2-3 3-4:3");
    check("table", &[
        ("0 2 0 0\n2 0 1 0\n0 1 0 3\n0 0 3 0", "", numbered),
        ("a,b,c,d\n0,2,0,0\n2,0,1,0\n0,1,0,3\n0,0,3,0", "", named),
        (",a,b,c,d\na,0,2,0,0\nb,2,0,1,0\nc,0,1,0,3\nd,0,0,3,0", "", named),
        ("Row;a;b;c;d\na;NA;2,0;0;0\nb;2;NA;1;0\nc;0;1;NA;3\nd;0;0;3;NA", "", named),
        ("a b c d\na 0 2 0 0\nb 2 0 1 0\nc 0 1 0 3\nd 0 0 3 0", "", named),
        ("a 0 2 0 0\nb 2 0 1 0\nc 0 1 0 3\nd 0 0 3 0", "", named),
        ("Ties\n,d,c,b,a\na,,,2,\nb,,1,,2\nc,3,,1,\nd,,3,,", "", named),
        (",V1,V2,V3,V4\n1,0,2,0,0\n2,2,0,1,0\n3,0,1,0,3\n4,0,0,3,0", "", numbered),
        (",X1,X2,X3,X4\n1,0,2,0,0\n2,2,0,1,0\n3,0,1,0,3\n4,0,0,3,0", "", numbered),
        ("id,1,2,3,4\n1,0,2,0,0\n2,2,0,1,0\n3,0,1,0,3\n4,0,0,3,0", "", numbered),
        ("0,1,2,3,4\n1,0,2,0,0\n2,2,0,1,0\n3,0,1,0,3\n4,0,0,3,0", "", numbered),
        ("1 2 3 4\n0 2 0 0\n2 0 1 0\n0 1 0 3\n0 0 3 0", "", numbered),
        ("0,1,2,3\n0,2,0,0\n2,0,1,0\n0,1,0,3\n0,0,3,0", "", "0-1:2 1-2 2-3:3"),
        (",a,b\na,FALSE,TRUE\nb,TRUE,FALSE", "", "a-b"),
        ("a,b,name\n0,2,a\n2,0,b", "", "a-b:2"),
        (",a,b,c,Remarks\na,0,2,0,new\nb,2,0,1,\nc,0,1,0,old", "", "a-b:2 b-c"),
        (",a,b,c,Total\na,0,2,0,2\nb,2,0,1,3\nc,0,1,0,1", "", "a-b:2 b-c"),
        (",a,b,c,Size\na,0,2,0,7\nb,2,0,1,3\nc,0,1,0,1", "", "!\"Size\" is only a column"),
        (",w,x,y,z\na,1,2,1,3\nb,2,1,1,1\nGesamt,3,3,2,4", "--bipartite", "a-w a-x:2 a-y a-z:3 b-w:2 b-x b-y b-z"),
        (",Zoe\u{308},b\nZoë,0,1\nb,1,0", "", "Zoë-b"),
        (",1.5,2,0\n1.5,0,2,0\n2,2,0,1\n0,0,1,0", "", "!line 1: these numbers may be names or entries"),
        (",1.5,2,0\n1.5,0,2,0\n2,2,0,1\n0,0,1,0", "--header no", "1-2:1.5 1-3:2 2-3:2 3-4"),
        (",1.5,2,0\n1.5,0,2,0\n2,2,0,1\n0,0,1,0", "--header yes", "1.5-2:2 2-0"),
        (",a,#b\na,0,1\n#b,1,0", "", "a-#b"),
        (",from,to\nfrom,0,1\nto,1,0", "", "from-to"),
        ("1 0.5 0\n0.5 1 -0.25\n0 -0.25 1", "", "1-1 1-2:0.5 2-2 2-3:-0.25 3-3"),
        ("0 0.3\n0.30000000000000004 0", "--format matrix", "1-2:0.3"),
        ("0 0.3\n0.3000001 0", "--format matrix", "!entry (1, 2) is 0.3, but entry (2, 1) is 0.3000001"),
        (",a,b\na,0,1\nb,0,0", "", "!entry (\"a\", \"b\")"),
        (",a,b\na,0,1\nb,2,0", "--directed", "a>b b>a:2"),
        (",a,b\na,0,1\nb,2,0", "--undirected", "a-b b-a:2"),
        (",a,b\na,Inf,1\nb,1,Inf", "", "!with ignore_loops"),
        (",a,b\na,Inf,1\nb,1,Inf", "--ignore-loops", "a-b"),
        (",a,b\na,0,NA\nb,NA,0", "", "!line 2: \"NA\" in column 3"),
        (",a,b,c\na,0,1,0\nb,1,0\nc,0,0,0", "", "!line 3"),
        (",a,a\na,0,1\na,1,0", "--format matrix", "!two nodes of the matrix are named \"a\""),
        (",x,y,z\na,0,1,1\nb,1,0,0\nc,1,0,0\nd,0,0,1", "", "!with bipartite"),
        (",x,y,z\na,0,1,1\nb,1,0,0\nc,1,0,0", "", "!different names"),
        (",x,y,z\na,0,1,1\nb,1,0,0\nc,1,0,0", "--bipartite", "a-y a-z b-x c-x"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1", "", "!3 rows and 4 columns"),
        ("0 1 1\n1 0 1\n1 1 0", "", "!with format="),
        ("0 1 1\n1 0 1\n1 1 0", "--format matrix", "1-2 1-3 2-3"),
        ("0 1 1\n1 2 1\n2 0 1", "--format edgelist", "0-1 1-2 2-0"),
        ("0 1 2\n0 1 1\n1 0 1\n1 1 0", "", "!with format="),
        ("0 1 2\n1 2 1\n2 3 1\n3 4 5", "", "0-1:2 1-2 2-3 3-4:5"),
        ("a 1 2\nb 1 3\nc 2 4", "", "a-1:2 b-1:3 c-2:4"),
    ]);
}

#[test]
fn matrices_in_memory() {
    let dense = [0.0, 2.0, 0.0, 2.0, 5.0, 1.0, 0.0, 1.0, 0.0];
    let (offsets, columns) = ([0, 1, 5, 6], [1, 2, 0, 1, 0, 1]);
    let weights = [2.0, 1.0, 1.5, 5.0, 0.5, 1.0];
    for graph in [
        Graph::from_dense(3, &dense, false),
        Graph::from_compressed(&offsets, &columns, Some(&weights), false),
    ] {
        let graph = graph.unwrap();
        assert_eq!(sketch(&graph), "0-1:2 1-1:5 1-2");
        let value = |graph: &Graph, words| {
            modsdp::score(graph, &[0, 0, 1], &options(words))
                .unwrap()
                .modularity
        };
        assert_eq!(value(&graph, "--objective-matrix"), 9.0);
        let arcs = Graph::from_dense(3, &dense, true).unwrap();
        assert!((value(&graph, "--directed") - value(&arcs, "")).abs() < 1e-15);
    }
    assert_eq!(
        sketch(&Graph::from_compressed(&[0, 1, 1], &[1], None, true).unwrap()),
        "0>1"
    );

    let faults = [
        (
            Graph::from_dense(2, &[0.0, 1.0, 0.0, 0.0], false),
            "entry (0, 1) is 1.0, but entry (1, 0) is 0.0",
        ),
        (
            Graph::from_dense(2, &[0.0, 1.0, 0.0, 0.0], false),
            "directed",
        ),
        (
            Graph::from_dense(2, &[0.0, f64::NAN, 1.0, 0.0], true),
            "entry (0, 1)",
        ),
        (Graph::from_dense(2, &[0.0; 3], true), "3 entries"),
        (Graph::from_dense(usize::MAX, &[], true), "limit"),
        (Graph::from_compressed(&[], &[], None, true), "offsets"),
        (Graph::from_compressed(&[0, 2], &[0], None, true), "offsets"),
        (
            Graph::from_compressed(&[0, 9, 1], &[0], None, true),
            "fall at row 1",
        ),
        (
            Graph::from_compressed(&[0, 1], &[1], None, true),
            "column 1",
        ),
        (
            Graph::from_compressed(&[0, 1], &[0], Some(&[]), true),
            "0 weights",
        ),
    ];
    for (result, cause) in faults {
        let error = result.unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
