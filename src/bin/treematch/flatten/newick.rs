//! Newick trees, alone or in a NEXUS file. Nothing here recurses, so a tree may have any depth.

use std::borrow::Cow;

use super::out::{Field, Out, Remark, Stop, Value};
use super::{count_lines, read_more};
use crate::input::Stream;
use crate::input::bytes::lines::without_mark;
use crate::output::shortest;
use crate::shown::Shown;

/// Whether a byte is inside a quoted name or a comment.
#[derive(Default)]
struct Lexer {
    quote: Option<u8>,
    comments: usize,
    /// A quote opens a name only at its start, so that `5'end` is a name too.
    is_in_word: bool,
}

impl Lexer {
    /// Returns whether the byte is outside both, and is not their mark.
    fn is_plain(&mut self, byte: u8) -> bool {
        match (self.quote, byte) {
            (Some(open), _) => self.quote = self.quote.filter(|_| byte != open),
            (None, b'[') => self.comments += 1,
            (None, b']') if self.comments > 0 => self.comments -= 1,
            (None, _) if self.comments > 0 => {}
            (None, b'\'' | b'"') if !self.is_in_word => self.quote = Some(byte),
            (None, _) => {
                self.is_in_word = !byte.is_ascii_whitespace() && !b"(),:;=".contains(&byte);
                return true;
            }
        }
        false
    }
}

#[derive(Default)]
struct Node<'a> {
    parent: Option<usize>,
    has_children: bool,
    /// What follows its children: its name, length and comments.
    label: &'a str,
}

/// A fault at so many bytes into a tree.
struct Fault(usize, String);

/// The nodes of a tree without its `;`, parents first.
fn parse(text: &str) -> Result<Vec<Node<'_>>, Fault> {
    let (mut nodes, mut current, mut start, mut lexer) =
        (vec![Node::default()], 0, 0, Lexer::default());
    let mut has_text = false;
    for (at, byte) in text.bytes().enumerate() {
        let fault = |why: &str| Fault(at, why.to_owned());
        let is_plain = lexer.is_plain(byte);
        if !is_plain || !b"(),".contains(&byte) {
            has_text |= if is_plain { !byte.is_ascii_whitespace() } else { lexer.quote.is_some() };
            continue;
        }
        let parent = match byte {
            b'(' if has_text || nodes[current].has_children => {
                return Err(fault("a comma or a ; is missing before a bracket"));
            }
            b'(' => current,
            _ => nodes[current]
                .parent
                .ok_or_else(|| fault("a comma or a closing bracket stands outside all brackets"))?,
        };
        if byte != b'(' {
            nodes[current].label = &text[start..at];
        }
        (current, start, has_text) = (parent, at + 1, false);
        if byte != b')' {
            nodes[parent].has_children = true;
            nodes.try_reserve(1).map_err(|_| fault("there is no memory for it"))?;
            nodes.push(Node { parent: Some(parent), ..Node::default() });
            current = nodes.len() - 1;
        }
    }
    if current != 0 || lexer.quote.is_some() || lexer.comments > 0 {
        return Err(Fault(text.trim_end().len(), "a bracket or a quote is never closed".into()));
    }
    nodes[0].label = &text[start..];
    Ok(nodes)
}

#[derive(Default)]
struct Label {
    name: String,
    length: String,
    comment: String,
}

impl Label {
    fn of(text: &str) -> Label {
        let (mut label, mut lexer, mut colons, mut last_quote) =
            (Label::default(), Lexer::default(), 0, None);
        for c in text.trim().chars() {
            let (was_quoted, was_comment) = (lexer.quote.is_some(), lexer.comments > 0);
            let is_plain = lexer.is_plain(if c.is_ascii() { c as u8 } else { b'x' });
            // Two quotes in a row stand for one.
            let is_doubled = last_quote.take() == Some(c);
            match (is_plain, was_quoted, lexer.quote.is_some()) {
                (true, ..) if c == ':' => colons += 1,
                (true, ..) if colons == 0 => label.name.push(c),
                // Extended Newick has further numbers after further colons.
                (true, ..) => label.length.extend((colons == 1).then_some(c)),
                (_, true, false) => last_quote = Some(c),
                (_, true, true) => label.name.push(c),
                (_, false, true) => label.name.extend(is_doubled.then_some(c)),
                (_, false, false) => {
                    label.comment.extend((was_comment && lexer.comments > 0).then_some(c))
                }
            }
        }
        label
    }
}

fn write(text: &str, line: u64, out: &mut Out<'_>) -> Result<(), Stop> {
    let line_at = |at: usize| line + count_lines(&text.as_bytes()[..at]);
    let refuse = |Fault(at, why), out: &mut Out<'_>| {
        out.invalid(line_at(at), format!("not a Newick tree, as {why}; fix it"))
    };
    let nodes = match parse(text) {
        Ok(nodes) => nodes,
        Err(fault) => return refuse(fault, out),
    };
    let (mut lengths, mut ids) = (Vec::new(), Vec::<String>::new());
    lengths.try_reserve_exact(nodes.len()).and(ids.try_reserve_exact(nodes.len()))?;
    for node in &nodes {
        let length = Label::of(node.label).length;
        let value = length.trim().parse::<f64>().ok().filter(|value| value.is_finite());
        if value.is_none() && !length.trim().is_empty() {
            let why = format!("the length {} is not a number", Shown::brief(length.as_bytes()));
            return refuse(Fault(node.label.as_ptr().addr() - text.as_ptr().addr(), why), out);
        }
        lengths.push(value);
    }
    let has_lengths = lengths[1..].iter().any(Option::is_some);
    for (node, mut length) in nodes.iter().zip(lengths) {
        let Label { name, comment, .. } = Label::of(node.label);
        if has_lengths && length.is_none() && node.parent.is_some() {
            out.remark(line, Remark::MissingLength);
            length = Some(0.0);
        }
        // Such a name of an inner node is the support for its branch.
        let is_support = node.has_children && name.contains('.') && name.parse::<f64>().is_ok();
        ids.push(out.fresh_id(if is_support { "" } else { name.trim() })?);
        let mut digits = ryu::Buffer::new();
        let weight = length.map(|it| Field {
            key: "weight".into(),
            value: Value::Json(shortest(it, &mut digits)),
        });
        let texts = [("name", name.trim()), ("comment", &comment)]
            .into_iter()
            .filter(|it| !it.1.is_empty());
        let fields = texts.map(|(key, text)| Field::text(key, text)).chain(weight).collect();
        out.vertex(&ids[ids.len() - 1], node.parent.map(|parent| &*ids[parent]), fields)?;
    }
    Ok(())
}

/// The part of a statement that is a tree. In NEXUS that is what follows `tree NAME =`.
fn tree_in(statement: &str, is_nexus: bool) -> Option<&str> {
    let mut lexer = Lexer::default();
    let mut plain = statement
        .bytes()
        .enumerate()
        .filter(|&(_, byte)| lexer.is_plain(byte) && !byte.is_ascii_whitespace());
    let (first, _) = plain.next()?;
    if !is_nexus {
        return Some(statement);
    }
    let word = statement.get(first..)?.split_whitespace().next()?;
    let (equals, _) = plain.find(|&(_, byte)| byte == b'=')?;
    ["tree", "utree"]
        .iter()
        .any(|it| word.eq_ignore_ascii_case(it))
        .then(|| &statement[equals + 1..])
}

pub(super) fn convert(mut stream: Stream, out: &mut Out<'_>) -> Result<(), Stop> {
    let (mut buffer, mut lexer, mut line, mut is_nexus, mut has_more) =
        (Vec::new(), Lexer::default(), 1, false, true);
    while has_more {
        let (scanned, mut start) = (buffer.len(), 0);
        has_more = read_more(&mut stream, &mut buffer, line, out)?;
        let ends =
            (scanned..buffer.len()).filter(|&at| lexer.is_plain(buffer[at]) && buffer[at] == b';');
        // The last tree may lack its `;`.
        for end in ends.chain((!has_more).then_some(buffer.len())) {
            let statement: Cow<'_, str> = out.text(without_mark(&buffer[start..end]), line);
            is_nexus |=
                statement.trim_start().get(..6).is_some_and(|it| it.eq_ignore_ascii_case("#nexus"));
            if let Some(tree) = tree_in(&statement, is_nexus) {
                write(
                    tree,
                    line + count_lines(&statement.as_bytes()[..statement.len() - tree.len()]),
                    out,
                )?;
            }
            (line, start) = (line + count_lines(statement.as_bytes()), buffer.len().min(end + 1));
        }
        buffer.drain(..start);
    }
    Ok(())
}
