//! The filter's advice. It looks back at the lines read so far, so no decision waits for it.

use std::sync::Arc;

use super::{Finding, Sample, Trial, option_words};
use crate::input::{Batch, Head, NonEdgeKind, Note, Options, Problem};

/// After so many lines of a file it takes a look, and at the end of a file that is shorter than the last.
const LOOKS: [u64; 3] = [16, 128, 1024];

/// What the first lines of a file show.
enum Advice {
    /// These options read it better. It has `links` if parents then turn up as ids.
    Use { words: String, links: bool },
    /// Nothing makes its parents turn up as ids. This is one of them.
    Unlinked(String),
}

fn advice(sample: &Sample, options: &Options) -> Option<Advice> {
    let own = Trial::run(sample, options.clone());
    let is_sound = own.works() && own.invalid == 0 && own.link.hits > 0 && own.link.is_tree() && own.link.loops == 0;
    // Two spellings have a note of their own.
    if is_sound || own.notes.iter().any(|note| matches!(note, Note::TwoSpellings(_))) && own.works() {
        return None;
    }
    let Some(better) = Finding::better_than(sample, &own) else {
        let parents = || own.edges.iter().map(|seen| seen.edge.ends()[own.parent]);
        let first = parents().next().filter(|&first| parents().any(|other| other != first))?;
        // One parent that is not an id is a root without a row.
        let is_suspect = sample.is_whole && own.link.hits == 0 && own.link.edges > 1 && own.reading.as_ref()?.has_ids;
        return is_suspect.then(|| Advice::Unlinked(own.labels().get(first).to_string()));
    };
    let mut words = option_words(&better.options, options);
    words.extend((better.invalid > 0).then(|| "--skip-invalid".to_owned()));
    Some(Advice::Use { words: words.join(" "), links: better.link.hits > 0 })
}

/// The options that read a file better, as far as its lines up to the `last` tell.
pub fn advice_at(head: &Head, last: u64, options: &Options) -> Option<String> {
    match advice(&Sample::of(head, last.min(LOOKS[2]), false), options)? {
        Advice::Use { words, .. } => Some(words),
        Advice::Unlinked(_) => None,
    }
}

/// Watches the batches of a stream, and adds its advice to them.
pub struct Witness<'a> {
    options: &'a Options,
    files_left: usize,
    /// The file being watched, and how many of its looks are over.
    current: Option<Arc<Head>>,
    looks: usize,
    has_edges: bool,
    /// Options under which the records of some file link up.
    linking: Option<String>,
}

impl Witness<'_> {
    pub fn new(options: &Options, files: usize) -> Witness<'_> {
        Witness { options, files_left: files, current: None, looks: 0, has_edges: false, linking: None }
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
        if !batch.ends_file || batch.non_edges.iter().any(|it| matches!(it.kind, NonEdgeKind::Fatal(_))) {
            return;
        }
        self.files_left -= 1;
        let note = if self.looks < LOOKS.len() { self.look(batch, batch.last_line, true) } else { None };
        match (self.linking.take_if(|_| !self.has_edges && self.files_left == 0), note) {
            (Some(words), _) => batch.push_other(None, NonEdgeKind::Fatal(Problem::NoEdges(words))),
            (None, Some(note)) => batch.push_other(None, NonEdgeKind::Note(note)),
            (None, None) => {}
        }
    }

    fn look(&mut self, batch: &Batch, line: u64, at_end: bool) -> Option<Note> {
        let sample = Sample::of(&batch.head, line, at_end);
        let advice = advice(&sample, self.options)?;
        self.looks = LOOKS.len();
        Some(match advice {
            Advice::Use { words, links } => {
                self.linking = self.linking.take().or(links.then(|| words.clone()));
                Note::Misread(words)
            }
            Advice::Unlinked(parent) => Note::ParentsAreNoIds(parent),
        })
    }
}
