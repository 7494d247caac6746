//! Mutations that keep an input's structure, since few of libFuzzer's own get past a parser.

use libfuzzer_sys::fuzzer_mutate;

/// The dictionary, whose entries are also put in place of whole words.
const DICTIONARY: &str = include_str!("../tokens.dict");

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}

/// Changes bytes where they are, since an assembly is full of offsets. One time in eight libFuzzer does the work.
pub fn mutate_image(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = Random(seed.into());
    let Some(root) = data[..size].windows(4).position(|it| it == b"BSJB").filter(|_| random.below(8) > 0) else {
        return fuzzer_mutate(data, size, max_size);
    };
    for _ in 0..=random.below(6) {
        let byte = &mut data[root + random.below(size - root)];
        *byte = match random.below(4) {
            0 => random.below(256) as u8,
            1 => *byte ^ (1 << random.below(8)),
            2 => byte.wrapping_add(random.below(17) as u8).wrapping_sub(8),
            _ => random.below(0x22) as u8,
        };
    }
    size
}

/// Changes a whole word, sign or line. One time in four libFuzzer does the work.
pub fn mutate_text(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = Random(seed.into());
    if size == 0 || random.below(4) == 0 {
        return fuzzer_mutate(data, size, max_size);
    }
    let text = &data[..size];
    let mut pieces: Vec<&[u8]> = if random.below(4) == 0 {
        text.split_inclusive(|byte| b";\n".contains(byte)).collect()
    } else {
        text.chunk_by(|&a, &b| (is_word(a) && is_word(b)) || b.is_ascii_whitespace()).collect()
    };
    let (at, other) = (random.below(pieces.len()), random.below(pieces.len()));
    let entries: Vec<&str> = DICTIONARY.lines().filter_map(|line| line.strip_prefix('"')?.strip_suffix('"')).collect();
    let entry = entries[random.below(entries.len())].replace("\\\"", "\"").replace("\\x0a", "\n") + " ";
    match random.below(8) {
        0 => _ = pieces.remove(at),
        1 => pieces.swap(at, other),
        2 => pieces.insert(at, pieces[other]),
        3 => pieces.insert(at, entry.as_bytes()),
        4 => pieces[at] = entry.as_bytes(),
        _ => {
            // A word for a word and a sign for a sign.
            let is_alike = |piece: &&&[u8]| is_word(piece[0]) == is_word(pieces[at][0]);
            pieces[at] = pieces[other..].iter().find(is_alike).unwrap_or(&pieces[at]);
        }
    }
    let mutant = pieces.concat();
    let size = mutant.len().min(max_size);
    data[..size].copy_from_slice(&mutant[..size]);
    size
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
