//! Strongly connected components, by Tarjan's algorithm with a stack of its own.

/// Nodes that all lead to each other.
pub(crate) struct Component {
    pub(crate) nodes: Vec<u32>,
    /// False for a lone node with no edge to itself.
    pub(crate) is_cycle: bool,
}

/// The components of the graph in which node `n` has `edges[n]`. Each comes after all that it leads to.
pub(crate) fn components(edges: &[Vec<u32>]) -> Vec<Component> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut found = Vec::new();
    // For each node, the least height on `pending` that it is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let mut pending = Vec::new();
    let mut path = Vec::new();
    for start in 0..edges.len() {
        let mut next = Some(start).filter(|&start| low[start] == UNSEEN);
        loop {
            if let Some(node) = next.take() {
                pending.push(node as u32);
                low[node] = pending.len();
                path.push((node, pending.len(), edges[node].iter()));
            }
            let Some((node, height, unvisited)) = path.last_mut() else {
                break;
            };
            next = unvisited
                .map(|&target| target as usize)
                .find(|&target| low[target] == UNSEEN);
            if next.is_some() {
                continue;
            }
            let (node, height) = (*node, *height);
            path.pop();
            low[node] = edges[node]
                .iter()
                .map(|&target| low[target as usize])
                .fold(height, usize::min);
            if low[node] == height {
                let nodes = pending.split_off(height - 1);
                nodes.iter().for_each(|&member| low[member as usize] = DONE);
                found.push(Component {
                    is_cycle: nodes.len() > 1 || edges[node].contains(&(node as u32)),
                    nodes,
                });
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn finds_each_cycle_once_and_targets_first() {
        let edges = [vec![1], vec![2, 4], vec![1, 3], vec![], vec![2], vec![5, 0]];
        let found: Vec<_> = components(&edges)
            .into_iter()
            .map(|found| (found.nodes, found.is_cycle))
            .collect();
        assert_eq!(
            found,
            [
                (vec![3], false),
                (vec![1, 2, 4], true),
                (vec![0], false),
                (vec![5], true)
            ]
        );
    }
}
