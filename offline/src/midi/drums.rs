//! Channel 10, whose notes name drums in General MIDI, but are pitches while the channel lies in an MPE zone.

use super::message::{CHANNEL_MASK, CONTROL, KIND_MASK, Messages, starts_note};

/// Channel 10, counted from 0.
const DRUM_CHANNEL: u8 = 9;
/// The channels on which a zone can be declared: the first and the last. The zone takes a stated number of the channels
/// next to its manager.
const MANAGER_CHANNELS: [u8; 2] = [0, 15];
/// The registered parameter that declares a zone.
const ZONE: Parameter = Parameter { high: 0, low: 6 };
const NO_PARAMETER: Parameter = Parameter { high: 127, low: 127 };

// The controllers that choose a parameter and set it.
const DATA_ENTRY: u8 = 6;
const UNREGISTERED_LOW: u8 = 98;
const UNREGISTERED_HIGH: u8 = 99;
const REGISTERED_LOW: u8 = 100;
const REGISTERED_HIGH: u8 = 101;
const RESET_CONTROLLERS: u8 = 121;

/// The number of a registered parameter, whose halves two controllers set.
#[derive(Clone, Copy, PartialEq)]
struct Parameter {
    high: u8,
    low: u8,
}

/// Removes the drums, unless they are the only notes, and tells how many notes that was.
pub(super) fn leave_out(messages: &mut Messages) -> usize {
    let changes = zone_changes(messages);
    let is_ever_in_zone = changes.iter().any(|&(_, is_in_zone)| is_in_zone);
    let is_in_zone_at = |seconds: f64| {
        changes[..changes.partition_point(|&(time, _)| time <= seconds)]
            .last()
            .is_some_and(|&(_, is_in_zone)| is_in_zone)
    };
    // A zone's note may be bent before the zone starts, or released after it ends.
    let is_drum = |&(seconds, message @ [status, ..]): &(f64, [u8; 3])| {
        status & CHANNEL_MASK == DRUM_CHANNEL && (!is_ever_in_zone || starts_note(message) && !is_in_zone_at(seconds))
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
            DATA_ENTRY if *parameter == ZONE && MANAGER_CHANNELS.contains(&channel) => {
                let is_taken = DRUM_CHANNEL.abs_diff(channel) <= value;
                owner = if is_taken { Some(channel) } else { owner.filter(|&owner| owner != channel) };
                changes.push((seconds, owner.is_some()));
            }
            UNREGISTERED_LOW | UNREGISTERED_HIGH | RESET_CONTROLLERS => *parameter = NO_PARAMETER,
            REGISTERED_LOW => parameter.low = value,
            REGISTERED_HIGH => parameter.high = value,
            _ => {}
        }
    }
    changes
}
