//! The allocator of the `whet` process: dense, on huge pages, and with no bookkeeping beyond a free list per size.
//!
//! A compilation is so short that first touches of fresh memory, not `malloc` itself, are what a general allocator
//! costs; and one that spreads its sizes over separate pages cannot use huge pages without doubling its memory.
//! Blocks are reused and split but never merged or given back, which suits a process that compiles once and ends.
#![allow(unsafe_code, reason = "`GlobalAlloc` is an unsafe trait")]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    mem, ptr,
    sync::{Mutex, PoisonError},
};

/// Every block's size and address are multiples of this.
const UNIT: usize = 16;
/// A larger block is the system's, which can grow it in place and take it back.
const LARGEST_BLOCK: usize = 4 << 20;
/// A free block of this size is worth cutting smaller ones from.
const SMALLEST_SLAB: usize = 8 << 10;
/// What a thread takes at a time from the page that all share.
const FRESH_SLAB: usize = 128 << 10;
const TAKEN_WHEN_BUSY: usize = 512 << 10;
const REGION: usize = 32 << 20;
const HUGE_PAGE: usize = 2 << 20;

pub(crate) struct Allocator;

/// A block size. There are four to each doubling, so at most a fifth of a block is unused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Class(usize);

impl Class {
    const COUNT: usize = Self::of_size(LARGEST_BLOCK).0 + 1;

    /// `None` if the block is the system's.
    #[inline]
    fn of(layout: Layout) -> Option<Self> {
        (layout.size() <= LARGEST_BLOCK && layout.align() <= UNIT).then(|| Self::of_size(layout.size()))
    }

    #[inline]
    const fn of_size(size: usize) -> Self {
        let last_unit = size.saturating_sub(1) / UNIT;
        if last_unit < 8 {
            return Self(last_unit);
        }
        let shift = last_unit.ilog2() as usize - 2;
        Self(shift * 4 + (last_unit >> shift))
    }

    /// The largest that fits in `length`, which is at least a unit.
    fn within(length: usize) -> Self {
        Self(Self::of_size(length.min(LARGEST_BLOCK) + 1).0 - 1)
    }

    fn size(self) -> usize {
        UNIT * if self.0 < 8 { self.0 + 1 } else { (self.0 % 4 + 5) << (self.0 / 4 - 1) }
    }
}

/// Memory that nothing uses. Its address and length are multiples of [`UNIT`].
struct Spare {
    start: *mut u8,
    length: usize,
}

// SAFETY: nothing else points into spare memory.
unsafe impl Send for Spare {}

impl Spare {
    const EMPTY: Self = Self { start: ptr::null_mut(), length: 0 };

    /// Takes the first `length` bytes, which it must have.
    fn cut(&mut self, length: usize) -> Self {
        let start = self.start;
        *self = Self { start: start.wrapping_add(length), length: self.length - length };
        Self { start, length }
    }

    /// Puts it on this thread's free lists, as blocks that are as large as can be.
    fn release(mut self) {
        while self.length > 0 {
            let class = Class::within(self.length);
            // SAFETY: the block is spare, and of this class.
            unsafe { push_free(class, self.cut(class.size()).start) };
        }
    }
}

thread_local! {
    /// The last block of each class that this thread freed. A free block starts with the address of the next.
    static FREE: [Cell<*mut u8>; Class::COUNT] = const { [const { Cell::new(ptr::null_mut()) }; Class::COUNT] };
    /// What this thread cuts new blocks from.
    static SLAB: Cell<Spare> = const { Cell::new(Spare::EMPTY) };
    /// How much fresh memory this thread has asked for.
    static TAKEN: Cell<usize> = const { Cell::new(0) };
}

/// # Safety
///
/// `block` must be unused memory of the class's size.
#[inline]
unsafe fn push_free(class: Class, block: *mut u8) {
    // SAFETY: every class holds a pointer.
    FREE.with(|free| unsafe { block.cast::<*mut u8>().write_unaligned(free[class.0].replace(block)) });
}

#[inline]
fn pop_free(class: Class) -> Option<*mut u8> {
    FREE.with(|free| {
        let block = Some(free[class.0].get()).filter(|block| !block.is_null())?;
        // SAFETY: `push_free` wrote this link.
        free[class.0].set(unsafe { block.cast::<*mut u8>().read_unaligned() });
        Some(block)
    })
}

/// Null if the system has no more memory.
#[inline(never)]
fn new_block(class: Class) -> *mut u8 {
    let (mut slab, size) = (SLAB.replace(Spare::EMPTY), class.size());
    if slab.length < size {
        slab.release();
        let Some(next) = reused_slab(size).or_else(|| fresh_slab(size)) else { return ptr::null_mut() };
        slab = next;
    }
    let block = slab.cut(size).start;
    SLAB.set(slab);
    block
}

fn reused_slab(size: usize) -> Option<Spare> {
    let mut large_enough = (Class::of_size(size.max(SMALLEST_SLAB)).0..Class::COUNT).map(Class);
    large_enough.find_map(|class| Some(Spare { start: pop_free(class)?, length: class.size() }))
}

/// Threads that first touch one huge page at the same time each clear it, so a busy thread takes whole pages.
fn fresh_slab(size: usize) -> Option<Spare> {
    static SHARED_PAGE: Mutex<Spare> = Mutex::new(Spare::EMPTY);
    let (mut shared, length) = (SHARED_PAGE.lock().unwrap_or_else(PoisonError::into_inner), size.max(FRESH_SLAB));
    TAKEN.set(TAKEN.get().saturating_add(length));
    if shared.length < length {
        let pages = fresh_pages(length.next_multiple_of(HUGE_PAGE))?;
        if TAKEN.get() > TAKEN_WHEN_BUSY {
            return Some(pages);
        }
        mem::replace(&mut *shared, pages).release();
    }
    Some(shared.cut(length))
}

fn fresh_pages(length: usize) -> Option<Spare> {
    static UNTOUCHED: Mutex<Spare> = Mutex::new(Spare::EMPTY);
    let mut region = UNTOUCHED.lock().unwrap_or_else(PoisonError::into_inner);
    if region.length < length {
        // SAFETY: the size is not zero.
        let start = on_huge_pages(unsafe { System.alloc(Layout::from_size_align(REGION, HUGE_PAGE).ok()?) }, REGION);
        let next = (!start.is_null()).then_some(Spare { start, length: REGION })?;
        mem::replace(&mut *region, next).release();
    }
    Some(region.cut(length))
}

/// Asks for huge pages under a block from the system. If that is refused, small pages serve.
#[cfg(target_os = "linux")]
#[inline(never)]
fn on_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    const SMALL_PAGE: usize = 4 << 10;
    if !block.is_null() && size > LARGEST_BLOCK {
        let before = block.addr() % SMALL_PAGE;
        // SAFETY: the range is the whole pages that the block lies in, and this advice does not change what they hold.
        unsafe { libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE) };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn on_huge_pages(block: *mut u8, _: usize) -> *mut u8 {
    block
}

// SAFETY: each byte of a region is at any time in one block in use, one free block, one slab, the shared page or the
// untouched rest, so blocks do not overlap. A block is as large as any layout of its class, and aligned to `UNIT`. The
// thread-locals have no destructor and no lock is reentered, so nothing here panics.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match Class::of(layout) {
            Some(class) => pop_free(class).unwrap_or_else(|| new_block(class)),
            // SAFETY: the caller's promises are passed on.
            None => on_huge_pages(unsafe { System.alloc(layout) }, layout.size()),
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives the block up, and its layout tells where it came from.
        unsafe {
            match Class::of(layout) {
                Some(class) => push_free(class, block),
                None => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on, and only a block that exists is cleared.
        unsafe {
            if Class::of(layout).is_none() {
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new layout is valid and that `block` has the old one.
        unsafe {
            let new_layout = Layout::from_size_align_unchecked(new_size, layout.align());
            match (Class::of(layout), Class::of(new_layout)) {
                (None, None) => System.realloc(block, layout, new_size),
                (old, new) if old == new => block,
                (Some(old), Some(new)) if new.0 < old.0 && old.size() >= SMALLEST_SLAB => {
                    Spare { start: block.add(new.size()), length: old.size() - new.size() }.release();
                    block
                }
                _ => {
                    let moved = self.alloc(new_layout);
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

/// The tests run on this allocator too, so plain vectors exercise it.
#[cfg(test)]
mod tests {
    use std::thread;

    use super::{Class, LARGEST_BLOCK, UNIT};

    #[test]
    fn each_size_gets_the_smallest_class_that_holds_it() {
        for size in (1..=LARGEST_BLOCK).filter(|size| size % UNIT < 2) {
            let class = Class::of_size(size);
            assert!(
                size < UNIT || Class::within(size).size() <= size && Class(Class::within(size).0 + 1).size() > size
            );
            assert!(class.0 < Class::COUNT && class.size() >= size && class.size().is_multiple_of(UNIT), "{size}");
            assert!(class.0 == 0 || Class(class.0 - 1).size() < size, "{size}");
        }
    }

    #[test]
    fn blocks_keep_their_bytes_as_they_grow_shrink_and_change_threads() {
        let sizes = || (0..230).map(|step| 1.07_f64.powi(step) as usize);
        let fill = move || sizes().zip(1..).map(|(size, byte)| vec![byte; size]).collect::<Vec<Vec<u8>>>();
        for worker in [thread::spawn(fill), thread::spawn(fill), thread::spawn(fill)] {
            let mut blocks = worker.join().unwrap();
            for (block, size) in blocks.iter_mut().zip(sizes().rev()) {
                block.resize(size, block[0]);
                block.shrink_to_fit();
            }
            assert!(blocks.iter().zip(1..).all(|(block, byte)| block.iter().all(|&found| found == byte)));
            drop(blocks);
            assert!(sizes().all(|size| vec![0_u8; size].iter().all(|&byte| byte == 0)));
        }
    }

    #[test]
    fn a_wide_alignment_is_kept() {
        #[repr(align(256))]
        struct Wide(#[expect(dead_code)] u8);
        let boxes: Vec<Box<Wide>> = (0..64).map(|byte| Box::new(Wide(byte))).collect();
        assert!(boxes.iter().all(|wide| (&raw const **wide).is_aligned()));
    }
}
