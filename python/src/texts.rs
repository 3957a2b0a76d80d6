//! Reads a stream from two columns of text. The time goes into cache misses, which `hash` and `==`
//! take one by one.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use treematch::ids::VertexId;

use crate::columns::{ReadError, WeightColumn, edges};
use crate::ends::EMPTY;
use crate::memory::no_memory;
use crate::patience::now_and_then;
use crate::stream::{NodeNames, Stream};

/// The misses of so many rows overlap.
const BLOCK: usize = 32;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// It is odd, unless the slot is free.
    tag: u32,
    id: u32,
}

/// A text that is looked for.
struct Key<'a> {
    text: &'a [u8],
    home: usize,
    tag: u32,
}

/// Texts to ids, in order of first appearance. A text has the first free slot from its home on.
struct TextIds {
    slots: Vec<Slot>,
    /// All the texts, and where each starts and the last ends.
    bytes: Vec<u8>,
    bounds: Vec<usize>,
    objects: Vec<Py<PyString>>,
    hasher: DefaultHashBuilder,
}

impl TextIds {
    /// With room for so many `texts`.
    fn new(texts: usize) -> PyResult<TextIds> {
        let (mut slots, size) = (Vec::new(), texts + texts / 3 + 1);
        slots.try_reserve_exact(size).map_err(no_memory)?;
        slots.resize(size, Slot::default());
        Ok(TextIds {
            slots,
            bytes: Vec::new(),
            bounds: vec![0],
            objects: Vec::new(),
            hasher: Default::default(),
        })
    }

    fn key<'a>(&self, text: &'a str) -> Key<'a> {
        let hash = self.hasher.hash_one(text);
        let home = ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize;
        prefetch_index(&self.slots, home);
        Key { text: text.as_bytes(), home, tag: hash as u32 | 1 }
    }

    /// The first slot that is free, or has the key's tag and an id that `fits`.
    fn place(&self, key: &Key<'_>, fits: impl Fn(usize) -> bool) -> usize {
        let mut place = key.home;
        loop {
            let Slot { tag, id } = self.slots[place];
            if tag == 0 || (tag == key.tag && fits(id as usize)) {
                return place;
            }
            place = if place + 1 < self.slots.len() { place + 1 } else { 0 };
        }
    }

    /// Starts loading the texts that the keys will be compared with.
    fn prefetch(&self, keys: &[Key<'_>]) {
        let mut likely = [0; 2 * BLOCK];
        for (id, key) in likely.iter_mut().zip(keys) {
            *id = self.slots[self.place(key, |_| true)].id as usize;
            prefetch_index(&self.bounds, *id);
        }
        likely.iter().for_each(|&id| prefetch_index(&self.bytes, self.bounds[id]));
    }

    fn id(&mut self, key: &Key<'_>, object: &Bound<'_, PyString>) -> PyResult<VertexId> {
        let place =
            self.place(key, |id| self.bytes[self.bounds[id]..self.bounds[id + 1]] == *key.text);
        if self.slots[place].tag == 0 {
            let VertexId(id) = ReadError::room_for_next(&mut self.objects).map_err(no_memory)?;
            self.bytes
                .try_reserve(key.text.len())
                .and(self.bounds.try_reserve(1))
                .map_err(no_memory)?;
            self.bytes.extend_from_slice(key.text);
            self.bounds.push(self.bytes.len());
            self.objects.push(object.clone().unbind());
            self.slots[place] = Slot { tag: key.tag, id };
        }
        Ok(VertexId(self.slots[place].id))
    }
}

/// `None` unless every end is a `str` that has a form in UTF-8.
#[pyfunction]
pub fn read_texts<'py>(
    u: &Bound<'py, PyList>,
    v: &Bound<'py, PyList>,
    weights: Option<WeightColumn>,
) -> PyResult<Option<Stream>> {
    let (py, len) = (u.py(), u.len().min(v.len()));
    let (mut numbering, mut ids) = (TextIds::new(2 * len)?, Vec::new());
    ids.try_reserve_exact(2 * len).map_err(no_memory)?;
    let mut cells = u
        .iter()
        .zip(v)
        .take(len)
        .flat_map(<[_; 2]>::from)
        .map(|cell| cell.cast_into_exact::<PyString>().ok());
    for _ in 0..len.div_ceil(BLOCK) {
        now_and_then(py, 0)?;
        let Some(block) = cells.by_ref().take(2 * BLOCK).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let keys = block.iter().map(|cell| cell.to_str().ok().map(|text| numbering.key(text)));
        let Some(keys) = keys.collect::<Option<Vec<_>>>() else { return Ok(None) };
        numbering.prefetch(&keys);
        for (key, cell) in keys.iter().zip(&block) {
            ids.push(numbering.id(key, cell)?);
        }
    }
    let has_empty = numbering.bounds.windows(2).any(|pair| pair[0] == pair[1]);
    let outcome = edges(py, ids.len() / 2, weights.as_ref(), |row, end| Ok(ids[2 * row + end]))?;
    let stream =
        ReadError::or_stream(py, outcome, NodeNames::Texts(numbering.objects), weights.is_some())?;
    Ok(Some(Stream { doubts: Vec::from_iter(has_empty.then(|| EMPTY.to_owned())), ..stream }))
}
