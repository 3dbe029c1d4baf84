//! Text as a table: the cells of an edge list, a matrix or a partition.

use super::separator;
use super::splitter::{Separator, Splitter, is_comment};
use crate::error::Result;
use crate::io::text::{append, push};
use crate::run::memory::{try_collect, try_filled};

/// The columns of the sources and of the targets, or of their layers.
pub(super) type Ends = [usize; 2];

#[derive(Clone, Copy)]
struct Span {
    line: usize,
    /// The number of its first cell, and that of the next row's.
    cells: [usize; 2],
    first: Option<char>,
}

/// Has no comments and no empty columns, and from a file no empty rows.
#[derive(Default)]
pub(crate) struct Table<'a> {
    pub separator: Separator,
    /// A name for each column once the header is taken off the rows, or none.
    pub header: Vec<String>,
    /// The comments above the first row, with their line numbers.
    pub preamble: Vec<(usize, &'a str)>,
    /// The line of the first comment between rows.
    pub inner_comment: Option<usize>,
    cells: String,
    /// Cell k is `cells[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<usize>,
    spans: Vec<Span>,
    columns: Vec<usize>,
    /// The number that users give the first column: 0 if it holds a data frame's row names.
    first_number: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'t> {
    table: &'t Table<'t>,
    span: Span,
}

impl<'a> Table<'a> {
    /// A data frame. Its header is row 0, and the other rows count from 1.
    pub fn from_rows<'c>(
        rows: impl Iterator<Item = impl Iterator<Item = &'c str>>,
        has_row_names: bool,
    ) -> Result<Self> {
        let mut table = Self::split("", Separator::Byte(b','))?;
        table.first_number = usize::from(!has_row_names);
        for (line, row) in rows.enumerate() {
            let first_cell = table.bounds.len() - 1;
            for cell in row {
                append(&mut table.cells, cell)?;
                push(&mut table.bounds, table.cells.len())?;
            }
            table.end_row(line, first_cell, None)?;
        }
        table.find_columns()?;
        Ok(table)
    }

    pub fn parse(text: &'a str) -> Result<Self> {
        Self::split(text, separator::choose(text))
    }

    pub fn split(text: &'a str, separator: Separator) -> Result<Self> {
        let mut table = Self::default();
        (table.separator, table.bounds, table.first_number) = (separator, vec![0], 1);
        let mut splitter = Splitter::new(text, table.separator);
        while !splitter.rest.is_empty() {
            let (line, content) = (splitter.line, splitter.current_line());
            if !is_comment(content) {
                table.add_row(&mut splitter, content.trim())?;
                continue;
            }
            if table.spans.is_empty() {
                push(&mut table.preamble, (line, content.trim()))?;
            } else {
                table.inner_comment.get_or_insert(line);
            }
            splitter.skip_line();
        }
        table.find_columns()?;
        Ok(table)
    }

    fn add_row(&mut self, splitter: &mut Splitter, content: &str) -> Result<()> {
        let (line, first_cell, start) = (splitter.line, self.bounds.len() - 1, self.cells.len());
        let mut more = true;
        while more {
            more = splitter.cell(&mut self.cells, content.ends_with('}'))?;
            push(&mut self.bounds, self.cells.len())?;
        }
        if self.cells.len() == start {
            self.bounds.truncate(first_cell + 1);
            return Ok(());
        }
        self.end_row(line, first_cell, content.chars().next())
    }

    fn end_row(&mut self, line: usize, first_cell: usize, first: Option<char>) -> Result<()> {
        let cells = [first_cell, self.bounds.len() - 1];
        push(&mut self.spans, Span { line, cells, first })
    }

    fn find_columns(&mut self) -> Result<()> {
        let widest = self.spans.iter().map(|s| s.cells[1] - s.cells[0]).max();
        let mut filled = try_filled(false, widest.unwrap_or(0))?;
        for span in &self.spans {
            let bounds = &self.bounds[span.cells[0]..=span.cells[1]];
            for (filled, cell) in filled.iter_mut().zip(bounds.windows(2)) {
                *filled |= cell[0] < cell[1];
            }
        }
        self.columns = try_collect((0..filled.len()).filter(|&column| filled[column]))?;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The number by which a user knows a column, who counts the empty ones too.
    pub fn column_number(&self, column: usize) -> usize {
        self.columns.get(column).unwrap_or(&column) + self.first_number
    }

    /// Takes the `#` or `%` off the first cell.
    pub fn unmark_first_row(&mut self) {
        let span = &mut self.spans[0];
        let start = &mut self.bounds[span.cells[0]];
        *start += usize::from(self.cells[*start..].starts_with(['#', '%']));
        span.first = None;
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let span = self.spans[index];
        Row { table: self, span }
    }

    pub fn rows(&self, start: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        let spans = self.spans.iter().skip(start);
        spans.map(|&span| Row { table: self, span })
    }

    /// A column's cells, from row `start` on.
    pub fn cells(&self, start: usize, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows(start).map(move |row| row.get(column))
    }

    /// Whether one of the first two columns has this name, from row `start` on.
    pub fn has_end(&self, start: usize, name: &str) -> bool {
        (self.rows(start)).any(|row| row.get(0) == name || row.get(1) == name)
    }

    /// Drops the rows that `keep` rejects, given their index, and the columns that become empty.
    pub fn retain(&mut self, keep: impl Fn(usize, Row) -> bool) -> Result<()> {
        self.drop_rows(|index, row| !keep(index, row));
        self.find_columns()
    }

    /// Leaves the columns as they are, and returns how many rows were dropped.
    pub fn drop_rows(&mut self, is_dropped: impl Fn(usize, Row) -> bool) -> usize {
        let (mut spans, mut indices) = (std::mem::take(&mut self.spans), 0..);
        spans.retain(|&span| !is_dropped(indices.next().unwrap_or(0), Row { table: self, span }));
        self.spans = spans;
        indices.start - self.len()
    }

    /// Keeps these columns, in this order. To change the order, every row must have all cells.
    pub fn select(&mut self, columns: impl Iterator<Item = usize>) -> Result<()> {
        self.columns = try_collect(columns.map(|column| self.columns[column]))?;
        Ok(())
    }

    /// Whether the first column rises from row `start` on, like the row numbers that R's
    /// `write.table` writes, and gives no cell in the header.
    pub fn counts_rows(&self, start: usize) -> bool {
        let mut numbers = self.rows(start).map(|row| row.get(0).parse::<u32>().ok());
        numbers.clone().is_sorted_by(|a, b| a < b) && numbers.all(|number| number.is_some())
    }
}

impl<'t> Row<'t> {
    pub fn line(self) -> usize {
        self.span.line
    }

    /// Whether it starts with `#` or `%` outside quotes, so that it may be a comment.
    pub fn is_marked(self) -> bool {
        matches!(self.span.first, Some('#' | '%'))
    }

    pub fn starts_with_quote(self) -> bool {
        self.span.first == Some('"')
    }

    pub fn len(self) -> usize {
        let [first, end] = self.span.cells;
        self.table.columns.partition_point(|&c| first + c < end)
    }

    /// Empty beyond the end of the row.
    pub fn get(self, column: usize) -> &'t str {
        let (table, [first, end]) = (self.table, self.span.cells);
        let cell = table.columns.get(column).map(|column| first + column);
        let cell = cell.filter(|&cell| cell < end);
        cell.map_or("", |k| &table.cells[table.bounds[k]..table.bounds[k + 1]])
    }

    pub fn cells(self) -> impl Iterator<Item = &'t str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }
}
