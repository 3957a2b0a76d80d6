//! Makes the fields of an edge of each JSON record, and hands them on as any others.

use std::borrow::Cow;

use bstr::ByteSlice;
use csv::ByteRecord;
use serde_json::error::Category;

use super::paths::{Found, Path, extract, members};
use super::{Scalar, is_too_deep, scalar};
use crate::input::edges::{EdgeReader, skip_unread};
use crate::input::foreign::JSON_DOCUMENT;
use crate::input::header::{self, Selection, list};
use crate::input::layout::Layout;
use crate::input::lines::{Lines, first_line, line_end_length, without_mark};
use crate::input::record::{Fields, comment};
use crate::input::{AtLine, Batch, MAX_RECORD, NonEdgeKind, Note, Options, Problem, Weights, names};
use crate::shown::Shown;

/// Under one of these keys, a whole graph holds its edges.
const CONTAINERS: [&str; 7] = ["links", "edges", "nodes", "elements", "children", "graph", "adjacency"];
/// The fields of an edge are `u`, `v` and `w`. The kept ones follow, and then any that are left out.
const KEPT: usize = 3;

/// Where the fields are in records of one sort.
struct Mapping {
    paths: Vec<Path>,
    columns: Selection,
    /// There is no parent among these keys, so this record is a root and says nothing of others.
    lacks_parent: Option<String>,
    /// An array had this many places, which is more than an edge has.
    extra_places: Option<usize>,
}

pub(in crate::input) struct JsonReader {
    edges: EdgeReader,
    /// For objects and for arrays, each from the first of them that was an edge.
    mappings: [Option<Mapping>; 2],
    found: Vec<Found>,
    at_start: bool,
}

fn bad_json(error: &serde_json::Error) -> Problem {
    Problem::NotJson(match error.classify() {
        Category::Eof => "it is cut short".to_owned(),
        Category::Data => "it is no object or array".to_owned(),
        Category::Syntax | Category::Io => format!("see byte {}", error.column()),
    })
}

impl JsonReader {
    pub fn new(options: &Options) -> JsonReader {
        let mut edges = EdgeReader::new(Layout::made(None, Selection::at(&[0, 1])), options);
        (edges.keeps_json, edges.weight_is_optional) = (true, true);
        JsonReader { edges, mappings: [None, None], found: Vec::new(), at_start: true }
    }

    /// Takes every complete line.
    pub fn read(&mut self, lines: &mut Lines, options: &mut Options, batch: &mut Batch) -> Result<(), AtLine> {
        let (ready, mut taken, mut line) = (lines.ready(), 0, lines.line());
        // One check of the whole read is much quicker than one of each line.
        let checked = ready.to_str().ok();
        while taken < ready.len() {
            let bytes = first_line(&ready[taken..]);
            if bytes.len() > MAX_RECORD {
                return Err(AtLine::new(line, Problem::TooLong { limit: MAX_RECORD }));
            }
            let text = checked.map_or_else(|| bytes.to_str().ok(), |all| all.get(taken..taken + bytes.len()));
            let is_blank = || without_mark(bytes).trim_ascii().is_empty() || comment(bytes, &options.comment).is_some();
            if matches!(bytes, [b'{' | b'[', ..]) || !is_blank() {
                let text = text.map(|text| text.trim_start_matches('\u{feff}').trim_ascii_start());
                let outcome =
                    text.map_or(Ok(Err(Problem::JsonIsNotUtf8)), |text| self.take(text, line, options, batch));
                if let Err(problem) = outcome.map_err(|problem| AtLine::new(line, problem))? {
                    batch.push_other(Some(line), NonEdgeKind::Invalid(problem));
                    skip_unread(options, batch);
                }
            }
            taken += bytes.len() + line_end_length(&ready[taken + bytes.len()..]);
            line += 1;
        }
        lines.take_lines(taken, line - lines.line());
        Ok(())
    }

    /// The outer error ends the file, and the inner one makes the line invalid.
    #[inline(always)]
    fn take(
        &mut self,
        text: &str,
        line: u64,
        options: &mut Options,
        batch: &mut Batch,
    ) -> Result<Result<(), Problem>, Problem> {
        if is_too_deep(text.as_bytes()) {
            return Ok(Err(Problem::TooDeep));
        }
        let sort = usize::from(text.starts_with('['));
        let Some(mapping) = &self.mappings[sort] else { return self.take_unmapped(text, line, options, batch) };
        match mapping.fields(text, &mut self.found) {
            Ok(fields) => self.edges.take(&fields, line, options, batch).map(Ok),
            Err(problem) => Ok(Err(problem)),
        }
    }

    #[cold]
    fn take_unmapped(
        &mut self,
        text: &str,
        line: u64,
        options: &mut Options,
        batch: &mut Batch,
    ) -> Result<Result<(), Problem>, Problem> {
        let (is_array, is_first) = (text.starts_with('['), std::mem::take(&mut self.at_start));
        let members = match members(text) {
            Ok(members) => members,
            Err(error) => return Ok(Err(bad_json(&error))),
        };
        if is_array && is_first && options.header != Some(false) {
            let names: ByteRecord = members.iter().map(|(_, value)| value.trim_matches('"')).collect();
            if options.header == Some(true) || header::names_the_ends(&names) {
                let mapping = self.mappings[1].insert(Mapping::of_header(&names, options)?);
                self.edges.layout.columns = mapping.columns.clone();
                return Ok(Ok(()));
            }
        }
        let mapping = Mapping::of(&members, is_array, options);
        let holds_graph = |(key, value): &(String, &str)| {
            CONTAINERS.contains(&key.as_str()) && value.starts_with(['[', '{']) && value.len() > 2
        };
        if is_first && !mapping.as_ref().is_ok_and(|it| it.lacks_parent.is_none()) && members.iter().any(holds_graph) {
            return Err(Problem::Foreign(&JSON_DOCUMENT));
        }
        let (fields, mut mapping) = match mapping.and_then(|it| Ok((it.fields(text, &mut self.found)?, it))) {
            Ok(both) => both,
            Err(problem) => return Ok(Err(problem)),
        };

        if !self.edges.begun {
            self.edges.layout.columns = mapping.columns.clone();
            let has_weight = fields.found[2].in_line(text).is_some();
            let is_root = (0..2).any(|end| options.is_null(fields.field(end)));
            self.edges.layout.columns.weight.take_if(|_| is_root && !has_weight);
        }
        if let Some(keys) = &mapping.lacks_parent {
            self.edges.doubts.root([fields.field(0), b""], &mapping.columns, options);
            self.edges.pass_over(&fields, line, Note::NoParentField(keys.clone()), options, batch);
            return Ok(Ok(()));
        }
        mapping.extra_places.inspect(|&count| batch.note(line, Note::ExtraColumns(count)));
        let rows = batch.rows();
        self.edges.take(&fields, line, options, batch)?;
        if batch.rows() > rows {
            mapping.paths.truncate(KEPT + options.keep.len());
            self.mappings[usize::from(is_array)] = Some(mapping);
        }
        Ok(Ok(()))
    }

    pub fn finish(&self, batch: &mut Batch) {
        self.edges.doubts.finish(&self.edges.layout.columns, batch);
    }
}

impl Mapping {
    /// From the paths of the ends and of any weight.
    fn new(edge: &[&str], path: fn(&str) -> Path, options: &Options) -> Mapping {
        let kept = options.keep.iter().map(|field| Path::new(&field.to_string()));
        // No key is a line end, so that path finds nothing.
        let edge = [edge[0], edge[1], edge.get(2).unwrap_or(&"\n")];
        let paths: Vec<_> = edge.into_iter().map(path).chain(kept).collect();
        let mut columns = Selection { kept: (KEPT..paths.len()).collect(), ..Selection::at(&[0, 1, 2]) };
        columns.name_ends([edge[0].as_bytes(), edge[1].as_bytes()]);
        Mapping { paths, columns, lacks_parent: None, extra_places: None }
    }

    /// For arrays after one that names their places.
    fn of_header(names: &ByteRecord, options: &Options) -> Result<Mapping, Problem> {
        let named = header::select(names, true, options)?;
        let path = |at: &usize| Path::new(&(at + 1).to_string());
        let weight = named.weight.as_ref().map_or(Path::new("\n"), path);
        let paths: Vec<_> = named.ends.iter().map(path).chain([weight]).chain(named.kept.iter().map(path)).collect();
        let (ends, weight, kept) = ([0, 1], Some(2), (KEPT..paths.len()).collect());
        let columns = Selection { ends, weight, kept, left_out: Vec::new(), ..named };
        Ok(Mapping { paths, columns, lacks_parent: None, extra_places: None })
    }

    fn of(members: &[(String, &str)], is_array: bool, options: &Options) -> Result<Mapping, Problem> {
        if let Some(columns) = &options.columns {
            let paths: Vec<String> = columns.0.iter().map(ToString::to_string).collect();
            return Ok(Mapping::new(&paths.iter().map(String::as_str).collect::<Vec<_>>(), Path::new, options));
        }
        if is_array {
            let has_data = members.get(2).is_some_and(|(_, value)| value.starts_with('{'));
            let mapping = Mapping::new(&["1", "2", if has_data { "3.weight" } else { "3" }], Path::new, options);
            return Ok(Mapping { extra_places: Some(members.len()).filter(|&count| count > 3), ..mapping });
        }
        let keys: ByteRecord = members.iter().map(|(key, _)| key).collect();
        let key = |at: usize| members[at].0.as_str();
        let Some(named) = names::named_ends(&keys).and_then(|_| header::choose(&keys, true, options).ok()) else {
            let own =
                (0..keys.len()).filter(|&at| names::is_own_end_name(&keys[at]) && !names::is_parent_name(&keys[at]));
            let own = own.min_by_key(|&at| key(at).len()).ok_or_else(|| Problem::UnclearColumns(list(&keys)))?;
            return Ok(Mapping {
                lacks_parent: Some(list(&keys)),
                ..Mapping::new(&[key(own), "\n"], Path::literal, options)
            });
        };
        // Keys have no order, so only its name makes one the weight, unless weights are needed.
        let is_sure = |&at: &usize| names::is_weight_name(&keys[at]) || options.weights == Weights::Required;
        let weight = named.weight.filter(is_sure);
        let mut mapping = Mapping::new(
            &[key(named.ends[0]), key(named.ends[1]), weight.map_or("weight", key)],
            Path::literal,
            options,
        );
        mapping.columns.doubtful_weight = named.doubtful_weight.filter(|_| weight.is_some());
        for (at, name) in named.left_out.into_iter().take(64) {
            let is_kept = mapping.paths.iter().any(|path| path.key() == key(at));
            if !is_kept && options.weights == Weights::IfPresent {
                mapping.columns.left_out.push((mapping.paths.len(), name));
                mapping.paths.push(Path::literal(key(at)));
            }
        }
        Ok(mapping)
    }

    /// The values of the paths in the record `text`. `found` is scratch.
    #[inline(always)]
    fn fields<'a>(&self, text: &'a str, found: &'a mut Vec<Found>) -> Result<JsonFields<'a>, Problem> {
        extract(text, &self.paths, found).map_err(|error| bad_json(&error))?;
        let shown = |at: usize| Shown::brief(self.paths[at].key().as_bytes()).to_string();
        if let Some(at) = found.iter().position(Found::is_ambiguous) {
            return Err(Problem::NotJson(format!("{} stands twice", shown(at))));
        }
        let [u, v, weight] = [found[0].in_line(text), found[1].in_line(text), found[2].in_line(text)];
        let end = |end: usize, raw: Option<&'a str>, other: Option<&str>| match raw.map(scalar) {
            Some(Scalar::Text(label)) => Ok(label),
            Some(Scalar::Null) => Ok("".into()),
            Some(Scalar::Other) => Err(Problem::NotALabel(Shown::brief(raw.unwrap_or("").as_bytes()).to_string())),
            None if other.is_some() && !text.starts_with('[') && self.columns.parent != Some(1 - end) => Ok("".into()),
            None => Err(Problem::NoSuchField(shown(end))),
        };
        let weight = match weight.map(|raw| (scalar(raw), raw)) {
            Some((Scalar::Text(weight), _)) => weight,
            Some((Scalar::Other, raw)) => raw.into(),
            _ => "".into(),
        };
        Ok(JsonFields { edge: [end(0, u, v)?, end(1, v, u)?, weight], text, found })
    }
}

/// The fields of the edge as text, and all later ones as they were written.
struct JsonFields<'a> {
    edge: [Cow<'a, str>; KEPT],
    text: &'a str,
    found: &'a [Found],
}

impl Fields for JsonFields<'_> {
    fn count(&self) -> usize {
        self.found.len()
    }

    #[inline(always)]
    fn field(&self, index: usize) -> &[u8] {
        match self.edge.get(index) {
            Some(text) => text.as_bytes(),
            None => self.found[index].in_line(self.text).unwrap_or("null").as_bytes(),
        }
    }

    /// A record without ends is a root like any other.
    fn is_blank(&self) -> bool {
        false
    }
}
