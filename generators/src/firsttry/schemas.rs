//! Instances of the five schemas, and ledgers.

use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Schema {
    Project,
    Permission,
    Snapshot,
    LedgerEntry,
    Ledger,
    Manifest,
}

/// Ledgers have the most ways to go wrong, so they come twice.
pub(super) const SCHEMAS: &[Schema] = &[
    Schema::Project,
    Schema::Permission,
    Schema::Snapshot,
    Schema::LedgerEntry,
    Schema::Ledger,
    Schema::Ledger,
    Schema::Manifest,
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    /// A name for people to read, which may be any text.
    Text,
    /// A string that stands for something, as this sample does. A validator may know what such strings look like
    /// (`firsttry.ruling.string-content`).
    Like(&'static str),
    /// A string to the schema, though its name suggests a hash.
    Digest,
    Integer,
    Timestamp,
    Sha256,
    Base64,
    ArrayOf(Schema),
}

/// Instants in rising order, each in all its spellings. Compared as text, some come out in the wrong order.
pub(super) const INSTANTS: &[&[&str]] = &[
    &["1969-12-31T23:59:59.999Z"],
    &["2024-02-29T23:59:59Z", "2024-02-29T23:59:59.000Z"],
    &["2024-02-29T23:59:59.001Z"],
    &["2024-02-29T23:59:59.100Z"],
    &["2024-03-01T00:00:00Z", "2024-03-01T00:00:00.000Z"],
    &["2038-01-19T03:14:08Z"],
    &["9999-12-31T23:59:59Z"],
];

impl Schema {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Ledger {
            "ledger"
        } else {
            self.requirement().trim_start_matches("firsttry.")
        }
    }

    pub(super) fn requirement(self) -> &'static str {
        match self {
            Self::Project => "firsttry.project",
            Self::Permission => "firsttry.permission",
            Self::Snapshot => "firsttry.snapshot",
            Self::LedgerEntry => "firsttry.ledger-entry",
            Self::Ledger => "firsttry.monotonic",
            Self::Manifest => "firsttry.manifest",
        }
    }

    /// In canonical order.
    fn fields(self) -> &'static [(&'static str, Type)] {
        match self {
            Self::Project => &[
                ("id", Type::Like("204")),
                ("key", Type::Like("MAP")),
                ("lead", Type::Like("u-17")),
                ("name", Type::Text),
            ],
            Self::Permission => &[
                ("permission", Type::Like("EDIT")),
                ("resource", Type::Like("MAP-12")),
                ("subject", Type::Text),
            ],
            Self::Snapshot => &[
                ("permissions", Type::ArrayOf(Self::Permission)),
                ("projects", Type::ArrayOf(Self::Project)),
                ("snapshot_id", Type::Integer),
                ("timestamp", Type::Timestamp),
            ],
            Self::LedgerEntry | Self::Ledger => &[
                ("action", Type::Text),
                ("hash", Type::Sha256),
                ("nonce", Type::Base64),
                ("timestamp", Type::Timestamp),
            ],
            Self::Manifest => &[
                ("app_version", Type::Like("2.0.1")),
                ("audit_record_count", Type::Integer),
                ("audit_root_hash", Type::Digest),
                ("build_git_sha", Type::Digest),
                ("build_ui_bundle_hash", Type::Digest),
                ("customer_jira_site", Type::Like("maps.test")),
                ("deterministic_zip_hash", Type::Digest),
                ("export_scope", Type::Text),
                ("export_timestamp", Type::Timestamp),
                ("export_version", Type::Like("1")),
                ("integrity_status", Type::Text),
                ("snapshot_count", Type::Integer),
            ],
        }
    }
}

/// One member that a schema asks for.
#[derive(Clone)]
pub(super) struct Field {
    pub(super) object: String,
    pub(super) owner: Schema,
    pub(super) name: &'static str,
    pub(super) field_type: Type,
}

/// A valid instance at `path`, whose members are added to `fields`. A ledger is an array of its entries.
pub(super) fn instance(schema: Schema, path: &str, fields: &mut Vec<Field>, dice: &mut Dice<'_, '_>) -> Node {
    if schema == Schema::Ledger {
        let mut rank = 1;
        return Node::Array(dice.several(1, 5, |dice, index| {
            rank = (rank + dice.below(3)).min(INSTANTS.len() - 1);
            let mut entry = instance(Schema::LedgerEntry, &child(path, index), fields, dice);
            entry.set("timestamp", dice.pick(INSTANTS[rank]));
            entry
        }));
    }
    Node::object(schema.fields().iter().map(|&(name, field_type)| {
        fields.push(Field {
            object: path.to_owned(),
            owner: schema,
            name,
            field_type,
        });
        let value = match field_type {
            Type::Text if dice.coin() => values::text(dice).into(),
            Type::Text => "a".into(),
            Type::Like(sample) => sample.into(),
            Type::Digest | Type::Sha256 => hash(dice).into(),
            Type::Integer => Node::number(dice.pick(&["1", "0", "2147483648", "9007199254740991"])),
            Type::Timestamp => format!(
                "{}T{}{}Z",
                values::date(dice),
                values::clock(dice),
                dice.pick(&["", ".000", ".123"])
            )
            .into(),
            Type::Base64 => dice
                .pick(&["bWFw", "bWE=", "bQ==", "+/+/", "AAAAAAAAAAAAAAAAAAAAAA=="])
                .into(),
            Type::ArrayOf(schema) => {
                let path = child(path, name);
                Node::Array(dice.several(0, 3, |dice, index| instance(schema, &child(&path, index), fields, dice)))
            }
        };
        (name, value)
    }))
}

pub(super) fn hash(dice: &mut Dice<'_, '_>) -> String {
    format!("{:016x}", dice.bits() | 0xA).repeat(4)
}
