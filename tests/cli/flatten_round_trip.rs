//! `flatten` loses nothing: a random tree that is written in any layout comes back the same.

use std::collections::HashMap;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::run;

/// Names that mean something in one layout or another.
const AWKWARD: [&str; 24] = [
    "a",
    "a",
    "a#3",
    "#2",
    "id",
    "parent",
    "null",
    "7",
    "0.5",
    "it's",
    "say \"hi\"",
    "x y",
    "a,b",
    "a;b",
    "a/b",
    "a\\b",
    "(c)",
    "[d",
    "k=v",
    "a:b",
    "é語",
    "-- e",
    "{f}",
    "├ g",
];

/// Vertex 0 is the root, and the vertices are in the order of a walk that takes a parent first.
struct Tree {
    parents: Vec<Option<usize>>,
    names: Vec<String>,
}

impl Tree {
    /// With `distinct`, no two children of one vertex have the same name.
    fn random(seed: u64, distinct: bool) -> Tree {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let descent = [0.3, 0.6, 0.995][seed as usize % 3];
        let mut tree = Tree { parents: vec![None], names: vec!["top".into()] };
        let mut way = vec![0];
        for v in 1..rng.random_range(2..200) {
            while way.len() > 1 && !rng.random_bool(descent) {
                way.pop();
            }
            let parent = way[way.len() - 1];
            let mut name = AWKWARD.choose(rng).unwrap().to_string();
            if distinct && tree.children(parent).any(|child| tree.names[child] == name) {
                name += &format!("~{v}");
            }
            tree.parents.push(Some(parent));
            tree.names.push(name);
            way.push(v);
        }
        tree
    }

    fn children(&self, v: usize) -> impl Iterator<Item = usize> {
        (0..self.parents.len()).filter(move |&child| self.parents[child] == Some(v))
    }

    fn way(&self, v: usize) -> Vec<usize> {
        let mut way: Vec<_> = std::iter::successors(Some(v), |&v| self.parents[v]).collect();
        way.reverse();
        way
    }

    fn lines(&self, line: impl Fn(usize) -> String) -> String {
        (0..self.names.len()).map(|v| line(v) + "\n").collect()
    }

    fn trail(&self, v: usize, joint: &str, write: fn(&str) -> String) -> String {
        self.way(v).iter().map(|&step| write(&self.names[step])).collect::<Vec<_>>().join(joint)
    }

    fn nested(&self, v: usize) -> String {
        let children: Vec<_> = self.children(v).map(|child| self.nested(child)).collect();
        format!("{{\"name\":{},\"children\":[{}]}}", json!(self.names[v]), children.join(",\n"))
    }

    fn newick(&self, v: usize, tip: &dyn Fn(usize) -> String) -> String {
        let children: Vec<_> = self.children(v).map(|child| self.newick(child, tip)).collect();
        if children.is_empty() {
            tip(v)
        } else {
            format!("({}){}", children.join(","), self.quoted(v))
        }
    }

    fn quoted(&self, v: usize) -> String {
        format!("'{}'", self.names[v].replace('\'', "''"))
    }

    fn drawn(&self, v: usize, [guide, fork, corner]: [&str; 3]) -> String {
        let is_last =
            |v: usize| self.parents[v].and_then(|parent| self.children(parent).last()) == Some(v);
        let mark = |&step: &usize| match (step == v, is_last(step)) {
            (true, true) => corner,
            (true, false) => fork,
            (false, true) => "    ",
            (false, false) => guide,
        };
        self.way(v)[1..].iter().map(mark).collect::<String>() + &self.names[v]
    }

    fn logfmt(&self, v: usize) -> String {
        let parent = self.parents[v].map_or(String::new(), |parent| parent.to_string());
        format!("id={v} name={} parent={parent}", json!(self.names[v]))
    }

    #[track_caller]
    fn comes_back(&self, args: &str, text: &str) {
        let flat = run(&format!("flatten {args}"), text).text();
        let records: Vec<Value> =
            flat.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let places: HashMap<_, _> = records.iter().map(|record| &record["id"]).zip(0..).collect();
        let parents: Vec<_> =
            records.iter().map(|record| places.get(&record["parent"]).copied()).collect();
        let names: Vec<_> = records.iter().map(|record| record["name"].as_str().unwrap()).collect();
        assert!(parents == self.parents && names == self.names, "{args}\n{text}\n{flat}");
    }
}

#[test]
fn a_tree_with_equal_and_awkward_names_comes_back() {
    for tree in (0..24).map(|seed| Tree::random(seed, false)) {
        tree.comes_back("", &tree.nested(0));
        tree.comes_back("", &(tree.newick(0, &|v| tree.quoted(v)) + ";"));
        let keys: Vec<_> =
            (0..tree.names.len()).map(|v| format!("t{v} {}", tree.quoted(v))).collect();
        let coded = tree.newick(0, &|v| format!("t{v}"));
        tree.comes_back(
            "",
            &format!("#NEXUS\nbegin trees; translate {}; tree t = {coded}; end;", keys.join(",\n")),
        );
        tree.comes_back("", &tree.lines(|v| tree.drawn(v, ["│   ", "├── ", "└── "])));
        tree.comes_back("", &tree.lines(|v| tree.drawn(v, ["|   ", "|-- ", "`-- "])));
        tree.comes_back(
            "--from outline",
            &tree.lines(|v| "  ".repeat(tree.way(v).len() - 1) + &tree.names[v]),
        );
        tree.comes_back("", &tree.lines(|v| tree.logfmt(v)));

        let logged: Vec<char> = tree.lines(|v| tree.logfmt(v)).chars().collect();
        let pieces = logged.split_inclusive(|&c| c == '\n').flat_map(|line| line.chunks(7));
        let log = |piece: &[char]| format!("{}\n", json!({"log": String::from_iter(piece)}));
        tree.comes_back("", &pieces.map(log).collect::<String>());
    }
}

#[test]
fn a_tree_whose_vertices_are_named_by_the_way_to_them_comes_back() {
    for tree in (0..24).map(|seed| Tree::random(seed, true)) {
        tree.comes_back("--separator |", &tree.lines(|v| tree.trail(v, "|", str::to_owned)));
        let cell = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
        let depth = (0..tree.names.len()).map(|v| tree.way(v).len()).max().unwrap();
        let columns: Vec<_> = (1..=depth).map(|column| column.to_string()).collect();
        let args = format!("--no-header -d , --columns {}", columns.join(","));
        tree.comes_back(&args, &tree.lines(|v| tree.trail(v, ",", cell)));
    }
}
