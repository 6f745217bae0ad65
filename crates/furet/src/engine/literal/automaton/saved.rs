//! The automaton in a saved file. Its steps check no bounds, so loading checks them all.

use super::{Automaton, INLINE, Node, Output, Symbol};
use crate::Error;
use crate::store::{Reader, Table, Writer};

impl Automaton {
    /// A small one is built faster than it is read.
    pub(in crate::engine::literal) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        if self.table.is_none() {
            writer.table("symbols", &self.symbols);
            writer.table("nodes", &self.nodes);
            writer.table("outputs", &self.outputs);
        }
    }

    /// That of `count` patterns of at most `longest` bytes, if it was saved.
    pub(in crate::engine::literal) fn load(
        reader: &mut Reader,
        count: usize,
        longest: usize,
    ) -> Result<Option<Automaton>, Error> {
        if !reader.has("symbols") {
            return Ok(None);
        }
        let symbols: Table<Symbol> = reader.table("symbols")?;
        let symbols: [Symbol; 256] =
            symbols[..].try_into().map_err(|_| reader.inconsistent("symbols"))?;
        let (nodes, outputs): (Table<Node>, Table<Output>) =
            (reader.table("nodes")?, reader.table("outputs")?);
        let slots = nodes.len().min(u32::MAX as usize);
        let is_sound = |symbol: &Symbol| {
            symbol.class <= 256
                && (symbol.restart as usize) < slots
                && [0, u32::MAX].contains(&symbol.failure_mask)
        };
        reader.require("symbols", symbols.iter().all(is_sound))?;
        let [base, fail, output] = nodes.iter().fold([0; 3], |[base, fail, output], node| {
            [node.base.max(base), node.fail.max(fail), node.output.max(output)]
        });
        reader.require("nodes", base as usize + 256 < slots && (fail as usize) < slots)?;
        let extends_an_earlier = |(index, output): (usize, &Output)| {
            let [length, id] = output.first().map(|number| number as usize);
            outputs[..index].get(output.next as usize).is_some_and(|next| {
                output.count == next.count + 1
                    && output.patterns[..INLINE - 1] == next.patterns[1..]
            }) && (1..=longest).contains(&length)
                && id < count
        };
        let is_sound = (output as usize) < outputs.len()
            && bytemuck::bytes_of(&outputs[0]).iter().all(|&byte| byte == 0)
            && outputs.iter().enumerate().skip(1).all(extends_an_earlier);
        reader.require("outputs", is_sound)?;
        Ok(Some(Automaton { symbols, nodes, outputs, longest, table: None, is_trusted: false }))
    }
}
