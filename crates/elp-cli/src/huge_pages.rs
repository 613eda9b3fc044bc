//! The system's allocator, asking Linux for huge pages under large blocks.
//!
//! The tables of a million atoms are read at random, and with small pages most reads first miss the
//! cache of addresses. Only the binary does this, since a library must leave its host's allocator alone.

use std::alloc::{GlobalAlloc, Layout, System};

/// Two huge pages, so that one fits wherever the block starts.
const LARGE: usize = 4 << 20;

pub struct HugePages;

/// Gives back the block. The advice changes no content, and a kernel may ignore it.
#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: the block is live and came from `malloc`, and the range is that of the pages it lies on.
        unsafe {
            // Advice on a part of a mapping would split it, and `realloc` would then have to copy.
            let lead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let length = lead + libc::malloc_usable_size(block.cast());
            libc::madvise(block.wrapping_sub(lead).cast(), length, libc::MADV_HUGEPAGE);
        }
    }
    block
}

// SAFETY: each call goes to the system's allocator with the same arguments, and gives back its answer.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
