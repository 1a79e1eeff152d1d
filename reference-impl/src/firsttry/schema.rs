//! The First-Class Schemas, as tables.

use super::{primitives, rules};
use crate::json::{Kind, Value};
use crate::sink::{Quoted, Rule, Sink};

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
        let mut present = 0_u32;
        for member in object.members() {
            match fields.iter().enumerate().find(|(_, (field, _))| *field == member.name) {
                Some((index, &(field, field_type))) => {
                    present |= 1 << index;
                    self.field(field, field_type, member.value, sink);
                }
                None => {
                    let message = format_args!("{} is not in the {name} schema", Quoted(member.key));
                    sink.warn(rules::EXTRA_MEMBERS, member.key, message);
                }
            }
        }
        for (_, (field, _)) in fields.iter().enumerate().filter(|(index, _)| present & 1 << index == 0) {
            sink.error(rule, object, format_args!("the {name} is missing its {field}"));
        }
    }

    fn field(&self, field: &str, field_type: Type, value: Value<'_>, sink: &mut Sink<'_>) {
        match (field_type, value.kind()) {
            (Type::String, Kind::String) => {}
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
