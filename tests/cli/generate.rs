//! `treematch gen`.

use crate::support::{generate, records, run};

fn words(args: &str) -> String {
    generate(args).trim_end().replace('\n', " ")
}

#[test]
fn the_fixed_families() {
    assert_eq!(words("path -n 3"), "0,1 1,2 2,3");
    assert_eq!(words("star -n 3"), "0,1 0,2 0,3");
    assert_eq!(words("comb -n 5"), "0,1 1,2 0,3 1,4 2,5");
    assert_eq!(words("binary -n 5"), "0,1 0,2 1,3 1,4 2,5");
    assert_eq!(words("hard-mwm-flat -n 4"), "0,1,1 0,2,1.000001 2,3,1.000001 2,4,1.000002");
    assert_eq!(words("hard-mwm-steep -n 4 --base 3"), "0,1,1 0,2,3 2,3,3 2,4,9");
}

#[test]
fn the_adversary_follows_the_larger_fraction() {
    // growing23 gives the second child 2/3 at first and ties after that. Greedy takes the first.
    assert_eq!(words("hard-mcm -n 6"), "0,1 0,2 2,3 2,4 4,5 4,6");
    assert_eq!(words("hard-mcm -n 8 --against greedy"), "0,1 0,2 1,3 1,4 4,5 4,6 5,7 5,8");
}

#[test]
fn every_family_is_a_growing_tree_of_the_size_asked() {
    for family in [
        "path",
        "star",
        "comb",
        "binary",
        "random",
        "preferential",
        "hard-mcm",
        "hard-mwm-flat",
        "hard-mwm-steep",
        "hard-ordinal38",
        "hard-mcgregor",
    ] {
        for size in [0, 1, 2, 201] {
            let summary =
                run("-a growing23 --emit summary", generate(&format!("{family} -n {size}"))).json();
            assert_eq!(
                [&summary["edges"], &summary["vertices"]],
                [size, size + size.min(1)],
                "{family}"
            );
        }
    }
}

/// In the limit, half the vertices of a uniform tree are leaves, and two thirds of a preferential
/// one.
#[test]
fn the_random_families_have_the_right_share_of_leaves() {
    for (family, parents) in [("random", 15_000), ("preferential", 10_000)] {
        let edges = records(&generate(&format!("{family} -n 30000 --seed 1")));
        let distinct: std::collections::HashSet<_> = edges.iter().map(|edge| &edge[0]).collect();
        assert!(distinct.len().abs_diff(parents) < 300, "{family}: {}", distinct.len());
    }
}

#[test]
fn shuffling_and_weights_keep_the_tree() {
    let [plain, weighted, mut shuffled] = ["", "--weights", "--weights --shuffle"]
        .map(|args| records(&generate(&format!("random -n 300 --seed 4 {args}"))));
    assert!(plain.iter().eq(weighted.iter().map(|edge| &edge[..2])) && shuffled != weighted);
    shuffled.sort_by_key(|edge| edge[1].parse::<u32>().unwrap());
    assert_eq!(shuffled, weighted);
}

#[test]
fn refuses_overflow_and_idle_options() {
    assert_eq!(run("opt --emit summary", generate("hard-mwm-steep -n 205")).json()["edges"], 205);
    assert_eq!(run("gen hard-mwm-steep -n 206", "").says(2, &["overflow past 205 edges"]).out, "");
    for args in [
        "path --against greedy",
        "path --base 2",
        "hard-mwm-flat --weights",
        "hard-mcm --against epstein",
        "hard-mcm --floor 0.6",
    ] {
        run(&format!("gen {args} -n 4"), "").says(2, &[]);
    }
    assert_eq!(run("gen path -n 2147483648", "").status, 2);
}

#[test]
fn hard_mcm_says_whom_it_was_grown_against_unless_it_was_told() {
    run("gen hard-mcm -n 4", "").says(0, &["note: ", "against growing23", "--against"]);
    for args in ["hard-mcm --against growing23", "hard-mcm -q", "path"] {
        assert_eq!(run(&format!("gen {args} -n 4"), "").err, "");
    }
}
