//! The Jacobi symbol, followed through the steps of Euclid's algorithm.
//!
//! Of the two numbers, an odd one is the denominator d, and the other the numerator n. The symbol that was asked for is
//! ±(n/d). A step subtracts q times one number from the other, and leaves neither negative.
//!
//! | Step | Rule |
//! | --- | --- |
//! | n - q·d | The symbol stays |
//! | d - q·n, for an odd n | By reciprocity, n becomes the denominator first. The sign changes if both are 3 modulo 4 |
//! | d - n, for an even n | With e = d - n, (n/d) = (-e/d) = (-1/d)·(e/d), and (d/e) = (n/e). If n is 0 modulo 4, reciprocity between d and e cancels (-1/d). If n is 2 modulo 4 it has no sign, so the sign changes where d is 3 modulo 4 |
//!
//! So both numbers and q matter only modulo 4, and a table has every case. The idea is A. Schönhage's.

/// Two bits of each number, the index of the denominator, and whether the sign is negative.
#[derive(Clone, Copy)]
pub(super) struct Symbol(u8);

/// The state after two steps: by the index of the number that the first reduces, the second quotient, which is 0 or 1,
/// the first modulo 4, and the state before.
static STEPS: [[[[Symbol; 64]; 4]; 2]; 2] = {
    let (mut table, mut case) = ([[[[Symbol(0); 64]; 4]; 2]; 2], 0);
    while case < 1024 {
        let (index, next, q, state) = (case / 512, case / 256 % 2, case / 64 % 4, case % 64);
        let after = Symbol(state as u8).by_the_rules(index, q as u8);
        table[index][next][q][state] =
            if next == 1 { after.by_the_rules(1 - index, 1) } else { after };
        case += 1;
    }
    table
};

impl Symbol {
    /// For numbers with these low words, where the second is the denominator.
    #[inline(always)]
    pub(super) const fn new([numerator, denominator]: [u64; 2], is_negative: bool) -> Self {
        Self::of([numerator as u8, denominator as u8], 1, is_negative)
    }

    #[inline(always)]
    const fn of([a, b]: [u8; 2], denominator: usize, is_negative: bool) -> Self {
        Self(a & 3 | (b & 3) << 2 | (denominator as u8) << 4 | (is_negative as u8) << 5)
    }

    /// The index of the denominator.
    #[inline(always)]
    pub(super) const fn denominator(self) -> usize {
        self.0 as usize >> 4 & 1
    }

    #[inline(always)]
    pub(super) const fn is_negative(self) -> bool {
        self.0 >> 5 != 0
    }

    /// The number at `index` has lost `q` times the other. If `and_back`, the other has then lost the result once.
    #[inline(always)]
    pub(super) fn subtract(&mut self, index: usize, q: u64, and_back: bool) {
        *self = STEPS[index % 2][usize::from(and_back)][q as usize % 4][usize::from(self.0 % 64)];
    }

    const fn by_the_rules(self, index: usize, q: u8) -> Self {
        let mut lows = [self.0 & 3, self.0 >> 2 & 3];
        let (own, other, mut denominator) = (lows[index], lows[1 - index], self.denominator());
        let changes = match other {
            _ if denominator != index => false,
            0 => false,
            // The denominator is 1 and 3 in turn, so every second subtraction changes the sign.
            2 => (q + own / 2) & 2 != 0,
            _ => {
                denominator = 1 - index;
                own & other & 2 != 0
            }
        };
        lows[index] = own.wrapping_sub(q * other);
        Self::of(lows, denominator, self.is_negative() != changes)
    }
}

/// The sign of the Jacobi symbol in binary steps, where the low bits of the numbers are at hand.
#[derive(Clone, Copy)]
pub(super) struct Sign(u64);

impl Sign {
    #[inline(always)]
    pub(super) fn new(is_negative: bool) -> Self {
        Self(u64::from(is_negative) << 1)
    }

    /// Only bit 1 of the word counts.
    #[inline(always)]
    pub(super) fn is_negative(self) -> bool {
        self.0 & 2 != 0
    }

    /// The sign once two odd numbers have changed places.
    #[inline(always)]
    pub(super) fn exchanged(self, a: u64, b: u64) -> Self {
        Self(self.0 ^ a & b)
    }

    /// The sign once the numerator has lost `twos` factors of 2: (2/d) is -1 where d is 3 or 5 modulo 8.
    #[inline(always)]
    pub(super) fn halved(self, twos: u32, denominator: u64) -> Self {
        Self(self.0 ^ u64::from(twos << 1) & denominator.wrapping_add(2) >> 1)
    }
}
