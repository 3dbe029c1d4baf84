//! Sheets of `.xlsx` workbooks, and workbooks that are made to exhaust a reader.

use std::io::{Cursor, Write};

use modsdp::{ErrorKind, Graph};
use zip::write::SimpleFileOptions;

use crate::common::options;
use crate::files::{offers, sketch};

const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const DATE_STYLE: &str = r#"<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>"#;

/// Each sheet has a name and the XML of its rows. `parts` are further files in `xl/`.
fn workbook(sheets: &[(&str, &str)], parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: &str| {
        archive
            .start_file(name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    };
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{KINDS}/{kind}" Target="{target}"/>"#)
    };
    let (mut listed, mut links) = (String::new(), String::new());
    for (k, (name, rows)) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="{name}" r:id="r{k}"/>"#);
        links += &link(k, "worksheet", &format!("s{k}.xml"));
        add(
            &format!("xl/s{k}.xml"),
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    let root = link(0, "officeDocument", "xl/workbook.xml");
    add(
        "_rels/.rels",
        &format!("<Relationships>{root}</Relationships>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        &format!("<Relationships>{links}</Relationships>"),
    );
    add(
        "xl/workbook.xml",
        &format!("<workbook><sheets>{listed}</sheets></workbook>"),
    );
    for (name, text) in parts {
        add(&format!("xl/{name}"), text);
    }
    archive.finish().unwrap().into_inner()
}

/// Rows of cells with `|` between them. `@` marks the number of a day, and `$` a shared string.
fn rows(text: &str) -> String {
    let cell = |row: usize, (column, cell): (char, &str)| {
        let start = format!(r#"<c r="{column}{row}""#);
        match cell.split_at(cell.len().min(1)) {
            ("", _) => String::new(),
            ("@", day) => format!(r#"{start} s="1"><v>{day}</v></c>"#),
            ("$", index) => format!(r#"{start} t="s"><v>{index}</v></c>"#),
            ("#", _) => format!(r#"{start} t="e"><v>{cell}</v></c>"#),
            _ if cell.parse::<f64>().is_ok() => format!("{start}><v>{cell}</v></c>"),
            _ => format!(r#"{start} t="inlineStr"><is><t>{cell}</t></is></c>"#),
        }
    };
    let row = |(row, line): (usize, &str)| {
        let cells: String = ('A'..).zip(line.split('|')).map(|c| cell(row, c)).collect();
        format!(r#"<row r="{row}">{cells}</row>"#)
    };
    (1..).zip(text.lines()).map(row).collect()
}

fn read(bytes: &[u8], words: &str) -> modsdp::Result<String> {
    Graph::from_bytes(bytes, "book", &options(words)).map(|graph| sketch(&graph))
}

#[test]
#[rustfmt::skip]
fn a_sheet_is_read_as_a_table() {
    let strings = "<sst><si><t>Apis \"m\", L.</t></si></sst>";
    let parts = [("styles.xml", DATE_STYLE), ("sharedStrings.xml", strings)];
    let cases = [
        ("Visits\n\n|$0|fly|Total\nrose|3||3\niris|1|2.5|3.5", "--bipartite", Ok("rose-Apis \"m\", L.:3 iris-Apis \"m\", L. iris-fly:2.5")),
        ("\n|from|to|seen\n|1|2|@43831\n|2|3|@43862", "", Ok("1-2 2-3")),
        ("from|to|seen\n1|2|@43831", "--layer seen", Ok("1@2020-01-01-2@2020-01-01")),
        ("\n\nfrom|to|weight\na|b|#DIV/0!", "", Err("line 4: the weight \"#DIV/0!\"")),
        ("a|b", "--format gml", Err("a sheet is a table")),
        ("", "", Err("no filled sheet")),
    ];
    for (text, words, wanted) in cases {
        match (read(&workbook(&[("Empty", ""), ("Data", &rows(text))], &parts), words), wanted) {
            (Err(error), Err(part)) => assert!(error.to_string().contains(part), "{error}"),
            (found, wanted) => assert_eq!(found.unwrap(), wanted.unwrap()),
        }
    }
}

#[test]
fn one_of_several_sheets_is_chosen() {
    let texts = ["a|b\nb|c", "Notes on the sites", "x|y|2"].map(rows);
    let sheets = [
        ("Dry year", &*texts[0]),
        ("Notes", &texts[1]),
        ("Wet", &texts[2]),
    ];
    let book = workbook(&sheets, &[]);
    let error = read(&book, "").unwrap_err();
    assert!(
        error
            .to_string()
            .contains(r#"sheets: "Dry year", "Notes", "Wet""#),
        "{error}"
    );
    let offered: Vec<_> = offers(&error).into_iter().map(|offer| offer.0).collect();
    assert_eq!(offered, [" --sheet Dry year", " --sheet Wet"]);
    assert_eq!(read(&book, "--sheet dry year").unwrap(), "a-b b-c");
    assert_eq!(read(&book, "--sheet 3").unwrap(), "x-y:2");
    for (bytes, cause) in [
        (&book[..], "can be: \"Dry year\""),
        (b"a b", "this is text"),
    ] {
        let error = read(bytes, "--sheet 4").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn hostile_workbooks_are_refused() {
    let edge = rows("a|b");
    let with = |name, text: &str| workbook(&[("S", &edge)], &[(name, text)]);
    let styles = |font: usize, count: usize| {
        let (font, styles) = ("x".repeat(font), r#"<xf fontId="0"/>"#.repeat(count));
        let fonts = format!(r#"<fonts><font><name val="{font}"/></font></fonts>"#);
        with(
            "styles.xml",
            &format!("<styleSheet>{fonts}<cellXfs>{styles}</cellXfs></styleSheet>"),
        )
    };
    let far = |row| format!(r#"<row><c r="XFD{row}"><v>1</v></c></row>"#);
    let long = format!("<sst><si><t>{}</t></si></sst>", "x".repeat(2_000_000));
    let repeats = rows(&"$0|$0\n".repeat(100));
    let whole = with("other", "");
    let cases = [
        (styles(100_000, 1), "unpacks to more than the limit"),
        (styles(8000, 30_000), "unpacks to more than the limit"),
        (
            workbook(&[("S", &(1..1000).map(far).collect::<String>())], &[]),
            "far more room",
        ),
        (
            workbook(&[("S", &repeats)], &[("sharedStrings.xml", &long)]),
            "far more room",
        ),
        (workbook(&[("S", &rows("$7|a"))], &[]), "damaged"),
        (whole[..whole.len() - 30].to_vec(), "damaged"),
    ];
    for (bytes, cause) in cases {
        let error = read(&bytes, "").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.kind(), ErrorKind::Parse);
    }
}
