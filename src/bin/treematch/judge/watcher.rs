//! The filter's advice. It looks back at the lines read so far, so no decision waits for it.

use std::sync::Arc;

use super::{Flattened, Verdict, option_words};
use crate::flatten::{LayoutGuess, LayoutHints, LayoutKind, guess};
use crate::input::{Batch, FileHead, NonEdgeKind, Note, Options, Problem};
use crate::labels::Sides;
use crate::survey::{Finding, Sample, Trial, decorations, with_leading_action};

/// After so many lines of a file it takes a look, and at the end of a file that is shorter than the
/// last.
const LOOKS: [u64; 3] = [16, 128, 1024];

/// What the first lines of a file show.
enum Advice {
    /// These options read it better. It has `links` if parents then turn up as ids.
    Use {
        words: String,
        links: bool,
    },
    /// It is in this layout.
    Flatten(String),
    ScoreTable,
    /// Its records are not edges, but what this says.
    Misread(String),
    /// Nothing makes its parents turn up as ids. This is one of them.
    Unlinked(String),
    /// They do so only without the marks around the labels.
    Decorated,
}

fn is_score_table(sample: &Sample) -> bool {
    let guess = guess(sample, &LayoutHints::default());
    guess.is_ok_and(|guess| guess.layout.kind() == LayoutKind::Matrix && guess.doubt.is_none())
}

/// If the reading `has_failed`, a doubtful layout is worth naming too, but not paths: any text can
/// hold a slash.
fn advice(sample: &Sample, options: &Options, has_failed: bool) -> Option<Advice> {
    let own = Trial::run(sample, options.clone());
    // The advice goes by how the ends link up, which those of two sides need not do, nor those of
    // a log with removals. The reader has its own note for such a log.
    if options.action.is_some() {
        return None;
    }
    let leading = || with_leading_action(sample, &own)?.options.action;
    if let Some(action) = own.suspected_action().cloned().or_else(leading) {
        let words = option_words(&Options { action: Some(action), ..options.clone() }, options);
        return has_failed.then(|| Advice::Use { words: words.join(" "), links: false });
    }
    let has_two_sides = options.sides == Sides::Two
        || own.reading.as_ref().is_some_and(|reading| reading.clues.has_two_sides);
    if has_two_sides && own.works() && !is_score_table(sample) {
        return None;
    }
    let is_sound = own.works()
        && own.invalid == 0
        && own.link.hits > 0
        && own.link.is_tree()
        && own.link.loops == 0;
    // The last look is the dearest, and what is plain from a few lines was told at the earlier
    // ones.
    let is_late = sample.line_count() >= LOOKS[2] && !has_failed;
    if is_late && is_sound && own.link.is_convincing(false) {
        return None;
    }
    let (verdict, is_decorated) = (Verdict::of(sample, &own, options), decorations(&own).is_some());
    // Two spellings have a note of their own.
    let is_noted =
        own.works() && own.notes.iter().any(|note| matches!(note, Note::TwoSpellings(_)));
    if let Verdict::Misread(what) = &verdict {
        let flattened = Flattened::of(sample, None, options, (&own, &verdict)).ok().flatten();
        let advice =
            match flattened.filter(|it| it.finding.trial.works() && it.guess.doubt.is_none()) {
                Some(it) => Advice::Flatten(it.guess.layout.to_string()),
                None => Advice::Misread(what.clone()),
            };
        return options.format.is_none().then_some(advice);
    } else if options.columns.is_none() && is_score_table(sample) {
        return Some(Advice::ScoreTable);
    } else if is_decorated {
        return Some(Advice::Decorated);
    } else if is_sound || is_noted {
        return None;
    }
    let better = Finding::better_than(sample, &own);
    let direct =
        better.as_ref().map_or((&own, verdict), |it| (it, Verdict::of(sample, it, options)));
    if !is_late && (direct.1 != Verdict::Sure || better.is_some()) {
        let flattened = Flattened::of(sample, None, options, (direct.0, &direct.1)).ok().flatten();
        let is_likely = |guess: &LayoutGuess| {
            guess.doubt.is_none() || (has_failed && guess.layout.kind() != LayoutKind::Paths)
        };
        if let Some(it) = flattened.filter(|it| it.finding.trial.works() && is_likely(&it.guess)) {
            return Some(Advice::Flatten(it.guess.layout.to_string()));
        }
    }
    let accounts = !matches!(direct.1, Verdict::Misread(_));
    let Some(better) = better.filter(|_| accounts) else {
        let parents = || own.edges.iter().map(|seen| seen.edge.ends()[own.parent]);
        let first = parents().next().filter(|&first| parents().any(|other| other != first))?;
        // One parent that is not an id is a root without a row.
        let is_suspect = sample.is_whole
            && own.link.hits == 0
            && own.link.edges > 1
            && own.reading.as_ref()?.has_ids;
        return is_suspect.then(|| Advice::Unlinked(own.labels().get(first).to_string()));
    };
    let mut words = option_words(&better.options, options);
    words.extend((better.invalid > 0).then(|| "--skip-invalid".to_owned()));
    Some(Advice::Use { words: words.join(" "), links: better.link.hits > 0 })
}

/// What to say after an error, as far as the lines of a file up to the `last` tell.
pub fn advice_at(head: &FileHead, last: u64, options: &Options) -> Option<String> {
    match advice(&Sample::of(head, last.min(LOOKS[2]), false), options, true)? {
        Advice::Use { words, .. } => Some(format!("the lines so far read better with {words}")),
        Advice::Flatten(layout) => Some(Note::NeedsFlatten(layout).to_string()),
        Advice::ScoreTable => Some(Note::ScoreTable.to_string()),
        Advice::Misread(what) => Some(what),
        Advice::Unlinked(_) | Advice::Decorated => None,
    }
}

/// Watches the batches of a stream, and adds its advice to them.
pub struct AdviceWatcher<'a> {
    options: &'a Options,
    files_left: usize,
    /// The file being watched, and how many of its looks are over.
    current: Option<Arc<FileHead>>,
    looks: usize,
    has_edges: bool,
    /// The options or the pipe by which the records of some file link up.
    linking: Option<String>,
}

impl AdviceWatcher<'_> {
    pub fn new(options: &Options, files: usize) -> AdviceWatcher<'_> {
        AdviceWatcher {
            options,
            files_left: files,
            current: None,
            looks: 0,
            has_edges: false,
            linking: None,
        }
    }

    pub fn watch(&mut self, batch: &mut Batch) {
        if !self.current.as_ref().is_some_and(|head| Arc::ptr_eq(head, &batch.head)) {
            (self.current, self.looks) = (Some(Arc::clone(&batch.head)), 0);
        }
        self.has_edges |= batch.rows() > 0;
        while let Some(&line) = LOOKS.get(self.looks).filter(|&&line| line <= batch.last_line) {
            self.looks += 1;
            if let Some(note) = self.look(batch, line, false) {
                batch.note_after_line(line, note);
            }
        }
        if !batch.ends_file
            || batch.non_edges.iter().any(|it| matches!(it.kind, NonEdgeKind::Fatal(_)))
        {
            return;
        }
        self.files_left -= 1;
        let note =
            if self.looks < LOOKS.len() { self.look(batch, batch.last_line, true) } else { None };
        match (self.linking.take_if(|_| !self.has_edges && self.files_left == 0), note) {
            (Some(words), _) => batch.push_other(None, NonEdgeKind::Fatal(Problem::NoEdges(words))),
            (None, Some(note)) => batch.push_other(None, NonEdgeKind::Note(note)),
            (None, None) => {}
        }
    }

    fn look(&mut self, batch: &Batch, line: u64, at_end: bool) -> Option<Note> {
        let sample = Sample::of(&batch.head, line, at_end);
        let advice = advice(&sample, self.options, false)?;
        self.looks = LOOKS.len();
        Some(match advice {
            Advice::Use { words, links } => {
                self.linking = self.linking.take().or(links.then(|| words.clone()));
                Note::Misread(words)
            }
            Advice::Flatten(layout) => {
                self.linking.get_or_insert("treematch flatten FILE | treematch".into());
                Note::NeedsFlatten(layout)
            }
            Advice::Misread(what) => Note::NotEdges(what),
            Advice::ScoreTable => Note::ScoreTable,
            Advice::Decorated => Note::Decorated,
            Advice::Unlinked(parent) => Note::ParentsAreNoIds(parent),
        })
    }
}
