//! Turns the host's transport into the engine's playhead.

use epiglot_engine::Playhead;
use nice_plug::prelude::Transport;

/// For a host that has a position but no tempo.
const DEFAULT_BEATS_PER_MINUTE: f64 = 120.0;
/// A position this far from the expected one is a jump. It covers a host that rounds to samples.
const JUMP_SECONDS: f64 = 0.001;

#[derive(Default)]
pub struct Timeline {
    /// Where the next block starts if the song plays on.
    expected_seconds: Option<f64>,
    bar_beats: f64,
    /// How far earlier changes of metre have moved the bar lines off the multiples of `bar_beats`.
    ///
    /// It is read only at a jump or a change of metre, because in a block that automation has split, the framework
    /// replaces the host's bar line with such a multiple.
    offset_bars: f64,
}

impl Timeline {
    /// The position at the start of a block, if the host gives one.
    pub fn next(&mut self, transport: &Transport, block_seconds: f64) -> Option<Playhead> {
        let expected_seconds = self.expected_seconds.take();
        let seconds = transport.pos_seconds().filter(|seconds| seconds.is_finite())?;
        let tempo = transport.tempo.filter(|tempo| tempo.is_finite() && *tempo > 0.0);
        let beats_per_second = tempo.unwrap_or(DEFAULT_BEATS_PER_MINUTE) / 60.0;
        let beats = transport.pos_beats().filter(|beats| beats.is_finite()).unwrap_or(seconds * beats_per_second);
        let bar_beats = bar_beats(transport);

        let jumped = expected_seconds.is_none_or(|expected| (seconds - expected).abs() > JUMP_SECONDS);
        if jumped || bar_beats != self.bar_beats {
            let bar_line = transport.bar_start_pos_beats().filter(|beats| beats.is_finite()).unwrap_or(0.0) / bar_beats;
            // Half a bar is a common offset, and must not round one way in one bar and the other way in the next.
            self.offset_bars = (bar_line + 0.5 + 1e-6).floor() - bar_line;
            self.bar_beats = bar_beats;
        }
        self.expected_seconds = transport.playing.then_some(seconds + block_seconds);
        Some(Playhead {
            seconds,
            bars: beats / bar_beats + self.offset_bars,
            bars_per_second: beats_per_second / bar_beats,
            playing: transport.playing,
        })
    }
}

/// Quarter notes in a bar; four if the host does not say.
fn bar_beats(transport: &Transport) -> f64 {
    match (transport.time_sig_numerator, transport.time_sig_denominator) {
        (Some(count @ 1..), Some(unit @ 1..)) => 4.0 * f64::from(count) / f64::from(unit),
        _ => 4.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In 6/8, at one quarter note a second.
    fn transport(seconds: f64, bar_line_beats: f64) -> Transport {
        let mut transport = Transport::new(48_000.0);
        transport.playing = true;
        transport.tempo = Some(60.0);
        transport.pos_seconds = Some(seconds);
        (transport.time_sig_numerator, transport.time_sig_denominator) = (Some(6), Some(8));
        transport.bar_start_pos_beats = Some(bar_line_beats);
        transport
    }

    #[test]
    fn bars_start_on_the_hosts_bar_lines_after_a_change_of_metre_even_in_a_split_block() {
        let mut timeline = Timeline::default();
        for (seconds, bar_line_beats, bars) in [(4.0, 4.0, 1.0), (5.5, 3.0, 1.5), (13.75, 13.0, 4.25)] {
            let playhead = timeline.next(&transport(seconds, bar_line_beats), 1.5).unwrap();
            assert!((playhead.bars - bars).abs() < 1e-9, "bar {} at {seconds} s", playhead.bars);
            assert_eq!(playhead.bars_per_second, 1.0 / 3.0);
        }
    }

    #[test]
    fn a_position_that_is_missing_or_no_number_gives_no_playhead() {
        for transport in [Transport::new(48_000.0), transport(f64::NAN, 0.0)] {
            assert!(Timeline::default().next(&transport, 0.01).is_none());
        }
    }
}
