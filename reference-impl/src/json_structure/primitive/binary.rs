//! The five encodings of RFC 4648 (§3.2.2.1, §3.8.4).

use super::{Annotations, Flaw, Outcome, Reason, accept_open, reject};
use crate::sink::Rule;

#[derive(Debug)]
pub(in super::super) struct Encoding {
    pub(in super::super) name: &'static str,
    pub(in super::super) codec: data_encoding::Encoding,
    /// The requirement that defines it.
    id: &'static str,
    /// Whether the alphabet has letters of one case only.
    upper_case: bool,
    /// What a valid value is like.
    form: &'static str,
}

macro_rules! encoding {
    ($name:literal, $codec:ident, upper_case: $upper_case:literal, $form:literal) => {
        Encoding {
            name: $name,
            codec: data_encoding::$codec,
            id: id!(concat!("binary-", $name)),
            upper_case: $upper_case,
            form: concat!($name, " (RFC 4648): ", $form),
        }
    };
}

pub(in super::super) static ENCODINGS: [Encoding; 5] = [
    encoding!("base64", BASE64, upper_case: false, "A-Z, a-z, 0-9, + and /, padded with = to groups of 4"),
    encoding!("base64url", BASE64URL, upper_case: false, "A-Z, a-z, 0-9, - and _, padded with = to groups of 4"),
    encoding!("base16", HEXUPPER, upper_case: true, "0-9 and A-F, in pairs"),
    encoding!("base32", BASE32, upper_case: true, "A-Z and 2-7, padded with = to groups of 8"),
    encoding!("base32hex", BASE32HEX, upper_case: true, "0-9 and A-V, padded with = to groups of 8"),
];

/// The default.
pub(in super::super) static BASE64: &Encoding = &ENCODINGS[0];

pub(super) fn check(text: &str, annotations: &Annotations) -> Outcome {
    let outcome = annotations.encoding.unwrap_or(BASE64).check(text.as_bytes());
    if !annotations.informal_encoding {
        return outcome;
    }
    let rule = lexical!("ruling.encoding-keyword");
    outcome.map_err(|flaw| Flaw { rule, ..flaw })?;
    accept_open(
        rule,
        "is read by the schema's \"encoding\", which Core does not define; rename that to contentEncoding",
    )
}

impl Encoding {
    /// Characters in the shortest group that holds whole bytes.
    fn group(&self) -> usize {
        self.codec.encode_len(1)
    }

    fn check(&self, text: &[u8]) -> Outcome {
        /// Characters decoded at a time: whole groups in every encoding.
        const CHUNK: usize = 64;
        let malformed = || reject(Rule::lexical(self.id), Reason::Expected(self.form));
        let padding = text.iter().rev().take_while(|&&byte| byte == b'=').count();
        let symbols = &text[..text.len() - padding];
        let lacking = symbols.len().next_multiple_of(self.group()) - symbols.len();
        if padding != 0 && padding != lacking {
            return Err(malformed());
        }
        let mut open_form = (padding != lacking).then_some("lacks its padding; add = to fill the last group");
        for chunk in symbols.chunks(CHUNK) {
            // The decoder allows padding in the middle, to join texts. RFC 4648 does not.
            if chunk.contains(&b'=') {
                return Err(malformed());
            }
            let (mut padded, mut bytes) = ([b'='; CHUNK], [0; CHUNK]);
            padded[..chunk.len()].copy_from_slice(chunk);
            if self.upper_case && chunk.iter().any(u8::is_ascii_lowercase) {
                padded.make_ascii_uppercase();
                open_form = Some("has lower-case letters; write them in upper case");
            }
            let padded = &padded[..chunk.len().next_multiple_of(self.group())];
            let length = self.codec.decode_len(padded.len()).map_err(|_| malformed())?;
            match self
                .codec
                .decode_mut(padded, &mut bytes[..length])
                .map_err(|partial| partial.error.kind)
            {
                Ok(_) => {}
                Err(data_encoding::DecodeKind::Trailing) => {
                    open_form = Some("has spare bits set in its last character")
                }
                Err(_) => return Err(malformed()),
            }
        }
        open_form.map_or(Ok(()), |remark| accept_open(lexical!("ruling.binary-spelling"), remark))
    }
}
