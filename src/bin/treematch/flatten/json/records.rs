//! Finds the list of flat records in a document.

use std::cmp::Reverse;

use treematch::internal::{Meaning, named_ends};

use super::document::{Document, NodeId};

/// The keys of so many records of a list are looked at, since the first may be roots without a
/// parent.
const RECORDS_LOOKED_AT: usize = 20;

pub(super) fn names_ends(document: &Document<'_>, record: NodeId) -> bool {
    let keys: Vec<_> = document.children(record).map(|member| document.key(member)).collect();
    named_ends(keys.iter().map(|key| key.as_bytes())).is_some()
}

/// The record itself, or the object in which Cytoscape, Reddit, GraphQL or Elasticsearch keep its
/// fields.
pub(super) fn unwrapped(document: &Document<'_>, record: NodeId) -> NodeId {
    let is_inner = |&member: &NodeId| {
        document.is_object(member) && matches!(&*document.key(member), "data" | "node" | "_source")
    };
    let inner = document.children(record).find(is_inner);
    let is_bare = || {
        document.name(record).is_none_or(|name| document.key(name) == "_id")
            && !names_ends(document, record)
    };
    inner.filter(|_| is_bare()).unwrap_or(record)
}

/// The arrays of objects or arrays that are inside no other array.
fn lists(document: &Document<'_>) -> Vec<NodeId> {
    let mut outermost: Vec<NodeId> = Vec::new();
    for id in document.all().filter(|&id| document.is_array(id)) {
        if outermost.last().is_none_or(|&last| !document.holds(last, id)) {
            outermost.push(id);
        }
    }
    outermost.retain(|&list| {
        document.children(list).all(|item| document.is_object(item) || document.is_array(item))
    });
    outermost
}

/// The list under `key`, or else the likeliest. `None` if the document is one record itself.
pub(super) fn find(document: &Document<'_>, key: Option<&str>) -> Option<NodeId> {
    let lists = lists(document).into_iter();
    if let Some(key) = key {
        return lists.into_iter().find(|&list| document.key(list) == key);
    } else if document.is_array(NodeId::TOP) {
        return lists.into_iter().next();
    } else if names_ends(document, NodeId::TOP) {
        return None;
    }
    let has_id = document.name(NodeId::TOP).is_some();
    let rate = |list: NodeId| {
        let has_ends = document
            .children(list)
            .take(RECORDS_LOOKED_AT)
            .any(|item| names_ends(document, unwrapped(document, item)));
        let rank = Meaning::Records.rank(document.key(list).as_bytes());
        let length = document.children(list).count();
        // A record may have a list of its own, such as the parents of a commit.
        let is_container = has_ends || (!has_id && (rank.is_some() || length > 1));
        is_container.then_some(((has_ends, rank.map(Reverse), length), list))
    };
    lists.filter_map(rate).max_by_key(|&(rating, _)| rating).map(|(_, list)| list)
}
