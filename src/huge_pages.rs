//! The command's allocator: large blocks get transparent huge pages.
//!
//! On a large tree nearly every arrival touches a page that the TLB does not hold, and each new
//! small page costs a fault. `docs/performance.md` has what this saves. The library leaves the
//! choice of allocator to its user.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

const HUGE_PAGE: usize = 2 << 20;
/// Smaller blocks go to the system's allocator, so that small runs stay small.
const LARGE: usize = 2 * HUGE_PAGE;

pub struct HugePages;

/// The length of the mapping for a block, if it is large. The kernel aligns a mapping for huge
/// pages only if its length is a multiple of one.
fn mapped_length(size: usize, layout: Layout) -> Option<usize> {
    (size >= LARGE && layout.align() <= 4096).then(|| size.next_multiple_of(HUGE_PAGE))
}

fn or_null(address: *mut libc::c_void) -> *mut u8 {
    if address == libc::MAP_FAILED { ptr::null_mut() } else { address.cast() }
}

// SAFETY: a block's layout alone says whether it is a mapping or belongs to `System`, so each is
// resized and freed by what made it. A mapping is page-aligned, zeroed and long enough.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is that of `System`, and a new anonymous mapping aliases
        // nothing. The advice may fail, which only costs speed.
        unsafe {
            let Some(length) = mapped_length(layout.size(), layout) else { return System.alloc(layout) };
            let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
            let block = or_null(libc::mmap(ptr::null_mut(), length, access, flags, -1, 0));
            if !block.is_null() {
                libc::madvise(block.cast(), length, libc::MADV_HUGEPAGE);
            }
            block
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up a block that was made with this layout.
        unsafe {
            match mapped_length(layout.size(), layout) {
                Some(length) => _ = libc::munmap(block.cast(), length),
                None => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller owns a block that was made with this layout, and vouches for the new
        // size. The copy is within both blocks.
        unsafe {
            match (mapped_length(layout.size(), layout), mapped_length(size, layout)) {
                (None, None) => System.realloc(block, layout, size),
                // Moving the pages, as opposed to their bytes, keeps the peak memory down.
                (Some(old), Some(new)) => or_null(libc::mremap(block.cast(), old, new, libc::MREMAP_MAYMOVE)),
                _ => {
                    let new = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !new.is_null() {
                        ptr::copy_nonoverlapping(block, new, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    new
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::LARGE;

    /// The binary's tests run on this allocator.
    #[test]
    fn contents_survive_every_kind_of_resizing() {
        let mut bytes: Vec<u8> = Vec::new();
        for size in [100, LARGE - 1, LARGE, 5 * LARGE + 1, 2 * LARGE, 1000] {
            bytes.reserve_exact(size.saturating_sub(bytes.len()));
            bytes.extend((bytes.len()..size).map(|i| (i % 251) as u8));
            bytes.truncate(size);
            bytes.shrink_to_fit();
            assert!(bytes.iter().enumerate().all(|(i, &byte)| usize::from(byte) == i % 251));
        }
    }
}
