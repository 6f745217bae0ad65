//! Measured lines, as Markdown tables.

use crate::groups::Group;

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    MegabytesPerSecond,
    Milliseconds,
    BytesPerSymbol,
    Megabytes,
}

impl Unit {
    pub const ALL: [Unit; 4] =
        [Unit::MegabytesPerSecond, Unit::Milliseconds, Unit::BytesPerSymbol, Unit::Megabytes];

    pub fn symbol(self) -> &'static str {
        match self {
            Unit::MegabytesPerSecond => "MB/s",
            Unit::Milliseconds => "ms",
            Unit::Megabytes => "MB",
            Unit::BytesPerSymbol => "bytes a symbol",
        }
    }

    /// How many times faster the first figure is than the second.
    pub fn ratio(self, first: f64, second: f64) -> f64 {
        match self {
            Unit::MegabytesPerSecond => first / second,
            Unit::Milliseconds | Unit::BytesPerSymbol | Unit::Megabytes => second / first,
        }
    }
}

pub struct Figure {
    pub name: &'static str,
    pub value: f64,
    pub remark: Option<String>,
}

impl Figure {
    pub fn new(name: &'static str, value: f64) -> Self {
        Figure { name, value, remark: None }
    }

    pub fn cell(&self) -> String {
        let remark = self.remark.as_ref().map(|remark| format!(" ({remark})"));
        three_digits(self.value) + &remark.unwrap_or_default()
    }
}

/// One line of a table. Each of furet's figures is held against the best peer's.
pub struct Line {
    pub name: String,
    pub unit: Unit,
    pub furet: Vec<Figure>,
    pub peers: Vec<Figure>,
    pub count: Option<usize>,
    /// Shown when there is no peer, which leaves room for it.
    pub note: String,
}

impl Line {
    pub fn new(name: &str, unit: Unit, furet: Vec<Figure>, peers: Vec<Figure>) -> Self {
        Line { name: name.to_owned(), unit, furet, peers, count: None, note: String::new() }
    }

    pub fn best_peer(&self) -> Option<&Figure> {
        self.peers.iter().max_by(|a, b| self.unit.ratio(a.value, b.value).total_cmp(&1.0))
    }

    pub fn ratio(&self, method: &str) -> Option<f64> {
        Some(self.unit.ratio(named(&self.furet, method)?.value, self.best_peer()?.value))
    }
}

fn named<'a>(figures: &'a [Figure], name: &str) -> Option<&'a Figure> {
    figures.iter().find(|figure| figure.name == name)
}

pub fn three_digits(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

/// The figures' names, each once, in order of appearance.
fn names<'a>(figures: impl Iterator<Item = &'a Figure>) -> Vec<&'static str> {
    let mut names = Vec::new();
    for figure in figures {
        if !names.contains(&figure.name) {
            names.push(figure.name);
        }
    }
    names
}

/// Prints a table for each unit that the group's lines use.
pub fn print(group: &Group, lines: &[Line]) {
    if lines.is_empty() {
        return;
    }
    println!("\n## {}", group.title);
    for unit in Unit::ALL {
        let lines: Vec<_> = lines.iter().filter(|line| line.unit == unit).collect();
        if !lines.is_empty() {
            println!("\n{}", markdown(columns(unit, &lines)));
        }
    }
    if group.has_mean {
        print_means(lines);
    }
}

struct Column {
    title: String,
    cells: Vec<String>,
    is_number: bool,
}

fn columns(unit: Unit, lines: &[&Line]) -> Vec<Column> {
    let mut columns = Vec::new();
    let mut add = |title: &str, is_number, cell: &dyn Fn(&Line) -> Option<String>| {
        let cells: Vec<_> = lines.iter().map(|line| cell(line).unwrap_or_default()).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            columns.push(Column { title: title.to_owned(), cells, is_number });
        }
    };
    let methods = names(lines.iter().flat_map(|line| &line.furet));
    add(&format!("row, {}", unit.symbol()), false, &|line| Some(line.name.clone()));
    add("found", true, &|line| line.count.map(|count| count.to_string()));
    for method in &methods {
        add(&format!("furet {method}"), true, &|line| named(&line.furet, method).map(Figure::cell));
    }
    for peer in names(lines.iter().flat_map(|line| &line.peers)) {
        add(peer, true, &|line| named(&line.peers, peer).map(Figure::cell));
    }
    for method in &methods {
        let title = if methods.len() > 1 { format!("{method} ratio") } else { "ratio".into() };
        add(&title, true, &|line| line.ratio(method).map(|ratio| three_digits(ratio) + "x"));
    }
    add("plan", false, &|line| line.peers.is_empty().then(|| line.note.replace('|', "\\|")));
    columns
}

fn markdown(columns: Vec<Column>) -> String {
    let mut rows = vec![String::from("|"); columns[0].cells.len() + 2];
    for Column { title, mut cells, is_number } in columns {
        let width = cells.iter().map(|cell| cell.chars().count()).fold(title.len(), usize::max);
        let rule = "-".repeat(width - 1) + if is_number { ":" } else { "-" };
        cells.splice(0..0, [title, rule]);
        for (row, cell) in rows.iter_mut().zip(cells) {
            *row +=
                &if is_number { format!(" {cell:>width$} |") } else { format!(" {cell:width$} |") };
        }
    }
    rows.join("\n")
}

fn print_means(lines: &[Line]) {
    println!();
    let lines: Vec<_> = lines.iter().filter(|line| line.unit == lines[0].unit).collect();
    for method in names(lines.iter().flat_map(|line| &line.furet)) {
        let ratios: Vec<_> =
            lines.iter().filter_map(|line| Some((line.ratio(method)?, &line.name))).collect();
        if let Some((worst, worst_row)) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
            let rows = ratios.len();
            let mean =
                (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / rows as f64).exp();
            println!(
                "- {method}: geometric mean of {rows} rows {}x; worst {}x, {worst_row}",
                three_digits(mean),
                three_digits(*worst)
            );
        }
    }
}
