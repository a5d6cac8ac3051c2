//! Cuts a bzip2 stream at its marks, without decoding it.
//!
//! Each block starts with one mark of 48 bits, and each member ends with another. They stand at any
//! bit. Packed data can hold the same bits by chance, so a piece may turn out to be part of the one
//! before it.

use std::io::{self, BufRead};

const BLOCK_MARK: u64 = 0x3141_5926_5359;
const END_MARK: u64 = 0x1772_4538_5090;
const MARK_BITS: usize = 48;
const CHECKSUM_BITS: usize = 32;
/// No block is so long, however badly it is packed.
pub const LONGEST_PIECE: usize = 4 << 20;
/// From this length on, zeros after the end of a member are not kept.
const KEPT_OF_PADDING: usize = 32;

/// The values that the third-last byte can have when a mark has just ended. Most bytes have another.
const MAY_BE_IN_MARK: [bool; 256] = {
    let mut table = [false; 256];
    let mut shift = 0;
    while shift < 8 {
        table[(BLOCK_MARK << shift >> 16) as u8 as usize] = true;
        table[(END_MARK << shift >> 16) as u8 as usize] = true;
        shift += 1;
    }
    table
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// What comes before the first mark.
    Start,
    Block,
    /// A member's checksum, and what comes before the next mark.
    End,
}

/// The bits from one mark to the next.
pub struct Piece {
    pub kind: Kind,
    bytes: Vec<u8>,
    /// How many bits of the first byte belong to the piece before.
    skipped: usize,
    bits: usize,
}

impl Piece {
    pub fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    /// Takes in the `next` piece, whose mark was there by chance.
    pub fn join(&mut self, next: &Self) {
        self.bytes.truncate((self.skipped + self.bits) / 8);
        self.bytes.extend(&next.bytes);
        self.bits += next.bits;
    }

    fn bit(&self, position: usize) -> bool {
        let position = self.skipped + position;
        self.bytes[position / 8] & (0x80 >> (position % 8)) != 0
    }

    /// The checksum after the mark: of a block's content, or of all the blocks of a member.
    pub fn checksum(&self) -> Option<u32> {
        let place = MARK_BITS..MARK_BITS + CHECKSUM_BITS;
        (place.end <= self.bits)
            .then(|| place.fold(0, |sum, at| sum << 1 | u32::from(self.bit(at))))
    }

    /// The whole bytes between two members, or before the first.
    pub fn between_members(&self) -> Option<&[u8]> {
        let own_bits = if self.kind == Kind::End {
            MARK_BITS + CHECKSUM_BITS
        } else {
            0
        };
        if !(self.skipped + self.bits).is_multiple_of(8) {
            return None;
        }
        self.bytes.get((self.skipped + own_bits).div_ceil(8)..)
    }

    /// A member of its own that has just this block, for a decoder.
    pub fn as_member(&self) -> Option<Vec<u8>> {
        let checksum = self.checksum()?;
        let mut member = b"BZh9".to_vec();
        let whole_bytes = self.bits / 8;
        member.extend((0..whole_bytes).map(|at| {
            let pair = [self.bytes[at], self.bytes.get(at + 1).copied().unwrap_or(0)];
            (u16::from_be_bytes(pair) << self.skipped >> 8) as u8
        }));

        let left_over = 8 * whole_bytes..self.bits;
        let tail_bits = left_over.len() + MARK_BITS + CHECKSUM_BITS;
        let mut tail = left_over.fold(0, |tail, at| tail << 1 | u128::from(self.bit(at)));
        tail = (tail << MARK_BITS | u128::from(END_MARK)) << CHECKSUM_BITS | u128::from(checksum);
        let left_aligned = tail << (u128::BITS as usize - tail_bits);
        member.extend(&left_aligned.to_be_bytes()[..tail_bits.div_ceil(8)]);
        Some(member)
    }

    /// Ends it after so many `bits`, and returns the rest as a piece of this `kind`.
    fn split_off(&mut self, bits: usize, kind: Kind) -> Self {
        let end = self.skipped + bits;
        let rest = Self {
            kind,
            bytes: self.bytes[end / 8..].to_vec(),
            skipped: end % 8,
            bits: self.bits - bits,
        };
        self.bytes.truncate(end.div_ceil(8));
        self.bits = bits;
        rest
    }

    /// Adds `byte`, and returns the next piece if a mark is thereby whole. `window` has the last
    /// eight bytes.
    #[inline]
    fn push(&mut self, byte: u8, window: &mut u64) -> Option<Self> {
        if self.kind == Kind::End && byte == 0 && *window == 0 && self.byte_len() > KEPT_OF_PADDING
        {
            return None;
        }
        self.bytes.push(byte);
        self.bits += 8;
        *window = *window << 8 | u64::from(byte);
        if !MAY_BE_IN_MARK[usize::from((*window >> 16) as u8)] {
            return None;
        }
        (0..8).find_map(|shift| {
            let kind = match (*window >> shift) & ((1 << MARK_BITS) - 1) {
                BLOCK_MARK => Kind::Block,
                END_MARK => Kind::End,
                _ => return None,
            };
            let before = self.bits.checked_sub(MARK_BITS + shift)?;
            Some(self.split_off(before, kind))
        })
    }
}

pub struct Pieces<Packed> {
    packed: Packed,
    /// `None` after the last.
    unfinished: Option<Piece>,
    window: u64,
}

impl<Packed: BufRead> Pieces<Packed> {
    pub fn new(packed: Packed) -> Self {
        let start = Piece {
            kind: Kind::Start,
            bytes: Vec::new(),
            skipped: 0,
            bits: 0,
        };
        Self {
            packed,
            unfinished: Some(start),
            window: 0,
        }
    }

    /// A piece that is longer than any block is the last.
    pub fn next(&mut self) -> io::Result<Option<Piece>> {
        while let Some(piece) = &mut self.unfinished {
            let bytes = match self.packed.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if bytes.is_empty() || piece.byte_len() > LONGEST_PIECE {
                break;
            }
            let mut rest = bytes.iter();
            let next = rest.find_map(|&byte| piece.push(byte, &mut self.window));
            let used = bytes.len() - rest.len();
            self.packed.consume(used);
            if let Some(next) = next {
                return Ok(self.unfinished.replace(next));
            }
        }
        Ok(self.unfinished.take())
    }
}

#[cfg(test)]
impl Piece {
    /// The two pieces that it would be with a mark by chance after so many `bits`.
    pub fn split_by_chance(mut self, bits: usize, kind: Kind) -> [Self; 2] {
        let rest = self.split_off(bits.min(self.bits), kind);
        [self, rest]
    }
}
