//! The assembly base case under Karatsuba.

fn main() {
    toom_footprint::frame(|a, b| {
        toom_std::mul_with(&toom_std::Karatsuba::with_kernels(toom_std::Native::detect()), a, b)
    });
}
