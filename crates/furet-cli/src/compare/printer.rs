//! Runs the comparison that was asked for, and prints it as text or JSON.

use std::io::Write;

use furet::compare::{self, Edit, Metric, Op};

use super::alignment::{self, Column};
use super::symbols::Symbol;
use super::{Args, Format, Measure};
use crate::console::{Color, Console};
use crate::{Failure, escape};

pub struct Printer<'a> {
    pub args: &'a Args,
    pub metric: Metric,
    pub console: &'a mut Console,
}

impl Printer<'_> {
    pub fn compare<T: Symbol>(&mut self, a: &[T], b: &[T]) -> Result<(), Failure> {
        let (is_lcs, is_json) =
            (self.args.metric == Measure::Lcs, self.args.format == Format::Json);
        let (distance, edits) = if self.args.script || (is_lcs && is_json) {
            let script = compare::script(a, b, self.metric)?;
            (script.distance, script.edits)
        } else {
            (compare::distance(a, b, self.metric)?, Vec::new())
        };
        let number = if is_lcs { ((a.len() + b.len()) as u64 - distance) / 2 } else { distance };
        if is_json {
            return self.json(number, a, &edits);
        }
        writeln!(self.console.buffer, "{number}")?;
        if !self.args.script {
            return Ok(());
        }
        if is_lcs {
            self.console.text(&self.subsequence(a, &edits));
            self.console.text(b"\n");
        }
        if self.console.is_terminal || self.args.color == Color::Always {
            let color = self.console.uses(self.args.color);
            alignment::print(self.console, a, b, &edits, self.args.by, color);
        } else if !is_lcs {
            self.rows(a, b, &edits)?;
        }
        Ok(())
    }

    fn rows<T: Symbol>(&mut self, a: &[T], b: &[T], edits: &[Edit]) -> Result<(), Failure> {
        for edit in edits {
            let out = &mut self.console.buffer;
            write!(out, "{}\t{}\t{}", name(edit.op), edit.a, edit.b)?;
            for symbol in Column::from(edit).symbols(a, b) {
                out.push(b'\t');
                if let Some(symbol) = symbol {
                    escape::cell(out, symbol.bytes(&mut [0; 4]), false);
                }
            }
            out.push(b'\n');
            self.console.flush_if_full();
        }
        Ok(())
    }

    fn json<T: Symbol>(&mut self, number: u64, a: &[T], edits: &[Edit]) -> Result<(), Failure> {
        if self.args.metric == Measure::Lcs {
            write!(self.console.buffer, "{{\"length\":{number},")?;
            let subsequence = self.subsequence(a, edits);
            escape::json_member(&mut self.console.buffer, "subsequence", &subsequence);
        } else {
            write!(self.console.buffer, "{{\"distance\":{number}")?;
        }
        if self.args.script {
            write!(self.console.buffer, ",\"edits\":[")?;
            for (rank, Edit { op, a, b, .. }) in edits.iter().enumerate() {
                let (comma, op) = (if rank == 0 { "" } else { "," }, name(*op));
                write!(self.console.buffer, r#"{comma}{{"op":"{op}","a":{a},"b":{b}}}"#)?;
                self.console.flush_if_full();
            }
            write!(self.console.buffer, "]")?;
        }
        Ok(writeln!(self.console.buffer, "}}")?)
    }

    /// The symbols that the edits keep.
    fn subsequence<T: Symbol>(&self, a: &[T], edits: &[Edit]) -> Vec<u8> {
        let kept = alignment::columns(a.len(), edits).filter(|column| column.op.is_none());
        let mut text = Vec::new();
        for (rank, column) in kept.enumerate() {
            if rank > 0 {
                text.extend_from_slice(self.args.by.separator());
            }
            text.extend_from_slice(a[column.positions[0]].bytes(&mut [0; 4]));
        }
        text
    }
}

fn name(op: Op) -> &'static str {
    match op {
        Op::Insert => "insert",
        Op::Delete => "delete",
        Op::Substitute => "substitute",
    }
}
