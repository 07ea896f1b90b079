//! `toom_std::mul`.

fn main() {
    toom_footprint::frame(toom_std::mul);
}
