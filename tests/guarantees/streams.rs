//! Streams to test on: written out, enumerated and random.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use treematch::{Edge, Shape, Streams, VertexId, Weight};

pub fn edge(u: u32, v: u32, weight: f64) -> Edge {
    Edge::weighted(VertexId(u), VertexId(v), Weight::new(weight).unwrap())
}

/// Each word is an edge between one-letter vertices, then its weight if any: `ab5 ac3`.
pub fn words(text: &str) -> Vec<Edge> {
    let read = |word: &str| {
        let [u, v] = [0, 1].map(|i| u32::from(word.as_bytes()[i] - b'a'));
        edge(u, v, if word.len() > 2 { word[2..].parse().unwrap() } else { 1.0 })
    };
    text.split_whitespace().map(read).collect()
}

pub fn reweighted(edges: &[Edge], mut map: impl FnMut(f64) -> f64) -> Vec<Edge> {
    edges.iter().map(|e| edge(e.u.0, e.v.0, map(e.weight.get()))).collect()
}

pub fn vertex_count(edges: &[Edge]) -> usize {
    edges.iter().map(|e| e.u.max(e.v).0 as usize + 1).max().unwrap_or(0)
}

/// Visits every stream of up to `limit` edges with these weights, and returns how many there were.
pub fn every(shape: Shape, limit: usize, weights: &[f64], visit: impl FnMut(&[Edge])) -> usize {
    let weights: Vec<_> = weights.iter().map(|&weight| Weight::new(weight).unwrap()).collect();
    Streams::new(shape, limit).weights(&weights).for_each(visit)
}

/// Visits every growing tree of up to `limit` edges under every ranking of its edges, ties
/// included, and returns how many there were. Ranks count from 1.
pub fn every_ranked_tree(limit: usize, mut visit: impl FnMut(&[Edge])) -> usize {
    let mut count = 0;
    let mut pending = vec![words("ab")];
    while let Some(edges) = pending.pop() {
        visit(&edges);
        count += 1;
        if edges.len() == limit {
            continue;
        }
        let n = edges.len() as u32 + 1;
        let top = edges.iter().map(|e| e.weight.get() as u32).max().unwrap();
        for rank in (1..=top + 1).map(f64::from) {
            let inserted = reweighted(&edges, |w| if w >= rank { w + 1.0 } else { w });
            let tied = (rank <= f64::from(top)).then_some(&edges);
            for earlier in tied.into_iter().chain([&inserted]) {
                // The ends of the first edge differ only by name.
                let parents = if n == 2 { 0..1 } else { 0..n };
                pending.extend(parents.map(|u| [&earlier[..], &[edge(u, n, rank)]].concat()));
            }
        }
    }
    count
}

/// A stream of up to `limit` edges with ends in either order, from path-like to bushy. Weights are
/// integers, with ties and zeros, from flat to steep. A graph has cycles and repeats.
pub fn random(shape: Shape, limit: u32, seed: u64) -> Vec<Edge> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let n = rng.random_range(1..=limit);
    let reach = 1 << rng.random_range(0..7);
    let steepness = rng.random_range(0..20);
    let mut edges = Vec::new();
    for i in 1..=n {
        let v = if shape == Shape::Graph { rng.random_range(1..=i.min(8)) } else { i };
        let u = rng.random_range(v.saturating_sub(reach)..v);
        let weight = f64::from(rng.random_range(0..5) << rng.random_range(0..=steepness));
        // Leaving an edge out starts another tree.
        if i == 1 || rng.random_ratio(24, 25) {
            edges.push(if rng.random() { edge(u, v, weight) } else { edge(v, u, weight) });
        }
    }
    if shape != Shape::Growing {
        let shuffled = rng.random_range(0..=2 * edges.len()).min(edges.len());
        let _ = edges.partial_shuffle(&mut rng, shuffled);
    }
    edges
}
