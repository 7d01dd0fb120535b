//! Turns the host's transport into the engine's playhead.
//!
//! The engine counts in bars, and hosts count in quarter notes, here called beats. So the timeline keeps one bar line
//! whose number it knows, and counts on from there. It takes a new one when the song jumps or changes its metre, and
//! numbers it as the host does, or else by counting from an earlier bar line or from the song's start.

use epiglot_engine::Playhead;
use nice_plug::prelude::Transport;

/// The tempo for a host that gives a position but no tempo.
const DEFAULT_BEATS_PER_MINUTE: f64 = 120.0;
/// A position this far from the expected one is a jump. A host that rounds to samples stays within it.
const JUMP_SECONDS: f64 = 0.001;
/// Two bar lines this close are the same one.
const TOLERANCE_BEATS: f64 = 1e-6;
/// A count of bars this far short of a half still rounds up.
const TOLERANCE_BARS: f64 = 1e-6;
/// The most changes of metre that are remembered.
const MOST_METRES: usize = 64;

/// Bars of one length, from a bar line whose number is known.
#[derive(Clone, Copy, Default)]
struct Metre {
    start_beats: f64,
    first_bar: f64,
    bar_beats: f64,
}

impl Metre {
    /// The position `beats`, in bars.
    fn bars(self, beats: f64) -> f64 {
        self.first_bar + (beats - self.start_beats) / self.bar_beats
    }
}

pub struct Timeline {
    /// Where the next block starts if the song plays on.
    expected_seconds: Option<f64>,
    /// The metre in force. It is taken from the host only at a jump or a change of metre, because in a block that
    /// automation has split, the framework replaces the host's bar line with a multiple of the bar's length.
    metre: Metre,
    /// The changes of metre that the song has played through, in order. VST3 tells no bar's number, so after a jump
    /// bars are counted from these.
    changes: Vec<Metre>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { expected_seconds: None, metre: Metre::default(), changes: Vec::with_capacity(MOST_METRES) }
    }
}

impl Timeline {
    pub fn reset(&mut self) {
        self.expected_seconds = None;
    }

    /// The position at the start of a block, if the host gives one.
    pub fn next(&mut self, transport: &Transport, block_seconds: f64) -> Option<Playhead> {
        let expected_seconds = self.expected_seconds.take();
        let seconds = transport.pos_seconds().filter(|seconds| seconds.is_finite())?;
        let tempo = transport.tempo.filter(|tempo| tempo.is_finite() && *tempo > 0.0);
        let beats_per_second = tempo.unwrap_or(DEFAULT_BEATS_PER_MINUTE) / 60.0;
        let beats = transport.pos_beats().filter(|beats| beats.is_finite()).unwrap_or(seconds * beats_per_second);
        let bar_beats = bar_beats(transport);

        let jumped = expected_seconds.is_none_or(|expected| (seconds - expected).abs() > JUMP_SECONDS);
        if jumped || bar_beats != self.metre.bar_beats {
            let start_beats = transport.bar_start_pos_beats().filter(|beats| beats.is_finite()).unwrap_or(0.0);
            // Some hosts say 0 for every bar.
            let host_bar = transport.bar_number.filter(|number| *number != 0).map(f64::from);
            let earlier =
                self.changes.iter().copied().rfind(|metre| metre.start_beats <= start_beats + TOLERANCE_BEATS);
            let from_start = Metre { bar_beats, ..Metre::default() };
            let counted = if jumped {
                earlier.filter(|metre| metre.bar_beats == bar_beats).unwrap_or(from_start)
            } else {
                self.metre
            };
            // Half a bar is a common offset, and must not round one way in one bar and the other way in the next.
            let first_bar = host_bar.unwrap_or((counted.bars(start_beats) + 0.5 + TOLERANCE_BARS).floor());
            self.metre = Metre { start_beats, first_bar, bar_beats };
            if !jumped {
                self.remember_metre();
            }
        }
        self.expected_seconds = transport.playing.then_some(seconds + block_seconds);
        Some(Playhead {
            seconds,
            bars: self.metre.bars(beats),
            bars_per_second: beats_per_second / bar_beats,
            playing: transport.playing,
        })
    }

    /// Adds the metre in force to `changes`, in place of any other at its bar line.
    fn remember_metre(&mut self) {
        self.changes.retain(|metre| (metre.start_beats - self.metre.start_beats).abs() > TOLERANCE_BEATS);
        if self.changes.len() < MOST_METRES {
            self.changes
                .insert(self.changes.partition_point(|metre| metre.start_beats < self.metre.start_beats), self.metre);
        }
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
    fn eight_bars_of_four_are_eight_in_three_as_played_and_after_a_jump_or_as_the_host_numbers_them() {
        let mut timeline = Timeline::default();
        let mut four = transport(31.0, 28.0);
        four.time_sig_numerator = Some(8);
        assert!((timeline.next(&four, 1.0).unwrap().bars - 7.75).abs() < 1e-9);
        assert!((timeline.next(&transport(32.0, 32.0), 1.0).unwrap().bars - 8.0).abs() < 1e-9);
        timeline.reset();
        assert!((timeline.next(&transport(42.5, 41.0), 1.0).unwrap().bars - 11.5).abs() < 1e-9);

        let mut numbered = transport(42.5, 41.0);
        numbered.bar_number = Some(11);
        assert!((Timeline::default().next(&numbered, 1.0).unwrap().bars - 11.5).abs() < 1e-9);
    }

    #[test]
    fn a_position_that_is_missing_or_no_number_gives_no_playhead() {
        for transport in [Transport::new(48_000.0), transport(f64::NAN, 0.0)] {
            assert!(Timeline::default().next(&transport, 0.01).is_none());
        }
    }
}
