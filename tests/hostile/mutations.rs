//! Every fuzz target on its seeds, and on seeded mutations of them.

use std::panic;

use crate::harness::{self, TARGETS, noise};

const MUTANTS: usize = 300;

/// Changes, removes or repeats a few runs of bytes.
fn mutate(seed: &[u8], random: &mut impl Iterator<Item = u8>) -> Vec<u8> {
    let mut below = |end: usize| random.take(3).fold(0, |it, byte| it << 8 | byte as usize) % end;
    let mut bytes = seed.to_vec();
    for _ in 0..=below(4) {
        let start = below(bytes.len() + 1);
        let run = start..bytes.len().min(start + 1 + below(3));
        let new = match below(6) {
            0 => Vec::new(),
            1 => bytes[run.clone()].repeat(2 + below(8)),
            2 => vec![[0, 0x7f, 0x80, 0xff][below(4)]; run.len()],
            3 => run.clone().map(|_| seed[below(seed.len())]).collect(),
            _ => run.clone().map(|_| below(256) as u8).collect(),
        };
        bytes.splice(run, new);
    }
    bytes
}

fn survives(name: &str) {
    let target = harness::target(name);
    let seeds = (target.seeds)();
    let mut random = noise(8632);
    let mutants = seeds.iter().cycle().take(MUTANTS).map(|seed| mutate(seed, &mut random));
    for input in seeds.iter().cloned().chain(mutants) {
        let outcome = panic::catch_unwind(|| (target.body)(&input));
        assert!(outcome.is_ok(), "the input was b\"{}\"", input.escape_ascii());
    }
}

macro_rules! targets {
    ($($name:ident)*) => {
        const _: [&str; TARGETS.len()] = [$(stringify!($name)),*];
        capped! { $(fn $name() { survives(stringify!($name)) })* }
    };
}

targets! { binary cleartext nitf ncar layered charset render paint list fax jpeg png fragment xcf aci callouts s1000d convert dom }
