//! Finds the wanted values in a record, and builds nothing of the others.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// A key, a place in an array from 1, or several of those with dots between.
pub(super) struct Path {
    /// A key may hold dots itself, so the whole is tried too.
    key: String,
    place: Option<usize>,
    /// The part before the first dot, and the part after it.
    nested: Option<Box<[Path; 2]>>,
}

impl Path {
    pub fn new(text: &str) -> Path {
        let nested = text.split_once('.').map(|(head, rest)| Box::new([Path::new(head), Path::new(rest)]));
        Path { key: text.to_owned(), place: text.parse().ok(), nested }
    }

    /// Just this key, whatever dots it has.
    pub fn literal(key: &str) -> Path {
        Path { key: key.to_owned(), place: None, nested: None }
    }

    pub fn key(&self) -> &str {
        &self.key
    }

    /// How well it fits the key or the place of a member.
    #[inline(always)]
    fn fit(&self, member: Member<'_>) -> Fit {
        match member {
            Member::Place(place) if self.place == Some(place) => Fit::Exact,
            Member::Key(key) if key.len() != self.key.len() => Fit::None,
            Member::Key(key) if key == self.key => Fit::Exact,
            Member::Key(key) if key.eq_ignore_ascii_case(&self.key) => Fit::OtherCase,
            _ => Fit::None,
        }
    }
}

#[derive(Clone, Copy)]
enum Member<'a> {
    Key(&'a str),
    Place(usize),
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Fit {
    #[default]
    None,
    OtherCase,
    Exact,
    /// The key stands twice, and nothing says which counts.
    Twice,
}

/// Where in its line the value of a path is.
#[derive(Clone, Default)]
pub(super) struct Found {
    fit: Fit,
    range: Range<usize>,
}

impl Found {
    pub fn is_ambiguous(&self) -> bool {
        self.fit == Fit::Twice
    }

    #[inline(always)]
    pub fn in_line<'a>(&self, line: &'a str) -> Option<&'a str> {
        (self.fit != Fit::None).then(|| &line[self.range.clone()])
    }
}

/// Sets `found` for each of `paths`. Fails unless all of `line` is one object or array.
#[inline(always)]
pub(super) fn extract(line: &str, paths: &[Path], found: &mut Vec<Found>) -> serde_json::Result<()> {
    found.clear();
    found.resize(paths.len(), Found::default());
    visit(line, Extractor { line, paths, found })
}

#[inline(always)]
fn visit<'de, V: Visitor<'de>>(text: &'de str, visitor: V) -> serde_json::Result<V::Value> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let value = parser.deserialize_any(visitor)?;
    parser.end().map(|()| value)
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

struct Extractor<'a> {
    line: &'a str,
    paths: &'a [Path],
    found: &'a mut [Found],
}

impl Extractor<'_> {
    /// A quick test that passes every key that is wanted.
    #[inline(always)]
    fn may_want(&self, key: &str) -> bool {
        let first = |text: &str| text.as_bytes().first().map(|byte| byte | 0x20);
        let is_like = |path: &Path| path.key.len() == key.len() && first(&path.key) == first(key);
        self.paths.iter().any(|path| is_like(path) || path.nested.as_ref().is_some_and(|nested| is_like(&nested[0])))
    }

    #[inline(always)]
    fn take<E: Error>(&mut self, member: Member<'_>, value: &RawValue) -> Result<(), E> {
        let value = value.get();
        for (path, found) in self.paths.iter().zip(&mut *self.found) {
            let fit = path.fit(member);
            if fit == Fit::Exact && found.fit >= Fit::Exact {
                found.fit = Fit::Twice;
            } else if fit > found.fit {
                let start = value.as_ptr().addr() - self.line.as_ptr().addr();
                *found = Found { fit, range: start..start + value.len() };
            } else if let Some([head, rest]) = path.nested.as_deref()
                && head.fit(member) != Fit::None
                && value.starts_with(['{', '['])
            {
                let (paths, found) = (std::slice::from_ref(rest), std::slice::from_mut(found));
                visit_nested(value, Extractor { line: self.line, paths, found }).map_err(E::custom)?;
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn visit_nested(value: &str, extractor: Extractor<'_>) -> serde_json::Result<()> {
    visit(value, extractor)
}

impl<'de> Visitor<'de> for Extractor<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    #[inline(always)]
    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some(Key(key)) = map.next_key()? {
            if self.may_want(&key) {
                self.take(Member::Key(&key), map.next_value()?)?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        let mut place = 0;
        while let Some(value) = items.next_element()? {
            place += 1;
            self.take(Member::Place(place), value)?;
        }
        Ok(())
    }
}

/// The keys and values of an object, or the places and values of an array, in their order.
pub(super) fn members(line: &str) -> serde_json::Result<Vec<(String, &str)>> {
    struct Members;

    impl<'de> Visitor<'de> for Members {
        type Value = Vec<(String, &'de str)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object or an array")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let entries = std::iter::from_fn(|| map.next_entry::<String, &RawValue>().transpose());
            entries.map(|entry| entry.map(|(key, value)| (key, value.get()))).collect()
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
            let values = std::iter::from_fn(|| items.next_element::<&RawValue>().transpose());
            values.zip(1_usize..).map(|(value, place)| Ok((place.to_string(), value?.get()))).collect()
        }
    }

    visit(line, Members)
}
