//! Which companions a schema switches on, and how.

use crate::dice::Dice;
use crate::json_structure::chances;
use crate::node::Node;

/// In the order of their feature names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Companion {
    AlternateNames,
    Composition,
    Import,
    Units,
    Validation,
}

impl Companion {
    const ALL: [Self; 5] = [
        Self::AlternateNames,
        Self::Composition,
        Self::Import,
        Self::Units,
        Self::Validation,
    ];

    /// What an implementation claims.
    fn feature(self) -> &'static str {
        match self {
            Self::AlternateNames => "alternate-names",
            Self::Composition => "composition",
            Self::Import => "import",
            Self::Units => "units",
            Self::Validation => "validation",
        }
    }

    /// Its name in `$uses`, and the requirement that says so. Import needs neither (Import §5.1).
    fn add_in(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::AlternateNames => Some(("JSONStructureAlternateNames", id!("alternate-names-enabled"))),
            Self::Composition => Some(("JSONStructureConditionalComposition", id!("composition-enabled"))),
            Self::Import => None,
            Self::Units => Some(("JSONStructureUnits", id!("units-enabled"))),
            Self::Validation => Some(("JSONStructureValidation", id!("validation-enabled"))),
        }
    }

    /// The requirement that says when it is on.
    pub(crate) fn enabling(self) -> Option<&'static str> {
        self.add_in().map(|(_, requirement)| requirement)
    }
}

/// The companions whose keywords a schema may have. The default is Core alone.
#[derive(Clone, Copy, Default)]
pub(crate) struct Companions {
    on: [bool; Companion::ALL.len()],
    by_validation_meta_schema: bool,
}

impl Companions {
    /// At least one. Most cases have just one, so that an implementation that claims few is still tested.
    pub(crate) fn draw(dice: &mut Dice<'_, '_>) -> Self {
        use Companion::{AlternateNames, Composition, Import, Units, Validation};
        // The more keywords a companion has, the more often it comes up.
        const WEIGHTED: &[(usize, Companion)] = &[
            (5, Validation),
            (2, Composition),
            (1, Import),
            (1, AlternateNames),
            (1, Units),
        ];
        let mut on = [false; Companion::ALL.len()];
        on[dice.weighted(WEIGHTED) as usize] = true;
        while dice.one_in(chances::FURTHER_COMPANION) {
            on[dice.weighted(WEIGHTED) as usize] = true;
        }
        Self {
            on,
            by_validation_meta_schema: dice.one_in(chances::VALIDATION_META_SCHEMA),
        }
    }

    pub(crate) fn has(self, companion: Companion) -> bool {
        self.on[companion as usize]
    }

    pub(crate) fn list(self) -> Vec<Companion> {
        Companion::ALL
            .into_iter()
            .filter(|&companion| self.has(companion))
            .collect()
    }

    pub(crate) fn is_empty(self) -> bool {
        !self.on.contains(&true)
    }

    /// Whether any of them gives a type with values that it refuses.
    pub(crate) fn can_be_violated(self) -> bool {
        [Companion::Validation, Companion::Composition, Companion::AlternateNames]
            .into_iter()
            .any(|it| self.has(it))
    }

    /// Whether the schema has the extended meta-schema, under which `$uses` names them.
    pub(crate) fn are_in_uses(self) -> bool {
        !self.is_empty() && !self.by_validation_meta_schema
    }

    /// The features that a case with these companions needs.
    pub(crate) fn features(self) -> Vec<&'static str> {
        self.list().into_iter().map(Companion::feature).collect()
    }

    /// The keywords that open a schema document with these companions on.
    pub(crate) fn header(self, id: &str, name: &str) -> Node {
        let meta_schema = match (self.is_empty(), self.by_validation_meta_schema) {
            (true, _) => "https://json-structure.org/meta/core/v0/#",
            (false, false) => "https://json-structure.org/meta/extended/v0/#",
            (false, true) => "https://json-structure.org/meta/validation/v0/#",
        };
        let mut header = Node::object([
            ("$schema", meta_schema.into()),
            ("$id", id.into()),
            ("name", name.into()),
        ]);
        let uses: Vec<_> = self
            .list()
            .into_iter()
            .filter_map(Companion::add_in)
            .map(|(name, _)| name)
            .collect();
        if self.are_in_uses() && !uses.is_empty() {
            header.set("$uses", Node::array(uses));
        }
        header
    }
}
