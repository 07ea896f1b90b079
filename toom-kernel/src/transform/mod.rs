//! The FFT and the NTT: plans, and their runs on a back end's vectors.

mod back_end;
mod carry;
pub(crate) mod fft;
mod length;
pub(crate) mod ntt;
pub(crate) mod request;
pub(crate) mod words;

pub use back_end::{BackEnd, Transforms};
