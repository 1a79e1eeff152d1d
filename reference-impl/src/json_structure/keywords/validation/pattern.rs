//! `pattern` (§3.2.2), which the whole string must match, and the regular expressions of the other keywords.

use crate::json::{Member, Value};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};
use crate::regex::{EcmaRegex, Match, RegexError, Validity};
use crate::sink::{Quoted, Rule};

use super::STRINGS;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("pattern", STRINGS, compile)];

pub(super) const PATTERN_FLAGS: Rule = lexical!("ruling.pattern-flags");

#[derive(Debug)]
struct Pattern(EcmaRegex);

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, _: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    compiler.string(member.value, shape!("pattern-value"), "pattern")?;
    Some(Box::new(Pattern(compiler.regex(
        member.value,
        "pattern",
        lexical!("pattern-value"),
    )?)))
}

impl<'d> Compiler<'d, '_, '_> {
    /// The regular expression in a string or key of `keyword`, which `rule` demands be valid.
    pub(crate) fn regex(&mut self, string: Value<'d>, keyword: &str, rule: Rule) -> Option<EcmaRegex> {
        let (source, shown, mut steps) = (string.as_str().filter(|_| self.refusal.is_none())?, Quoted(string), 0);
        let validity = Validity::of(&source, &mut steps);
        self.take_steps(steps);
        let remark = match validity {
            Validity::Always => None,
            Validity::MeantForUnicode => Some("means something else without ECMAScript's u flag"),
            Validity::OnlyWithUnicodeFlag => Some("is valid only with ECMAScript's u flag"),
            Validity::OnlyWithoutUnicodeFlag => {
                Some("is valid only without ECMAScript's u flag, which allows no needless escape or lone bracket")
            }
            Validity::Never(reason) => {
                self.sink.error(
                    rule,
                    string,
                    format_args!("in {keyword}, {shown} is not an ECMAScript regular expression: {reason}"),
                );
                return None;
            }
            Validity::TooLongToTell => {
                self.sink.unchecked(
                    rule,
                    string,
                    format_args!("in {keyword}, {shown} is too long for wirecheck to read as a regular expression"),
                );
                return None;
            }
        };
        if let Some(remark) = remark {
            self.sink.warn(
                PATTERN_FLAGS,
                string,
                format_args!("in {keyword}, {shown} {remark}; the spec names no flags"),
            );
        }
        Some(EcmaRegex::new(source.into_owned()))
    }
}

impl<'d> Validator<'_, 'd, '_> {
    /// What `regex` matches of `text`, without the `u` flag and with it.
    pub(crate) fn run_regex(&mut self, regex: &EcmaRegex, text: &str) -> Result<[Match; 2], RegexError> {
        let mut steps = 1;
        let outcome = self.matcher.run(regex, text, &mut steps, self.limits.max_steps() / 4);
        self.take_steps(steps);
        outcome
    }
}

impl Constraint for Pattern {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, Instance { value, .. }: Instance<'_, 'd>) -> Fit {
        let Some(text) = validator.text(value) else {
            return Fit::Yes;
        };
        let (shown, pattern) = (Quoted(value), Quoted(self.0.source()));
        match validator.run_regex(&self.0, &text) {
            Ok([Match::Whole, Match::Whole]) => Fit::Yes,
            Ok([Match::Whole, _] | [_, Match::Whole]) => validator.accept_open(PATTERN_FLAGS, value, format_args!("whether {shown} matches the pattern {pattern} depends on ECMAScript's u flag; the spec names no flags")),
            Ok([Match::Nothing, Match::Nothing]) => validator.reject(lexical!("pattern"), value, format_args!("{shown} does not match the pattern {pattern}")),
            Ok(_) => validator.reject(lexical!("pattern-whole"), value, format_args!("only a part of {shown} matches the pattern {pattern}, and the whole value must")),
            Err(error) => validator.unchecked(lexical!("pattern"), value, format_args!("the pattern {pattern} was not run on {shown}: {error}")),
        }
    }
}
