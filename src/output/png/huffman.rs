//! Length-limited canonical Huffman codes (RFC 1951, 3.2.2).
//!
//! 1. The symbols that occur are sorted by frequency, and Huffman's tree is built from them by the
//!    two-queue method. The depth of a leaf is the code length of its symbol.
//! 2. If the tree is too deep, all frequencies below a floor are raised to it and the tree is built
//!    again. The floor doubles until the tree fits. Unlike package-merge this is not optimal, but
//!    it changes only the weights of the rarest symbols.
//! 3. The lengths decide the canonical codes: those of one length are consecutive numbers in the
//!    order of their symbols, and follow on from the shorter ones.

/// The longest code that DEFLATE allows.
pub(super) const MAX_CODE_LENGTH: u32 = 15;

/// A string of `length` bits, of which the least significant is written first.
#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    pub bits: u32,
    pub length: u32,
}

/// The code of each symbol, of at most `max_length` bits. A symbol that gets none has length 0.
///
/// The code is complete: the sum of 2^-length over its symbols is 1.
pub(super) fn canonical_codes(frequencies: &[u32], max_length: u32) -> Vec<Code> {
    let symbols = frequencies.len();
    // Even a balanced tree must fit, or the search for a floor would not end.
    debug_assert!(max_length <= MAX_CODE_LENGTH && (2..=1 << max_length).contains(&symbols));
    let key = |symbol: usize| u64::from(frequencies[symbol]) << 16 | symbol as u64;
    let mut keys = Vec::with_capacity(symbols);
    keys.extend((0..symbols).filter(|&symbol| frequencies[symbol] > 0).map(key));
    // A complete code has at least two symbols, so unused ones make up the number.
    let missing = 2_usize.saturating_sub(keys.len());
    keys.extend((0..symbols).filter(|&symbol| frequencies[symbol] == 0).take(missing).map(key));
    keys.sort_unstable();
    let used: Vec<_> = keys.into_iter().map(|key| usize::from(key as u16)).collect();

    let mut floor = 1;
    let lengths = loop {
        let depths =
            leaf_depths(used.iter().map(|&symbol| frequencies[symbol].max(floor)).collect());
        if depths.iter().all(|&depth| depth <= max_length) {
            break depths;
        }
        floor *= 2;
    };

    // The first code of length n is 2 * (first[n - 1] + count[n - 1]). Each count is gathered in
    // entry n, where that first code then replaces it.
    let mut codes = vec![Code::default(); symbols];
    let mut next_code = [0_u32; MAX_CODE_LENGTH as usize + 2];
    for (&symbol, &length) in used.iter().zip(&lengths) {
        codes[symbol].length = length;
        next_code[length as usize + 1] += 1;
    }
    for length in 1..next_code.len() {
        next_code[length] = (next_code[length] + next_code[length - 1]) << 1;
    }
    for code in codes.iter_mut().filter(|code| code.length > 0) {
        // Unlike DEFLATE's other fields, a Huffman code is written from its most significant bit.
        code.bits = next_code[code.length as usize].reverse_bits() >> (32 - code.length);
        next_code[code.length as usize] += 1;
    }
    codes
}

/// The depth of each leaf in Huffman's tree for these weights.
///
/// Internal nodes are appended to `weights` as they are made. They arise in ascending order like
/// the leaves, so the lightest node without a parent is at the head of one of two queues:
///
/// ```text
/// [ leaves                | internal nodes          ]
///         ^ next_leaf            ^ next_internal      ^ node
/// ```
fn leaf_depths(mut weights: Vec<u32>) -> Vec<u32> {
    debug_assert!(weights.len() >= 2 && weights.is_sorted());
    let leaves = weights.len();
    weights.reserve_exact(leaves - 1);
    let mut parents = vec![0; 2 * leaves - 1];
    let (mut next_leaf, mut next_internal) = (0, leaves);
    for node in leaves..parents.len() {
        let mut weight = 0;
        for _ in 0..2 {
            let takes_leaf = next_leaf < leaves
                && (next_internal == node || weights[next_leaf] <= weights[next_internal]);
            let child = if takes_leaf { &mut next_leaf } else { &mut next_internal };
            parents[*child] = node;
            weight += weights[*child];
            *child += 1;
        }
        weights.push(weight);
    }
    // The root is the last node, and every parent comes after its children.
    let mut depths = vec![0; parents.len()];
    for node in (0..parents.len() - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}
