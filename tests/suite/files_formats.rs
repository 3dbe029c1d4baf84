//! The formats that have a specification.

use crate::common::options;
use crate::files::{check, read};

#[test]
#[rustfmt::skip]
fn gml() {
    let with = |edges: &str| format!("graph [ node [ id 1 ] node [ id 2 ]\n{edges} ]");
    check("g.gml", &[
        (&with("edge [ source 1 target 2 value 2 graphics [ weight 9 ] ]"), "", "1-2:2"),
        (&with("edge [ source 1 target 2 value 2 weight 3 ] edge [ source 2 target 1 ]"), "", "1-2:3 2-1"),
        (&with("edge [ source 1 target 2 value 2 flow 3 ]"), "--weight flow", "1-2:3"),
        (&with("edge [ source 1 target 2 ]"), "--weight flow", "!no edge has such an attribute"),
        (&with("edge [ source 1 target 2 ] DIRECTED 1"), "", "1>2"),
        (&with("edge [ source 1 target 2 directed 1 ]"), "", "1>2"),
        (&with("edge [ source 1 target 2 value \"x\" ]"), "", "!line 2: the weight \"x\""),
        (&with("edge [ source 1 target 2 value \"x\" ]"), "--weight none", "1-2"),
        (&with("edge [ source 1 target 2 weight 1 weight 2 ]"), "", "!two values"),
        (&with("edge [ source 1 target 3 ]"), "", "!line 2: the edge names the node \"3\""),
        (&with("edge [ source 1 ]"), "", "!target is missing"),
        (&with("node [ id 2 ]"), "", "!two nodes have the id \"2\""),
        (&with("edge [ source 1 target 2 edge [ source 2 target 2 ] ]"), "", "!wrong level"),
        (&with("] edge [ source 1 target 2"), "", "!wrong level"),
        (&with("edge [ source 1 target 2"), "", "!a ] is missing"),
        ("# a [\nVersion 1 graph[edge[source 7 target 5]node[id 5 label\"R&amp;D [&#233;] & co\"]node[id 7 name \"#\"]]", "", "#-R&D [é] & co"),
        ("graph [ node [ id 1 label \"&Auml;&nbsp;&yuml;&euro;&&lt;\" ] ]", "", "Ä\u{a0}ÿ&euro;&<"),
        ("graph [ node [ id 1 ] node [ label \"a\" ] node [ ] ]", "", "1 a node 3"),
        ("graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]", "", "1 2"),
        ("graph [ node [ id 1 label \"2\" ] node [ id 2 ] ]", "", "1 2"),
    ]);
}

#[test]
#[rustfmt::skip]
fn pajek() {
    check("g.net", &[
        ("*vertices 3\n2 \"b c\" 0.1 0.2\n1 a\n*EDGES\n1 2 2.5 c Red\n2 1 c Blue", "", "a-b c:2.5 b c-a 3"),
        ("*Vertices 3\n*Arcs :1 \"likes\"\n1 2 [1-3]\n*Arcs\n2: 2 3 4", "", "1>2 2>3:4"),
        ("*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3", "", "1>2 1>3 2>3"),
        ("*Vertices 2\n*Arcs\n*Edges\n1 2", "", "1-2"),
        ("*Vertices 2\n*Matrix\n0 3\n1\n0", "", "1>2:3 2>1"),
        ("*Vertices 2\n*Matrix\n0 3\n3 0", "", "1-2:3"),
        ("*Vertices 3 1\n*Matrix\n2 1", "", "1-2:2 1-3"),
        ("*Partition p\n*Vertices 2\n1\n1\n*Network n\n*Vertices 2\n*Edges\n1 2\n*Network m\n*Vertices 5", "", "1-2"),
        ("*Vertices\n*Edges\n1 3", "", "1-3 2"),
        ("*Vertices 2\n*Edges\n0 1", "", "!line 3: there is no node 0"),
        ("*Vertices 2\n*Edges\n1 2 0,5", "", "!line 3: the weight"),
        ("*Vertices 2\n*Matrix\n0 1 1", "", "!line 2: the matrix needs 2 rows of 2"),
        ("*Vertices 2\n1 2\n1 1", "", "!line 3: vertex 1 is listed twice"),
        ("*Vertices 2\n*Events\n1 2", "", "!not supported"),
    ]);
}

#[test]
#[rustfmt::skip]
fn metis() {
    check("g.graph", &[
        ("% c\n4 2\n2\n1 4\n\n% c\n2\n\n", "", "1-2 2-4 3"),
        ("2 1 001\n2 5\n1 5", "", "1-2:5"),
        ("2 1 111 2\n9 8 7 2 5\n9 8 7 1 5", "", "1-2:5"),
        ("2 1 10\n9 2\n9 1", "", "1-2"),
        ("3 1\n2\n1", "", "1-2 3"),
        ("2 1 100\n2 2\n2 1", "", "1-2"),
        ("2 5 100\n2 2\n2 1 1", "", "1-2 1-2 2-2"),
        ("3 2\n2\n1 3", "", "!entry (2, 3)"),
        ("2 1 1\n2 5\n1 6", "", "!entry (1, 2) is 5"),
        ("2 2\n2\n1", "", "!announces 2 edges"),
        ("2 1\n2\n1\n1", "", "!line 4"),
        ("1 2\n2 3\n3 1", "", "!with format="),
    ]);
    check("input", &[
        ("3 2\n2\n1 3\n2", "", "1-2 2-3"),
        ("3 3\n2 3\n1 3\n1 2", "", "!as an edge list and as METIS"),
    ]);
}

#[test]
#[rustfmt::skip]
fn matrix_market() {
    let with = |rest: &str| format!("%%MatrixMarket matrix {rest}");
    check("g.mtx", &[
        (&with("coordinate real symmetric\n% c\n3 3 3\n2 1 2.5\n2 2 4\n3 1 0"), "", "2-1:2.5 2-2:4 3"),
        (&with("Coordinate Pattern General\n2 2 2\n1 2\n2 1"), "", "1-2"),
        (&with("coordinate integer general\n2 2 2\n1 2 1\n2 1 3"), "", "1>2 2>1:3"),
        (&with("coordinate pattern general\n2 2 1\n2 1"), "", "!with undirected"),
        (&with("coordinate pattern symmetric\n2 2 2\n1 2\n2 1"), "", "1-2"),
        (&with("coordinate real symmetric\n2 2 1\n2 1 0.25D+01"), "", "2-1:2.5"),
        (&with("array real general\n2 2\n0\n2\n3\n0"), "", "1>2:3 2>1:2"),
        (&with("array real symmetric\n3 3\n0\n2\n0\n0\n3\n4"), "", "2-1:2 3-2:3 3-3:4"),
        (&with("coordinate pattern general\n1 2 1\n1 2"), "", "!with bipartite"),
        (&with("coordinate pattern general\n1 2 1\n1 2"), "--bipartite", "1-3 2"),
        (&with("coordinate pattern general\n2 2 2\n1 2"), "", "!2 entries are announced"),
        (&with("coordinate pattern general\n2 2 1\n1 2 5"), "", "!line 3"),
        (&with("coordinate complex general\n2 2 0"), "", "!\"complex\""),
        (&with("coordinate real skew-symmetric\n2 2 0"), "", "!\"skew-symmetric\""),
    ]);
}

#[test]
#[rustfmt::skip]
fn graphml() {
    let with = |rest: &str| format!(
        "<graphml><key id='w' for='edge' attr.name='Weight'><default>7</default></key>\
         <key id='n' for='node' attr.name='name'/><key id='m' for='node' attr.name='weight'/>\
         <graph edgedefault='undirected'><node id='a'/><node id='b'/>\n{rest}</graph></graphml>"
    );
    check("g.graphml", &[
        (&with("<edge source='a' target='b'><data key='w'> 2 </data></edge><edge source='b' target='b'/>"), "", "a-b:2 b-b:7"),
        (&with("<edge source='a' target='b' directed='true'/>"), "", "a>b:7"),
        (&with("<node id='c'><data key='n'>x &amp; <![CDATA[<y>]]>&#33;</data><data key='m'>3</data></node>"), "", "a b x & <y>!"),
        (&with("<node id='g'><graph edgedefault='directed'><node id='h'/><edge source='h' target='a'/></graph></node>"), "", "h>a:7 b g"),
        (&with("<node id='c'><data key='y'><y:S><y:NodeLabel>Turin</y:NodeLabel></y:S></data></node>"), "", "a b Turin"),
        (&with("<edge source='a' target='c'/>"), "", "!line 2: the edge names the node \"c\""),
        (&with("<edge source='a'/>"), "", "!line 2: <edge> lacks the attribute target"),
        (&with("<edge source='a' source='b' target='b'/>"), "", "!given twice"),
        (&with("<hyperedge/>"), "", "!not supported"),
        (&with("<node id='c'>"), "", "!line 2: the XML is malformed"),
        (&with("<node id='&nbsp;'/>"), "", "!malformed"),
        ("<graphml><graph><node id='a'/>", "", "!ends inside an element"),
    ]);
}

#[test]
#[rustfmt::skip]
fn gexf() {
    let with = |graph: &str, edges: &str| format!(
        "<gexf><graph {graph}><attributes class='edge'><attribute id='0' title='weight'/></attributes>\
         <nodes><node id='0' label='a'><nodes><node id='1' label='b'/></nodes></node></nodes>\
         <edges>{edges}</edges></graph></gexf>"
    );
    let valued = |values: &str| format!("<edge source='0' target='1'><attvalues>{values}</attvalues></edge>");
    check("g.gexf", &[
        (&with("", "<edge source='0' target='1' weight='2'/><edge source='1' target='1'/>"), "", "a-b:2 b-b"),
        (&with("defaultedgetype='directed'", "<edge source='1' target='0'/>"), "", "b>a"),
        (&with("defaultedgetype='directed'", "<edge source='1' target='0' type='mutual'/>"), "", "b-a"),
        (&with("", &valued("<attvalue for='0' value='3'/>")), "", "a-b:3"),
        (&with("", &valued("<attvalue for='0' value='3' end='1'/><attvalue for='0' value='4' start='2'/>")), "", "!two values"),
    ]);
}

#[test]
fn an_undirected_edge_among_arcs_is_two_arcs() {
    let value = |text| {
        modsdp::score(&read("", text, "").unwrap(), &[0, 0, 1], &options(""))
            .unwrap()
            .modularity
    };
    let arcs = value("*Vertices 3\n*Arcs\n1 2\n2 3\n3 2");
    assert_eq!(value("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3"), arcs);
    assert_eq!(
        value("Source,Target,Type\n1,2,Directed\n2,3,Undirected"),
        arcs
    );
    assert_ne!(value("*Vertices 3\n*Arcs\n1 2\n2 3"), arcs);
}

#[test]
fn sides_come_from_the_file() {
    let error = |text| {
        modsdp::score(
            &read("", text, "").unwrap(),
            &[0, 0, 1],
            &options("--bipartite"),
        )
        .unwrap_err()
        .to_string()
    };
    let gml = "graph [ node [ id 1 bipartite 0 ] node [ id 2 bipartite 0 ] node [ id 3 bipartite 1 ] edge [ source 1 target 2 ] ]";
    for text in ["*Vertices 3 2\n*Edges\n1 2", gml] {
        assert!(error(text).contains("of one side"));
    }
}
