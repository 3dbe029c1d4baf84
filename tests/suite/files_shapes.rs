//! One graph, written as tables of many shapes, is read right or refused with a remedy that works.

use modsdp::Graph;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::common::{Random, random};
use crate::files::{names, offers, read};

const TABLES: u64 = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Source,
    Target,
    Weight,
    Layer,
    Other,
}

struct Column {
    usage: Use,
    name: &'static str,
    cells: Vec<String>,
}

/// A ring with chords, so that most nodes are both a source and a target.
fn edges(random: &mut Random) -> Vec<(usize, usize)> {
    let n = *[6, 9, 15, 40].choose(random).unwrap();
    let mut edges: Vec<_> = (0..n).map(|node| (node, (node + 1) % n)).collect();
    for _ in 0..random.random_range(n / 2..3 * n) {
        let source = random.random_range(0..n);
        edges.push((source, (source + random.random_range(2..n - 1)) % n));
    }
    if random.random_bool(0.5) {
        edges.shuffle(random);
    } else {
        edges.sort_unstable();
    }
    edges
}

fn other_column(random: &mut Random, kind: usize, rows: usize) -> Column {
    let names: &[&str] = match kind {
        0 | 1 => &["id", "ID", "edge_id", "Interaction ID", "row", "nr"],
        2 | 3 => &["time", "timestamp", "t", "when"],
        4 => &["date", "Day", "seen"],
        5 => &["year", "Year", "season"],
        6 => &["remark", "note", "comment", "method"],
        7 => &["is_directed", "has_evidence", "curated", "mutual"],
        8 => &["PMID", "pubmed_id", "paper", "reference"],
        _ => &["layer", "study", "version"],
    };
    let mut clock = 0;
    let cell = |row: usize| match kind {
        0 => (row + 1).to_string(),
        1 => format!("e{row}"),
        2 => {
            clock += 20
                * random
                    .random_range(row.min(1)..3)
                    .max(usize::from(row == 1));
            clock.to_string()
        }
        3 => random
            .random_range(1_500_000_000..1_600_000_000)
            .to_string(),
        4 => format!("2020-{:02}-{:02}", row % 12 + 1, row % 28 + 1),
        5 => (1990 + row % 7).to_string(),
        6 => ["checked", "unsure", "new"]
            .choose(random)
            .unwrap()
            .to_string(),
        7 => [row % 2, random.random_range(0..2)][usize::from(row > 1)].to_string(),
        8 => random.random_range(1_000_000..38_000_000).to_string(),
        _ => "1".into(),
    };
    let cells = (0..rows).map(cell).collect();
    Column {
        usage: Use::Other,
        name: names.choose(random).unwrap(),
        cells,
    }
}

fn columns(random: &mut Random) -> Vec<Column> {
    let edges = edges(random);
    let style = random.random_range(0..3);
    let node = |node: usize| match style {
        0 => (node + 1).to_string(),
        1 => (1101 + 7 * node).to_string(),
        _ => format!("{}x{}", ["Ada", "Bo", "Cy"][node % 3], node / 3),
    };
    #[rustfmt::skip]
    let [source, target] = *[
        ["source", "target"], ["node1", "node2"], ["Gene A", "Gene B"], ["exporter", "importer"],
        ["i", "j"], ["who", "whom"], ["from_user", "to_user"], ["person", "friend"],
    ].choose(random).unwrap();
    let column = |usage, name, cells| Column { usage, name, cells };
    let mut columns = vec![
        column(
            Use::Source,
            source,
            edges.iter().map(|e| node(e.0)).collect(),
        ),
        column(
            Use::Target,
            target,
            edges.iter().map(|e| node(e.1)).collect(),
        ),
    ];
    if random.random_bool(0.5) {
        let unit = *[1.0, 0.25].choose(random).unwrap();
        let name = ["weight", "value", "score", "calls"]
            .choose(random)
            .unwrap();
        let weight = |_| (unit * f64::from(random.random_range(1..7))).to_string();
        columns.push(column(
            Use::Weight,
            name,
            edges.iter().map(weight).collect(),
        ));
    }
    if random.random_bool(0.25) {
        let (count, has_words) = (random.random_range(2..5), random.random_bool(0.3));
        let layer = |row: usize| match (row * count / edges.len(), has_words) {
            (layer, true) => ["work", "lunch", "kin", "sport"][layer].into(),
            (layer, false) => (layer + 1).to_string(),
        };
        let name = ["layer", "Layer ID"].choose(random).unwrap();
        columns.insert(
            0,
            column(Use::Layer, name, (0..edges.len()).map(layer).collect()),
        );
    }
    let (ids, times) = (random.random_range(0..2), random.random_range(2..4));
    let mut kinds = vec![ids, times, 4, 5, 6, 7, 8];
    kinds.extend((columns[0].usage != Use::Layer).then_some(9));
    kinds.shuffle(random);
    for &kind in &kinds[..random.random_range(0..4)] {
        let place = random.random_range(0..=columns.len());
        columns.insert(place, other_column(random, kind, edges.len()));
    }
    columns
}

fn text(random: &mut Random, columns: &[Column], has_header: bool) -> String {
    let separator = *[",", "\t", ";"].choose(random).unwrap();
    let line = |cells: Vec<&str>| cells.join(separator) + "\n";
    let row = |row: usize| line(columns.iter().map(|c| c.cells[row].as_str()).collect());
    let mut text = String::new();
    if has_header {
        text += ["", "", "#", "# "].choose(random).unwrap();
        text += &line(columns.iter().map(|column| column.name).collect());
    }
    let has_tags = !has_header && random.random_bool(0.15);
    for row in (0..columns[0].cells.len()).map(row) {
        let count = if has_tags {
            random.random_range(0..4)
        } else {
            0
        };
        let tags = (0..count).map(|_| format!("{separator}@tag{}", random.random_range(0..30)));
        text += &format!("{}{}\n", row.trim_end(), tags.collect::<String>());
    }
    let weights = columns.iter().find(|column| column.usage == Use::Weight);
    if let Some(weights) = weights.filter(|_| has_header && random.random_bool(0.2)) {
        let sum: f64 = weights
            .cells
            .iter()
            .map(|w| w.parse::<f64>().unwrap())
            .sum();
        let sum = sum.to_string();
        let cell = |(at, column): (usize, &Column)| match column.usage {
            Use::Weight => sum.as_str(),
            _ if at == 0 => "Total",
            _ => "",
        };
        text += &line(columns.iter().enumerate().map(cell).collect());
    }
    text
}

fn rows_of(graph: &Graph) -> Vec<String> {
    let names = names(graph);
    let row =
        |(i, j, w): (u32, u32, f64)| format!("{} {} {w}", names[i as usize], names[j as usize]);
    graph.edges().map(row).collect()
}

/// The graph, or else those that a refusal offers. Each offer must work, and give what it says.
fn read_or_follow(text: &str) -> Result<Vec<String>, (Vec<Vec<String>>, String)> {
    let error = match read("table.txt", text, "") {
        Ok(graph) => return Ok(rows_of(&graph)),
        Err(error) => error,
    };
    let follow = |(words, promise): (String, String)| {
        let graph = read("table.txt", text, &words).unwrap();
        let (nodes, edges) = (graph.node_count(), graph.edges().len());
        assert!(promise.starts_with(&format!(": {nodes} ")), "{error}");
        assert!(promise.contains(&format!(", {edges} edges")), "{error}");
        rows_of(&graph)
    };
    Err((
        offers(&error).into_iter().map(follow).collect(),
        error.to_string(),
    ))
}

#[test]
fn plain_lists_are_read_with_no_question() {
    for seed in 0..TABLES {
        let random = &mut random(seed);
        let n = *[5, 12, 40].choose(random).unwrap();
        let heaviest = *[1, 5, 20, 1000].choose(random).unwrap();
        let pairs = match seed % 3 {
            0 => edges(random),
            1 => (1..n).map(|leaf| (0, leaf)).collect(),
            _ => (0..3 * n)
                .map(|_| (random.random_range(1..n), random.random_range(100..100 + n)))
                .collect(),
        };
        let row =
            |(u, v): &(usize, usize)| format!("{u} {v} {}\n", random.random_range(1..=heaviest));
        let text: String = pairs.iter().map(row).collect();
        let found = read_or_follow(&text).unwrap();
        assert!(text.lines().eq(&found), "{text}");
    }
}

#[test]
fn tables_are_read_right_or_refused_with_the_remedy() {
    let (mut headed, mut refused, mut unlisted, mut failures) = (0, 0, 0, String::new());
    for seed in 0..TABLES {
        let random = &mut random(seed);
        let columns = columns(random);
        let has_header = random.random_bool(0.6);
        let place = |usage| columns.iter().position(|column| column.usage == usage);
        let [source, target] = [Use::Source, Use::Target].map(|usage| place(usage).unwrap());
        let weight = place(Use::Weight);
        // Without a header, a short `u v 1 / u v 2 / ...` is a plain weighted list by any reading.
        let is_whole = |column: &Column| {
            column.cells.len() < 12 && column.cells[0].parse::<u32>().is_ok_and(|n| n < 100)
        };
        if !has_header
            && columns.len() == 3
            && target == 1
            && weight.is_none()
            && is_whole(&columns[2])
        {
            continue;
        }
        let text = text(random, &columns, has_header);
        let rows = |layer: Option<usize>| -> Vec<String> {
            let row = |row: usize| {
                let cell = |column: usize| columns[column].cells[row].as_str();
                let at = layer.map_or(String::new(), |column| format!("@{}", cell(column)));
                let weight = weight.map_or("1", cell);
                format!("{}{at} {}{at} {weight}", cell(source), cell(target))
            };
            (0..columns[0].cells.len()).map(row).collect()
        };
        // A table with layers has two right graphs, and the user is to choose.
        let layer = place(Use::Layer);
        let is_plain = columns.len() == 2 + usize::from(weight.is_some()) && !text.contains('@');
        let outcome = read_or_follow(&text);
        let is_right = match &outcome {
            Ok(found) => layer.is_none() && *found == rows(None),
            Err(_) if is_plain && !has_header => false,
            Err((offered, _))
                if offered.contains(&rows(None)) && offered.contains(&rows(layer)) =>
            {
                true
            }
            // A wide table without a header may have more readings than a message lists.
            Err(_) => {
                let number =
                    |column: Option<usize>| column.map_or("none".into(), |c| (c + 1).to_string());
                let [source, target, weight, layers] =
                    [Some(source), Some(target), weight, layer].map(number);
                let words = format!(
                    "--source {source} --target {target} --weight {weight} --layer {layers}"
                );
                unlisted += 1;
                let chosen = read("table.txt", &text, &words).map(|graph| rows_of(&graph));
                !has_header
                    && text
                        .lines()
                        .any(|line| line.split([',', ';', '\t']).count() > 4)
                    && chosen.is_ok_and(|found| found == rows(layer))
            }
        };
        if !is_right {
            let start: Vec<_> = text.lines().take(4).collect();
            let found = outcome
                .as_ref()
                .map_or_else(|error| &error.1, |rows| &rows[0]);
            failures +=
                &format!("seed {seed}: {start:?} {source} {target} {weight:?} gave {found}\n");
        }
        // Flags and ids under unknown names are asked about.
        let is_unclear = |c: &Column| ["curated", "mutual", "paper", "reference"].contains(&c.name);
        if has_header && layer.is_none() && !columns.iter().any(is_unclear) {
            headed += 1;
            refused += usize::from(outcome.is_err());
        }
    }
    assert!(failures.is_empty(), "{failures}");
    println!("{unlisted} refusals did not list the right reading");
    assert!(50 * unlisted < TABLES, "{unlisted}");
    assert!(50 * refused < headed, "{refused} of {headed}");
}

#[test]
fn a_web_keeps_its_entries_and_loses_its_totals() {
    for seed in 0..TABLES / 5 {
        let random = &mut random(seed);
        let (height, width) = (random.random_range(4..9), random.random_range(2..9));
        let count = |_| random.random_range(1..30) * u32::from(random.random_bool(0.8));
        let entries: Vec<u32> = (0..height * width).map(count).collect();
        let label = *["Total", "Sum", "All", "Grand Total"]
            .choose(random)
            .unwrap();
        let (has_row, has_column) = (random.random_bool(0.6), random.random_bool(0.6));
        let line = |name: &str, cells: Vec<String>, total: String| {
            let total = if has_column {
                format!(",{total}")
            } else {
                String::new()
            };
            format!("{name},{}{total}\n", cells.join(","))
        };
        let numbers = |name: &str, row: &[u32]| {
            line(
                name,
                row.iter().map(u32::to_string).collect(),
                row.iter().sum::<u32>().to_string(),
            )
        };
        let corner = ["", "plant"].choose(random).unwrap();
        let mut text = line(
            corner,
            (0..width).map(|k| format!("bee {k}x")).collect(),
            label.into(),
        );
        for (k, row) in entries.chunks(width).enumerate() {
            text += &numbers(&format!("herb{k}"), row);
        }
        if has_row {
            let sum = |column| entries.iter().skip(column).step_by(width).sum();
            text += &numbers(label, &(0..width).map(sum).collect::<Vec<_>>());
        }
        let filled = entries.iter().enumerate().filter(|entry| *entry.1 > 0);
        let wanted = filled.map(|(k, w)| format!("herb{} bee {}x {w}", k / width, k % width));
        let graph = read("web.csv", &text, "--two-mode").unwrap();
        assert!(wanted.eq(rows_of(&graph)), "{text}");
        assert_eq!(graph.node_count(), height + width, "{text}");
    }
}
