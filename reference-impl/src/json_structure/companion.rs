//! The companion specifications, and the meta-schemas that switch them on.

/// A specification that adds keywords to Core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Companion {
    Validation,
    Composition,
    Import,
    AlternateNames,
    Units,
    /// This and the next can be switched on, but their keywords are not checked.
    Relations,
    SemanticAnnotations,
}

impl Companion {
    pub(super) const ALL: [Self; 7] = [
        Self::Validation,
        Self::Composition,
        Self::Import,
        Self::AlternateNames,
        Self::Units,
        Self::Relations,
        Self::SemanticAnnotations,
    ];

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Validation => "Validation",
            Self::Composition => "Conditional Composition",
            Self::Import => "Import",
            Self::AlternateNames => "Alternate Names",
            Self::Units => "Units",
            Self::Relations => "Relations",
            Self::SemanticAnnotations => "Semantic Annotations",
        }
    }

    /// Its name in `$uses`.
    pub(super) fn add_in(self) -> String {
        format!("JSONStructure{}", self.title().replace(' ', ""))
    }

    /// The first meta-schema that offers it.
    pub(super) fn meta_schema(self) -> &'static str {
        match self {
            Self::Relations => RELATIONS,
            Self::SemanticAnnotations => SEMANTIC_ANNOTATIONS,
            _ => EXTENDED,
        }
    }

    /// The requirement that says how it is switched on, and that its keywords are annotations otherwise.
    pub(super) fn enabling_requirement(self) -> Option<&'static str> {
        match self {
            Self::Validation => Some(id!("validation-enabled")),
            Self::Composition => Some(id!("composition-enabled")),
            Self::AlternateNames => Some(id!("alternate-names-enabled")),
            Self::Units => Some(id!("units-enabled")),
            Self::Import | Self::Relations | Self::SemanticAnnotations => None,
        }
    }

    /// Whether its keywords can make an instance invalid.
    pub(super) fn constrains_instances(self) -> bool {
        matches!(
            self,
            Self::Validation | Self::Composition | Self::Import | Self::Relations
        )
    }
}

/// A set of companions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Companions(u8);

impl Companions {
    pub(super) fn of(companions: &[Companion]) -> Self {
        Self(companions.iter().fold(0, |set, &companion| set | 1 << companion as u8))
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn has(self, companion: Companion) -> bool {
        self.0 & 1 << companion as u8 != 0
    }
}

const EXTENDED: &str = "https://json-structure.org/meta/extended/v0/#";
const VALIDATION: &str = "https://json-structure.org/meta/validation/v0/#";
const RELATIONS: &str = "https://json-structure.org/meta/relations/v0/#";
const SEMANTIC_ANNOTATIONS: &str = "https://json-structure.org/meta/semantic-annotations/v0/#";

/// A meta-schema of the `json-structure/meta` repository that offers companions. That of Core offers none.
#[derive(Clone, Copy, Debug)]
pub(super) struct MetaSchema {
    /// What is on with no `$uses`.
    pub(super) enabled: Companions,
    pub(super) offered: Companions,
}

impl MetaSchema {
    pub(super) fn named(uri: &str) -> Option<Self> {
        use Companion::{AlternateNames, Composition, Import, Relations, SemanticAnnotations, Units, Validation};
        const EXTENSIONS: &[Companion] = &[Validation, Composition, Import, AlternateNames, Units];
        const KNOWN: [(&str, &[Companion], &[Companion]); 4] = [
            (EXTENDED, &[Import], &[]),
            (VALIDATION, EXTENSIONS, &[]),
            (RELATIONS, &[Import], &[Relations]),
            (
                SEMANTIC_ANNOTATIONS,
                &[Validation, Composition, Import, Units],
                &[SemanticAnnotations],
            ),
        ];
        let (_, enabled, further) = KNOWN.into_iter().find(|(known, ..)| super::same_uri(known, uri))?;
        Some(Self {
            enabled: Companions::of(enabled),
            offered: Companions::of(EXTENSIONS).and(Companions::of(further)),
        })
    }
}
