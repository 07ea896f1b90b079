//! Start-up code for `qemu-arm`, which passes Linux system calls through. It checks the product,
//! prints the stack that it took, and fails if that reached 1 KiB.

use core::arch::asm;
use core::fmt::Write;
use core::hint::black_box;

use crate::{Buffers, LEN, SCRATCH_LEN, product};

const PAINT: u32 = 0xdead_beef;

#[repr(C, align(8))]
struct Stack([u32; 2048]);

// SAFETY: nothing else in the program has this name.
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut buffers =
        Buffers { a: [!0; LEN], b: [0; LEN], out: [0; 2 * LEN], scratch: [0; SCRATCH_LEN] };
    buffers.b.iter_mut().zip(1u32..).for_each(|(limb, i)| *limb = i.wrapping_mul(0x9e37_79b9));
    let used = stack_used(black_box(&mut buffers));

    // (β^n - 1)·b = (b - 1)·β^n + (β^n - b), and the low limb of b is not zero.
    let (low, high) = buffers.out.split_at(LEN);
    let right = (0..LEN).all(|i| high[i] == buffers.b[i] - u32::from(i == 0) && low[i] == !high[i]);
    let _ = writeln!(
        Stdout,
        "product right: {right}; stack used: {used} bytes; scratch: {SCRATCH_LEN} limbs"
    );
    exit(if right && used < 1024 { 0 } else { 1 })
}

/// Runs the product on a painted stack, and finds the deepest word that changed.
fn stack_used(buffers: &mut Buffers) -> usize {
    let mut stack = Stack([PAINT; 2048]);
    // SAFETY: `product` has the C ABI and gets an aligned stack of its own, eight times what it
    // may use. r4 survives the call, and restores the stack pointer.
    unsafe {
        asm!(
            "mov r4, sp",
            "mov sp, r1",
            "bl {product}",
            "mov sp, r4",
            product = sym product,
            in("r0") buffers,
            in("r1") stack.0.as_mut_ptr_range().end,
            out("r4") _,
            clobber_abi("C"),
        );
    }
    4 * stack.0.iter().skip_while(|&&word| word == PAINT).count()
}

struct Stdout;

impl Write for Stdout {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        // SAFETY: call 4 is `write`, which only reads the text.
        unsafe { system_call(4, [1, text.as_ptr().expose_provenance(), text.len()]) };
        Ok(())
    }
}

fn exit(status: usize) -> ! {
    loop {
        // SAFETY: call 1 is `exit`, which touches no memory.
        unsafe { system_call(1, [status, 0, 0]) };
    }
}

/// # Safety
///
/// The arguments are valid for that call.
unsafe fn system_call(number: usize, [first, second, third]: [usize; 3]) {
    // SAFETY: the caller guarantees that the arguments are valid. The number goes in r7, which is the frame pointer and so is
    // saved.
    unsafe {
        asm!(
            "push {{r7}}",
            "mov r7, r3",
            "svc 0",
            "pop {{r7}}",
            inout("r0") first => _,
            in("r1") second,
            in("r2") third,
            in("r3") number,
        );
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    let _ = writeln!(Stdout, "{info}");
    exit(2)
}
