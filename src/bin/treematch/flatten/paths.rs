//! Vertices that are named by the way to them from a root, as paths and rows of levels name them.

use std::collections::HashMap;

use super::writer::{FlattenError, OutputField, RecordWriter, Remark};

/// Each ancestor's id is written out, so these limits keep the output of a line within bounds.
pub(super) const MOST_STEPS: usize = 1000;
const LONGEST_TRAIL: usize = 64 << 10;

/// The vertices that are written already.
#[derive(Default)]
pub(super) struct WrittenPaths {
    /// The number of each, by that of its parent and then its name. The numbers count from 1.
    numbers: HashMap<Box<[u8]>, usize, ahash::RandomState>,
    /// Scratch for one key.
    key: Vec<u8>,
}

impl WrittenPaths {
    /// The number of a vertex, and whether it is new.
    fn enter(&mut self, parent: usize, name: &str) -> Result<(usize, bool), FlattenError> {
        self.key.clear();
        self.key.extend(parent.to_le_bytes().into_iter().chain(name.bytes()));
        if let Some(&number) = self.numbers.get(&self.key[..]) {
            return Ok((number, false));
        }
        self.numbers.try_reserve(1)?;
        self.numbers.insert(self.key.as_slice().into(), self.numbers.len() + 1);
        Ok((self.numbers.len(), true))
    }
}

/// The way to one vertex.
pub(super) struct VertexPath<'a> {
    pub steps: &'a [&'a str],
    /// What stands between the steps in an id.
    pub joint: &'a str,
    /// A step may hold the joint, and is then escaped in the id.
    pub escapes: bool,
    /// A vertex above the first step, which is part of an id only if that step has its name.
    pub root: Option<&'a str>,
}

impl VertexPath<'_> {
    /// Writes those of its vertices that are new. The last gets `fields`.
    pub fn write(
        &self,
        mut fields: Vec<OutputField<'_>>,
        line: u64,
        out: &mut RecordWriter<'_>,
    ) -> Result<(), FlattenError> {
        if self.steps.len() > MOST_STEPS
            || self.steps.iter().map(|step| step.len()).sum::<usize>() > LONGEST_TRAIL
        {
            return out
                .invalid(line, "the path is over the limit of 1000 levels or 64 KiB; shorten it");
        }
        let mut steps = self.steps;
        let mut id = String::new();
        let mut number = 0;
        if let Some(root) = self.root.filter(|root| steps.first() == Some(root)) {
            if matches!(root, "." | "/" | "\\") && matches!(self.joint, "/" | "\\") {
                // In the paths of files, that is the root itself.
                steps = &steps[steps.iter().take_while(|&&step| step == root).count()..];
            } else {
                // It is another vertex, whose id must differ from the root's.
                self.lengthen(&mut id, root);
            }
        }
        let last = steps.len() + usize::from(self.root.is_some());
        for (&name, place) in self.root.iter().chain(steps).zip(1..) {
            let (above, is_root) = (id.len(), place == 1 && self.root.is_some());
            if !is_root {
                self.lengthen(&mut id, name);
            }
            let is_new;
            (number, is_new) = out.trails.enter(number, name)?;
            if is_new {
                let parent = match above {
                    _ if is_root => None,
                    0 => self.root,
                    _ => Some(&id[..above]),
                };
                let own = if place == last { std::mem::take(&mut fields) } else { Vec::new() };
                let key = if own.iter().any(|field| field.key == "name") { "step" } else { "name" };
                out.vertex(
                    if is_root { name } else { &id },
                    parent,
                    [OutputField::text(key, name)].into_iter().chain(own).collect(),
                    line,
                )?;
            }
        }
        if !fields.is_empty() {
            out.remark(line, Remark::ListedAgain);
        }
        Ok(())
    }

    fn lengthen(&self, id: &mut String, name: &str) {
        // The root of an absolute path is the joint itself.
        if !id.is_empty() && id != self.joint {
            id.push_str(self.joint);
        }
        if self.escapes && name.contains(['/', '\\']) {
            id.push_str(&name.replace('\\', "\\\\").replace('/', "\\/"));
        } else {
            id.push_str(name);
        }
    }
}

/// The steps of a path. Empty ones are dropped, and so are the blanks around a separator such as
/// `>`.
pub(super) fn steps<'a>(path: &'a str, separator: &'a str) -> Vec<&'a str> {
    let is_of_files = matches!(separator, "/" | "\\");
    // The host of a URL is one step with its scheme.
    let host = path.find("://").filter(|&at| separator == "/" && !path[..at].contains('/'));
    let (start, rest) = path.split_at(
        host.map_or(0, |at| path[at + 3..].find('/').map_or(path.len(), |end| at + 3 + end)),
    );
    let root = (is_of_files && path.starts_with(separator)).then_some(separator);
    let names = rest.split(separator).map(|name| if is_of_files { name } else { name.trim() });
    root.into_iter().chain([start]).chain(names).filter(|name| !name.is_empty()).collect()
}

/// A line of a list of paths, without the quotes and escapes that git puts on an unusual name.
pub(super) fn unquoted(line: &[u8]) -> Vec<u8> {
    let [b'"', inside @ .., b'"'] = line else { return line.to_vec() };
    let (mut rest, mut path) = (inside, Vec::new());
    while !rest.is_empty() {
        let (byte, length) = match *rest {
            [b'\\', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', ..] => {
                ((a & 7) << 6 | (b & 7) << 3 | c & 7, 4)
            }
            [b'\\', byte @ (b'\\' | b'"'), ..] | [b'"', byte @ b'"', ..] => (byte, 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            // The quotes belong to fields.
            [b'"', ..] => return line.to_vec(),
            _ => (rest[0], 1),
        };
        path.push(byte);
        rest = &rest[length..];
    }
    path
}
