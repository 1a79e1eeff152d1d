//! Graph-JSON 0.1: JSON that keeps shared and cyclic objects and arrays.
//!
//! [`inflate`] reads a document into a [`Graph`], and [`deflate`] writes one. Neither recurses, and both
//! take time in proportion to the nodes and edges.
//!
//! ```
//! use wirecheck_reference::graph_json::{Graph, deflate, inflate};
//! use wirecheck_reference::{Limits, Options};
//!
//! let mut graph = Graph::new();
//! let (team, member) = (graph.add_node(), graph.add_node());
//! graph.set_object(team, [("lead", member.into()), ("#", 7.into())]);
//! graph.set_object(member, [("team", team.into())]);
//! graph.set_root(team.into());
//!
//! let text = deflate(&graph, &Limits::default())?;
//! assert_eq!(text, r###"{"#":1,"lead":{"team":{"#":1}},"##":7}"###);
//!
//! let again = inflate(text.as_bytes(), &Options::default())?.into_result()?;
//! assert_eq!(again.pointer("/lead/team"), Some(again.root()));
//! assert!(again.is_isomorphic(&graph));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The spec does not say which node a ref-id belongs to. Here an object owns the id in its `"#"` member if it
//! has other members, and an array owns the id in a leading `{"#": n}`. Reading a document that depends on
//! this gives one warning, even in strict mode.

mod compare;
mod deflate;
mod dot;
mod graph;
mod inflate;
mod isomorphism;
mod mark;
mod number;
mod owners;
mod rules;
mod spec;
mod table;
mod walk;

pub use deflate::deflate;
pub use graph::{Graph, Item, Node, NodeId};
pub use inflate::{inflate, validate};
pub use number::Number;
pub(crate) use spec::EDITIONS;
