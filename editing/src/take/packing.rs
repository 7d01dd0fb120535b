//! Rows of small numbers as a short text: column by column, each as its steps from row to row, deflated, in Base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use epiglot_engine::internal::SlotSound;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

/// The most rows that are read from one text: an hour and a half of slots.
const MOST_ROWS: usize = 540_000;
/// Deflate's usual level. A higher one gains 1 %, and makes saving slow.
const COMPRESSION_LEVEL: u8 = 6;

/// A slot's sound as a row.
pub fn row_of(sound: SlotSound) -> [u16; 4] {
    [sound.cents, sound.level.into(), sound.brightness.into(), sound.flags.into()]
}

/// The slot's sound that [`row_of`] made `row` from.
pub fn sound_in([cents, level, brightness, flags]: [u16; 4]) -> SlotSound {
    SlotSound { cents, level: level as u8, brightness: brightness as u8, flags: flags as u8 }
}

/// The text of `rows`. A step is folded so that a small one of either sign is a small number, and a column's low bytes
/// come before its high ones.
pub fn pack<const COLUMNS: usize>(rows: &[[u16; COLUMNS]]) -> String {
    let mut bytes = Vec::with_capacity(2 * COLUMNS * rows.len());
    for column in 0..COLUMNS {
        let steps = rows.iter().scan(0, |last: &mut u16, row| {
            let step = row[column].wrapping_sub(std::mem::replace(last, row[column])).cast_signed();
            Some((step << 1 ^ step >> 15).to_le_bytes())
        });
        (0..2).for_each(|half| bytes.extend(steps.clone().map(|step| step[half])));
    }
    STANDARD.encode(compress_to_vec_zlib(&bytes, COMPRESSION_LEVEL))
}

/// The rows that [`pack`] made `text` from. `None` if the text is damaged.
pub fn unpack<const COLUMNS: usize>(text: &str) -> Option<Vec<[u16; COLUMNS]>> {
    let bytes = decompress_to_vec_zlib_with_limit(&STANDARD.decode(text).ok()?, 2 * COLUMNS * MOST_ROWS).ok()?;
    let count = Some(bytes.len() / (2 * COLUMNS)).filter(|count| *count > 0 && 2 * COLUMNS * count == bytes.len())?;
    let mut rows = vec![[0; COLUMNS]; count];
    for (column, halves) in bytes.chunks(2 * count).enumerate() {
        let mut value = 0_u16;
        for (index, row) in rows.iter_mut().enumerate() {
            let folded = u16::from_le_bytes([halves[index], halves[count + index]]);
            value = value.wrapping_add(folded >> 1 ^ (folded & 1).wrapping_neg());
            row[column] = value;
        }
    }
    Some(rows)
}

#[test]
fn any_rows_come_back_and_damage_is_noticed() {
    let rows = Vec::from_iter((0..500_u16).map(|row| [row.wrapping_mul(40_503), 0, u16::MAX * (row % 2)]));
    let text = pack(&rows);
    assert_eq!(unpack(&text), Some(rows));
    assert!([&text[4..], &text[..text.len() - 8], "", "?"].iter().all(|text| unpack::<3>(text).is_none()));
}
