//! JSON values one after another, each of which is a record, a list of records or a nested tree.

mod document;
mod frames;
mod nested;
mod records;

use document::{Document, NodeId};
use frames::Frames;
use serde::de::IgnoredAny;

use super::out::{Field, Out, Remark, Stop};
use super::pairs::Pairs;
use crate::input::Stream;

/// The keys that the user has named.
#[derive(Clone, Debug, Default)]
pub struct Keys {
    pub children: Option<String>,
    pub records: Option<String>,
}

/// What earlier values of the file have shown.
#[derive(Default)]
struct Habits {
    /// The keys under which they had children. A later record without any is then a lone vertex.
    child_keys: Vec<String>,
    /// They had their record inside a string.
    is_wrapped: bool,
}

pub(super) fn convert(stream: Stream, keys: &Keys, out: &mut Out<'_>) -> Result<(), Stop> {
    let (mut frames, mut habits) = (Frames::new(stream), Habits::default());
    while let Some((bytes, line)) = frames.next(out)? {
        let text = out.text(bytes, line);
        match serde_json::from_str::<IgnoredAny>(&text) {
            Ok(_) if text.starts_with(['{', '[']) => {
                out.has_reshaped |= text.contains('\n');
                write(&Document::parse(&text)?, line, keys, &mut habits, out)?;
            }
            Err(error) if text.starts_with(['{', '[']) => {
                let why = if error.is_eof() {
                    "it is cut short".into()
                } else {
                    format!("see byte {}", error.column())
                };
                out.invalid(line + error.line() as u64 - 1, format!("not JSON ({why}); fix it"))?;
            }
            _ => out.invalid(line, "not a JSON object or array; fix it")?,
        }
    }
    out.has_reshaped |= frames.has_shared_line;
    Ok(())
}

fn write(
    document: &Document<'_>,
    line: u64,
    keys: &Keys,
    habits: &mut Habits,
    out: &mut Out<'_>,
) -> Result<(), Stop> {
    if keys.records.is_none()
        && nested::find_keys(document, keys.children.as_deref(), &mut habits.child_keys)
    {
        return nested::write(document, &habits.child_keys, out);
    }
    if let Some(list) = records::find(document, keys.records.as_deref()) {
        out.has_reshaped = true;
        return document.children(list).try_for_each(|record| {
            out.pass_through(document.raw(records::unwrapped(document, record)))
        });
    }
    if let Some(key) = &keys.records {
        return out
            .invalid(line, format!("there is no list under the key {key:?}; check --records"));
    }
    if document.is_array(NodeId::TOP) || records::names_ends(document, NodeId::TOP) {
        return out.pass_through(document.raw(NodeId::TOP));
    }
    write_wrapped(document, line, habits, out)
}

/// Docker and other collectors of logs keep each line in a string, beside fields of their own.
fn write_wrapped(
    outer: &Document<'_>,
    line: u64,
    habits: &mut Habits,
    out: &mut Out<'_>,
) -> Result<(), Stop> {
    let strings =
        || outer.children(NodeId::TOP).filter_map(|member| Some((member, outer.text(member)?)));
    let is_object = |text: &str| {
        text.trim_start().starts_with('{') && serde_json::from_str::<IgnoredAny>(text).is_ok()
    };
    let has_id = outer.name(NodeId::TOP).is_some();
    if let Some((wrapper, text)) = strings().find(|(_, text)| !has_id && is_object(text)) {
        habits.is_wrapped = true;
        let inner = Document::parse(text.trim())?;
        let own: Vec<Field<'_>> =
            inner.children(NodeId::TOP).map(|member| inner.field(member)).collect();
        let keys: std::collections::HashSet<_> =
            own.iter().map(|field| field.key.to_lowercase()).collect();
        let others = outer
            .children(NodeId::TOP)
            .filter(|&member| member != wrapper)
            .map(|member| outer.field(member));
        return out.record(
            own.into_iter().chain(others.filter(|field| !keys.contains(&field.key.to_lowercase()))),
        );
    }
    let log =
        strings().find(|&(member, _)| !has_id && outer.key(member) == "log").map(|(_, text)| text);
    match log.as_deref().map(Pairs::of) {
        Some(found) if found.pairs.len() > 1 => return found.write(out),
        None if !habits.is_wrapped => return out.pass_through(outer.raw(NodeId::TOP)),
        _ => out.remark(line, Remark::PassedOver),
    }
    Ok(())
}
