//! The Unicode characters that the codes of the Symbol font stand for.

/// Codes 32 to 127, then 160 to 255. NUL marks a code without a character.
#[rustfmt::skip]
const CHARACTERS: [char; 192] = [
    ' ', '!', '∀', '#', '∃', '%', '&', '∋', '(', ')', '∗', '+', ',', '−', '.', '/',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', ';', '<', '=', '>', '?',
    '≅', 'Α', 'Β', 'Χ', 'Δ', 'Ε', 'Φ', 'Γ', 'Η', 'Ι', 'ϑ', 'Κ', 'Λ', 'Μ', 'Ν', 'Ο',
    'Π', 'Θ', 'Ρ', 'Σ', 'Τ', 'Υ', 'ς', 'Ω', 'Ξ', 'Ψ', 'Ζ', '[', '∴', ']', '⊥', '_',
    '‾', 'α', 'β', 'χ', 'δ', 'ε', 'ϕ', 'γ', 'η', 'ι', 'φ', 'κ', 'λ', 'μ', 'ν', 'ο',
    'π', 'θ', 'ρ', 'σ', 'τ', 'υ', 'ϖ', 'ω', 'ξ', 'ψ', 'ζ', '{', '|', '}', '∼', '\0',
    '\u{a0}', 'ϒ', '′', '≤', '⁄', '∞', 'ƒ', '♣', '♦', '♥', '♠', '↔', '←', '↑', '→', '↓',
    '°', '±', '″', '≥', '×', '∝', '∂', '•', '÷', '≠', '≡', '≈', '…', '⏐', '—', '↵',
    'ℵ', 'ℑ', 'ℜ', '℘', '⊗', '⊕', '∅', '∩', '∪', '⊃', '⊇', '⊄', '⊂', '⊆', '∈', '∉',
    '∠', '∇', '®', '©', '™', '∏', '√', '⋅', '¬', '∧', '∨', '⇔', '⇐', '⇑', '⇒', '⇓',
    '◊', '\u{2329}', '®', '©', '™', '∑', '⎛', '⎜', '⎝', '⎡', '⎢', '⎣', '⎧', '⎨', '⎩', '⎪',
    '\0', '\u{232a}', '∫', '⌠', '⎮', '⌡', '⎞', '⎟', '⎠', '⎤', '⎥', '⎦', '⎫', '⎬', '⎭', '\0',
];

pub(super) fn character(code: &u8) -> Option<char> {
    let index = match code {
        32..=127 => code - 32,
        160.. => code - 64,
        _ => return None,
    };
    Some(CHARACTERS[usize::from(index)]).filter(|&c| c != '\0')
}

/// Windows puts the codes of Symbol at U+F020 to U+F0FF. Other characters stay as they are.
pub(super) fn from_private_use(c: char) -> char {
    let code = u32::from(c).checked_sub(0xF000).and_then(|code| u8::try_from(code).ok());
    code.and_then(|code| character(&code)).unwrap_or(c)
}
