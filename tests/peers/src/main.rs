//! The benchmark. Each table is printed as Markdown; docs/performance.md has the method.

mod plot;
mod report;
mod tables;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use tables::{
    arithmetic, c_library, constants, gcds, libraries, limits, paper, powers, products, projection,
    roots, search, steps, threads, wrappers,
};
use toom_std::{Extension, Native};

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    /// Balanced products by every library
    Sizes,
    /// The smallest products, length by length
    Small,
    /// Squares and unbalanced products
    Shapes,
    /// With u32 limbs, with ADX alone, and allocating
    Kernels,
    /// Accumulating, low, high, wrapped and prepared products
    Partial,
    /// Division and radix conversion
    Arithmetic,
    /// The gcd, the inverse and the Jacobi symbol of random operands
    Gcd,
    /// The same for structured and lopsided ones
    GcdShapes,
    /// Roots and exact division
    Roots,
    /// Remainders and products by one limb, and shifts
    OneLimb,
    /// Modular powers, one by one and in batches
    Powers,
    /// A caller's own loops on a prepared modulus
    Steps,
    /// Short calls of the C library
    C,
    /// Two threads that wait in a scope
    Scope,
    /// Two threads that start for each call, and a rayon pool
    Threads,
    /// What 16 cores could give at most
    Projection,
    /// A user's wrappers around `Auto` and `Native`
    Wrappers,
    /// Random shapes of every operation: the worst ratios
    Search,
    /// Many lengths: the worst ratios
    Sweep,
    /// num-bigint's and dashu's integers through toom
    Bigint,
    /// The base case and the butterfly against the multiplier's throughput
    Throughput,
    /// The paper's table of products
    Paper,
    /// Where threads begin to pay in the paper's configuration
    PaperThreads,
    /// Constants against MPFR and FLINT
    Constants,
    /// The paper's table of constants
    PaperConstants,
}

/// Measures toom beside other libraries.
#[derive(Parser)]
struct Args {
    #[arg(default_value = "sizes")]
    tables: Vec<Table>,
    /// Leave out operands of more limbs than this
    #[arg(long, default_value_t = 5_190_513)]
    max_limbs: usize,
    /// Draw the sizes table, at many more sizes, to this SVG file
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Run the partial, arithmetic, gcd, roots, powers, scope and threads tables without AVX-512 IFMA
    #[arg(long)]
    no_ifma: bool,
    #[command(flatten)]
    search: search::Options,
}

fn main() {
    let Args { tables, max_limbs, plot, no_ifma, search } = Args::parse();
    let kernels =
        if no_ifma { Native::detect().without(Extension::Ifma) } else { Native::detect() };
    println!("Kernels: {:?}", Native::detect());
    if !Native::detect().has(Extension::Ifma) {
        println!("This CPU has no AVX-512 IFMA, which the published figures use.");
    }
    for table in tables {
        match table {
            Table::Sizes => products::sizes(max_limbs),
            Table::Small => products::small(),
            Table::Shapes => products::shapes(max_limbs),
            Table::Kernels => products::kernels(max_limbs),
            Table::Partial => arithmetic::partial(kernels, max_limbs),
            Table::Arithmetic => arithmetic::beside_gmp(kernels, max_limbs),
            Table::Gcd => gcds::random_operands(kernels, max_limbs),
            Table::GcdShapes => gcds::structured_operands(kernels, max_limbs),
            Table::Roots => roots::with_allocation(kernels, max_limbs),
            Table::Steps => steps::steps(),
            Table::OneLimb => roots::one_limb(max_limbs),
            Table::Powers => powers::beside_peers(kernels, max_limbs),
            Table::C => c_library::short_calls(),
            Table::Scope => threads::in_a_scope(kernels, max_limbs),
            Table::Threads => threads::for_each_call(kernels, max_limbs),
            Table::Projection => projection::sixteen_cores(max_limbs, kernels),
            Table::Wrappers => wrappers::beside_the_wrapped(max_limbs),
            Table::Search => search::worst_shapes(&search, max_limbs),
            Table::Bigint => libraries::gains(max_limbs),
            Table::Sweep => limits::sweep(max_limbs),
            Table::Throughput => limits::throughput(),
            Table::Paper => paper::products(max_limbs),
            Table::PaperThreads => paper::first_threads(),
            Table::Constants => constants::against_peers(max_limbs),
            Table::PaperConstants => constants::of_the_paper(max_limbs),
        }
    }
    if let Some(path) = plot {
        plot::draw(&path, max_limbs).expect("the plot could not be written");
    }
}
