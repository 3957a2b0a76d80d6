//! JSON that is spread over lines, as `jq -c` would write it.

use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::Sample;
use crate::input::bytes::lines::without_mark;

/// The keys under which a graph lists its edges.
const LISTS: [&str; 2] = ["links", "edges"];

/// The value that `text` starts with, and what follows it.
fn first_value(text: &str) -> Option<(&str, &str)> {
    let mut values = Deserializer::from_str(text).into_iter::<&RawValue>();
    let value = values.next()?.ok()?.get();
    Some((value, text[values.byte_offset()..].trim_start()))
}

/// The text inside the list of edges of an object, and its key. The object may be cut short.
fn list_in(object: &str) -> Option<(&'static str, &str)> {
    let mut rest = object.strip_prefix('{')?;
    loop {
        let (key, after) = first_value(rest)?;
        let value = after.strip_prefix(':')?.trim_start();
        if let (Some(list), Some(inside)) =
            (LISTS.into_iter().find(|&it| it == key.trim_matches('"')), value.strip_prefix('['))
        {
            return Some((list, inside));
        }
        rest = first_value(value)?.1.strip_prefix(',')?;
    }
}

/// The filter for `jq` that makes JSON Lines of the sample, and those lines.
pub fn unfold(sample: &Sample) -> Option<(String, Sample)> {
    let text = std::str::from_utf8(without_mark(&sample.text)).ok()?.trim_start();
    let is_one_of_several = first_value(text).is_some_and(|(_, rest)| !rest.is_empty());
    let (filter, mut rest) = match (text.strip_prefix('['), list_in(text)) {
        _ if is_one_of_several => (".".to_owned(), text),
        (Some(inside), _) => (".[]".to_owned(), inside),
        (_, Some((key, inside))) => (format!(".{key}[]"), inside),
        _ => (".".to_owned(), text),
    };
    let mut lines = String::new();
    while let Some((value, after)) = first_value(rest) {
        lines += &(value.replace(['\r', '\n'], " ") + "\n");
        rest = after.strip_prefix(',').unwrap_or(after);
    }
    (!lines.is_empty()).then(|| (filter, Sample { text: lines.as_bytes().into(), is_whole: sample.is_whole }))
}
