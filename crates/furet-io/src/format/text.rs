//! Plain text, which is searched as it is.

use super::Parser;
use super::block::Block;
use crate::error::ErrorKind;

pub(super) struct Text;

impl Parser for Text {
    fn parse(&mut self, bytes: &[u8], block: &mut Block) -> Result<(), ErrorKind> {
        block.text.extend_from_slice(bytes);
        Ok(())
    }
}
