//! A 4,096-bit product on a Cortex-M0, with no allocator.
//!
//! [`product`] is all that firmware needs. [`harness`] runs it under `qemu-arm`, and measures its
//! stack:
//!
//! ```text
//! cargo build --release --target thumbv6m-none-eabi
//! qemu-arm target/thumbv6m-none-eabi/release/toom-bare-metal
//! ```

#![no_std]
#![no_main]

mod harness;

use toom_kernel::{Karatsuba, Multiplier};

const LEN: usize = 4096 / 32;
const SCRATCH_LEN: usize = Karatsuba::<u32>::max_scratch_len(LEN, LEN);

/// All the memory of one product. It can be a `static`.
#[repr(C)]
struct Buffers {
    a: [u32; LEN],
    b: [u32; LEN],
    out: [u32; 2 * LEN],
    scratch: [u32; SCRATCH_LEN],
}

#[inline(never)]
extern "C" fn product(buffers: &mut Buffers) {
    let Buffers { a, b, out, scratch } = buffers;
    Karatsuba::new().mul(out, a, b, scratch);
}
