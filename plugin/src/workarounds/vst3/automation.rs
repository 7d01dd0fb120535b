//! Fault: for each automated value the framework wakes another thread from the audio thread. On Linux that thread
//! panics if the window is just opening or closing, and the host aborts when the last instance goes.
//!
//! So a block's automation and notes are read here, and the framework never sees them.

use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

use super::api::*;
use super::ramps::Ramps;
use crate::shared::events::{BlockEvent, EventQueue};
use crate::shared::params::EpiglotParams;

/// VST3 has no MIDI controllers. The framework declares this many hidden parameters for each channel in their place.
const CONTROLLERS_PER_CHANNEL: u32 = 130;
const MIDI_CHANNELS: u32 = 16;
/// The number of the hidden parameter that stands for the pitch wheel.
const PITCH_BEND_CONTROLLER: u8 = 129;
/// The note expression that bends one note's pitch.
pub const TUNING: NoteExpressionTypeID = NoteExpressionTypeIDs_::kTuningTypeID as NoteExpressionTypeID;
/// The semitones between the ends of the tuning expression.
const TUNING_SPAN_SEMITONES: f64 = 240.0;

/// What the host's parameter ids stand for.
pub struct Ids {
    /// The id of each of the plugin's controls, in their order.
    pub controls: Vec<ParamID>,
    /// The id of controller 0 on the first channel. The other controllers follow it.
    pub first_controller: ParamID,
}

impl Ids {
    pub fn control(&self, id: ParamID) -> Option<usize> {
        self.controls.iter().position(|known| *known == id)
    }

    fn block_event(&self, id: ParamID, timing: u32, value: f32) -> Option<BlockEvent> {
        if let Some(control) = self.control(id) {
            return Some(BlockEvent::Change { timing, control, normalized: value });
        }
        let index =
            id.checked_sub(self.first_controller).filter(|index| *index < MIDI_CHANNELS * CONTROLLERS_PER_CHANNEL)?;
        let channel = (index / CONTROLLERS_PER_CHANNEL) as u8;
        match (index % CONTROLLERS_PER_CHANNEL) as u8 {
            cc @ ..=127 => Some(BlockEvent::Note(NoteEvent::MidiCC { timing, channel, cc, value })),
            PITCH_BEND_CONTROLLER => Some(BlockEvent::Note(NoteEvent::MidiPitchBend { timing, channel, value })),
            _ => None,
        }
    }
}

/// Puts a block's automation, controllers and notes into `events`.
///
/// # Safety
///
/// Every pointer in `data` is null or valid, as in `IAudioProcessor::process`.
pub unsafe fn read(data: &ProcessData, ids: &Ids, params: &EpiglotParams, ramps: &mut Ramps, events: &mut EventQueue) {
    let last_frame = data.numSamples.max(1) - 1;
    let timing = |offset: i32| offset.clamp(0, last_frame) as u32;
    // SAFETY: the caller's promise. The host fills in each out-parameter when it reports success.
    unsafe {
        if let Some(changes) = ComRef::from_raw(data.inputParameterChanges) {
            let queues = changes.getParameterCount();
            for queue in (0..queues).filter_map(|index| ComRef::from_raw(changes.getParameterData(index))) {
                // In a flood, each parameter keeps its last points, and half the room is left for notes.
                let (count, share) = (queue.getPointCount(), (EventQueue::MOST as i32 / 2 / queues).max(1));
                let points = (count.saturating_sub(share).max(0)..count).filter_map(|point| {
                    let (mut offset, mut value) = (0, 0.0);
                    (queue.getPoint(point, &mut offset, &mut value) == kResultOk)
                        .then(|| (timing(offset), value as f32))
                });
                let id = queue.getParameterId();
                match ids.control(id).and_then(|control| Some((control, params.controls().nth(control)?.position()?))) {
                    Some((control, present)) => {
                        let (frames, most_events) = (data.numSamples.into(), (share / 2).max(1).into());
                        ramps.sample(control, present, points, frames, most_events, events)
                    }
                    None => events.extend(points.filter_map(|(timing, value)| ids.block_event(id, timing, value))),
                }
            }
        }
        if let Some(notes) = ComRef::from_raw(data.inputEvents) {
            for index in 0..notes.getEventCount() {
                let mut event: Event = std::mem::zeroed();
                if notes.getEvent(index, &mut event) == kResultOk {
                    events.extend(
                        notes_of(&event, timing(event.sampleOffset)).into_iter().flatten().map(BlockEvent::Note),
                    );
                }
            }
        }
    }
}

/// The framework's events for one of VST3. A note that starts detuned makes two.
fn notes_of(event: &Event, timing: u32) -> [Option<NoteEvent<()>>; 2] {
    let channel = |number: i16| u8::try_from(number).map_or(Channel::Wildcard, Channel::Number);
    let key = |number: i16| u8::try_from(number).map_or(Key::Wildcard, Key::Number);
    let id = |number: i32| if number == -1 { VoiceID::Wildcard } else { VoiceID::ID(number) };
    if event.r#type == Event_::EventTypes_::kNoteOnEvent as u16 {
        // SAFETY: the type names the union's field.
        let on = unsafe { event.__field0.noteOn };
        let (voice_id, channel, key) = (id(on.noteId), channel(on.channel), key(on.pitch));
        // In VST3, as in MIDI, a start with no velocity is an end.
        if on.velocity <= 0.0 {
            return [
                Some(NoteEvent::NoteOff { timing, voice_id: VoiceID::Wildcard, channel, key, velocity: 0.0 }),
                None,
            ];
        }
        let tuning = NoteEvent::PolyTuning { timing, voice_id, channel, key, tuning: 0.01 * on.tuning };
        let start = NoteEvent::NoteOn { timing, voice_id, channel, key, velocity: on.velocity };
        [Some(start), (on.tuning != 0.0).then_some(tuning)]
    } else if event.r#type == Event_::EventTypes_::kNoteOffEvent as u16 {
        // SAFETY: as above.
        let off = unsafe { event.__field0.noteOff };
        let (channel, key) = (channel(off.channel), key(off.pitch));
        // A named key comes up whatever its id, since some hosts give the two ends of a note different ones.
        let voice_id = if key.is_wildcard() { id(off.noteId) } else { VoiceID::Wildcard };
        [Some(NoteEvent::NoteOff { timing, voice_id, channel, key, velocity: 0.0 }), None]
    } else if event.r#type == Event_::EventTypes_::kNoteExpressionValueEvent as u16 {
        // SAFETY: as above.
        let expression = unsafe { event.__field0.noteExpressionValue };
        let (voice_id, tuning) = (id(expression.noteId), (TUNING_SPAN_SEMITONES * (expression.value - 0.5)) as f32);
        let event = NoteEvent::PolyTuning { timing, voice_id, channel: Channel::Wildcard, key: Key::Wildcard, tuning };
        [(expression.typeId == TUNING && !voice_id.is_wildcard()).then_some(event), None]
    } else {
        [None; 2]
    }
}
