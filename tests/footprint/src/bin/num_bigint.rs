//! num-bigint's product.

fn main() {
    toom_footprint::frame(|a, b| {
        let big = |x: &[u64]| num_bigint::BigUint::new(x.iter().map(|&limb| limb as u32).collect());
        (big(a) * big(b)).to_u64_digits()
    });
}
