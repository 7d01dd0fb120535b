//! Alignment of two takes by their slots, for a song whose sound is not at hand: level, brightness, voicing and pitch.

use epiglot_engine::internal::{SLOT_SECONDS, SlotSound};

use super::features::Frame;
use super::time_map::TimeMap;
use super::warping::{Reach, anchors};
use crate::statistics::median;

/// Sound this far below the loudest counts as silence, so that the pauses of two rooms look alike.
const FLOOR_DB: f32 = 40.0;
/// The change of level that makes a distance of one.
const LEVEL_UNIT_DB: f32 = 7.0;
/// The rise in level from the slot before to the slot after that makes a distance of one.
const RISE_UNIT_DB: f32 = 6.0;
/// The change of brightness that makes a distance of one.
const BRIGHTNESS_UNIT_SEMITONES: f32 = 7.0;
/// The change of pitch that makes a distance of one.
const PITCH_UNIT_SEMITONES: f32 = 4.0;
/// The distance between voiced sound and unvoiced.
const VOICING_DISTANCE: f32 = 2.0;
/// Brightness counts in full for sound that is this far above silence.
const CLEAR_DB: f32 = 12.0;

/// Where each moment of `own` falls in `guide`. Both cover the same slots of one song.
pub fn by_slots(own: &[SlotSound], guide: &[SlotSound]) -> TimeMap {
    let lengths = [own, guide].map(|sounds| sounds.len() as f64 * SLOT_SECONDS);
    TimeMap::new(&anchors(&frames(own), &frames(guide), Reach::Near), lengths)
}

/// The features of each slot, counted from the voice's own loudest level and usual brightness and pitch.
fn frames(sounds: &[SlotSound]) -> Vec<Frame> {
    let floor_db = sounds.iter().map(|sound| sound.level_db()).fold(f32::MIN, f32::max) - FLOOR_DB;
    let height_db = |at: usize| {
        sounds.get(at).filter(|sound| !sound.is_quiet()).map_or(0.0, |sound| (sound.level_db() - floor_db).max(0.0))
    };
    let voiced = || sounds.iter().filter(|sound| sound.note().is_some());
    let usual_brightness = median(voiced().map(|sound| sound.brightness_note())).unwrap_or(0.0);
    let usual_note = median(voiced().filter_map(|sound| sound.note())).unwrap_or(0.0);
    let frame = |(at, sound): (usize, &SlotSound)| {
        let features = [
            height_db(at) / LEVEL_UNIT_DB,
            (height_db(at + 1) - height_db(at.wrapping_sub(1))) / RISE_UNIT_DB,
            (height_db(at) / CLEAR_DB).min(1.0) * (sound.brightness_note() - usual_brightness)
                / BRIGHTNESS_UNIT_SEMITONES,
            sound.note().map_or(0.0, |note| (note - usual_note) / PITCH_UNIT_SEMITONES),
            sound.note().map_or(0.0, |_| VOICING_DISTANCE),
        ];
        std::array::from_fn(|index| features.get(index).copied().unwrap_or(0.0))
    };
    sounds.iter().enumerate().map(frame).collect()
}
