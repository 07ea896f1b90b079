//! Roots of unity, and the other constants that the transforms multiply by.
//!
//! The moduli form a binary tree. Node k factors x^2n - w(k)² into x^n - w(k), which is node 2k, and x^n + w(k),
//! node 2k + 1. Here w(k) is the product, over the bits i set in k, of a root of order 2^(i+2). So w(j + k) =
//! w(j)·w(k) where j and k share no bit, and three small tables, one for each byte of k, replace a table as long as
//! the transform.

use super::primes::{MAX_PRIMES, ORDER_BITS, PRIMES, Prime};

/// The most lanes that a back end may have.
pub(crate) const MAX_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Direction {
    Forward,
    Inverse,
}

/// Constants in the form that one back end makes twiddles from: times 2^radix_bits, modulo p.
#[derive(Debug)]
pub struct RootTables {
    low: [[[u64; 256]; 2]; MAX_PRIMES],
    /// At `[(1 << layer) + j][lane]`, w((lane << layer) + j).
    by_lane: [[[[u64; MAX_WIDTH]; 8]; 2]; MAX_PRIMES],
    /// At `[i][j]`, 1/p_j modulo p_i.
    pub(crate) inverse_primes: [[u64; MAX_PRIMES]; MAX_PRIMES],
    /// At `[i][k]`, what undoes k layers and a leaf product: 2^(radix_bits - k) modulo p_i.
    pub(crate) scales: [[u64; ORDER_BITS as usize + 1]; MAX_PRIMES],
}

/// w(k << 8) and w(k << 16), in Montgomery form.
static UPPER: [[[[u64; 256]; 2]; MAX_PRIMES]; 2] = [byte_tables(8, 64), byte_tables(16, 64)];

impl RootTables {
    /// The tables of a back end with this [`Lanes::RADIX_BITS`](super::lanes::Lanes::RADIX_BITS).
    #[must_use]
    pub const fn new(radix_bits: u32) -> Self {
        let mut tables = Self {
            low: byte_tables(0, radix_bits),
            by_lane: [[[[0; MAX_WIDTH]; 8]; 2]; MAX_PRIMES],
            inverse_primes: [[0; MAX_PRIMES]; MAX_PRIMES],
            scales: [[0; ORDER_BITS as usize + 1]; MAX_PRIMES],
        };
        let mut i = 0;
        while i < MAX_PRIMES {
            let prime = &PRIMES[i];
            let radix = prime.pow(2, radix_bits as u64);
            tables.by_lane[i] = [by_lane(&tables.low[i][0]), by_lane(&tables.low[i][1])];
            let mut j = 0;
            while j < i {
                tables.inverse_primes[i][j] = prime.mul(prime.invert(PRIMES[j].value), radix);
                j += 1;
            }
            let (mut scale, mut k) = (prime.mul(radix, radix), 0);
            while k <= ORDER_BITS as usize {
                tables.scales[i][k] = scale;
                (scale, k) = (prime.mul(scale, prime.value.div_ceil(2)), k + 1);
            }
            i += 1;
        }
        tables
    }

    /// w(node) or its inverse, modulo prime number `prime`.
    #[inline(always)]
    pub(crate) fn root(&self, prime: usize, direction: Direction, node: usize) -> u64 {
        let [low, middle, high, _] = (node as u32).to_le_bytes().map(usize::from);
        let direction = direction as usize;
        let mut root = self.low[prime][direction][low];
        if node >= 1 << 8 {
            let mut upper = UPPER[0][prime][direction][middle];
            if node >= 1 << 16 {
                upper = PRIMES[prime].montgomery_mul(upper, UPPER[1][prime][direction][high]);
            }
            root = PRIMES[prime].montgomery_mul(root, upper);
        }
        root
    }

    #[inline(always)]
    pub(crate) fn by_lane(&self, prime: usize, direction: Direction) -> &[[u64; MAX_WIDTH]; 8] {
        &self.by_lane[prime][direction as usize]
    }
}

const fn byte_tables(shift: u32, radix_bits: u32) -> [[[u64; 256]; 2]; MAX_PRIMES] {
    let (mut tables, mut i) = ([[[0; 256]; 2]; MAX_PRIMES], 0);
    while i < MAX_PRIMES {
        let prime = &PRIMES[i];
        tables[i][0] = byte_table(prime, prime.root, shift, radix_bits);
        tables[i][1] = byte_table(prime, prime.invert(prime.root), shift, radix_bits);
        i += 1;
    }
    tables
}

/// w(k << shift)·2^radix_bits for every byte k.
const fn byte_table(prime: &Prime, root: u64, shift: u32, radix_bits: u32) -> [u64; 256] {
    let (mut table, mut bit) = ([prime.pow(2, radix_bits as u64); 256], 0);
    while bit < 8 {
        let (factor, mut k) = (prime.pow(root, 1 << (ORDER_BITS - 2 - shift - bit)), 0);
        while k < 1 << bit {
            table[(1 << bit) + k] = prime.mul(table[k], factor);
            k += 1;
        }
        bit += 1;
    }
    table
}

const fn by_lane(low: &[u64; 256]) -> [[u64; MAX_WIDTH]; 8] {
    let (mut table, mut i) = ([[0; MAX_WIDTH]; 8], MAX_WIDTH);
    while i < 8 * MAX_WIDTH {
        let (slot, lane) = (i / MAX_WIDTH, i % MAX_WIDTH);
        let layer = slot.ilog2();
        table[slot][lane] = low[(lane << layer) + slot - (1 << layer)];
        i += 1;
    }
    table
}
