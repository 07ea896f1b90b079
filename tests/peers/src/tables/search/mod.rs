//! A search for the worst shape of each operation: beside GMP, and beside our own other ways to its result.

mod contest;
mod rivals;
mod shape;

use std::collections::BTreeMap;
use std::hint::black_box;

use contest::{Contest, Rival};
use shape::{Operation, Shape};
use toom_peers::timing::{race, race_briefly};
use toom_std::{Extension, Native};

use crate::report::{duration, header, row};

/// A shape whose speed is below this is a cliff: it takes twice the time of its rival.
const CLIFF: f64 = 0.5;

/// A speed below this is timed again, as the worst of many first timings would be mostly noise.
const RETIMED: f64 = 0.8;

#[derive(clap::Args)]
pub struct Options {
    /// The search's first seed; each shape has the next
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many shapes the search draws for each family of kernels
    #[arg(long, default_value_t = 1000)]
    shapes: u64,
    /// The most 64-bit words that the search draws for an operand
    #[arg(long, default_value_t = 200_000)]
    longest: usize,
    /// Search only these operations
    #[arg(long, value_delimiter = ',')]
    only: Vec<Operation>,
    /// Print every cliff of the search
    #[arg(long)]
    cliffs: bool,
}

struct Finding {
    ratio: f64,
    seconds: f64,
    shape: Shape,
    rival: &'static str,
}

pub fn worst_shapes(options: &Options, max_limbs: usize) {
    let avx2 = Native::detect().without(Extension::Ifma);
    let portable = avx2.without(Extension::Avx2).without(Extension::Adx);
    let mut families = vec![Native::detect(), avx2, portable];
    families.dedup();
    for kernels in families {
        let mut findings: BTreeMap<_, Vec<Finding>> = BTreeMap::new();
        let shapes = (options.seed..).map(|seed| Shape::draw(seed, max_limbs.min(options.longest)));
        let shapes = shapes
            .filter(|shape| options.only.is_empty() || options.only.contains(&shape.operation));
        for shape in shapes.take(options.shapes as usize) {
            // The portable code is not held to GMP's assembly.
            for (kind, finding) in measure(shape, kernels, kernels != portable) {
                findings.entry((shape.operation, kind)).or_default().push(finding);
            }
        }
        let columns = ["Operation", "Beside", "Shapes", "Cliffs", "Worst", "Time", "Shape"];
        header(&format!("The worst shapes on {kernels:?}"), &columns);
        for ((operation, _), mut findings) in findings {
            findings.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
            let cliffs = findings.iter().filter(|finding| finding.ratio < CLIFF).count();
            for Finding { ratio, seconds, shape, rival } in
                findings.iter().take(if options.cliffs { cliffs } else { 1 })
            {
                let counts = [findings.len(), cliffs].map(|count| count.to_string());
                let facts = [format!("{ratio:.2}"), duration(*seconds), shape.to_string()];
                row([format!("{operation:?}"), rival.to_string()]
                    .into_iter()
                    .chain(counts)
                    .chain(facts));
            }
        }
    }
}

/// The worst ratio against each kind of rival. One that looks bad is timed again, at more length, in other
/// buffers and at another depth of stack. A buffer's place can cost a fifth, and a local that straddles two pages 30 ns.
fn measure(shape: Shape, kernels: Native, with_gmp: bool) -> BTreeMap<Rival, Finding> {
    let mut worst: BTreeMap<Rival, Finding> = BTreeMap::new();
    let mut spacers = Vec::new();
    for timer in [race_briefly, race, race] {
        let Contest { ours, mut rivals } = Contest::new(shape, kernels);
        let is_open = |kind| worst.get(&kind).is_none_or(|finding| finding.ratio < RETIMED);
        rivals.retain(|&(kind, ..)| is_open(kind) && (with_gmp || kind != Rival::Gmp));
        if rivals.is_empty() {
            break;
        }
        let (names, works): (Vec<_>, Vec<_>) =
            rivals.into_iter().map(|(kind, name, work)| ((kind, name), work)).unzip();
        let times = deeper(spacers.len(), || timer([ours].into_iter().chain(works).collect()));
        let mut round: Vec<_> = names.into_iter().zip(&times[1..]).collect();
        round.sort_by(|a, b| a.0.0.cmp(&b.0.0).then(a.1.total_cmp(b.1)));
        round.dedup_by_key(|((kind, _), _)| *kind);
        for ((kind, rival), &time) in round {
            let ratio = time / times[0];
            if worst.get(&kind).is_none_or(|before| before.ratio < ratio) {
                worst.insert(kind, Finding { ratio, seconds: times[0], shape, rival });
            }
        }
        spacers.push(vec![0u8; 1000 + 8 * shape.lens[0]]);
    }
    worst
}

/// Calls `work` from this many frames further down.
#[inline(never)]
fn deeper<T>(frames: usize, work: impl FnOnce() -> T) -> T {
    let frame = black_box([0u8; 200]);
    let result = if frames == 0 { work() } else { deeper(frames - 1, work) };
    black_box(&frame);
    result
}
