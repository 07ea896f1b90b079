//! The dispatcher on the portable kernels.

fn main() {
    toom_footprint::frame(|a, b| toom_std::mul_with(&toom_std::Dispatcher::new(), a, b));
}
