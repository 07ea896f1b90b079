//! The assembly base case under Karatsuba and Toom-Cook.

fn main() {
    toom_footprint::frame(|a, b| {
        toom_std::mul_with(&toom_std::RecursiveToom::with_kernels(toom_std::Native::detect()), a, b)
    });
}
