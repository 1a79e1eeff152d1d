//! Every small graph, as a Graph-JSON node table.

/// The most members of an object, or elements of an array.
pub(super) const MOST_CHILDREN: usize = 2;
const KEYS: [&str; MOST_CHILDREN] = ["a", "b"];
/// One primitive stands for all: it is the sharing of containers that is being tested.
const PRIMITIVE: &str = "0";

/// The node table of every rooted graph of up to `containers` objects and arrays, each graph once.
///
/// Nodes are numbered in the order in which they are first pointed at, so no two tables are the same graph.
pub(super) fn all(containers: usize) -> Vec<String> {
    let mut tables = Vec::new();
    if containers > 0 {
        complete(&mut Vec::new(), 1, containers, &mut tables);
    }
    tables
}

/// Adds every table that starts with `nodes`, which have pointed at `reached` nodes so far, the root included.
fn complete(nodes: &mut Vec<String>, reached: usize, most: usize, tables: &mut Vec<String>) {
    if nodes.len() == reached {
        tables.push(format!(r#"{{"root":[0],"nodes":[{}]}}"#, nodes.join(",")));
        return;
    }
    for (children, reached) in child_lists(reached, most) {
        let members: Vec<_> = (KEYS.iter().zip(&children))
            .map(|(key, child)| format!(r#""{key}":{child}"#))
            .collect();
        for node in [
            format!("[{}]", children.join(",")),
            format!("{{{}}}", members.join(",")),
        ] {
            nodes.push(node);
            complete(nodes, reached, most, tables);
            nodes.pop();
        }
    }
}

/// Every list of children for one node, with the number of nodes that are reached after it.
fn child_lists(reached: usize, most: usize) -> Vec<(Vec<String>, usize)> {
    let mut lists = vec![(Vec::new(), reached)];
    for length in 0..MOST_CHILDREN {
        for (list, reached) in lists.clone().into_iter().filter(|(list, _)| list.len() == length) {
            // An edge goes to a node that is reached already, or to the next new one.
            let edges = (0..most.min(reached + 1)).map(|node| (format!("[{node}]"), reached.max(node + 1)));
            for (child, reached) in [(PRIMITIVE.to_owned(), reached)].into_iter().chain(edges) {
                lists.push(([&list[..], &[child]].concat(), reached));
            }
        }
    }
    lists
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::all;

    /// Counted apart from this code. One node has 2 kinds and 1 + 2 + 4 lists of children. Two nodes: the root has 6
    /// lists that reach the other, which has any of 13. Three: 2,898 numbered shapes, each graph in two numberings.
    #[test]
    fn each_graph_is_there_once() {
        let (one, two, three) = (2 * 7, 4 * 6 * 13, 8 * 2898 / 2);
        assert_eq!([0, 1, 2].map(|most| all(most).len()), [0, one, one + two]);
        let tables = all(3);
        assert_eq!(tables.len(), one + two + three);
        assert_eq!(tables.iter().collect::<HashSet<_>>().len(), tables.len());
    }
}
