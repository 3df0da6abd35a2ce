//! Prefix codes as deflate has them (RFC 1951, 3.2.2).

/// Bits in the order in which they are written, from the lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    pub bits: u32,
    pub length: u32,
}

/// A complete code, with no word longer than `longest`, for symbols that come this often.
pub(super) fn codes(counts: &[u32], longest: u32) -> Vec<Code> {
    let mut used: Vec<_> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    // Decoders want two words at least.
    let missing = 2_usize.saturating_sub(used.len());
    used.extend((0..counts.len()).filter(|&symbol| counts[symbol] == 0).take(missing));
    used.sort_unstable_by_key(|&symbol| u64::from(counts[symbol]) << 16 | symbol as u64);

    // Raising the rarest symbols' weights makes the tree shallower.
    let mut floor = 1;
    let depths = loop {
        let depths = depths(used.iter().map(|&symbol| counts[symbol].max(floor)).collect());
        if depths.iter().all(|&depth| depth <= longest) {
            break depths;
        }
        floor *= 2;
    };
    let (mut codes, mut next) = (vec![Code::default(); counts.len()], [0_u32; 17]);
    for (&symbol, &length) in used.iter().zip(&depths) {
        codes[symbol].length = length;
        next[length as usize + 1] += 1;
    }
    for length in 1..next.len() {
        next[length] = (next[length] + next[length - 1]) << 1;
    }
    for code in codes.iter_mut().filter(|code| code.length > 0) {
        code.bits = next[code.length as usize].reverse_bits() >> (32 - code.length);
        next[code.length as usize] += 1;
    }
    codes
}

/// The depth of each leaf in Huffman's tree, for two or more weights in rising order.
fn depths(mut weights: Vec<u32>) -> Vec<u32> {
    let leaves = weights.len();
    let mut parents = vec![0; 2 * leaves - 1];
    // Joined nodes arise in rising order too, so the lightest node heads one of two queues.
    let (mut leaf, mut joined) = (0, leaves);
    for node in leaves..parents.len() {
        let mut weight = 0;
        for _ in 0..2 {
            let takes_leaf = leaf < leaves && (joined == node || weights[leaf] <= weights[joined]);
            let queue = if takes_leaf { &mut leaf } else { &mut joined };
            parents[*queue] = node;
            weight += weights[*queue];
            *queue += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; parents.len()];
    for node in (0..parents.len() - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}
