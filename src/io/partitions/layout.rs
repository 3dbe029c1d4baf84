//! Where a table holds the nodes of a partition and their communities.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::index::Index;
use crate::error::Result;
use crate::io::tables::cells::{Row, Table};
use crate::io::tables::column_names::{is_usual, names_layer, plain};
use crate::io::tables::titles::TITLE_ROWS;
use crate::io::text::{any_number, counted, fault, is_one_of, list, quote, refusal};
use crate::run::memory::try_collect;

const NODE_COLUMNS: [&str; 8] = [
    "node", "name", "label", "id", "vertex", "nodeid", "nodename", "nodes",
];
/// The preferred names come first.
#[rustfmt::skip]
const COMMUNITY_COLUMNS: [&str; 11] = [
    "community", "communityid", "membership", "modularityclass", "cluster", "clusterid", "module",
    "partition", "seuratclusters", "clusters", "moduleid",
];
/// What scanpy and Seurat put in the name of each clustering, as in `RNA_snn_res.0.8`.
const METHODS: [&str; 3] = ["leiden", "louvain", "snnres"];
/// These may also hold what was known before any clustering.
const GROUP_COLUMNS: [&str; 4] = ["block", "group", "class", "comm"];

pub(super) struct Layout {
    pub has_header: bool,
    pub node: usize,
    pub layer: Option<usize>,
    pub community: usize,
}

impl Layout {
    /// Also drops the table's title and comments. `is_partial` says that nodes may be left out, so
    /// that nothing else would show a row that was dropped by mistake.
    pub fn find(table: &mut Table, index: &Index, is_partial: bool) -> Result<Self> {
        table
            .retain(|_, row| !row.is_marked() || index.has(row.get(0)) || names_communities(row))?;
        let header = header_row(table, index);
        let has_header = header.is_some();
        if let Some(header) = header {
            if is_partial {
                refuse_lost_rows(table, header)?;
            }
            table.retain(|position, _| position >= header)?;
        }

        if table.width() < 2 {
            return Err(refusal(
                "a partition has lines of: node, community; or it is a Pajek .clu that starts with *Vertices",
            ));
        }
        let first = table.row(0);
        // R's `write.table` gives the column of row names no cell in the header.
        let unnamed =
            usize::from(has_header && table.rows(1).all(|row| row.len() == first.len() + 1));
        let allowed = if has_header {
            (first.len() + unnamed).max(2)
        } else {
            2 + usize::from(index.graph.layers().is_some())
        };
        if let Some(row) = table.rows(0).find(|row| row.len() > allowed) {
            let cells = counted(row.len(), "cell");
            let cause = format!(
                "the row has {cells}; further columns need a header, and a name that holds the separator needs quotes"
            );
            return Err(fault(row.line(), cause));
        }
        if !has_header {
            return Ok(Self {
                has_header,
                node: 0,
                layer: (table.width() > 2).then_some(1),
                community: table.width() - 1,
            });
        }
        let names = std::iter::repeat_n("", unnamed).chain(first.cells());
        Self::by_names(table, &try_collect(names.map(plain))?, index)
    }

    /// A row's nodes, and their community.
    pub fn entry<'t>(&self, row: Row<'t>, index: &Index) -> Result<(Vec<u32>, &'t str)> {
        let layer = self.layer.map(|column| row.get(column));
        let nodes = index.nodes(row.get(self.node), layer, row.line())?;
        Ok((nodes, row.get(self.community)))
    }

    fn by_names(table: &Table, names: &[String], index: &Index) -> Result<Self> {
        let named = |wanted: &&str| names.iter().position(|name| name == wanted);
        let mut community = COMMUNITY_COLUMNS.iter().find_map(named);
        let mut clusterings = (0..names.len()).filter(|&column| names_method(&names[column]));
        if community.is_none() && clusterings.clone().count() > 1 {
            let cause = format!(
                "several columns hold a clustering: {}; name one of them community",
                list(clusterings.map(|column| quote(&names[column])))
            );
            return Err(fault(table.row(0).line(), cause));
        }
        community = (community.or(clusterings.next())).or(GROUP_COLUMNS.iter().find_map(named));
        let named_nodes = NODE_COLUMNS.iter().filter_map(named);
        // An unnamed first column numbers the rows, unless no other is left for the nodes.
        let numbers_rows = table.width() > 2
            && names[0].is_empty()
            && (community != Some(1) || named_nodes.clone().next().is_some());
        let named_layer = names.iter().position(|name| names_layer(name));
        let named_layer = named_layer.filter(|_| index.graph.layers().is_some());
        let columns =
            (usize::from(numbers_rows)..table.width()).filter(|&c| Some(c) != named_layer);
        // Row numbers or counts may be names of nodes by chance, but seldom each just once.
        let known = |column| {
            let mut seen = HashSet::new();
            let nodes = table.rows(1).filter_map(|row| index.find(row.get(column)));
            nodes
                .filter(|&node| seen.try_reserve(1).is_ok() && seen.insert(node))
                .count()
        };
        let first_other = columns.clone().find(|&column| Some(column) != community);
        let names_rows = names[0].is_empty() && named_nodes.clone().next().is_none();
        let candidates = named_nodes
            .chain(first_other)
            .chain(names_rows.then_some(0));
        let node = candidates
            .min_by_key(|&column| Reverse(known(column)))
            .unwrap_or(0);
        // A column of another name holds the layers only where a node has several rows.
        let holds_layers = |&column: &usize| {
            let is_free = column != node && Some(column) != community;
            is_free
                && table.cells(1, column).all(|cell| index.has_layer(cell))
                && known(node) + 1 < table.len()
        };
        let layer = named_layer.or_else(|| columns.clone().find(holds_layers));
        let mut others = columns.filter(|&column| column != node && Some(column) != layer);
        match (community, others.next(), others.next()) {
            (Some(community), ..) | (None, Some(community), None) => Ok(Self {
                has_header: true,
                node,
                layer,
                community,
            }),
            _ => Err(fault(
                table.row(0).line(),
                "it is unclear which column holds the communities; name it community",
            )),
        }
    }
}

/// Refuses a title or a header that may as well be a node with its community.
fn refuse_lost_rows(table: &Table, header: usize) -> Result<()> {
    let names_column = |cell: &str| is_usual(cell) || is_one_of(&plain(cell), &NODE_COLUMNS);
    let last = table.width().saturating_sub(1);
    let is_header = |row: Row| {
        let heads_numbers = table
            .cells(header + 1, last)
            .all(|cell| any_number(cell).is_some());
        names_communities(row)
            || row.get(0).is_empty()
            || names_column(row.get(0))
            || (heads_numbers && any_number(row.get(last)).is_none())
    };
    let filled = |row: Row| row.cells().filter(|cell| !cell.is_empty()).count();
    let is_lost = |&(position, row): &(usize, Row)| match position == header {
        true => !is_header(row),
        false => filled(row) == filled(table.row(header)),
    };
    let Some((_, row)) = table.rows(0).take(header + 1).enumerate().find(is_lost) else {
        return Ok(());
    };
    let cause = format!(
        "the graph has no node {}; if this row is a header, name its columns node and community",
        quote(row.get(0))
    );
    Err(fault(row.line(), cause))
}

fn names_communities(row: Row) -> bool {
    row.cells().map(plain).any(|name| {
        is_one_of(&name, &COMMUNITY_COLUMNS)
            || is_one_of(&name, &GROUP_COLUMNS)
            || names_method(&name)
    })
}

fn names_method(name: &str) -> bool {
    METHODS.iter().any(|method| name.contains(method))
}

/// The last row above the first that is data. An unknown node must not pass for a header.
fn header_row(table: &Table, index: &Index) -> Option<usize> {
    let width = table.rows(0).last()?.len();
    let keys = 2 + usize::from(index.graph.layers().is_some());
    let is_data = |(position, row): (usize, Row)| {
        let mut below = table.rows(position + 1);
        let last = row.get(width - 1);
        let is_header = match row.cells().any(|cell| index.has(cell)) {
            // A node may be named `node`.
            true => table.len() - position > index.graph.node_count() && names_communities(row),
            false => names_communities(row) && row.len() > 1,
        };
        // pandas numbers the columns that have no names.
        let is_numbered = row.cells().eq(["0", "1"])
            && !index.has("0")
            && below.clone().all(|row| any_number(row.get(0)).is_none());
        let has_community =
            any_number(last).is_some() || below.any(|other| other.get(width - 1) == last);
        let fits = row.len() == width && !row.get(0).is_empty() && !is_numbered;
        let is_node = row.len() > 1 && index.has(row.get(0))
            || row.len() == width
                && row.cells().take(keys).any(|cell| index.has(cell))
                && !row.get(0).is_empty();
        (is_node || (fits && has_community)) && !(is_header && any_number(last).is_none())
    };
    let first_data = table
        .rows(0)
        .take(TITLE_ROWS)
        .enumerate()
        .position(is_data)?;
    first_data.checked_sub(1)
}
