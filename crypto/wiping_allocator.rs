//! Both bridges wipe all that they free: the libraries leave some copies of keys, noise and messages behind.

use std::alloc::{GlobalAlloc, Layout, System};

struct WipingAllocator;

#[global_allocator]
static ALLOCATOR: WipingAllocator = WipingAllocator;

// SAFETY: the system's allocator does the work. The default `realloc` copies, and then frees through `dealloc`.
unsafe impl GlobalAlloc for WipingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe {
            memory.write_bytes(0, layout.size());
            // The compiler must take it that this reads the zeros.
            #[cfg(target_family = "wasm")] // It has no inline assembly.
            std::hint::black_box(memory);
            #[cfg(not(target_family = "wasm"))]
            std::arch::asm!("/* {0} */", in(reg) memory, options(nostack, readonly, preserves_flags));
            System.dealloc(memory, layout);
        }
    }
}
