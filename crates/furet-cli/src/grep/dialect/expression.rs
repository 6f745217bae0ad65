//! An expression in the `regex` crate's syntax, parsed so that the command can look into it.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetItem, Literal};

pub struct Expression {
    /// The text that the tree's spans count in.
    pub source: String,
    pub tree: Ast,
}

impl Expression {
    /// `None` if it is not valid, which the library will explain.
    pub fn parse(pattern: &[u8], is_bytes: bool) -> Option<Expression> {
        let spell = |&byte: &u8| match byte.is_ascii() {
            true => char::from(byte).to_string(),
            false => format!("\\x{byte:02X}"),
        };
        let source = match is_bytes {
            true => pattern.iter().map(spell).collect(),
            false => str::from_utf8(pattern).ok()?.to_owned(),
        };
        let tree = ast::parse::ParserBuilder::new().empty_min_range(true).build().parse(&source);
        Some(Expression { tree: tree.ok()?, source })
    }

    /// Calls `callback` with each character that is written out, and whether it is in brackets.
    pub fn for_each_literal(&self, callback: impl FnMut(&Literal, bool)) {
        let Ok(()) = ast::visit(&self.tree, Literals(callback));
    }
}

struct Literals<Callback>(Callback);

impl<Callback: FnMut(&Literal, bool)> ast::Visitor for Literals<Callback> {
    type Output = ();
    type Err = Infallible;

    fn finish(self) -> Result<(), Infallible> {
        Ok(())
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Infallible> {
        if let Ast::Literal(literal) = node {
            self.0(literal, false);
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Literal(literal) => self.0(literal, true),
            ClassSetItem::Range(range) => {
                self.0(&range.start, true);
                self.0(&range.end, true);
            }
            _ => {}
        }
        Ok(())
    }
}
