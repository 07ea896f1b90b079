// The examples, and a shorter loop, on the `Modulus` and `prepare` of the module that includes this.

#[path = "../../../../../toom-std/examples/primes/baillie_psw.rs"]
pub mod baillie_psw;
#[path = "../../../../../toom-std/examples/primes/ecm.rs"]
pub mod ecm;
#[path = "../../../../../toom-std/examples/primes/lucas_lehmer.rs"]
pub mod lucas_lehmer;

/// A sum and a difference, whose carries no branch predictor learns.
pub fn sums(modulus: &[u64]) -> toom_peers::timing::Work<'static> {
    let modulus = prepare(modulus);
    let [mut a, mut b, mut c] = [3, 5, 7].map(|value| {
        let mut residue = vec![0; modulus.residue_len()];
        modulus.to_residue(&mut residue, &[value], &mut vec![0; modulus.scratch_len()]);
        residue
    });
    toom_peers::timing::work(move || {
        modulus.add(&mut c, &a, &b);
        modulus.sub_assign(&mut a, &b);
        std::mem::swap(&mut b, &mut c);
    })
}
