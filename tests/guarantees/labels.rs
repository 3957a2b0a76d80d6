//! The matcher over labels, against one over ids whose caller keeps every table by hand.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use treematch::{Algorithm, Edge, EventKind, LabelMatcher, Matcher, Matching, VertexId, Weight};

/// Labels come from a small set, so they return early and late, close cycles and merge trees.
#[test]
fn decides_and_answers_as_a_matcher_over_ids_does() {
    for (algorithm, window) in
        Algorithm::all().flat_map(|algorithm| [(algorithm, 25), (algorithm, u64::MAX)])
    {
        let mut rng = ChaCha8Rng::seed_from_u64(window);
        let mut by_label = LabelMatcher::new(algorithm, 3);
        if window < u64::MAX {
            by_label = by_label.with_window(window.try_into().unwrap());
        }
        let mut by_id = Matcher::new(algorithm, 3).with_window(window.try_into().unwrap());
        let mut matching = Matching::default();
        // By label its newest vertex, and by vertex its label, its last step and its mate.
        let mut newest = HashMap::new();
        let mut vertices = Vec::<(u64, u64, Option<usize>)>::new();
        let mut step = 0;
        for round in 0..if window < u64::MAX { 15_000 } else { 500 } {
            let labels =
                [0; 2].map(|_| rng.random_range(0..60_u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let weight = Weight::new(rng.random_range(0..30).into()).unwrap();
            let mut next = vertices.len()..;
            let known = |label| {
                newest.get(&label).copied().filter(|&v: &usize| step - vertices[v].1 < window)
            };
            let mut ids = labels.map(|label| known(label).or_else(|| next.next()).unwrap());
            ids[1] = if labels[0] == labels[1] { ids[0] } else { ids[1] };

            let got = by_label.push_weighted(labels[0], labels[1], weight);
            let got = got.map(|events| {
                events.map(|it| (it.kind, it.step, *it.edge.u, *it.edge.v)).collect::<Vec<_>>()
            });
            let events = by_id.push(Edge::weighted(
                VertexId(ids[0] as u32),
                VertexId(ids[1] as u32),
                weight,
            ));
            if let Ok(events) = events {
                step += 1;
                vertices.resize(next.start, (0, 0, None));
                for (label, id) in labels.into_iter().zip(ids) {
                    vertices[id].0 = label;
                    vertices[id].1 = step;
                    newest.insert(label, id);
                }
                for event in events {
                    let [u, v] = event.edge.ends().map(|end| end.0 as usize);
                    let is_match = event.kind != EventKind::Dispose;
                    vertices[u].2 = is_match.then_some(v);
                    vertices[v].2 = is_match.then_some(u);
                }
                matching.record(events).unwrap();
            }
            let label = |v: VertexId| vertices[v.0 as usize].0;
            let named =
                |it: &treematch::Event| (it.kind, it.step, label(it.edge.u), label(it.edge.v));
            assert_eq!(got, events.map(|events| events.iter().map(named).collect()), "{algorithm}");

            if round % 50 == 0 {
                let is_current = |v: usize| step - vertices[v].1 < window;
                for (label, &v) in &newest {
                    let mate =
                        vertices[v].2.filter(|_| is_current(v)).map(|mate| &vertices[mate].0);
                    assert_eq!(
                        (by_label.mate(label), by_label.is_matched(label)),
                        (mate, mate.is_some())
                    );
                    assert_eq!(
                        matching.mate(VertexId(v as u32)).map(|mate| mate.0 as usize),
                        vertices[v].2
                    );
                }
                let current = matching
                    .edges()
                    .filter(|edge| edge.ends().iter().any(|end| is_current(end.0 as usize)));
                let expected: BTreeSet<_> = current.map(|edge| edge.ends().map(label)).collect();
                assert_eq!(
                    by_label.edges().map(|edge| [*edge.u, *edge.v]).collect::<BTreeSet<_>>(),
                    expected
                );
                assert_eq!(
                    [matching.edges().count(), matching.len()],
                    [by_id.summary().size as usize; 2]
                );
            }
        }
        assert_eq!(by_label.summary(), by_id.summary());
    }
}

#[test]
fn a_window_lets_go_of_the_labels() {
    let alive = Arc::new(());
    let mut matcher =
        LabelMatcher::new(Algorithm::Forest58, 1).with_window(100.try_into().unwrap());
    for v in 0..50_000 {
        matcher.push((v, Arc::clone(&alive)), (v + 1, Arc::clone(&alive))).unwrap();
    }
    assert!(Arc::strong_count(&alive) < 5000);
}

/// It runs again by itself under a limit on its memory.
#[test]
#[cfg(target_os = "linux")]
fn an_id_too_large_for_the_memory_is_an_error_that_changes_nothing() {
    use crate::streams::edge;

    if std::env::var_os("UNDER_LIMIT").is_none() {
        let script = "ulimit -v 1000000 && UNDER_LIMIT=1 exec \"$0\" too_large_for_the_memory";
        let test = std::env::current_exe().unwrap();
        let output =
            std::process::Command::new("sh").args(["-c", script]).arg(test).output().unwrap();
        return assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    }
    for algorithm in Algorithm::all() {
        let mut matcher = Matcher::new(algorithm, 1);
        assert_eq!(
            matcher.push(edge(0, VertexId::LIMIT - 1, 1.0)),
            Err(treematch::Refusal::OutOfMemory)
        );
        assert!(matcher.push(edge(0, 1, 1.0)).is_ok() && matcher.summary().vertices == 2);
    }
}
