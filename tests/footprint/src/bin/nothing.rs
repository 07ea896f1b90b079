//! The frame alone.

fn main() {
    toom_footprint::frame(|a, _| a.to_vec());
}
