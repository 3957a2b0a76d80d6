//! JSON values one after another, each of which is a record, a list of records or a nested tree.
//!
//! `splitter.rs` finds where each value ends, and `document.rs` indexes it. Then the first of these
//! that fits writes it:
//!
//! | File | Takes |
//! | --- | --- |
//! | `nested.rs` | `{"name":"a","children":[{"name":"b"}]}` |
//! | `records.rs` | `{"links":[{"source":1,"target":2}]}`, and a flat record by itself |
//! | `docker.rs` | `{"log":"id=2 parent=1\n"}` |

mod docker;
mod document;
mod nested;
mod records;
mod splitter;

use docker::DockerLog;
pub(super) use docker::shows_line_feeds;
use document::{Document, NodeId};
use serde::de::IgnoredAny;
use splitter::ValueSplitter;

use super::writer::{FlattenError, RecordWriter};
use crate::input::Stream;

/// The keys that the user has named.
#[derive(Clone, Debug, Default)]
pub struct JsonKeys {
    pub children: Option<String>,
    pub records: Option<String>,
}

#[derive(Clone, Debug)]
pub struct JsonLayout {
    pub keys: JsonKeys,
    /// It may be a log in which a line without a line feed goes on in the next record.
    pub has_line_feeds: bool,
}

struct ValueConverter<'a> {
    keys: &'a JsonKeys,
    /// The keys under which earlier values had children. A later record without any is then a lone
    /// vertex.
    child_keys: Vec<String>,
    docker_log: DockerLog,
}

pub(super) fn convert(
    stream: Stream,
    layout: &JsonLayout,
    out: &mut RecordWriter<'_>,
) -> Result<(), FlattenError> {
    let docker_log = DockerLog::new(layout.has_line_feeds);
    let mut converter = ValueConverter { keys: &layout.keys, child_keys: Vec::new(), docker_log };
    let mut frames = ValueSplitter::new(stream);
    while let Some((bytes, line)) = frames.next(out)? {
        let text = out.text(bytes.trim_ascii_end(), line);
        if !text.starts_with(['{', '[']) {
            out.invalid(line, "not a JSON object or array; fix it")?;
        } else if let Err(error) = serde_json::from_str::<IgnoredAny>(&text) {
            let why = if error.is_eof() {
                "it is cut short".into()
            } else {
                format!("see byte {}", error.column())
            };
            out.invalid(line + error.line() as u64 - 1, format!("not JSON ({why}); fix it"))?;
        } else {
            out.has_reshaped |= text.contains('\n');
            converter.write(&Document::parse(&text)?, line, out)?;
        }
    }
    out.has_reshaped |= frames.has_shared_line;
    converter.docker_log.finish(out)
}

impl ValueConverter<'_> {
    fn write(
        &mut self,
        document: &Document<'_>,
        line: u64,
        out: &mut RecordWriter<'_>,
    ) -> Result<(), FlattenError> {
        let JsonKeys { children, records } = self.keys;
        if records.is_none()
            && nested::find_keys(document, children.as_deref(), &mut self.child_keys)
        {
            return nested::write(document, &self.child_keys, line, out);
        }
        if let Some(list) = records::find(document, records.as_deref()) {
            out.has_reshaped = true;
            let mut records =
                document.children(list).map(|item| records::unwrapped(document, item));
            return records.try_for_each(|record| document.pass_through(record, line, out));
        }
        if let Some(key) = records {
            return out
                .invalid(line, format!("there is no list under the key {key:?}; check --records"));
        }
        if document.is_array(NodeId::TOP) || records::names_ends(document, NodeId::TOP) {
            return document.pass_through(NodeId::TOP, line, out);
        }
        self.docker_log.take(document, line, out)
    }
}
