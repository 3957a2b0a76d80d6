//! Matches the edges of a petgraph graph, in the order in which they were added.
//!
//!     cargo run --example petgraph

use petgraph::graph::UnGraph;
use petgraph::visit::EdgeRef;
use treematch::{LabelMatcher, Weight};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut graph = UnGraph::<&str, f64>::new_undirected();
    let [plant, north, south, farm] =
        ["plant", "north", "south", "farm"].map(|name| graph.add_node(name));
    graph.extend_with_edges([(north, farm, 20.0), (plant, south, 8.0), (plant, north, 2.5)]);

    // Anything that can be hashed is a label, so the node indices serve as they are.
    let mut matcher = LabelMatcher::new("thrifty-weighted".parse()?, 1);
    for edge in graph.edge_references() {
        matcher.push_weighted(edge.source(), edge.target(), Weight::try_from(*edge.weight())?)?;
    }
    for pair in matcher.edges() {
        println!("{} is paired with {}, for {}", graph[*pair.u], graph[*pair.v], pair.weight);
    }
    Ok(())
}
