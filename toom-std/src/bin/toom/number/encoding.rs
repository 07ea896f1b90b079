//! Bytes to text: UTF-16 with a byte-order mark, UTF-8, or else Windows-1252.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

/// A multiple of every period up to 10, so that an endless source gives equal blocks.
const BLOCK: usize = 65_520;

pub struct Decoder<R> {
    source: R,
    /// None while all has been ASCII, which every encoding without a mark shares.
    decoder: Option<encoding_rs::Decoder>,
    bytes_read: u64,
    bytes: Vec<u8>,
    text: String,
}

pub struct Piece<'a> {
    pub text: &'a str,
    /// Why the bytes after this text cannot be decoded.
    pub fault: Option<String>,
    pub is_last: bool,
    /// The bytes of all pieces so far.
    pub bytes_read: u64,
}

impl<R: Read> Decoder<R> {
    pub fn new(source: R) -> Self {
        Self { source, decoder: None, bytes_read: 0, bytes: Vec::new(), text: String::new() }
    }

    pub fn next_piece(&mut self) -> io::Result<Piece<'_>> {
        self.bytes.clear();
        let mut is_last = self.read(BLOCK)?;
        if self.decoder.is_none() && !self.bytes.is_ascii() {
            // Enough to finish a character of UTF-8 that the block cuts.
            is_last = is_last || self.read(3)?;
            self.decoder = Some(self.encoding(is_last).new_decoder_without_bom_handling());
        }
        self.bytes_read += self.bytes.len() as u64;

        let mut for_ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut for_ascii);
        self.text.clear();
        let room = decoder.max_utf8_buffer_length_without_replacement(self.bytes.len());
        self.text.reserve(room.expect("a block is small"));
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.bytes, &mut self.text, is_last);
        let fault = (result != DecoderResult::InputEmpty)
            .then(|| format!("the text is not valid {}", decoder.encoding().name()));
        let text = self.text.strip_prefix('\u{feff}').unwrap_or(&self.text);
        Ok(Piece { text, fault, is_last, bytes_read: self.bytes_read })
    }

    /// Reads `count` more bytes, and returns whether the source ended first.
    fn read(&mut self, count: usize) -> io::Result<bool> {
        Ok(self.source.by_ref().take(count as u64).read_to_end(&mut self.bytes)? < count)
    }

    /// Judges by the first block that is not ASCII.
    fn encoding(&self, is_last: bool) -> &'static Encoding {
        match (Encoding::for_bom(&self.bytes), str::from_utf8(&self.bytes)) {
            (Some((marked, _)), _) if self.bytes_read == 0 => marked,
            (_, Err(error)) if is_last || error.error_len().is_some() => WINDOWS_1252,
            _ => UTF_8,
        }
    }
}
