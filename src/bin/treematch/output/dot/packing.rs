//! Spreads a forest evenly over a rectangle, which none of Graphviz's layouts does: there a path is
//! one long line, and a bush one long row.
//!
//! It starts from a radial drawing, in which no edges cross. A frame then closes in slowly, while
//! edges pull their ends together and vertices push one another apart.

use super::spanning::Spanning;

const ROUNDS: u32 = 900;
/// Vertices further apart than this do not push. A vertex has about a unit square to itself.
const RANGE: f64 = 2.0;

pub type Position = [f64; 2];

/// A place for each id, within `half` of the origin in each direction.
pub fn pack(forest: &Spanning, half: Position) -> Vec<Position> {
    let mut places = radial(forest);
    let start = [0, 1].map(|axis| forest.order.iter().map(|&v| places[v][axis].abs()).fold(half[axis], f64::max));
    let (mut order, mut frame) = (forest.order.clone(), start);
    let mut degrees = vec![0.0_f64; places.len()];
    forest.hangers.iter().flatten().for_each(|hanger| degrees[hanger.parent] += 1.0);
    for round in 0..ROUNDS {
        let done = f64::from(round) / f64::from(ROUNDS);
        let closed = (done / 0.7).min(1.0);
        let next = [0, 1].map(|axis| start[axis] * libm::pow(half[axis] / start[axis], closed));
        // Once the frame is closed the edges relax, so that no two boxes touch.
        let grip = (1.0 - 5.0 * (done - 0.75)).clamp(0.25, 1.0);
        let mut forces = vec![[0.0; 2]; places.len()];
        let mut push = |a: usize, b: usize, strength: &dyn Fn(f64) -> f64| {
            // The offset parts two vertices that are at one point.
            let apart = [places[a][0] - places[b][0] + 1e-6, places[a][1] - places[b][1] - 1e-6];
            let distance = (apart[0] * apart[0] + apart[1] * apart[1]).sqrt();
            for axis in [0, 1] {
                let force = strength(distance) * apart[axis] / distance;
                (forces[a][axis], forces[b][axis]) = (forces[a][axis] + force, forces[b][axis] - force);
            }
        };
        order.sort_by(|&a, &b| places[a][0].total_cmp(&places[b][0]));
        for (rank, &a) in order.iter().enumerate() {
            for &b in order[rank + 1..].iter().take_while(|&&b| places[b][0] - places[a][0] < RANGE) {
                if (places[b][1] - places[a][1]).abs() < RANGE {
                    push(a, b, &|distance| (1.0 / (distance * distance) - 1.0 / (RANGE * RANGE)).max(0.0));
                }
            }
        }
        for (child, hanger) in forest.hangers.iter().enumerate().filter_map(|(v, hanger)| Some((v, (*hanger)?))) {
            // The children of a hub need room around it.
            let slack = 0.6 * degrees[hanger.parent].sqrt().max(1.0);
            push(child, hanger.parent, &|distance| -grip * (1.5 * (distance - slack)).clamp(0.0, 4.0));
        }

        let longest_move = 0.25 * (1.0 - done) + 0.01;
        for &v in &order {
            let size = (forces[v][0] * forces[v][0] + forces[v][1] * forces[v][1]).sqrt().max(1e-9);
            for axis in [0, 1] {
                // The walls push as a row of vertices would.
                let wall = |gap: f64| 0.02 / (gap + 0.2).powi(2);
                let at = places[v][axis] * next[axis] / frame[axis];
                let walls = (wall(next[axis] + at) - wall(next[axis] - at)).clamp(-longest_move, longest_move);
                let moved = at + forces[v][axis] * (longest_move / size).min(0.08) + walls;
                places[v][axis] = moved.clamp(-next[axis], next[axis]);
            }
        }
        frame = next;
    }
    places
}

/// Each subtree gets a wedge by its leaves. The rings wind a little, so that a path is a spiral.
fn radial(forest: &Spanning) -> Vec<Position> {
    let leaves = forest.leaves();
    let roots = || forest.order.iter().filter(|&&v| forest.hangers[v].is_none());
    let (total, is_one_tree) = (roots().map(|&root| leaves[root]).sum::<usize>() as f64, roots().count() == 1);
    let deepest = forest.depths.iter().copied().max().unwrap_or(0) as f64;
    let area = forest.order.len() as f64;
    // A deep tree winds round, and a shallow one stretches out.
    let winding = (deepest / area.sqrt() - 1.5).clamp(0.0, 0.4 * area.sqrt());
    let (mut places, mut next_turn, mut next_root) = (vec![[0.0; 2]; leaves.len()], vec![0.0; leaves.len()], 0.0);
    for &v in &forest.order {
        let (share, wedge) =
            (leaves[v] as f64 / total, forest.hangers[v].map_or(&mut next_root, |up| &mut next_turn[up.parent]));
        let start = std::mem::replace(wedge, *wedge + share);
        next_turn[v] = start;
        let depth = (forest.depths[v] as f64 + f64::from(!is_one_tree)) / (deepest + 1.0);
        let (radius, angle) =
            (2.0 * (area * depth).sqrt(), std::f64::consts::TAU * (start + share / 2.0 + winding * depth.sqrt()));
        places[v] = [radius * libm::cos(angle), radius * libm::sin(angle)];
    }
    places
}
