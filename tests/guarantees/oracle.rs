//! Optima by methods that the library does not use.

use treematch::Edge;

use crate::streams::vertex_count;

/// The best of all matchings, for any graph of up to 64 vertices.
pub fn brute_force(edges: &[Edge]) -> f64 {
    fn best(edges: &[Edge], used: u64) -> f64 {
        let Some((edge, rest)) = edges.split_first() else { return 0.0 };
        let ends = 1 << edge.u.0 | 1 << edge.v.0;
        let with = if used & ends == 0 { edge.weight.get() + best(rest, used | ends) } else { 0.0 };
        with.max(best(rest, used))
    }
    best(edges, 0)
}

/// The textbook recursion on a forest.
pub fn tree_optimum(edges: &[Edge]) -> f64 {
    struct Subtree {
        root_free: f64,
        best: f64,
    }

    fn solve(v: usize, around: &[Vec<(usize, f64)>], seen: &mut [bool]) -> Subtree {
        seen[v] = true;
        let mut all = Subtree { root_free: 0.0, best: 0.0 };
        for &(child, weight) in &around[v] {
            if !seen[child] {
                let below = solve(child, around, seen);
                all.best = (all.best + below.best).max(all.root_free + weight + below.root_free);
                all.root_free += below.best;
            }
        }
        all
    }
    let mut around = vec![Vec::new(); vertex_count(edges)];
    for edge in edges {
        around[edge.u.0 as usize].push((edge.v.0 as usize, edge.weight.get()));
        around[edge.v.0 as usize].push((edge.u.0 as usize, edge.weight.get()));
    }
    let mut seen = vec![false; around.len()];
    (0..around.len()).map(|v| if seen[v] { 0.0 } else { solve(v, &around, &mut seen).best }).sum()
}

/// The vertices in the tree of `v`.
pub fn tree_of(edges: &[Edge], v: u32) -> Vec<u32> {
    let mut tree = vec![v];
    let mut next = 0;
    while let Some(&at) = tree.get(next) {
        for [a, b] in edges.iter().flat_map(|e| [[e.u.0, e.v.0], [e.v.0, e.u.0]]) {
            if a == at && !tree.contains(&b) {
                tree.push(b);
            }
        }
        next += 1;
    }
    tree
}
