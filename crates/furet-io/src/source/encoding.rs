//! Which encoding a text is in: by its byte-order mark, else as named, else guessed from its start.

use std::str::FromStr;
use std::time::Duration;

use encoding_rs::{ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use super::byte_stream::{ByteStream, CHUNK, FOREVER, SNIFF_PATIENCE};
use super::labels::{self, CODE_PAGES};
use super::mixed::has_utf8_lines;

/// A character encoding, parsed from any of its WHATWG labels, `utf-32le`, `utf-32be`, or the name
/// that DOS, Windows or Python gives it, such as `cp850` or `euc_kr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Utf32 {
        big_endian: bool,
    },
    Whatwg(&'static encoding_rs::Encoding),
    /// An index in `CODE_PAGES`.
    CodePage(usize),
}

/// A label that names no [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a known encoding; try windows-1252, iso-8859-2, koi8-r, shift_jis, gbk or utf-16le")]
pub struct UnknownEncoding(());

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Encoding, UnknownEncoding> {
        labels::find(label).map(Encoding).ok_or(UnknownEncoding(()))
    }
}

/// The byte-order marks, longer ones first: that of UTF-32LE starts with that of UTF-16LE.
static BOMS: [(&[u8], Kind); 5] = [
    (b"\xFF\xFE\0\0", Kind::Utf32 { big_endian: false }),
    (b"\0\0\xFE\xFF", Kind::Utf32 { big_endian: true }),
    (b"\xEF\xBB\xBF", Kind::Whatwg(&encoding_rs::UTF_8_INIT)),
    (b"\xFF\xFE", Kind::Whatwg(&encoding_rs::UTF_16LE_INIT)),
    (b"\xFE\xFF", Kind::Whatwg(&encoding_rs::UTF_16BE_INIT)),
];

impl Encoding {
    pub(crate) fn utf8() -> Encoding {
        Encoding(Kind::Whatwg(UTF_8))
    }

    /// Whether it is UTF-8, which needs no decoding.
    pub fn is_utf8(self) -> bool {
        self == Encoding::utf8()
    }

    pub(crate) fn is_utf16(self) -> bool {
        [UTF_16LE, UTF_16BE].map(Kind::Whatwg).contains(&self.0)
    }

    /// Whether escape sequences change the meaning of its ASCII bytes.
    pub(crate) fn has_escapes(self) -> bool {
        self.0 == Kind::Whatwg(ISO_2022_JP)
    }

    /// Its usual name.
    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Utf32 { big_endian: false } => "UTF-32LE",
            Kind::Utf32 { big_endian: true } => "UTF-32BE",
            Kind::Whatwg(encoding) => encoding.name(),
            Kind::CodePage(index) => CODE_PAGES[index].1,
        }
    }

    /// The encoding of `stream` and the length of its byte-order mark, which outranks the one `named`.
    pub(crate) fn detect(stream: &mut ByteStream, named: Option<Encoding>) -> (Encoding, usize) {
        const SAMPLE: usize = 4096;
        let may_be_bom = |start: &[u8]| {
            BOMS.iter().any(|(bom, _)| bom.len() > start.len() && bom.starts_with(start))
        };
        let start = stream.look_ahead(FOREVER, |start| !may_be_bom(start));
        if let Some(&(bom, kind)) = BOMS.iter().find(|(bom, _)| start.starts_with(bom)) {
            return (Encoding(kind), bom.len());
        }
        // A live stream of UTF-8 must be answered from its first line.
        let is_plain_line = |start: &[u8]| {
            start.len() >= 2
                && memchr::memchr(b'\n', start).is_some()
                && memchr::memchr(0, start).is_none()
        };
        let start = stream
            .look_ahead(SNIFF_PATIENCE, |start| start.len() >= SAMPLE || is_plain_line(start));
        if let Some(encoding) = named {
            return (encoding, 0);
        }
        let Some(guess) = without_bom(&start[..start.len().min(SAMPLE)]) else {
            return (Encoding::utf8(), 0);
        };
        // Lines in UTF-8 would be read as ideographs, and lost to a mere guess.
        stream.look_ahead(Duration::ZERO, |start| start.len() >= CHUNK);
        let is_mixed =
            guess.is_utf16() && has_utf8_lines(stream.available(), true, stream.has_ended());
        (if is_mixed { Encoding::utf8() } else { guess }, 0)
    }
}

/// UTF-16 or UTF-32, if `sample` reads as text in one of them.
fn without_bom(sample: &[u8]) -> Option<Encoding> {
    memchr::memchr(0, sample)?;
    let is_text = |symbol: char| !symbol.is_control() || "\t\n\r\x0C\x1B".contains(symbol);
    let utf32 = [false, true].into_iter().find(|&big_endian| {
        let decode = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        let units = sample.as_chunks().0;
        let is_blank = |unit: u32| unit == 10 || unit == 32;
        units.iter().any(|&unit| is_blank(decode(unit)))
            && units.iter().all(|&unit| char::from_u32(decode(unit)).is_some_and(is_text))
    });
    if let Some(big_endian) = utf32 {
        return Some(Encoding(Kind::Utf32 { big_endian }));
    }
    let is_utf8 = str::from_utf8(sample).map_or_else(|error| error.error_len().is_none(), |_| true);
    let reads_as_text = |decode: fn([u8; 2]) -> u16| {
        let mut units: Vec<u16> = sample.as_chunks().0.iter().map(|&unit| decode(unit)).collect();
        units.pop_if(|last| (0xD800..0xDC00).contains(last));
        let share = |wanted: fn(u16) -> bool| {
            units.iter().filter(|&&unit| wanted(unit)).count() as f64 / units.len() as f64
        };
        // ASCII with a stray NUL reads as ideographs, so those count only where UTF-8 fails.
        let alphabetic = share(|unit| unit < 0x900) > 0.66;
        let asian = !is_utf8
            && units.len() >= 8
            && units.iter().any(|&unit| unit == 10 || unit == 32)
            && share(
                |unit| matches!(unit, ..0xF00 | 0x2000..0x2070 | 0x3000..0x3100 | 0x4E00..0xA000 | 0xAC00..0xE000 | 0xFF00..0xFFF0),
            ) > 0.97;
        (alphabetic || asian) && char::decode_utf16(units).all(|symbol| symbol.is_ok_and(is_text))
    };
    let little = reads_as_text(u16::from_le_bytes).then_some(UTF_16LE);
    little
        .or_else(|| reads_as_text(u16::from_be_bytes).then_some(UTF_16BE))
        .map(|encoding| Encoding(Kind::Whatwg(encoding)))
}
