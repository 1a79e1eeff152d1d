//! `default` (§3.5.1). It makes no instance valid or invalid, so only its own value is checked.

use crate::json::Member;
use crate::json_structure::cbor::ByteStrings;
use crate::json_structure::compiler::{Compiled, Compiler, Declaration, Keyword, Keywords, Placement};
use crate::json_structure::validator::Validator;
use crate::sink::Sink;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("default", Placement::AnyType, compile).reserved()];

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    compiler
        .defaults
        .push((compiler.current, keywords.schema, member.clone()));
    None
}

impl<'d> Compiler<'d, '_, '_> {
    /// Marks the types that have a default, and warns of each default that does not conform to its type.
    pub(crate) fn check_defaults(&mut self) {
        let mut checked = Vec::new();
        for (unit, schema, member) in std::mem::take(&mut self.defaults) {
            self.enter(unit);
            let Some(Declaration { id, .. }) = self.declaration(schema) else {
                continue;
            };
            self.model.defaulted.insert(id);
            // A validator knows the values of one document, and an imported one can be checked by itself.
            checked.extend(self.is_outermost().then_some((id, member)));
        }
        self.enter(0);
        if checked.is_empty() || self.sink.has_errors() {
            return;
        }
        let (mut unused, byte_strings) = (Sink::new(self.options), ByteStrings::default());
        let mut validator = Validator::new(
            &self.model,
            &self.constraints,
            &self.options.limits,
            &mut unused,
            &byte_strings,
            None,
        );
        for (id, Member { key, value, .. }) in checked {
            validator.fork(|validator| {
                let fit = validator.attempt(value, id, None);
                if fit.is_rejected() {
                    let reason = validator
                        .closest(value, std::iter::once(id), None)
                        .map(|(_, reason)| format!(": {}", reason.within(value)));
                    self.sink.warn(
                        structural!("ruling.default-value"),
                        key,
                        format_args!(
                            "the default does not conform to its schema{}",
                            reason.unwrap_or_default()
                        ),
                    );
                }
                fit
            });
        }
        self.refusal = self.refusal.take().or(validator.refusal);
    }
}
