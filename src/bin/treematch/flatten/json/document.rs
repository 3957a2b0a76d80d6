//! An index of one valid JSON value. A tree from `serde_json` would be built and dropped by
//! recursion, which a deep thread overflows, and would pass large numbers through floats.

use std::borrow::Cow;

use treematch::internal::Meaning;

use crate::flatten::writer::{FieldValue, FlattenError, OutputField, RecordWriter};
use crate::input::MAX_RECORD;
use crate::input::json::{Scalar, scalar};

/// The place of a value among all, in the order in which they begin.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct NodeId(pub u32);

impl NodeId {
    pub const TOP: NodeId = NodeId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Places in the text.
#[derive(Clone, Copy, Default)]
struct TextSpan {
    start: u32,
    end: u32,
}

struct JsonNode {
    /// Empty unless it is a member of an object.
    key: TextSpan,
    value: TextSpan,
    parent: NodeId,
    /// The first value that is not inside it.
    after: NodeId,
}

pub(super) struct Document<'a> {
    text: &'a str,
    nodes: Vec<JsonNode>,
}

/// The length of the string or other scalar that `text` starts with.
fn token_length(text: &[u8]) -> usize {
    if text[0] != b'"' {
        return text.iter().position(|byte| b",]} \t\r\n".contains(byte)).unwrap_or(text.len());
    }
    let mut at = 1;
    while text[at] != b'"' {
        at += 1 + usize::from(text[at] == b'\\');
    }
    at + 1
}

impl<'a> Document<'a> {
    /// `text` must be a valid object or array, of at most a few GiB.
    pub fn parse(text: &'a str) -> Result<Document<'a>, FlattenError> {
        let (mut nodes, mut open, mut key, mut at) = (Vec::<JsonNode>::new(), NodeId::TOP, None, 0);
        while let Some(&byte) = text.as_bytes().get(at) {
            let is_token = !b"[]{},: \t\r\n".contains(&byte);
            let span = TextSpan {
                start: at as u32,
                end: (at + if is_token { token_length(&text.as_bytes()[at..]) } else { 1 }) as u32,
            };
            let next = NodeId(nodes.len() as u32);
            at = span.end as usize;
            if matches!(byte, b']' | b'}') {
                let node = &mut nodes[open.index()];
                (node.value.end, node.after, open) = (span.end, next, node.parent);
            } else if is_token
                && key.is_none()
                && text.as_bytes()[nodes[open.index()].value.start as usize] == b'{'
            {
                key = Some(span);
            } else if is_token || matches!(byte, b'[' | b'{') {
                nodes.try_reserve(1)?;
                nodes.push(JsonNode {
                    key: key.take().unwrap_or_default(),
                    value: span,
                    parent: open,
                    after: NodeId(next.0 + 1),
                });
                open = if is_token { open } else { next };
            }
        }
        Ok(Document { text, nodes })
    }

    fn slice(&self, TextSpan { start, end }: TextSpan) -> &'a str {
        &self.text[start as usize..end as usize]
    }

    /// Every value, each before those inside it.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// The members of an object, or the items of an array.
    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let inside = move |child: NodeId| Some(child).filter(|&child| self.holds(id, child));
        std::iter::successors(inside(NodeId(id.0 + 1)), move |child| {
            inside(self.nodes[child.index()].after)
        })
    }

    /// Whether a later value is inside `id`.
    pub fn holds(&self, id: NodeId, later: NodeId) -> bool {
        later < self.nodes[id.index()].after
    }

    /// The top is its own parent.
    pub fn parent(&self, id: NodeId) -> NodeId {
        self.nodes[id.index()].parent
    }

    pub fn raw(&self, id: NodeId) -> &'a str {
        self.slice(self.nodes[id.index()].value)
    }

    pub fn is_object(&self, id: NodeId) -> bool {
        self.raw(id).starts_with('{')
    }

    pub fn is_array(&self, id: NodeId) -> bool {
        self.raw(id).starts_with('[')
    }

    /// Empty unless it is a member of an object.
    pub fn key(&self, id: NodeId) -> Cow<'a, str> {
        let raw = self.slice(self.nodes[id.index()].key);
        if let Scalar::Text(key) = scalar(raw) { key } else { raw.into() }
    }

    /// A string or a number as text.
    pub fn text(&self, id: NodeId) -> Option<Cow<'a, str>> {
        if let Scalar::Text(text) = scalar(self.raw(id)) { Some(text) } else { None }
    }

    pub fn field(&self, id: NodeId) -> OutputField<'a> {
        OutputField { key: self.key(id), value: FieldValue::Json(self.raw(id)) }
    }

    pub fn fields(&self, object: NodeId) -> impl Iterator<Item = OutputField<'a>> {
        self.children(object).map(|member| self.field(member))
    }

    /// Writes a flat record as it stands, unless the filter would find it too long.
    pub fn pass_through(
        &self,
        record: NodeId,
        line: u64,
        out: &mut RecordWriter<'_>,
    ) -> Result<(), FlattenError> {
        if self.is_object(record) && self.raw(record).len() > MAX_RECORD {
            return out.record(self.fields(record).collect(), line);
        }
        out.pass_through(self.raw(record))
    }

    /// The member that names an object: its `id`, or else its `name`, `label` or the like.
    pub fn name(&self, id: NodeId) -> Option<NodeId> {
        let texts = self.children(id).filter(|&member| self.text(member).is_some());
        Meaning::OwnName.best(texts, |member| self.slice(self.nodes[member.index()].key).as_bytes())
    }
}
