//! Follows a matcher's events, and panics unless they describe a legal online matching.

use treematch::{Algorithm, Edge, Event, EventKind, Matcher, VertexId};

pub struct Trace {
    pub matcher: Matcher,
    pub edges: Vec<Edge>,
    /// The numerator of each edge's fraction.
    pub parts: Vec<u8>,
    pub whole: u8,
    pub matched: Vec<bool>,
}

impl Trace {
    pub fn new(matcher: Matcher) -> Trace {
        Trace {
            matcher: matcher.report_fractions(),
            edges: vec![],
            parts: vec![],
            whole: 1,
            matched: vec![],
        }
    }

    pub fn of(algorithm: Algorithm, seed: u64, edges: &[Edge]) -> Trace {
        Trace::new(Matcher::new(algorithm, seed)).extend(edges)
    }

    pub fn extend(mut self, edges: &[Edge]) -> Trace {
        edges.iter().for_each(|&edge| self.push(edge));
        self
    }

    /// An edge for an unweighted algorithm must have weight 1.
    pub fn push(&mut self, edge: Edge) {
        let last = self.edges.len();
        self.edges.push(edge);
        self.parts.push(0);
        self.matched.push(false);
        let events = self.matcher.push(edge).unwrap().to_vec();
        for (position, &Event { kind, step, edge: named, .. }) in events.iter().enumerate() {
            assert_eq!(step, last as u64 + 1);
            let earlier = |live: &dyn Fn(usize) -> bool| {
                (0..last).find(|&i| self.edges[i] == named && live(i))
            };
            match kind {
                EventKind::Match => {
                    assert_eq!(
                        (named, position + 1),
                        (edge, events.len()),
                        "a match is of the new edge, and last"
                    );
                    assert!(edge.weight.get() >= 0.0);
                    assert!(
                        self.at(edge.u).chain(self.at(edge.v)).all(|i| !self.matched[i]),
                        "not a matching"
                    );
                    self.matched[last] = true;
                }
                EventKind::Dispose => {
                    let i = earlier(&|i| self.matched[i]).expect("a disposed edge was matched");
                    self.matched[i] = false;
                }
                EventKind::Fraction(x) => {
                    let is_new = !events[position + 1..]
                        .iter()
                        .any(|e| matches!(e.kind, EventKind::Fraction(_)));
                    let i = if is_new {
                        last
                    } else {
                        earlier(&|i| self.parts[i] > x.parts).expect("fractions fall")
                    };
                    assert_eq!(self.edges[i], named);
                    self.parts[i] = x.parts;
                    self.whole = x.whole;
                }
                _ => unreachable!(),
            }
        }
        assert!(self.load(edge.u).max(self.load(edge.v)) <= self.whole);
    }

    fn at(&self, v: VertexId) -> impl Iterator<Item = usize> {
        (0..self.edges.len()).filter(move |&i| self.edges[i].u == v || self.edges[i].v == v)
    }

    pub fn load(&self, v: VertexId) -> u8 {
        self.at(v).map(|i| self.parts[i]).sum()
    }

    /// The expected value, times `whole`.
    pub fn weighted_parts(&self) -> f64 {
        self.edges
            .iter()
            .zip(&self.parts)
            .map(|(edge, &parts)| edge.weight.get() * f64::from(parts))
            .sum()
    }

    pub fn value(&self) -> f64 {
        self.edges
            .iter()
            .zip(&self.matched)
            .filter(|(_, matched)| **matched)
            .map(|(edge, _)| edge.weight.get())
            .sum()
    }
}
