//! A set of strings that keeps only their hashes.

use std::{
    collections::BTreeSet,
    hash::{BuildHasher, RandomState},
};

/// Tells whether a string has come before, in memory that does not depend on its length.
///
/// The hashes have 64 bits and a random key. The chance that two of n different strings are taken
/// for one is n² / 2⁶⁵, or one in 37 million for a million strings.
#[derive(Debug, Default)]
pub(crate) struct Seen {
    hashes: BTreeSet<u64>,
    key: RandomState,
}

impl Seen {
    /// What a string takes, where the nodes of the tree are half full.
    pub const BYTES_PER_STRING: usize = 24;

    /// Returns whether `string` is new.
    pub fn insert(&mut self, string: &str) -> bool {
        self.hashes.insert(self.key.hash_one(string))
    }

    pub fn contains(&self, string: &str) -> bool {
        self.hashes.contains(&self.key.hash_one(string))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.hashes.len() * Self::BYTES_PER_STRING
    }
}
