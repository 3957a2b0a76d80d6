//! `--emit matching`: each edge that stays matched, once nothing can change it.

use std::collections::VecDeque;
use std::num::NonZeroU64;

use treematch::{Edge, EventKind, Matcher, Matching, Refusal, Renumbering, VertexId, Window};

use super::RowWriter;
use super::earlier::{EarlierFields, copied};
use crate::failure::Failure;
use crate::feed::{Job, Record, Screen};

#[derive(Default)]
pub struct FinalMatching {
    matching: Matching,
    /// The `--keep` fields of each matched edge as they are to be written, by its first end.
    kept: Vec<Box<[u8]>>,
    window: Option<NonZeroU64>,
    /// The ends of the edges in the window, oldest first.
    recent: VecDeque<[VertexId; 2]>,
    step: u64,
}

impl FinalMatching {
    pub fn new(window: Option<NonZeroU64>) -> FinalMatching {
        FinalMatching { window, ..FinalMatching::default() }
    }

    /// Follows a job, and writes the edges that it makes final. An edge is disposed of only for
    /// another at one of its ends, so that is once the window has forgotten both.
    pub fn record(
        &mut self,
        job: &Job,
        screen: &Screen,
        earlier: &mut EarlierFields,
        rows: &mut RowWriter<'_>,
    ) -> Result<(), Failure> {
        self.matching.record(&job.events)?;
        if rows.keeps_fields() {
            self.keep_fields(job, screen, earlier, rows)?;
        }
        let Some(size) = self.window else { return Ok(()) };
        for edge in job.accepted().flatten() {
            self.step += 1;
            self.recent.try_reserve(1).map_err(Refusal::from)?;
            self.recent.push_back(edge.ends());
            let expired = (self.step > size.get()).then(|| self.recent.pop_front()).flatten();
            let forgotten =
                expired.into_iter().flatten().filter(|&v| expiry(screen, v) == self.step);
            let mut last = None;
            for edge in forgotten.filter_map(|v| self.matching.match_of(v)).map(|event| event.edge)
            {
                if self.is_final(edge, screen) && last.replace(edge) != Some(edge) {
                    self.write(edge, screen, rows)?;
                }
            }
        }
        Ok(())
    }

    fn keep_fields(
        &mut self,
        job: &Job,
        screen: &Screen,
        earlier: &mut EarlierFields,
        rows: &mut RowWriter<'_>,
    ) -> Result<(), Refusal> {
        self.kept.try_reserve(screen.labels().len().saturating_sub(self.kept.len()))?;
        self.kept.resize_with(screen.labels().len().max(self.kept.len()), Box::default);
        job.try_for_each(|record| {
            let Record::Accepted { row, events, .. } = record else { return Ok(()) };
            earlier.push(|| rows.rendered(job.batch.kept(row)))?;
            for event in events {
                let fields = match event.kind {
                    EventKind::Match => rows.rendered(job.batch.kept(row)),
                    _ => earlier.of(event).unwrap_or_default(),
                };
                self.kept[usize::from(event.edge.u)] = copied(fields)?;
            }
            Ok(())
        })
    }

    fn is_final(&self, edge: Edge, screen: &Screen) -> bool {
        edge.ends().into_iter().all(|end| expiry(screen, end) <= self.step)
    }

    fn write(&self, edge: Edge, screen: &Screen, rows: &mut RowWriter<'_>) -> Result<(), Failure> {
        let kept = self.kept.get(edge.u.0 as usize).map_or(&[][..], |kept| kept);
        Ok(rows.edge(edge, screen.labels()).append(kept).end()?)
    }

    /// Writes the edges that are left, in order of arrival.
    pub fn finish(&self, screen: &Screen, rows: &mut RowWriter<'_>) -> Result<(), Failure> {
        let left = || self.matching.edges().filter(|&edge| !self.is_final(edge, screen));
        let mut order = Vec::new();
        order.try_reserve_exact(left().count()).map_err(Refusal::from)?;
        order.extend(
            left()
                .filter_map(|edge| self.matching.match_of(edge.u))
                .map(|event| (event.step, event.edge.u)),
        );
        order.sort_unstable();
        let mut matches = order.into_iter().filter_map(|(_, u)| self.matching.match_of(u));
        matches.try_for_each(|event| self.write(event.edge, screen, rows))
    }

    pub fn compact(
        &mut self,
        matcher: &mut Matcher,
        window: &mut Window,
    ) -> Result<Option<Renumbering>, Refusal> {
        let Some(ids) = matcher.compact(window, Some(&mut self.matching))? else { return Ok(None) };
        ids.retain(&mut self.kept);
        self.recent
            .iter_mut()
            .flatten()
            .for_each(|v| *v = ids.get(*v).expect("remembered vertices are kept"));
        Ok(Some(ids))
    }
}

/// The window runs ahead, but cannot have moved an expiry that is already past.
fn expiry(screen: &Screen, v: VertexId) -> u64 {
    screen.window().expiry(v).unwrap_or(u64::MAX)
}
