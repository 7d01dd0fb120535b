//! The note-offs that a file leaves out.
//!
//! The engine ends a key when it has had as many note-offs as note-ons, so that a repeated note may overlap the last.
//! Some files strike a key twice and release it once, or never release it, and that key would stick.

use super::message::{CHANNEL_MASK, CONTROL, KIND_MASK, NOTE_OFF, NOTE_ON};

const ALL_SOUND_OFF: u8 = 120;
/// The first of the controllers that end all notes. Those after it change the mode, which ends them too.
const ALL_NOTES_OFF: u8 = 123;

/// A count for each key of each channel.
type Counts = [[usize; 128]; 16];

enum Action {
    Press { channel: usize, key: usize },
    Release { channel: usize, key: usize },
    ReleaseAll { channel: usize },
    Other,
}

fn action([status, first, second]: [u8; 3]) -> Action {
    let (channel, key) = (usize::from(status & CHANNEL_MASK), usize::from(first));
    match (status & KIND_MASK, first, second) {
        (NOTE_ON, _, 1..) => Action::Press { channel, key },
        (NOTE_ON | NOTE_OFF, ..) => Action::Release { channel, key },
        (CONTROL, ALL_SOUND_OFF | ALL_NOTES_OFF.., _) => Action::ReleaseAll { channel },
        _ => Action::Other,
    }
}

/// The `messages` with the missing note-offs added. A note with none of its own ends with the next note-off on its key,
/// or else at `end_seconds`.
///
/// A note that starts only at `end_seconds` is held, as it could not be heard otherwise.
pub(super) fn complete(messages: &[(f64, [u8; 3])], end_seconds: f64) -> Vec<(f64, [u8; 3])> {
    let note_off = |channel: usize, key: usize| [NOTE_OFF | channel as u8, key as u8, 0];
    let (mut completed, mut stuck): (_, Counts) = (Vec::new(), [[0; _]; _]);
    for (&(seconds, message), is_unended) in messages.iter().zip(unended(messages)) {
        completed.push((seconds, message));
        match action(message) {
            Action::Press { channel, key } if is_unended && seconds < end_seconds => stuck[channel][key] += 1,
            Action::Release { channel, key } => {
                let count = std::mem::take(&mut stuck[channel][key]);
                completed.extend(std::iter::repeat_n((seconds, note_off(channel, key)), count));
            }
            Action::ReleaseAll { channel } => stuck[channel].fill(0),
            _ => {}
        }
    }
    for (channel, keys) in stuck.iter().enumerate() {
        for (key, &count) in keys.iter().enumerate() {
            completed.extend(std::iter::repeat_n((end_seconds, note_off(channel, key)), count));
        }
    }
    completed
}

/// For each message, whether it starts a note for which no note-off is left.
fn unended(messages: &[(f64, [u8; 3])]) -> Vec<bool> {
    let (mut unended, mut releases): (_, Counts) = (vec![false; messages.len()], [[0; _]; _]);
    for (index, &(_, message)) in messages.iter().enumerate().rev() {
        match action(message) {
            Action::Press { channel, key } if releases[channel][key] == 0 => unended[index] = true,
            Action::Press { channel, key } => releases[channel][key] -= 1,
            Action::Release { channel, key } => releases[channel][key] += 1,
            Action::ReleaseAll { channel } => releases[channel].fill(0),
            Action::Other => {}
        }
    }
    unended
}
