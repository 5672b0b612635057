//! Integers as rows of bits, each as wide as its range needs, so that nothing overflows.

use super::gates::{Bit, Gates};
use crate::search::solve::formula::Interval;

/// Two's complement, lowest bit first. The last bit is the sign, and repeats for ever.
#[derive(Clone, Debug)]
pub struct Word(Vec<Bit>);

/// How many bits a result has, and whether it needs a sign besides.
#[derive(Clone, Copy)]
pub struct Width {
    bits: usize,
    signed: bool,
}

impl Word {
    pub fn bit(&self, index: usize) -> Bit {
        self.0[index.min(self.0.len() - 1)]
    }

    pub fn sign(&self) -> Bit {
        self.bit(usize::MAX)
    }
}

impl From<Interval> for Width {
    fn from(range: Interval) -> Self {
        let largest = range.high.max(!range.low).max(0);
        Self {
            bits: (i128::BITS - largest.leading_zeros()) as usize,
            signed: range.low < 0,
        }
    }
}

impl Width {
    /// Enough for the product of two words, plus anything as large as one of them.
    pub fn of_product(a: &Word, b: &Word) -> Self {
        Self {
            bits: a.0.len() + b.0.len(),
            signed: true,
        }
    }
}

impl Gates {
    pub fn number(&mut self, value: i128) -> Word {
        self.word(Interval::point(value).into(), |gates, index| {
            gates.constant(value >> index & 1 == 1)
        })
    }

    pub fn truth_word(&self, bit: Bit) -> Word {
        Word(vec![bit, !self.one])
    }

    pub fn fresh_word(&mut self, range: Interval) -> Word {
        let word = self.word(range.into(), |gates, _| gates.fresh());
        self.confine(&word, range)
    }

    /// Requires the word to lie in the range, and drops the bits that it then does not need.
    pub fn confine(&mut self, word: &Word, range: Interval) -> Word {
        let (low, high) = (self.number(range.low), self.number(range.high));
        for outside in [self.less(word, &low), self.less(&high, word)] {
            self.require(&[!outside]);
        }
        self.word(range.into(), |_, index| word.bit(index))
    }

    pub fn word_value(&self, word: &Word) -> i128 {
        let bits = word.0.iter().rev().map(|bit| i128::from(self.value(*bit)));
        bits.fold(-i128::from(self.value(word.sign())), |value, bit| {
            value << 1 | bit
        })
    }

    /// `total + a * b`, which must fit the width. Cheapest if `b` has few bits that can be set.
    pub fn add_product(&mut self, total: &Word, a: &Word, b: &Word, width: Width) -> Word {
        let mut total = total.clone();
        for (shift, &factor) in b.0.iter().enumerate() {
            if factor != !self.one {
                // The sign bit counts negative.
                let subtract = shift + 1 == b.0.len();
                total = self.add_row(&total, subtract, width, |gates, index| {
                    match index.checked_sub(shift) {
                        Some(index) => gates.all(&[a.bit(index), factor]),
                        None => !gates.one,
                    }
                });
            }
        }
        total
    }

    pub fn choose_word(&mut self, condition: Bit, a: &Word, b: &Word, width: Width) -> Word {
        self.word(width, |gates, index| {
            gates.choose(condition, a.bit(index), b.bit(index))
        })
    }

    pub fn less(&mut self, a: &Word, b: &Word) -> Bit {
        let below_sign = 0..a.0.len().max(b.0.len()) - 1;
        let borrow = below_sign.fold(!self.one, |borrow, index| {
            self.majority(!a.bit(index), b.bit(index), borrow)
        });
        self.majority(a.sign(), !b.sign(), borrow)
    }

    pub fn equal(&mut self, a: &Word, b: &Word) -> Bit {
        let same: Vec<_> = (0..a.0.len().max(b.0.len()))
            .map(|index| !self.xor(a.bit(index), b.bit(index)))
            .collect();
        self.all(&same)
    }

    fn add_row(
        &mut self,
        total: &Word,
        subtract: bool,
        width: Width,
        mut row: impl FnMut(&mut Self, usize) -> Bit,
    ) -> Word {
        let mut carry = self.constant(subtract);
        self.word(width, |gates, index| {
            let (a, b) = (total.bit(index), row(gates, index));
            let b = if subtract { !b } else { b };
            let half = gates.xor(a, b);
            let sum = gates.xor(half, carry);
            carry = gates.majority(a, b, carry);
            sum
        })
    }

    fn word(&mut self, width: Width, mut bit: impl FnMut(&mut Self, usize) -> Bit) -> Word {
        let count = width.bits + usize::from(width.signed);
        let mut bits: Vec<_> = (0..count).map(|index| bit(self, index)).collect();
        bits.extend((!width.signed).then_some(!self.one));
        Word(bits)
    }
}
