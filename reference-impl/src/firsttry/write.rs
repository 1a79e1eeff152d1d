//! Writes a value in canonical form.

use std::borrow::Cow;

use super::{HexCase, numbers, strings};
use crate::json::{Kind, Value};
use crate::sink::Sink;
use crate::stack::descend;
use crate::{Limit, Limits, Refusal};

/// `size_hint` is about how long the text will be.
pub(super) fn canonical(
    root: Value<'_>,
    size_hint: usize,
    hex_case: HexCase,
    limits: &Limits,
    sink: &mut Sink<'_>,
) -> Result<String, Refusal> {
    let mut encoder = Encoder {
        hex_case,
        limits,
        sink,
        out: String::with_capacity(size_hint),
        pending: Vec::new(),
    };
    encoder.value(root)?;
    Ok(encoder.out)
}

struct Encoder<'d, 'a, 'o> {
    hex_case: HexCase,
    limits: &'a Limits,
    sink: &'a mut Sink<'o>,
    out: String,
    /// The keys that are still to be written, of every open object, with the next one on top. Each is held both
    /// decoded and as it is spelled. One stack serves all objects, so that an object costs no allocation.
    pending: Vec<(Cow<'d, str>, Value<'d>)>,
}

impl<'d> Encoder<'d, '_, '_> {
    fn value(&mut self, value: Value<'d>) -> Result<(), Refusal> {
        let limits = self.limits;
        match value.kind() {
            Kind::Object => descend(|| self.object(value))?,
            Kind::Array => descend(|| self.array(value))?,
            Kind::String => strings::write(value, self.hex_case, limits, &mut self.out)?,
            Kind::Number => numbers::write(value, limits, &mut self.out, self.sink)?,
            Kind::Boolean | Kind::Null => self.out.push_str(value.text()),
        }
        Refusal::above(Limit::Bytes, limits.max_bytes, self.out.len())
    }

    fn object(&mut self, object: Value<'d>) -> Result<(), Refusal> {
        let outer = self.pending.len();
        for member in object.members() {
            self.pending.push((member.name, member.key));
            self.limits.hold(self.pending.len(), 0)?;
        }
        // UTF-8 sorts as code points do. The first byte mostly decides, and is quicker to compare.
        let first = |key: &str| key.bytes().next();
        self.pending[outer..].sort_unstable_by(|(a, _), (b, _)| first(b).cmp(&first(a)).then_with(|| b.cmp(a)));
        self.out.push('{');
        for index in 0..self.pending.len() - outer {
            let Some((_, key)) = self.pending.pop() else { break };
            self.comma(index);
            strings::write(key, self.hex_case, self.limits, &mut self.out)?;
            self.out.push(':');
            self.value(key.named())?;
        }
        self.out.push('}');
        Ok(())
    }

    fn array(&mut self, array: Value<'d>) -> Result<(), Refusal> {
        self.out.push('[');
        for (index, element) in array.elements().enumerate() {
            self.comma(index);
            self.value(element)?;
        }
        self.out.push(']');
        Ok(())
    }

    fn comma(&mut self, index: usize) {
        if index > 0 {
            self.out.push(',');
        }
    }
}
