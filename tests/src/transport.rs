//! The song position that the host shows the plugin.

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::{BeatTime, SecondsTime};

const BEATS_PER_BAR: u16 = 4;

/// A song in 4/4 at a steady tempo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    /// Whether the position moves on with the audio.
    pub playing: bool,
    /// The tempo.
    pub beats_per_minute: f64,
    /// Where the next block starts.
    pub position_seconds: f64,
}

impl Transport {
    pub(crate) fn advance(&mut self, seconds: f64) {
        if self.playing {
            self.position_seconds += seconds;
        }
    }

    pub(crate) fn event(&self) -> TransportEvent {
        let beats = self.position_seconds * self.beats_per_minute / 60.0;
        let bar = (beats / f64::from(BEATS_PER_BAR)).floor();
        let mut flags = TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_SECONDS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_PLAYING, self.playing);
        TransportEvent {
            header: EventHeader::new_core(0, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(beats),
            song_pos_seconds: SecondsTime::from_float(self.position_seconds),
            tempo: self.beats_per_minute,
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_int(0),
            loop_end_beats: BeatTime::from_int(0),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(bar * f64::from(BEATS_PER_BAR)),
            bar_number: bar as i32,
            time_signature_numerator: BEATS_PER_BAR,
            time_signature_denominator: 4,
        }
    }
}
