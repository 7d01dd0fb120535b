//! Broadcast WAV's `bext` chunk (EBU Tech 3285), whose time reference puts a take back in its place on a timeline.

use std::ops::Range;

use super::code_page::decode;

const TIME_REFERENCE_TAG: &str = "TIME_REFERENCE";
const TIME_REFERENCE_FIELD: Range<usize> = 338..346;
const VERSION_FIELD: Range<usize> = 346..348;
/// The fields that a render makes false: the material's identifier, then its loudness and peaks.
const STALE_FIELDS: Range<usize> = 348..422;
/// The size of the fixed fields. The coding history follows them, at any length.
const FIXED_BYTES: usize = 602;
const HISTORY_TAG: &str = "CODING_HISTORY";
/// The fields of text, and their names as tags.
const TEXT_FIELDS: [(&str, Range<usize>); 5] = [
    ("DESCRIPTION", 0..256),
    ("ORIGINATOR", 256..288),
    ("ORIGINATOR_REFERENCE", 288..320),
    ("ORIGINATION_DATE", 320..330),
    ("ORIGINATION_TIME", 330..338),
];

/// The chunk's body, of at least [`FIXED_BYTES`].
#[derive(Clone, Debug)]
pub(super) struct Broadcast(Vec<u8>);

impl Broadcast {
    pub fn new(chunk: &[u8]) -> Self {
        let mut body = chunk.to_vec();
        body.resize(body.len().max(FIXED_BYTES), 0);
        body[STALE_FIELDS].fill(0);
        // Version 1 has no loudness fields, so that their zeros are not read as 0 LUFS.
        body[VERSION_FIELD].copy_from_slice(&1_u16.to_le_bytes());
        Self(body)
    }

    /// The reverse of [`tags`](Self::tags), for tags that hold a time reference.
    pub fn take_from(tags: &mut Vec<(String, String)>) -> Option<Self> {
        let mut take = |name: &str, fits: &dyn Fn(&str) -> bool| {
            let index = tags.iter().position(|(key, value)| key == name && fits(value))?;
            let (_, value) = tags.remove(index);
            Some(value)
        };
        let frames = take(TIME_REFERENCE_TAG, &|text| text.parse::<u64>().is_ok())?;
        let mut broadcast = Self::new(&[]);
        broadcast.set_time_reference(frames.parse().ok()?);
        for (name, field) in TEXT_FIELDS {
            if let Some(text) = take(name, &|text| text.len() <= field.len()) {
                broadcast.0[field][..text.len()].copy_from_slice(text.as_bytes());
            }
        }
        broadcast.0.extend(take(HISTORY_TAG, &|_| true).unwrap_or_default().bytes());
        Some(broadcast)
    }

    /// The fields as tags, for a format that has no such chunk.
    pub fn tags(&self) -> impl Iterator<Item = (&'static str, String)> {
        let fields = TEXT_FIELDS.into_iter().chain([(HISTORY_TAG, FIXED_BYTES..self.0.len())]);
        let texts = fields.map(|(name, field)| (name, decode(&self.0[field]).0));
        texts.filter(|(_, text)| !text.is_empty()).chain([(TIME_REFERENCE_TAG, self.time_reference().to_string())])
    }

    pub fn body(&self) -> &[u8] {
        &self.0
    }

    /// Converts the time reference, which is counted in frames, so that it keeps its time of day.
    pub fn change_rate(&mut self, old_rate: u32, new_rate: u32) {
        let frames = u128::from(self.time_reference()) * u128::from(new_rate) / u128::from(old_rate.max(1));
        self.set_time_reference(frames.try_into().unwrap_or(u64::MAX));
    }

    fn time_reference(&self) -> u64 {
        u64::from_le_bytes(self.0[TIME_REFERENCE_FIELD].try_into().unwrap_or_default())
    }

    fn set_time_reference(&mut self, frames: u64) {
        self.0[TIME_REFERENCE_FIELD].copy_from_slice(&frames.to_le_bytes());
    }
}
