//! The First-Class Schemas, as tables.

use super::{primitives, rules};
use crate::json::{Kind, Value};
use crate::sink::{Quoted, Rule, Sink};
use crate::suggest::nearest;

/// What a document is to be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schema {
    /// A snapshot, with its projects and permissions.
    Snapshot,
    /// One project.
    Project,
    /// One permission.
    Permission,
    /// One entry of a ledger.
    LedgerEntry,
    /// Ledger entries, one a line, whose timestamps never go back.
    Ledger,
    /// The manifest of an export.
    Manifest,
}

impl Schema {
    const ALL: [Self; 6] = [
        Self::Snapshot,
        Self::Project,
        Self::Permission,
        Self::LedgerEntry,
        Self::Ledger,
        Self::Manifest,
    ];
    pub(super) const NAMES: [&str; 6] = [
        "snapshot",
        "project",
        "permission",
        "ledger-entry",
        "ledger",
        "manifest",
    ];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .zip(Self::NAMES)
            .find_map(|(schema, known)| (known == name).then_some(schema))
    }

    /// Checks one JSON value, which for a ledger is one entry.
    pub(super) fn check(self, value: Value<'_>, sink: &mut Sink<'_>) {
        let table = match self {
            Self::Snapshot => &SNAPSHOT,
            Self::Project => &PROJECT,
            Self::Permission => &PERMISSION,
            Self::LedgerEntry | Self::Ledger => &LEDGER_ENTRY,
            Self::Manifest => &MANIFEST,
        };
        table.check(value, sink);
    }
}

/// How many of an object's extra members are compared with the names of its missing fields.
const MAX_NEAR_MISSES: usize = 32;

/// A schema. Every field is required (`firsttry.ruling.required-members`).
struct Table {
    name: &'static str,
    rule: Rule,
    fields: &'static [(&'static str, Type)],
}

#[derive(Clone, Copy)]
enum Type {
    String,
    Integer,
    Timestamp,
    Sha256,
    Base64,
    ArrayOf(&'static Table),
}

static SNAPSHOT: Table = Table {
    name: "snapshot",
    rule: Rule::shape("firsttry.snapshot"),
    fields: &[
        ("snapshot_id", Type::Integer),
        ("timestamp", Type::Timestamp),
        ("projects", Type::ArrayOf(&PROJECT)),
        ("permissions", Type::ArrayOf(&PERMISSION)),
    ],
};

static PROJECT: Table = Table {
    name: "project",
    rule: Rule::shape("firsttry.project"),
    fields: &[
        ("id", Type::String),
        ("key", Type::String),
        ("name", Type::String),
        ("lead", Type::String),
    ],
};

static PERMISSION: Table = Table {
    name: "permission",
    rule: Rule::shape("firsttry.permission"),
    fields: &[
        ("permission", Type::String),
        ("resource", Type::String),
        ("subject", Type::String),
    ],
};

static LEDGER_ENTRY: Table = Table {
    name: "ledger entry",
    rule: Rule::shape("firsttry.ledger-entry"),
    fields: &[
        ("action", Type::String),
        ("hash", Type::Sha256),
        ("nonce", Type::Base64),
        ("timestamp", Type::Timestamp),
    ],
};

static MANIFEST: Table = Table {
    name: "manifest",
    rule: Rule::shape("firsttry.manifest"),
    fields: &[
        ("app_version", Type::String),
        ("audit_record_count", Type::Integer),
        ("audit_root_hash", Type::String),
        ("build_git_sha", Type::String),
        ("build_ui_bundle_hash", Type::String),
        ("customer_jira_site", Type::String),
        ("deterministic_zip_hash", Type::String),
        ("export_scope", Type::String),
        ("export_timestamp", Type::Timestamp),
        ("export_version", Type::String),
        ("integrity_status", Type::String),
        ("snapshot_count", Type::Integer),
    ],
};

impl Table {
    fn check(&self, object: Value<'_>, sink: &mut Sink<'_>) {
        let Self { name, rule, fields } = *self;
        if object.kind() != Kind::Object {
            sink.error(
                rule,
                object,
                format_args!("a {name} must be an object, not {}", object.kind()),
            );
            return;
        }
        let (mut present, mut has_extras) = (0_u32, false);
        for member in object.members() {
            match self.position(&member.name) {
                Some(index) => {
                    present |= 1 << index;
                    self.field(fields[index].0, fields[index].1, member.value, sink);
                }
                None => has_extras = true,
            }
        }
        let absent = (0..fields.len()).filter(|index| present & 1 << index == 0);
        let mut missing: Vec<_> = absent.map(|index| fields[index].0).collect();
        if has_extras {
            self.extra_members(object, &mut missing, sink);
        }
        for field in missing {
            sink.error(rule, object, format_args!("the {name} is missing its {field}"));
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|(field, _)| *field == name)
    }

    /// Warns of each member beyond the schema. One whose key is close to a `missing` field is that field misspelled:
    /// it draws the one error for both, and the field is taken off the list.
    fn extra_members(&self, object: Value<'_>, missing: &mut Vec<&str>, sink: &mut Sink<'_>) {
        let name = self.name;
        for (index, member) in object
            .members()
            .filter(|member| self.position(&member.name).is_none())
            .enumerate()
        {
            let key = Quoted(member.key);
            // The search is costly, so it is made only for an error that will be shown, and for so many members.
            match (index < MAX_NEAR_MISSES && sink.has_room())
                .then(|| nearest(&member.name, missing.iter().copied()))
                .flatten()
            {
                Some(field) => {
                    missing.retain(|other| *other != field);
                    let message = format_args!("the {name} is missing its {field}; did you mean {field:?} for {key}?");
                    sink.error(self.rule, object, message).span(member.key.span());
                }
                None => {
                    _ = sink.warn(
                        rules::EXTRA_MEMBERS,
                        member.key,
                        format_args!("{key} is not in the {name} schema"),
                    )
                }
            }
        }
    }

    fn field(&self, field: &str, field_type: Type, value: Value<'_>, sink: &mut Sink<'_>) {
        match (field_type, value.kind()) {
            (Type::String, Kind::String) => {}
            (Type::Timestamp | Type::Sha256 | Type::Base64, _) if value.has_lone_surrogate() => {}
            (Type::Integer, Kind::Number) => primitives::integer(value, sink),
            (Type::Timestamp, Kind::String) => primitives::timestamp(value, sink),
            (Type::Sha256, Kind::String) => primitives::sha256(value, sink),
            (Type::Base64, Kind::String) => primitives::base64(value, sink),
            (Type::ArrayOf(table), Kind::Array) => {
                for element in value.elements() {
                    if sink.stopped() {
                        break;
                    }
                    table.check(element, sink);
                }
            }
            (_, found) => {
                let wanted = match field_type {
                    Type::Integer => "an integer",
                    Type::ArrayOf(_) => "an array",
                    Type::String | Type::Timestamp | Type::Sha256 | Type::Base64 => "a string",
                };
                sink.error(self.rule, value, format_args!("{field} must be {wanted}, not {found}"));
            }
        }
    }
}
