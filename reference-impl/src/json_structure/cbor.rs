//! Decodes CBOR into the JSON model (§5), so that one validator serves both.
//!
//! The item becomes JSON text, in which a byte string stands as base64. [`ByteStrings`] tells those from text.

use std::fmt::Display;

use ciborium_ll::{Decoder, Header, simple};

use super::primitive::BASE64;
use crate::json::{self, Value, Writer};
use crate::sink::{Place, Rule, Sink};
use crate::{Category, Limit, Limits, Options, Refusal};

const MALFORMED: Rule = Rule::new(id!("cbor-mapping"), Category::Syntax);
pub(super) const EXTRAS: Rule = shape!("ruling.cbor-extras");

/// The byte strings of a document, by ascending [`Value::index`]. A JSON document has no list at all.
#[derive(Debug, Default)]
pub(super) struct ByteStrings(Option<Vec<usize>>);

impl ByteStrings {
    #[inline]
    pub(super) fn is_cbor(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub(super) fn contains(&self, value: Value<'_>) -> bool {
        self.0
            .as_ref()
            .is_some_and(|indices| indices.binary_search(&value.index()).is_ok())
    }
}

/// The bytes of one of the [`ByteStrings`].
pub(super) fn bytes_of(value: Value<'_>) -> Vec<u8> {
    BASE64
        .codec
        .decode(value.as_str().unwrap_or_default().as_bytes())
        .unwrap_or_default()
}

/// The JSON text of the one item in `input`. `None` means that it has none, and that `sink` says why.
pub(super) fn decode(
    input: &[u8],
    limits: &Limits,
    sink: &mut Sink<'_>,
) -> Result<Option<(String, ByteStrings)>, Refusal> {
    Refusal::above(Limit::Bytes, limits.max_bytes, input.len())?;
    let mut reader = Reader {
        rest: input,
        limits,
        sink,
        out: Writer::compact(),
        open: Vec::new(),
        nodes: 0,
        byte_strings: Vec::new(),
    };
    match reader.document() {
        Ok(()) if reader.sink.has_errors() => Ok(None),
        Ok(()) => Ok(Some((reader.out.finish(), ByteStrings(Some(reader.byte_strings))))),
        Err(Stop::Refused(refusal)) => Err(refusal),
        Err(Stop::Malformed(reason)) => {
            let offset = input.len() - reader.rest.len();
            sink.error(
                MALFORMED,
                "",
                format_args!("not well-formed CBOR at byte {offset}: {reason}"),
            );
            Ok(None)
        }
    }
}

/// Whether `input` is one CBOR array or map. No JSON text starts as those do.
pub(super) fn is_likely(input: &[u8], options: &Options) -> bool {
    matches!(input, [0x80..0xC0, ..]) && matches!(decode(input, &options.limits, &mut Sink::new(options)), Ok(Some(_)))
}

enum Stop {
    Malformed(&'static str),
    Refused(Refusal),
}

const TRUNCATED: Stop = Stop::Malformed("the input ends inside an item");

/// An array or map whose end is still to come.
struct Open {
    is_map: bool,
    /// Items in all, keys included, unless a break ends them.
    length: Option<usize>,
    /// Items read so far.
    read: usize,
    /// The latest key of a map.
    key: String,
}

impl Open {
    fn awaits_key(&self) -> bool {
        self.is_map && self.read.is_multiple_of(2)
    }
}

/// The item being read, or the map that it is a key of.
impl Place for &[Open] {
    fn pointer(&self) -> String {
        let mut pointer = String::new();
        for open in self.iter().take_while(|open| !open.awaits_key()) {
            json::push_token(
                &mut pointer,
                &if open.is_map {
                    open.key.clone()
                } else {
                    open.read.to_string()
                },
            );
        }
        pointer
    }
}

struct Reader<'a, 'o> {
    rest: &'a [u8],
    limits: &'a Limits,
    sink: &'a mut Sink<'o>,
    out: Writer,
    open: Vec<Open>,
    nodes: usize,
    byte_strings: Vec<usize>,
}

impl Reader<'_, '_> {
    fn document(&mut self) -> Result<(), Stop> {
        loop {
            let mut ended = self.item()?;
            // Count what has ended in its container, which may end in turn.
            while let Some(open) = self.open.last_mut() {
                open.read += usize::from(ended);
                if open.length != Some(open.read) {
                    break;
                }
                self.close();
                ended = true;
            }
            if self.open.is_empty() {
                return if self.rest.is_empty() {
                    Ok(())
                } else {
                    Err(Stop::Malformed("trailing bytes follow the item"))
                };
            }
        }
    }

    /// Reads a scalar, the start of a container or a break. Says whether that ends an item.
    fn item(&mut self) -> Result<bool, Stop> {
        let mut header = self.header()?;
        if header == Header::Break {
            let unbounded = |open: &Open| open.length.is_none() && (open.awaits_key() || !open.is_map);
            if !self.open.last().is_some_and(unbounded) {
                return Err(Stop::Malformed("a break stands where an item should be"));
            }
            self.close();
            return Ok(true);
        }
        while let Header::Tag(tag) = header {
            self.extra(format_args!("tag {tag}"));
            header = self.header()?;
        }
        self.nodes += 1;
        Refusal::above(Limit::Nodes, self.limits.max_nodes, self.nodes).map_err(Stop::Refused)?;
        self.make_room(0)?;
        let is_key = self.open.last().is_some_and(Open::awaits_key);
        if is_key && !matches!(header, Header::Text(_)) {
            self.extra("a map key that is not a text string");
        }
        match header {
            Header::Positive(number) => self.out.raw(&number.to_string()),
            Header::Negative(number) => self.out.raw(&(-1 - i128::from(number)).to_string()),
            // The shortest digits of the greatest single are a little above it, and so would be out of its range.
            Header::Float(number) if number.abs() == f64::from(f32::MAX) => self.out.raw(&format!("{number:.1}")),
            // `Debug` gives the shortest digits that read back alike, and always a point or an exponent.
            Header::Float(number) if number.is_finite() => self.out.raw(&format!("{number:?}")),
            Header::Float(number) => self.extra(if number.is_nan() { "NaN" } else { "infinity" }),
            Header::Simple(simple::FALSE) => self.out.raw("false"),
            Header::Simple(simple::TRUE) => self.out.raw("true"),
            Header::Simple(simple::NULL) => self.out.raw("null"),
            Header::Simple(simple::UNDEFINED) => self.extra("undefined"),
            Header::Simple(value) => self.extra(format_args!("simple value {value}")),
            Header::Bytes(length) => {
                let bytes = self.string(length, false)?;
                self.make_room(BASE64.codec.encode_len(bytes.len()))?;
                self.byte_strings.push(self.nodes - 1);
                self.out.string(&BASE64.codec.encode(&bytes));
            }
            Header::Text(length) => {
                let text = String::from_utf8_lossy(&self.string(length, true)?).into_owned();
                self.make_room(
                    text.bytes()
                        .map(|byte| if byte < 0x20 { r"\u0000".len() } else { 1 })
                        .sum(),
                )?;
                match self.open.last_mut().filter(|_| is_key) {
                    Some(map) => {
                        self.out.name(&text);
                        map.key = text;
                    }
                    None => self.out.string(&text),
                }
            }
            Header::Array(length) => return self.begin(false, length),
            Header::Map(length) => return self.begin(true, length.map(|pairs| pairs.saturating_mul(2))),
            Header::Break | Header::Tag(_) => return Err(Stop::Malformed("a tag has no item after it")),
        }
        Ok(true)
    }

    /// Refuses if `more` bytes would make the text too long. It is held beside the input, and so gets half the limit.
    fn make_room(&self, more: usize) -> Result<(), Stop> {
        let size = self.out.len().saturating_add(more);
        Refusal::above(Limit::CborText, self.limits.max_bytes / 2, size).map_err(Stop::Refused)
    }

    fn header(&mut self) -> Result<Header, Stop> {
        // RFC 8949 §3.3 forbids this spelling, which the decoder lets through.
        if matches!(self.rest, [0xF8, 0..32, ..]) {
            return Err(Stop::Malformed("a simple value below 32 is written in two bytes"));
        }
        Decoder::from(&mut self.rest).pull().map_err(|error| match error {
            ciborium_ll::Error::Io(_) => TRUNCATED,
            ciborium_ll::Error::Syntax(_) => Stop::Malformed("the initial byte is reserved"),
        })
    }

    /// The content of a text or byte string, with its chunks joined if it has no `length`.
    fn string(&mut self, length: Option<usize>, is_text: bool) -> Result<Vec<u8>, Stop> {
        if let Some(length) = length {
            let content = self.rest.split_off(..length).ok_or(TRUNCATED)?;
            if is_text && str::from_utf8(content).is_err() {
                return Err(Stop::Malformed("a text string is not UTF-8"));
            }
            return Ok(content.to_vec());
        }
        let mut content = Vec::new();
        loop {
            match (self.header()?, is_text) {
                (Header::Break, _) => return Ok(content),
                (Header::Text(length @ Some(_)), true) | (Header::Bytes(length @ Some(_)), false) => {
                    content.extend(self.string(length, is_text)?);
                }
                _ => return Err(Stop::Malformed("a chunk is not a definite string of the same type")),
            }
        }
    }

    fn begin(&mut self, is_map: bool, length: Option<usize>) -> Result<bool, Stop> {
        Refusal::above(Limit::Depth, self.limits.max_depth, self.open.len() + 1).map_err(Stop::Refused)?;
        self.out.open(if is_map { '{' } else { '[' });
        self.open.push(Open {
            is_map,
            length,
            read: 0,
            key: String::new(),
        });
        Ok(false)
    }

    fn close(&mut self) {
        if let Some(open) = self.open.pop() {
            self.out.close(if open.is_map { '}' } else { ']' });
        }
    }

    fn extra(&mut self, what: impl Display) {
        self.sink.error(
            EXTRAS,
            self.open.as_slice(),
            format_args!("{what} is CBOR that the JSON model lacks"),
        );
    }
}
