//! Decoding to UTF-8, with the number of source bytes behind each decoded one.

use std::io::{self, BufRead};
use std::time::Duration;

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use crate::source::buffer::Buffer;
use crate::source::byte_stream::{ByteStream, Status};
use crate::source::encoding::{Encoding, Kind};
use crate::source::labels::CODE_PAGES;
use crate::source::mixed::has_utf8_lines;

enum Method {
    Utf32 {
        big_endian: bool,
    },
    /// The characters of the bytes from 0x80 up; those below are ASCII.
    Table(Box<[char; 128]>),
    /// Every character takes this many bytes, or twice as many past U+FFFF.
    Units(Decoder, u8),
    /// Only the decoder knows where a character ends; this many bytes have given none yet.
    Variable(Decoder, usize),
}

pub(crate) struct Transcoder {
    source: ByteStream,
    method: Method,
    keeps_widths: bool,
    /// What to call at the first lines in UTF-8, if they are watched for.
    on_utf8: Option<Box<dyn FnOnce() + Send>>,
    is_at_start: bool,
}

impl Transcoder {
    pub(crate) fn new(source: ByteStream, encoding: Encoding, keeps_widths: bool) -> Transcoder {
        let method = match encoding.0 {
            Kind::Utf32 { big_endian } => Method::Utf32 { big_endian },
            Kind::CodePage(index) => {
                let table = DECODING_TABLE_CP_MAP.get(&CODE_PAGES[index].0).expect("a known page");
                Method::Table(Box::new(match table {
                    TableType::Complete(table) => **table,
                    TableType::Incomplete(table) => {
                        table.map(|symbol| symbol.unwrap_or(char::REPLACEMENT_CHARACTER))
                    }
                }))
            }
            Kind::Whatwg(encoding) => match encoding.new_decoder_without_bom_handling() {
                decoder if encoding == UTF_16LE || encoding == UTF_16BE => {
                    Method::Units(decoder, 2)
                }
                decoder if encoding.is_single_byte() => Method::Units(decoder, 1),
                decoder => Method::Variable(decoder, 0),
            },
        };
        Transcoder { source, method, keeps_widths, on_utf8: None, is_at_start: true }
    }

    /// Calls `callback` if the source, which is UTF-16, turns out to hold lines in UTF-8.
    pub(crate) fn watch_for_utf8(&mut self, callback: impl FnOnce() + Send + 'static) {
        self.on_utf8 = Some(Box::new(callback));
    }

    pub(crate) fn refill(
        &mut self,
        patience: Duration,
        text: &mut Buffer,
        widths: &mut Vec<u8>,
    ) -> io::Result<Status> {
        let status = if self.source.available().len() < 4 {
            self.source.refill(patience)
        } else {
            Status::More
        };
        let (input, last, before) = (self.source.available(), status == Status::End, text.len());
        let is_start = std::mem::replace(&mut self.is_at_start, false);
        let is_mixed = |_: &mut _| has_utf8_lines(input, is_start, self.source.has_ended());
        if let Some(callback) = self.on_utf8.take_if(is_mixed) {
            callback();
        }
        let mut used = input.len();
        match &mut self.method {
            Method::Utf32 { big_endian } => {
                used -= if last { 0 } else { used % 4 };
                let decode = if *big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                for unit in input[..used].chunks(4) {
                    let symbol = unit.try_into().ok().and_then(|unit| char::from_u32(decode(unit)));
                    text.extend_from_slice(
                        symbol
                            .unwrap_or(char::REPLACEMENT_CHARACTER)
                            .encode_utf8(&mut [0; 4])
                            .as_bytes(),
                    );
                }
            }
            Method::Table(high) => {
                let (room, mut written) = (text.room(4 * input.len()), 0);
                for &byte in input {
                    let symbol =
                        byte.checked_sub(0x80).map_or(byte.into(), |at| high[usize::from(at)]);
                    written += symbol.encode_utf8(&mut room[written..]).len();
                }
                text.advance(written);
            }
            Method::Variable(decoder, pending) if self.keeps_widths => {
                for byte in input.chunks(1).chain(last.then_some(&[][..])) {
                    *pending += byte.len();
                    decode(decoder, byte, byte.is_empty(), text);
                    attribute(pending, &text[widths.len()..], widths);
                }
            }
            Method::Units(decoder, _) | Method::Variable(decoder, _) => {
                decode(decoder, input, last, text)
            }
        }
        if self.keeps_widths {
            let (usual, astral) = match self.method {
                Method::Units(_, unit) => (unit, 2 * unit),
                Method::Table(_) => (1, 1),
                _ => (4, 4),
            };
            widths.extend(text[before.max(widths.len())..].iter().map(|byte| match byte {
                0x80..0xC0 => 0,
                0xF0.. => astral,
                _ => usual,
            }));
        }
        self.source.consume(used);
        if last {
            self.source.take_error()?;
        }
        Ok(status)
    }
}

fn decode(decoder: &mut Decoder, input: &[u8], last: bool, text: &mut Buffer) {
    let room = text.room(decoder.max_utf8_buffer_length(input.len()).expect("a chunk is small"));
    let (_, _, written, _) = decoder.decode_to_utf8(input, room, last);
    text.advance(written);
}

/// Shares the `pending` source bytes among what they have just been decoded to. Only an error gives
/// several characters at once, and the ASCII among them then stands for itself.
fn attribute(pending: &mut usize, decoded: &[u8], widths: &mut Vec<u8>) {
    if let Some((_, rest)) = decoded.split_first() {
        let ascii = rest.iter().filter(|byte| byte.is_ascii()).count();
        widths.push(std::mem::take(pending).saturating_sub(ascii).min(255) as u8);
        widths.extend(rest.iter().map(|byte| u8::from(byte.is_ascii())));
    }
}
