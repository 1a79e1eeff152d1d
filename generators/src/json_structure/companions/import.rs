//! How a schema gets its declarations from another document (Import §3).

use super::switches::Companions;
use crate::dice::Dice;
use crate::json_structure::definitions::declare;
use crate::node::Node;

#[derive(Clone, Copy)]
pub(crate) struct Import {
    /// Where the imported declarations go.
    pub(crate) namespace: &'static [&'static str],
    route: Route,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// `$import` in the namespace.
    Direct,
    /// `$import` at the root of the document.
    AtRoot,
    /// `$importdefs`, of a document that has a root type too.
    Definitions,
    /// `$import` of a document that imports the declarations in turn.
    Chained,
    /// `$import`, with a local declaration in place of each imported one.
    Shadowed,
}

impl Import {
    pub(crate) fn draw(dice: &mut Dice<'_, '_>) -> Self {
        let route = dice.pick(&[
            Route::Direct,
            Route::AtRoot,
            Route::Definitions,
            Route::Chained,
            Route::Shadowed,
        ]);
        let namespace = match route {
            Route::AtRoot => &[][..],
            _ => dice.pick(&[&["Lib"][..], &["Lib", "v1"], &[]]),
        };
        Self { namespace, route }
    }

    pub(crate) fn is_shadowed(self) -> bool {
        self.route == Route::Shadowed
    }

    /// The requirements by which a declaration reaches a value.
    pub(crate) fn requirements(self) -> &'static [&'static str] {
        match self.route {
            Route::Direct | Route::AtRoot | Route::Chained => &[id!("import"), id!("import-pointers")],
            Route::Definitions => &[id!("import-definitions"), id!("import-pointers")],
            Route::Shadowed => &[id!("import-shadowing")],
        }
    }

    /// Makes `document` import `library`, and gives the documents that it then needs.
    pub(crate) fn link(self, document: &mut Node, mut library: Node, companions: Companions) -> Vec<Node> {
        let id = |imported: &Node| imported.get("$id").cloned().unwrap_or(Node::Null);
        match self.route {
            Route::AtRoot => document.set("$import", id(&library)),
            Route::Direct | Route::Shadowed => declare(document, self.namespace, "$import", id(&library)),
            Route::Definitions => {
                library.set("type", "string");
                declare(document, self.namespace, "$importdefs", id(&library));
            }
            Route::Chained => {
                // The middle document adds the last part of the namespace, and this one the rest.
                let (outer, inner) = self.namespace.split_at(self.namespace.len().saturating_sub(1));
                let mut middle = companions.header("https://example.com/middle", "Middle");
                declare(&mut middle, inner, "$import", id(&library));
                declare(document, outer, "$import", id(&middle));
                return vec![middle, library];
            }
        }
        vec![library]
    }
}
