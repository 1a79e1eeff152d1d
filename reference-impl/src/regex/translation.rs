//! What it will cost to turn a pattern's character classes into ranges, known before the work is done.
//!
//! To ignore case, `regex-syntax` looks up every code point of a class. `(?i)[\s\S]` so costs a million look-ups,
//! though its automaton is tiny.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassPerlKind, ClassSet, ClassSetItem, Flag, Visitor};

const ALL_CODE_POINTS: usize = 0x11_0000;
/// `\w`, `\p{…}` and their like are each a table of up to some hundreds of ranges.
const COST_OF_A_TABLE: usize = 2 << 10;
const FOLDED_CODE_POINTS_PER_BYTE: usize = 2;

/// An upper bound, in the bytes that budgets are kept in.
pub(super) fn cost(tree: &Ast) -> usize {
    let Ok(cost) = ast::visit(tree, Estimate::default());
    cost
}

#[derive(Default)]
struct Estimate {
    /// Whether `(?i)` has been seen. It is taken to hold for the rest of the pattern.
    ignores_case: bool,
    cost: usize,
}

impl Estimate {
    fn fold(&mut self, code_points: impl FnOnce() -> usize) {
        if self.ignores_case {
            self.cost = self.cost.saturating_add(code_points() / FOLDED_CODE_POINTS_PER_BYTE);
        }
    }

    fn table(&mut self) {
        self.cost = self.cost.saturating_add(COST_OF_A_TABLE);
    }
}

impl Visitor for Estimate {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(self.cost)
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
        let sets_case = |flags: &ast::Flags| flags.flag_state(Flag::CaseInsensitive) == Some(true);
        match tree {
            Ast::Flags(set) => self.ignores_case |= sets_case(&set.flags),
            Ast::Group(group) => self.ignores_case |= group.flags().is_some_and(sets_case),
            Ast::ClassPerl(_) => self.table(),
            Ast::ClassUnicode(_) => {
                self.table();
                self.fold(|| ALL_CODE_POINTS);
            }
            Ast::ClassBracketed(class) => self.fold(|| set_size(&class.kind)),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Perl(_) => self.table(),
            ClassSetItem::Unicode(_) => {
                self.table();
                self.fold(|| ALL_CODE_POINTS);
            }
            ClassSetItem::Bracketed(class) => self.fold(|| set_size(&class.kind)),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_binary_op_pre(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<(), Infallible> {
        self.fold(|| set_size(&operation.lhs) + set_size(&operation.rhs));
        Ok(())
    }
}

/// At most how many code points a set has. One that holds another set may have them all.
fn set_size(set: &ClassSet) -> usize {
    match set {
        ClassSet::Item(item) => item_size(item),
        ClassSet::BinaryOp(_) => ALL_CODE_POINTS,
    }
}

fn item_size(item: &ClassSetItem) -> usize {
    match item {
        ClassSetItem::Empty(_) | ClassSetItem::Literal(_) => 1,
        ClassSetItem::Range(range) => (range.end.c as usize).saturating_sub(range.start.c as usize) + 1,
        ClassSetItem::Ascii(class) if !class.negated => 128,
        ClassSetItem::Perl(class) if !class.negated && class.kind == ClassPerlKind::Word => 160_000,
        ClassSetItem::Perl(class) if !class.negated => 1_000,
        ClassSetItem::Union(union) => union.items.iter().map(item_size).sum::<usize>().min(ALL_CODE_POINTS),
        _ => ALL_CODE_POINTS,
    }
}
