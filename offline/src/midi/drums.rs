//! Channel 10, whose notes name drums in General MIDI, but are pitches while the channel lies in an MPE zone.

use super::message::{CHANNEL_MASK, CONTROL, KIND_MASK, Messages, starts_note};

const DRUM_CHANNEL: u8 = 9;
/// A zone is declared on the first or the last channel, and takes so many of the channels next to that.
const MANAGERS: [u8; 2] = [0, 15];
/// Registered parameter 6 declares a zone.
const ZONE: [u8; 2] = [0, 6];
const NO_PARAMETER: [u8; 2] = [127, 127];

/// Removes the drums, unless they are the only notes, and tells how many notes that was.
pub(super) fn leave_out(messages: &mut Messages) -> usize {
    let changes = zone_changes(messages);
    let is_ever_in_zone = changes.iter().any(|&(_, is_in_zone)| is_in_zone);
    let is_in_zone_at = |seconds: f64| {
        changes[..changes.partition_point(|&(time, _)| time <= seconds)].last().is_some_and(|change| change.1)
    };
    // A zone's note may be bent before the zone starts, or released after it ends.
    let is_drum = |&(seconds, message): &(f64, [u8; 3])| {
        message[0] & CHANNEL_MASK == DRUM_CHANNEL
            && (!is_ever_in_zone || starts_note(message) && !is_in_zone_at(seconds))
    };
    let notes = || messages.iter().filter(|&&(_, message)| starts_note(message));
    let drums = notes().filter(|note| is_drum(note)).count();
    if drums == notes().count() {
        return 0;
    }
    messages.retain(|message| !is_drum(message));
    drums
}

/// The time of each declaration of a zone, and whether channel 10 is in one from then on.
fn zone_changes(messages: &Messages) -> Vec<(f64, bool)> {
    let (mut changes, mut parameters, mut owner) = (Vec::new(), [NO_PARAMETER; 16], None);
    for &(seconds, [status, controller, value]) in
        messages.iter().filter(|(_, [status, ..])| status & KIND_MASK == CONTROL)
    {
        let channel = status & CHANNEL_MASK;
        let parameter = &mut parameters[usize::from(channel)];
        match controller {
            6 if *parameter == ZONE && MANAGERS.contains(&channel) => {
                let is_taken = DRUM_CHANNEL.abs_diff(channel) <= value;
                owner = if is_taken { Some(channel) } else { owner.filter(|&owner| owner != channel) };
                changes.push((seconds, owner.is_some()));
            }
            // An unregistered parameter is chosen, or the controllers are reset.
            98 | 99 | 121 => *parameter = NO_PARAMETER,
            100 => parameter[1] = value,
            101 => parameter[0] = value,
            _ => {}
        }
    }
    changes
}
