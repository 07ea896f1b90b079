//! The dispatcher on every kernel.

fn main() {
    toom_footprint::frame(|a, b| {
        toom_std::mul_with(&toom_std::Dispatcher::with_kernels(toom_std::Native::detect()), a, b)
    });
}
