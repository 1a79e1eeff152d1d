//! Graph-JSON's library API, its round trips, its limits, and how it judges other implementations' output.

#![allow(clippy::unwrap_used)]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wirecheck_model::OutputFault;
use wirecheck_reference::graph_json::{Graph, Item, Node, NodeId, Number, deflate, inflate, validate};
use wirecheck_reference::{Limit, Limits, Options, Refusal, Spec, find_spec, recognise};

fn spec() -> &'static dyn Spec {
    find_spec("graph-json@0.1").unwrap()
}

fn read(document: &str) -> Graph {
    inflate(document.as_bytes(), &Options::default())
        .unwrap()
        .into_result()
        .unwrap()
}

fn table(table: &str) -> Graph {
    Graph::from_table(table.as_bytes(), &Options::default())
        .unwrap()
        .into_result()
        .unwrap()
}

fn write(graph: &Graph) -> String {
    deflate(graph, &Limits::default()).unwrap()
}

/// Tables number nodes in walk order, so equal tables mean equal graphs down to the order of members.
fn assert_round_trips(graph: &Graph) {
    let text = write(graph);
    assert_eq!(read(&text).to_table(), graph.to_table(), "{text}");
}

/// One node for each shape: whether it is an array, and its edges. An edge past the last node is a primitive.
fn build(shapes: &[(bool, Vec<usize>)], keys: &[&str]) -> Graph {
    let mut graph = Graph::new();
    let nodes: Vec<NodeId> = shapes.iter().map(|_| graph.add_node()).collect();
    for (&node, (is_array, edges)) in nodes.iter().zip(shapes) {
        let items = edges
            .iter()
            .map(|&to| nodes.get(to).map_or(Item::from(1), |&node| node.into()));
        if *is_array {
            graph.set_array(node, items)
        } else {
            graph.set_object(node, keys.iter().copied().zip(items))
        }
    }
    graph.set_root(nodes[0].into());
    graph
}

/// Calls `visit` on every rooted graph of up to `most` nodes with up to two edges each, once. Nodes are numbered
/// as edges first reach them, so none is unreachable and no graph is another renumbered.
fn each_graph(most: usize, shapes: &mut Vec<(bool, Vec<usize>)>, reached: usize, visit: &mut impl FnMut(Graph)) {
    if shapes.len() == reached {
        return visit(build(shapes, &["#", "k"]));
    }
    let extend = |(edges, reached): &(Vec<usize>, usize)| -> Vec<(Vec<usize>, usize)> {
        let to_nodes = (0..most.min(reached + 1)).map(|to| (to, (to + 1).max(*reached)));
        let choices = to_nodes.chain([(usize::MAX, *reached)]);
        choices
            .map(|(to, reached)| ([edges.as_slice(), &[to]].concat(), reached))
            .collect()
    };
    let none = (Vec::new(), reached);
    let one = extend(&none);
    let two: Vec<_> = one.iter().flat_map(extend).collect();
    for (edges, reached) in [none].into_iter().chain(one).chain(two) {
        for is_array in [false, true] {
            shapes.push((is_array, edges.clone()));
            each_graph(most, shapes, reached, visit);
            shapes.pop();
        }
    }
}

#[test]
fn every_graph_of_three_nodes_round_trips_to_a_text_of_its_own() {
    let (mut graphs, mut texts) = (0, std::collections::HashSet::new());
    each_graph(3, &mut Vec::new(), 1, &mut |graph| {
        assert_round_trips(&graph);
        graphs += 1;
        texts.insert(write(&graph));
    });
    assert_eq!((graphs, texts.len()), (11_918, 11_918));
}

#[test]
#[ignore = "slow without optimisation"]
fn every_graph_of_four_nodes_round_trips() {
    let mut graphs = 0;
    each_graph(4, &mut Vec::new(), 1, &mut |graph| {
        assert_round_trips(&graph);
        graphs += 1;
    });
    assert_eq!(graphs, 600_174);
}

fn graphs() -> impl Strategy<Value = Graph> {
    let shapes = prop::collection::vec((any::<bool>(), prop::collection::vec(0..12_usize, 0..5)), 1..12);
    let keys = Just(vec!["#", "##", "###", "", "#a", "#\n", "__proto__", "a/b~c"]).prop_shuffle();
    (shapes, keys).prop_map(|(shapes, keys)| build(&shapes, &keys))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(500)
    })]

    #[test]
    fn any_graph_round_trips_and_passes_the_audit(graph in graphs()) {
        assert_round_trips(&graph);
        let (nodes, text) = (graph.to_table(), write(&graph));
        prop_assert!(table(&nodes).is_isomorphic(&graph));
        prop_assert_eq!(spec().compare("deflate", nodes.as_bytes(), None, text.as_bytes()), Ok(()));
    }

    #[test]
    fn any_accepted_arrangement_of_marks_round_trips(document in documents()) {
        let checked = inflate(document.as_bytes(), &Options::default()).unwrap();
        prop_assert_eq!(&checked.report, &validate(document.as_bytes(), &Options::default()).unwrap());
        if let Some(graph) = checked.value {
            assert_round_trips(&graph);
        }
    }
}

fn documents() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![Just("0".to_owned()), (1..4).prop_map(|id| format!(r##"{{"#":{id}}}"##))];
    leaf.prop_recursive(4, 16, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(|elements| format!("[{}]", elements.join(","))),
            (1..4, inner.clone()).prop_map(|(id, value)| format!(r##"{{"k":{value},"#":{id}}}"##)),
            (inner.clone(), inner).prop_map(|(a, b)| format!(r#"{{"a":{a},"b":{b}}}"#)),
        ]
    })
}

#[test]
fn ids_follow_first_back_edges_and_then_headers() {
    let graph = table(r#"{"root":[0],"nodes":[[[1],[2],[3],[1]], {"k":1}, [], [[2]]]}"#);
    assert_eq!(
        write(&graph),
        r##"[{"#":2,"k":1},[{"#":1}],[{"#":3},{"#":1}],{"#":2}]"##
    );
}

#[test]
fn a_graph_can_be_built_and_read() {
    let mut graph = Graph::new();
    let (root, unreachable) = (graph.add_node(), graph.add_node());
    let half = Item::Number(Number::from_f64(0.5).unwrap());
    graph.set_object(root, [("a", true.into()), ("b/", half), ("a", "last".into())]);
    graph.set_array(unreachable, [root.into()]);
    graph.set_root(root.into());
    assert_eq!(write(&graph), r#"{"a":"last","b/":0.5}"#);
    assert!(matches!(graph.pointer("/b~1"), Some(Item::Number(number)) if number.to_f64() == 0.5));
    assert!(matches!(&graph[root], Node::Object(members) if members.len() == 2));
    assert_eq!(graph.pointer("/a/0"), None);
    assert_eq!(Number::from_f64(f64::NAN), None);
}

#[test]
fn numbers_keep_their_digits() {
    let text = "[1.0,-0,1E400,0.10000000000000000001,12345678901234567890]";
    assert_eq!(write(&read(text)), text);
}

#[test]
fn strict_mode_rejects_doubtful_forms_but_not_owners() {
    let mut strict = Options::default();
    strict.strict = true;
    let valid = |document: &str| validate(document.as_bytes(), &strict).unwrap().is_valid();
    assert!(valid(r##"[{"#":1,"k":0},{"#":1},[{"#":2}],{"#":3},{"#":3}]"##));
    assert!(!valid(r##"{"up":{"#":1}}"##));
    assert!(!valid(r##"{"#":1.0,"k":0}"##));
}

#[test]
fn one_warning_points_at_the_least_portable_form() {
    let document = r##"[{"#":1,"k":[0]},{"a":[{"#":2}],"b/~":[[],[7,{"#":3}],{"#":3}],"z":0},{"#":1}]"##;
    let warnings = validate(document.as_bytes(), &Options::default()).unwrap().warnings;
    let found: Vec<_> = warnings
        .iter()
        .map(|warning| (warning.requirement, warning.path.as_str()))
        .collect();
    assert_eq!(found, [("graph-json.ruling.shared-empty-object", "/1/b~1~0/1/1")]);
}

#[test]
fn a_malformed_table_is_rejected_where_it_is_wrong() {
    let faults = |text: &str| -> Vec<String> {
        let report = Graph::from_table(text.as_bytes(), &Options::default()).unwrap().report;
        report.errors.into_iter().map(|error| error.path).collect()
    };
    assert_eq!(faults(r#"{"nodes":[]}"#), [""]);
    assert_eq!(
        faults(r#"{"root":[2],"nodes":[7,{"k":{}}]}"#),
        ["/root", "/nodes/0", "/nodes/1/k"]
    );
    assert_eq!(
        faults(r#"{"root":[0.0],"nodes":[[[],[-1],[0.5],[0,0],["0"],[1e999]]]}"#).len(),
        6
    );
}

/// Each node has `width` edges to the next.
fn chain(length: usize, width: usize) -> Graph {
    build(
        &(1..=length).map(|next| (false, vec![next; width])).collect::<Vec<_>>(),
        &["a", "b"],
    )
}

#[test]
fn depth_is_bounded_only_by_the_limit() {
    let graph = chain(30_000, 1);
    assert!(matches!(
        deflate(&graph, &Limits::default()),
        Err(Refusal::Limit {
            limit: Limit::Depth,
            ..
        })
    ));
    let mut options = Options::default();
    options.limits.max_depth = 30_000;
    let text = deflate(&graph, &options.limits).unwrap();
    assert!(
        inflate(text.as_bytes(), &options)
            .unwrap()
            .into_result()
            .unwrap()
            .is_isomorphic(&graph)
    );
    assert!(matches!(
        validate(text.as_bytes(), &Options::default()),
        Err(Refusal::Limit {
            limit: Limit::Depth,
            ..
        })
    ));
}

#[test]
fn nodes_and_output_are_limited() {
    let mut options = Options::default();
    options.limits.max_nodes = 3;
    assert!(matches!(
        inflate(b"[[],[],[]]", &options),
        Err(Refusal::Limit {
            limit: Limit::Nodes,
            ..
        })
    ));
    options.limits.max_bytes = 20;
    assert!(matches!(
        deflate(&chain(9, 1), &options.limits),
        Err(Refusal::Limit {
            limit: Limit::Bytes,
            ..
        })
    ));
}

#[test]
fn a_doubling_graph_stays_small_everywhere() {
    let graph = chain(500, 2);
    let (nodes, text) = (graph.to_table(), write(&graph));
    assert_round_trips(&graph);
    assert_eq!(graph.to_dot().matches("->").count(), 2 * 499);
    assert_eq!(
        spec().compare("deflate", nodes.as_bytes(), None, text.as_bytes()),
        Ok(())
    );
    let other = chain(501, 2).to_table();
    let mismatch = spec()
        .compare("inflate", text.as_bytes(), Some(nodes.as_bytes()), other.as_bytes())
        .unwrap_err();
    assert!(
        mismatch.reason.ends_with("should be 1, not an object"),
        "{}",
        mismatch.reason
    );
    assert!(mismatch.expected.len() < 2 * nodes.len());
}

/// Why `actual` is wrong, or `"conforms"`.
fn judged(operation: &str, input: &str, expected: Option<&str>, actual: &str) -> String {
    let verdict = spec().compare(
        operation,
        input.as_bytes(),
        expected.map(str::as_bytes),
        actual.as_bytes(),
    );
    verdict.map_or_else(|mismatch| mismatch.reason, |()| "conforms".to_owned())
}

#[test]
fn the_audit_takes_any_way_of_marking_owners_and_no_other_liberty() {
    let nodes = r##"{"root":[0],"nodes":[{"a":[1],"b":[1],"#":"v"}, [7]]}"##;
    for (text, verdict) in [
        (r###"{"a":[{"#":1},7],"b":{"#":1},"##":"v"}"###, "conforms"),
        (r###"{"##":"v","b":[7.0,{"#":1}],"a":{"#":1}}"###, "conforms"),
        (r###"{"a":{"#":1,"items":[7]},"b":{"#":1},"##":"v"}"###, "conforms"),
        (r###"{"a":[7],"b":{"#":1},"##":"v"}"###, "conforms"),
        (r###"{"a":[7],"b":{"#":2},"##":"v"}"###, "conforms"),
        (r###"{"a":[7],"b":{"#":3},"##":"v"}"###, "1 is left out"),
        (r###"{"a":[{"#":2},7],"b":{"#":2},"##":"v"}"###, "1 is left out"),
        (r###"{"a":[7],"b":{"#":0},"##":"v"}"###, "at least 1"),
        (r###"{"a":[7],"b":{"#":"1"},"##":"v"}"###, "an integer"),
        (r###"{"a":[7],"b":{"#":1},"#":"v"}"###, "an integer"),
        (r####"{"a":[7],"b":{"#":1},"###":"v"}"####, "\"##\" is missing"),
        (r###"{"a":[7],"b":[7],"##":"v"}"###, "back-edges: 1"),
        (r###"{"a":[7],"b":{"#":1,"ref":true},"##":"v"}"###, "back-edges: 1"),
        (r###"{"a":["7"],"b":{"#":1},"##":"v"}"###, "7 is missing"),
        (r###"{"a":[7],"a":[7],"b":{"#":1},"##":"v"}"###, "written twice"),
        ("{", "not JSON"),
    ] {
        let found = judged("deflate", nodes, None, text);
        assert!(found.contains(verdict), "{text}: {found}");
    }
    let two_shared = r#"{"root":[0],"nodes":[[[1],[2],[1],[2]], {}, {}]}"#;
    assert!(judged("deflate", two_shared, None, r##"[{},{},{"#":1},{"#":1}]"##).contains("shared nodes: 2"));
}

#[test]
fn the_text_of_a_tree_is_fixed() {
    let nodes = r##"{"root":[0],"nodes":[{"#":1,"k":[1]}, [0.1,2]]}"##;
    for (text, verdict) in [
        (r###"{ "k": [1e-1, 2.0], "##": 1 }"###, "conforms"),
        (r###"{"k":[0.1,2],"#":1}"###, "unescaped key"),
        (r###"{"k":[{"#":1},0.1,2],"##":1}"###, "needless id"),
        (r###"{"k":[2,0.1],"##":1}"###, "\"/k/0\" should be 0.1, not 2"),
    ] {
        let found = judged("deflate", nodes, None, text);
        assert!(found.contains(verdict), "{text}: {found}");
    }
}

#[test]
fn inflation_is_judged_by_isomorphism() {
    let expected = r#"{"root":[0],"nodes":[{"a":[1],"b":[1],"c":[2]}, [0.1], [0.1]]}"#;
    for (nodes, verdict) in [
        (
            r#"{"c":[1],"b":[2],"a":[2]}, [0.10000000000000001], [1e-1], {"unreachable":[0]}"#,
            "conforms",
        ),
        (
            r#"{"a":[1],"b":[2],"c":[2]}, [0.1], [0.1]"#,
            r#"the value at "/b" should be the same node as the value at "/a""#,
        ),
        (
            r#"{"a":[1],"b":[1],"c":[1]}, [0.1]"#,
            r#"the value at "/c" should not be the same node as the value at "/a""#,
        ),
        (
            r#"{"a":[1],"b":[1],"c":[2]}, [0.1], [0.1000000000000001]"#,
            r#"the value at "/c/0" should be 0.1, not 0.1000000000000001"#,
        ),
        (
            r#"{"a":[1],"b":[1],"c":[2]}, [0.1], {"0":0.1}"#,
            r#"the value at "/c" should be an array, not an object"#,
        ),
        (
            r#"{"a":[1],"b":[1],"c":[2]}, [0.1], []"#,
            r#"the value at "/c" should have a length of 1, not 0"#,
        ),
        (
            r#"{"a":[1],"c":[2]}, [0.1], [0.1]"#,
            r#"the value at "" lacks the key "b""#,
        ),
        (
            r#"{"a":[1],"b":[1],"c":[2],"d":0}, [0.1], [0.1]"#,
            r#"the value at "" should not have the key "d""#,
        ),
    ] {
        assert_eq!(
            judged(
                "inflate",
                "",
                Some(expected),
                &format!(r#"{{"root":[0],"nodes":[{nodes}]}}"#)
            ),
            verdict
        );
    }
    assert!(judged("inflate", "[]", None, "[]").starts_with("the output is not a node table"));
}

#[test]
fn a_drawing_keeps_text_as_text() {
    let graph = read(r##"{"#":1,"\"]; x":{"#":1},"k":"\\N &lt; \n \u009b"}"##);
    let dot = graph.to_dot();
    assert!(dot.contains(r#"n0 -> n0 [label=" \"\\\"]; x\""];"#), "{dot}");
    assert!(dot.contains(r#""\"k\": \"\\\\N &amp;lt; \\n \\u009b\"\l""#), "{dot}");
    assert!(
        read(&format!("[{}0]", "0,".repeat(99)))
            .to_dot()
            .contains("and 68 more")
    );
}

#[test]
fn files_are_recognised_by_extension_alone() {
    let found = |name| {
        recognise(name, br##"{"#":1,"k":0}"##, &Limits::default())
            .unwrap()
            .map(|spec| spec.info().name)
    };
    assert_eq!(
        ["a.gjson", "A.GraphJSON", "gjson", "a.json"].map(found),
        [Some("graph-json"), Some("graph-json"), None, None]
    );
}

#[test]
fn the_judge_says_what_kind_of_fault_an_output_has() {
    let table = br#"{"root":[0],"nodes":[{"a":[1],"b":[1]},{"k":1}]}"#;
    let fault = |operation, output: &str| {
        let expected = (operation == "inflate").then_some(&table[..]);
        find_spec("graph-json")
            .unwrap()
            .compare(operation, table, expected, output.as_bytes())
            .unwrap_err()
            .fault
    };
    let invalid = |name| OutputFault::Invalid {
        requirement: format!("graph-json.{name}"),
    };
    assert_eq!(fault("deflate", "{"), OutputFault::Unreadable);
    assert_eq!(fault("deflate", r#"{"a":{"k":1},"b":{"k":1}}"#), invalid("back-edge"));
    assert_eq!(
        fault("deflate", r##"{"a":{"k":1},"b":{"#":0}}"##),
        invalid("id-positive")
    );
    assert_eq!(
        fault("deflate", r##"{"a":{"k":1},"b":{"#":9}}"##),
        invalid("id-sequence")
    );

    let inflated = |nodes| fault("inflate", &format!(r#"{{"root":[0],"nodes":[{nodes}]}}"#));
    let changed = OutputFault::Changed {
        path: "/b".into(),
        what: "identity".into(),
    };
    assert_eq!(inflated(r#"{"a":[1],"b":[2]},{"k":1},{"k":1}"#), changed);
    assert_eq!(
        inflated(r#"{"a":[1],"b":[1]},{}"#),
        OutputFault::Lost { path: "/a/k".into() }
    );
    assert_eq!(
        inflated(r#"{"a":[1],"b":[1]},{"j":1,"k":1}"#),
        OutputFault::Added { path: "/a/j".into() }
    );
}
