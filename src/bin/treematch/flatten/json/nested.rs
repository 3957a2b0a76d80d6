//! Trees in which each record holds its children.

use std::borrow::Cow;
use std::collections::HashMap;

use treematch::internal::Meaning;

use super::document::{Document, NodeId};
use super::records::{self, names_ends, unwrapped};
use crate::flatten::ids::Appearance;
use crate::flatten::writer::{FlattenError, OutputField, RecordWriter};

/// A file has at most so many keys for children.
const MOST_CHILD_KEYS: usize = 16;
/// These hold one child each, and not a list.
const SIDES: [&str; 2] = ["left", "right"];

/// Whether a value could be a list of children: an array, or an object that has only objects under
/// their names.
fn is_list(document: &Document<'_>, id: NodeId) -> bool {
    document.is_array(id)
        || (document.is_object(id) && document.children(id).all(|child| document.is_object(child)))
}

/// Whether the document is a nested tree. Adds to `keys` those under which it has children: the one
/// `given`, or else those that have a usual name or are found again inside themselves.
pub(super) fn find_keys(
    document: &Document<'_>,
    given: Option<&str>,
    keys: &mut Vec<String>,
) -> bool {
    if let Some(given) = given {
        *keys = vec![given.to_owned()];
        return true;
    }
    // For each key, its last value that is inside no other under that key, and whether the name is
    // usual.
    let mut outermost = HashMap::<Cow<'_, str>, (NodeId, bool), ahash::RandomState>::default();
    let (mut found, mut is_deep) = (Vec::new(), false);
    for id in document.all().skip(1).filter(|&id| document.is_array(id) || document.is_object(id)) {
        let (key, has_objects) =
            (document.key(id), document.children(id).any(|child| document.is_object(child)));
        let is_side = document.is_object(id) && SIDES.contains(&&*key);
        if key.is_empty() || !(is_side || is_list(document, id)) {
            continue;
        }
        let (outer, is_usual) = outermost
            .entry(key.clone())
            .or_insert_with(|| (id, Meaning::Children.fits(key.as_bytes())));
        let is_inner = *outer != id && document.holds(*outer, id);
        *outer = if is_inner { *outer } else { id };
        let recurs = is_inner && (is_side || *is_usual || document.is_array(id));
        if (recurs || (*is_usual && has_objects))
            && found.len() < MOST_CHILD_KEYS
            && !found.contains(&key)
        {
            found.push(key);
        }
        is_deep |= recurs && (has_objects || is_side);
    }
    // Flat records that name their parents need no more, whatever small lists they have or stand
    // in.
    let is_flat = || {
        let list = records::find(document, None);
        let mut records = list.into_iter().flat_map(|list| document.children(list)).take(2);
        let is_under_key = list.is_some_and(|list| found.contains(&document.key(list)));
        !(is_under_key && document.name(NodeId::TOP).is_some())
            && records.any(|record| names_ends(document, record))
    };
    if !found.is_empty() && (is_deep || !keys.is_empty() || !is_flat()) {
        // The comments on a post are the first level of its replies.
        for key in found
            .into_iter()
            .map(Cow::into_owned)
            .chain(SIDES.map(String::from))
            .chain(["comments".into()])
        {
            keys.extend((!keys.contains(&key) && keys.len() < 2 * MOST_CHILD_KEYS).then_some(key));
        }
    }
    !keys.is_empty()
}

/// What a value is to the tree.
#[derive(Clone, Copy, Default)]
struct TreeRole {
    is_vertex: bool,
    /// It is a list of children or a child, or has one inside it.
    has_tree: bool,
}

fn parts(document: &Document<'_>, keys: &[String]) -> Result<Vec<TreeRole>, FlattenError> {
    let mut parts = Vec::new();
    parts.try_reserve_exact(document.all().len())?;
    parts.resize(document.all().len(), TreeRole::default());
    // The last vertex that is inside no other, and the last array of roots.
    let (mut outermost, mut roots): (Option<NodeId>, Option<NodeId>) = (None, None);
    for id in document.all() {
        let is_outside = outermost.is_none_or(|outer| !document.holds(outer, id));
        let is_key = |member: NodeId| keys.iter().any(|key| *key == document.key(member));
        let is_side =
            |member: NodeId| document.is_object(member) && SIDES.contains(&&*document.key(member));
        let is_branch =
            |member: NodeId| is_key(member) && (is_side(member) || is_list(document, member));
        let is_root = |object: NodeId| {
            // A bare list of comments has no post above it.
            let counts = |member| {
                is_branch(member)
                    && (document.key(member) != "comments" || document.name(object).is_some())
            };
            document.is_object(object) && document.children(object).any(counts)
        };
        if is_outside
            && document.is_array(id)
            && document.children(id).any(|item| is_root(unwrapped(document, item)))
        {
            roots = Some(id);
        }
        let is_among_roots =
            id != NodeId::TOP && roots == Some(document.parent(id)) && document.is_object(id);
        if is_outside && (parts[id.index()].is_vertex || is_among_roots || is_root(id)) {
            (parts[id.index()].is_vertex, outermost) = (true, Some(id));
        }
        // A child under its name may well be called as the key for children is.
        if !parts[id.index()].is_vertex
            && (document.is_array(id) || document.is_object(id))
            && is_branch(id)
        {
            parts[id.index()] = TreeRole { is_vertex: is_side(id), has_tree: true };
            for child in document.children(id).filter(|_| !is_side(id)) {
                parts[child.index()].is_vertex =
                    document.is_object(child) || document.text(child).is_some();
            }
        }
    }
    for id in document.all().rev() {
        parts[document.parent(id).index()].has_tree |= parts[id.index()].has_tree;
    }
    // A record without children, among others that have them.
    if outermost.is_none() {
        let lone: Vec<_> = if document.is_array(NodeId::TOP) {
            document.children(NodeId::TOP).collect()
        } else {
            vec![NodeId::TOP]
        };
        lone.into_iter().for_each(|id| parts[id.index()].is_vertex = document.is_object(id));
    }
    Ok(parts)
}

/// Writes the vertices, each with its fields that hold no part of the tree.
pub(super) fn write(
    document: &Document<'_>,
    keys: &[String],
    line: u64,
    out: &mut RecordWriter<'_>,
) -> Result<(), FlattenError> {
    let parts = parts(document, keys)?;
    let mut ancestors: Vec<(NodeId, String)> = Vec::new();
    for vertex in document.all().filter(|id| parts[id.index()].is_vertex) {
        while ancestors.pop_if(|(above, _)| !document.holds(*above, vertex)).is_some() {}
        let record = unwrapped(document, vertex);
        let (naming, key) = (document.name(record), document.key(vertex));
        let by_key = Some(key).filter(|key| {
            !key.is_empty()
                && parts[document.parent(vertex).index()].has_tree
                && !ancestors.is_empty()
        });
        let name = document.text(naming.unwrap_or(vertex)).or(by_key).unwrap_or_default();
        let appearance = match ancestors.first() {
            None => Appearance::Root,
            // A child with the name of its own root is another vertex.
            Some((_, root)) if !document.is_object(vertex) && *root != name => Appearance::Listed,
            Some(_) => Appearance::Whole,
        };
        let is_known = out.ids.completes(&name, appearance);
        let id = if is_known { name.to_string() } else { out.ids.fresh(&name, appearance)? };

        let is_the_id =
            |member: NodeId| Some(member) == naming && document.key(member) == "id" && id == name;
        let members = document
            .children(record)
            .filter(|&member| !parts[member.index()].has_tree && !is_the_id(member));
        let given_name =
            (naming.is_none() && !name.is_empty()).then(|| OutputField::text("name", &name));
        let fields: Vec<_> =
            given_name.into_iter().chain(members.map(|member| document.field(member))).collect();
        // A record whose parent has listed it is written already. As a root, it can add its fields.
        let adds_nothing = is_known && ancestors.is_empty() && fields.is_empty();
        if !adds_nothing {
            out.vertex(&id, ancestors.last().map(|(_, id)| &**id), fields, line)?;
        }
        ancestors.try_reserve(1)?;
        ancestors.push((vertex, id));
    }
    Ok(())
}
