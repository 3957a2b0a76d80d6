//! A fractional rule of your own, rounded by the library, measured against the optimum, and
//! searched for its worst input.
//!
//!     cargo run --example own_rule

use treematch::algorithms::Shape;
use treematch::analysis::{Search, hard_mcm_against, optimum};
use treematch::ids::{Edge, Matcher};
use treematch::rules::{Rule, SeededCoins, Share, Step, Unweighted};

/// A new edge cuts the others at its parent to a quarter each, and takes what is left.
struct Quarters;

impl Rule for Quarters {
    const WHOLE: u8 = 4;
    const SHAPE: Shape = Shape::Growing;
    // The rule remembers nothing of a vertex, and may lower one edge at each.
    type Vertex = ();
    type Open = Unweighted<1>;

    fn arrive(&mut self, step: &mut Step<'_, Self>) -> Share {
        let parent = step.parent();
        for edge in step.open(parent) {
            step.lower(edge, Share::settled(1));
        }
        Share::open_above(1, step.room(parent))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let binary_tree: Vec<Edge> = (1..1000).map(|v| Edge::from(((v - 1) / 2, v))).collect();
    println!("optimum {}", optimum(&binary_tree)?.len());
    for seed in 1..=3 {
        let mut matcher = Matcher::with_rule(Quarters, SeededCoins::new(seed));
        for &edge in &binary_tree {
            matcher.push(edge)?;
        }
        let summary = matcher.summary();
        println!(
            "seed {seed}: size {}, expected {}",
            summary.size,
            summary.expected.unwrap_or(f64::NAN)
        );
    }

    let hard_tree = hard_mcm_against(Quarters, 200)?;
    let mut matcher = Matcher::with_rule(Quarters, SeededCoins::new(0));
    matcher.push_all(&hard_tree, &mut Vec::new())?;
    let expected = matcher.summary().expected.unwrap_or(f64::NAN);
    println!("the adversary holds it to {expected} of {}", optimum(&hard_tree)?.len());

    let worst = Search::new(7).run(|| Matcher::with_rule(Quarters, SeededCoins::new(0)), |_| {})?;
    println!(
        "its worst input of up to {} edges has the ratio {}:",
        worst.exhaustive_to,
        worst.ratio()
    );
    worst.edges.iter().for_each(|edge| println!("{edge}"));
    Ok(())
}
