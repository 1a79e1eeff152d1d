//! Writes a parsed pattern for the engine that will run it.

use super::token::{Group, Token};
use crate::regex::backtrack::Rereading;

/// ECMAScript's `\b` and `\B`, which know ASCII words only.
const WORD_EDGE: &str = r"(?:(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?=[0-9A-Z_a-z]))";
const NO_WORD_EDGE: &str = r"(?:(?<=[0-9A-Z_a-z])(?=[0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?![0-9A-Z_a-z]))";

/// The backtracking engine takes no more groups inside each other.
const MAX_DEPTH: usize = 64;

fn quantifier(min: u32, max: Option<u32>, lazy: bool) -> String {
    let max = max.map(|max| max.to_string()).unwrap_or_default();
    format!("{{{min},{max}}}{}", if lazy { "?" } else { "" })
}

/// The pattern in the syntax of the `regex` crate, unless it has a lookaround or a back-reference.
pub(super) fn for_automaton(tokens: &[Token]) -> Option<String> {
    let mut out = String::new();
    for token in tokens {
        match *token {
            Token::Set(ref set) => out += set,
            Token::Start => out += "^",
            Token::End => out += "$",
            Token::WordEdge { negated } => out += if negated { r"(?-u:\B)" } else { r"(?-u:\b)" },
            Token::Open(Group::Plain | Group::Capture) => out += "(?:",
            Token::Close => out += ")",
            Token::Or => out += "|",
            Token::Repeat { min, max, lazy } => out += &quantifier(min, max, lazy),
            Token::Open(_) | Token::BackReference(_) => return None,
        }
    }
    Some(out)
}

/// The pattern in the syntax of `fancy-regex`, unless that engine's back-references would not act as ECMAScript's.
///
/// That engine counts only the times that it backtracks. So each turn of a loop starts with a branch that fails,
/// which makes its count a measure of all its work.
pub(super) fn for_backtracker(tokens: &[Token]) -> Option<String> {
    let groups = Groups::of(tokens);
    let has_references = tokens.iter().any(|token| matches!(token, Token::BackReference(_)));
    let (mut out, mut open, mut atom_start) = (String::new(), Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let mut start = out.len();
        match *token {
            Token::Set(ref set) => out += set,
            Token::Start => out += "^",
            Token::End => out += "$",
            Token::WordEdge { negated } => out += if negated { NO_WORD_EDGE } else { WORD_EDGE },
            Token::Open(group) => {
                if open.len() == MAX_DEPTH {
                    return None;
                }
                open.push((start, group));
                out += match group {
                    Group::Capture if has_references => "(",
                    Group::Plain | Group::Capture => "(?:",
                    Group::Ahead { negated: false } => "(?=",
                    Group::Ahead { negated: true } => "(?!",
                    Group::Behind { negated: false } => "(?<=",
                    Group::Behind { negated: true } => "(?<!",
                };
            }
            Token::Close => {
                start = open.pop()?.0;
                out += ")";
            }
            Token::Or => out += "|",
            Token::Repeat { min, max, lazy } => {
                out.insert_str(atom_start, "(?:(?!)|");
                out += ")";
                out += &quantifier(min, max, lazy);
            }
            Token::BackReference(number) => {
                // ECMAScript matches a lookbehind from right to left, and the engine from left to right.
                if open.iter().any(|(_, group)| matches!(group, Group::Behind { .. })) {
                    return None;
                }
                // A group that has captured nothing matches the empty string.
                out += &match groups.may_have_captured(number, index)? {
                    true => format!(r"(?:(?({number})\k<{number}>|))"),
                    false => "(?:)".to_owned(),
                };
            }
        }
        atom_start = start;
    }
    Some(out)
}

pub(super) fn rereading(tokens: &[Token]) -> Rereading {
    let mut found = Rereading::default();
    // For each open group: whether it is a lookbehind, and whether it has a repetition or a branch so far.
    let mut open = vec![(false, false)];
    for token in tokens {
        let varies = match token {
            Token::Open(group) => {
                open.push((matches!(group, Group::Behind { .. }), false));
                false
            }
            Token::Close => {
                let (is_lookbehind, varies) = open.pop().unwrap_or_default();
                found.lookbehinds += usize::from(is_lookbehind && varies);
                varies
            }
            _ => matches!(token, Token::Repeat { .. } | Token::Or),
        };
        found.back_references += usize::from(matches!(token, Token::BackReference(_)));
        if let Some((_, outer)) = open.last_mut() {
            *outer |= varies;
        }
    }
    found
}

/// What a back-reference needs to know of a group.
struct GroupFacts {
    kind: Group,
    parent: Option<usize>,
    /// The index of the token that closes it.
    end: usize,
    has_branches: bool,
    is_optional: bool,
    is_loop: bool,
    may_be_empty: bool,
}

struct Groups {
    all: Vec<GroupFacts>,
    /// The indices in `all` of those that capture.
    captures: Vec<usize>,
}

impl Groups {
    fn of(tokens: &[Token]) -> Self {
        let (mut groups, mut current) = (Vec::<GroupFacts>::new(), None);
        // Whether the branch in hand may be empty so far, and the same for each branch around it.
        let (mut is_empty, mut outer) = (true, Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            let (is_optional, is_loop) = match tokens.get(index + 1) {
                Some(&Token::Repeat { min, max, .. }) => (min == 0, max.is_none_or(|max| max > 1)),
                _ => (false, false),
            };
            match (token, current.and_then(|current: usize| groups.get_mut(current))) {
                (Token::Set(_), _) => is_empty &= is_optional,
                (&Token::Open(kind), _) => {
                    let parent = current.replace(groups.len());
                    groups.push(GroupFacts {
                        kind,
                        parent,
                        end: index,
                        has_branches: false,
                        is_optional: false,
                        is_loop: false,
                        may_be_empty: matches!(kind, Group::Ahead { .. } | Group::Behind { .. }),
                    });
                    outer.push(std::mem::replace(&mut is_empty, true));
                }
                (Token::Or, Some(group)) => {
                    group.has_branches = true;
                    group.may_be_empty |= std::mem::replace(&mut is_empty, true);
                }
                (Token::Close, Some(group)) => {
                    (group.end, group.is_optional, group.is_loop) = (index, is_optional, is_loop);
                    group.may_be_empty |= is_empty;
                    is_empty = outer.pop().unwrap_or(true) && (group.may_be_empty || is_optional);
                    current = group.parent;
                }
                _ => {}
            }
        }
        let captures = (0..groups.len())
            .filter(|&index| groups[index].kind == Group::Capture)
            .collect();
        Self { all: groups, captures }
    }

    /// Whether group `number` may have captured something when the token `at` is reached. `None` if the engine might
    /// hold another capture than ECMAScript, which forgets captures at each turn of a loop and undoes an empty turn.
    fn may_have_captured(&self, number: usize, at: usize) -> Option<bool> {
        let target = &self.all[*self.captures.get(number - 1)?];
        if target.end > at {
            return Some(false);
        }
        let mut may_be_skipped = false;
        for (level, group) in std::iter::successors(Some(target), |group| self.all.get(group.parent?)).enumerate() {
            may_be_skipped |= level > 0 && group.has_branches;
            let repeats_empty = group.may_be_empty && (group.is_loop || (group.is_optional && level > 0));
            if matches!(group.kind, Group::Behind { .. }) || repeats_empty || (group.is_loop && may_be_skipped) {
                return None;
            }
            may_be_skipped |= group.is_optional;
        }
        Some(true)
    }
}
