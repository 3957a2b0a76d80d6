//! Per-vertex storage.

use std::ops::{Index, IndexMut};

use crate::VertexId;

/// How many edges or events lie between one stage of prefetching and the next. A later stage
/// follows the ids that an earlier one has loaded.
pub(crate) const STAGE: usize = 8;

/// One value for each vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table<T>(Vec<T>);

impl<T: Clone + Default> Table<T> {
    pub fn with_len(vertices: usize) -> Self {
        Table(vec![T::default(); vertices])
    }

    /// Makes room for the ids below `vertices`.
    #[inline]
    pub fn cover(&mut self, vertices: usize) {
        if self.0.len() < vertices {
            self.0.resize(vertices, T::default());
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = VertexId> + use<T> {
        (0..self.0.len() as u32).map(VertexId)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }

    #[inline]
    pub fn prefetch(&self, v: VertexId) {
        prefetch(&self.0, v.index());
    }

    /// Moves each kept value to its new id. Ids inside the values are the caller's to update.
    pub fn renumber(&mut self, ids: &Renumbering) {
        let mut old = self.ids();
        self.0.retain(|_| old.next().and_then(|v| ids.get(v)).is_some());
    }
}

impl<T> Index<VertexId> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, v: VertexId) -> &T {
        &self.0[v.index()]
    }
}

impl<T> IndexMut<VertexId> for Table<T> {
    #[inline]
    fn index_mut(&mut self, v: VertexId) -> &mut T {
        &mut self.0[v.index()]
    }
}

/// Drops some vertices and numbers the rest from 0, in the same order.
pub(crate) struct Renumbering(Table<Option<VertexId>>);

impl Renumbering {
    pub fn keeping(keep: &Table<bool>) -> Renumbering {
        let mut next = (0..).map(VertexId);
        let ids = keep.0.iter().map(|&kept| if kept { next.next() } else { None });
        Renumbering(Table(ids.collect()))
    }

    /// The new id of `old`, if it is kept.
    pub fn get(&self, old: VertexId) -> Option<VertexId> {
        self.0[old]
    }

    /// The old ids of the kept vertices, in order.
    pub fn kept(&self) -> impl Iterator<Item = VertexId> {
        self.0.ids().filter(|&old| self.get(old).is_some())
    }
}

/// Starts loading `items[index]` into the cache. The index may be out of range.
///
/// On large trees nearly every arrival misses the cache, and this overlaps the misses.
#[inline]
#[allow(unsafe_code, unused_variables)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: a prefetch is a hint that cannot fault at any address, and every x86-64 has SSE.
        let hint = |byte: *const i8| unsafe { _mm_prefetch::<_MM_HINT_T0>(byte) };
        let first = items.as_ptr().wrapping_add(index).cast::<i8>();
        hint(first);
        if !size_of::<T>().is_power_of_two() {
            // Such an item can lie across two cache lines.
            hint(first.wrapping_add(size_of::<T>() - 1));
        }
    }
}
