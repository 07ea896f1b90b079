//! Bytes to text: UTF-8, with or without a byte-order mark, or UTF-16 with one.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, UTF_8};

const BLOCK: usize = 1 << 16;

pub struct Decoder<R> {
    source: R,
    decoder: encoding_rs::Decoder,
    bytes: Vec<u8>,
    text: String,
}

pub struct Piece<'a> {
    pub text: &'a str,
    /// Why the bytes after this text cannot be decoded.
    pub fault: Option<String>,
    pub is_last: bool,
}

impl<R: Read> Decoder<R> {
    pub fn new(source: R) -> Self {
        // This decoder changes encoding if it finds a mark.
        Self { source, decoder: UTF_8.new_decoder(), bytes: Vec::new(), text: String::new() }
    }

    pub fn next_piece(&mut self) -> io::Result<Piece<'_>> {
        self.bytes.clear();
        let is_last = self.source.by_ref().take(BLOCK as u64).read_to_end(&mut self.bytes)? < BLOCK;
        self.text.clear();
        let room = self.decoder.max_utf8_buffer_length_without_replacement(self.bytes.len());
        self.text.reserve(room.expect("a block is small"));
        let (result, _) =
            self.decoder.decode_to_string_without_replacement(&self.bytes, &mut self.text, is_last);
        let fault = (result != DecoderResult::InputEmpty)
            .then(|| format!("the text is not valid {}", self.decoder.encoding().name()));
        Ok(Piece { text: &self.text, fault, is_last })
    }
}
