//! The requirements and rulings that the checks cite. Each schema's own is in its table.

use crate::Category::Canonical;
use crate::sink::Rule;

pub(super) const UTF_8: Rule = Rule::new("firsttry.utf-8", Canonical);
pub(super) const NON_ASCII_ESCAPED: Rule = Rule::new("firsttry.non-ascii-escaped", Canonical);
pub(super) const WHITE_SPACE: Rule = Rule::new("firsttry.white-space", Canonical);
pub(super) const KEY_ORDER: Rule = Rule::new("firsttry.key-order", Canonical);
pub(super) const UNIQUE_KEYS: Rule = Rule::shape("firsttry.unique-keys");
pub(super) const INTEGER_FORM: Rule = Rule::new("firsttry.integer-form", Canonical);
pub(super) const SIGNIFICANT_DIGITS: Rule = Rule::new("firsttry.significant-digits", Canonical);
pub(super) const EXPONENT: Rule = Rule::new("firsttry.exponent", Canonical);
pub(super) const ONE_SPELLING: Rule = Rule::new("firsttry.one-spelling", Canonical);
pub(super) const INTEGER: Rule = Rule::lexical("firsttry.integer");
pub(super) const BASE64: Rule = Rule::lexical("firsttry.base64");
pub(super) const TIMESTAMP: Rule = Rule::lexical("firsttry.timestamp");
pub(super) const NO_LEAP_SECOND: Rule = Rule::lexical("firsttry.no-leap-second");
pub(super) const MONOTONIC: Rule = Rule::structural("firsttry.monotonic");
pub(super) const SHA256: Rule = Rule::lexical("firsttry.sha256");

pub(super) const HEX_CASE: Rule = Rule::new("firsttry.ruling.hex-case", Canonical);
pub(super) const ESCAPE_SPELLING: Rule = Rule::new("firsttry.ruling.escape-spelling", Canonical);
pub(super) const UTF_16_ORDER: Rule = Rule::new("firsttry.ruling.utf-16-order", Canonical);
pub(super) const REPEATED_KEYS_IN_INPUT: Rule = Rule::shape("firsttry.ruling.repeated-keys-in-input");
pub(super) const EXPONENT_RANGE: Rule = Rule::new("firsttry.ruling.exponent-range", Canonical);
pub(super) const NEGATIVE_ZERO: Rule = Rule::new("firsttry.ruling.negative-zero", Canonical);
pub(super) const NULL_OR_EMPTY: Rule = Rule::new("firsttry.ruling.null-or-empty", Canonical);
pub(super) const EXTRA_MEMBERS: Rule = Rule::shape("firsttry.ruling.extra-members");
pub(super) const BASE64_SPARE_BITS: Rule = Rule::lexical("firsttry.ruling.base64-spare-bits");
pub(super) const END_OF_DAY: Rule = Rule::lexical("firsttry.ruling.end-of-day");
pub(super) const LEDGER_LINES: Rule = Rule::new("firsttry.ruling.ledger-lines", Canonical);
