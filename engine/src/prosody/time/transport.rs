//! The host's transport: its playhead and its MIDI events, each delayed until the audio that it came with goes out.

use std::collections::VecDeque;

use crate::prosody::notes::keyboard::Keyboard;

/// Room for ten seconds of Look Ahead with a pitch wheel in constant motion.
const MOST_WAITING_EVENTS: usize = 8192;
/// A position this far from the expected one is a leap. The margin covers a host that rounds to samples.
const LEAP_SECONDS: f64 = 1e-3;
const LEAP_BARS: f64 = 1e-3;
/// A playhead with any number this large is garbage, and is ignored.
const ABSURD: f64 = 1e9;
/// A tempo that changes in every block is taken this often, so that it leaves room for the notes.
const TEMPO_SECONDS: f64 = 0.01;

/// Where the host is in its song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// The position in seconds from the start of the song.
    pub seconds: f64,
    /// The position in bars, counted from zero.
    pub bars: f64,
    /// The tempo.
    pub bars_per_second: f64,
    /// Whether the position moves on with the audio.
    pub playing: bool,
}

impl Playhead {
    /// The playhead where there is no host: 4/4 at 120 beats a minute.
    pub(crate) const START: Self = Self { seconds: 0.0, bars: 0.0, bars_per_second: 0.5, playing: true };

    pub(crate) fn after(self, seconds: f64) -> Self {
        let seconds = if self.playing { seconds } else { 0.0 };
        Self { seconds: self.seconds + seconds, bars: self.bars + seconds * self.bars_per_second, ..self }
    }
}

/// A playhead, and the sample at which it held.
#[derive(Clone, Copy)]
struct Anchor {
    time: i64,
    playhead: Playhead,
}

impl Anchor {
    const START: Self = Self { time: 0, playhead: Playhead::START };
}

#[derive(Clone, Copy)]
enum Event {
    Midi([u8; 3]),
    Tuning { channel: u8, key: u8, semitones: f32 },
    Choke { channel: u8, key: u8 },
    Playhead(Playhead),
}

pub struct Transport {
    pub keyboard: Keyboard,
    rate: f64,
    /// The events whose audio has not gone out yet, each with its sample.
    waiting: VecDeque<(i64, Event)>,
    /// The playhead that was last sent, and the one in force.
    sent: Anchor,
    heard: Anchor,
    has_leapt: bool,
    /// The sample from which the input has played on without a leap.
    unbroken_since: i64,
}

impl Transport {
    pub fn new(rate: f64) -> Self {
        let (waiting, start) = (VecDeque::with_capacity(MOST_WAITING_EVENTS), Anchor::START);
        Self {
            keyboard: Keyboard::default(),
            rate,
            waiting,
            sent: start,
            heard: start,
            has_leapt: true,
            unbroken_since: 0,
        }
    }

    pub fn reset(&mut self) {
        self.waiting.clear();
        self.keyboard = Keyboard::default();
        self.sent = Anchor::START;
        self.heard = Anchor::START;
        self.has_leapt = true;
        self.unbroken_since = 0;
    }

    pub fn send_midi(&mut self, time: i64, message: [u8; 3]) {
        self.send(time, Event::Midi(message));
    }

    pub fn send_choke(&mut self, time: i64, channel: u8, key: u8) {
        self.send(time, Event::Choke { channel, key });
    }

    pub fn send_tuning(&mut self, time: i64, channel: u8, key: u8, semitones: f32) {
        self.send(time, Event::Tuning { channel, key, semitones });
    }

    /// Whether `playhead` at sample `time` means that playback starts, or goes on from elsewhere.
    pub fn starts(&self, time: i64, playhead: Playhead) -> bool {
        let expected = self.sent.playhead.after((time - self.sent.time) as f64 / self.rate);
        playhead.playing && (!expected.playing || (playhead.seconds - expected.seconds).abs() > LEAP_SECONDS)
    }

    /// The keyboard as all messages so far leave it.
    pub fn take_keyboard(&mut self) -> Keyboard {
        self.advance(i64::MAX);
        std::mem::take(&mut self.keyboard)
    }

    /// Queues `playhead` unless it was to be expected, so that the sound does not depend on how often the host sends
    /// it.
    pub fn send_playhead(&mut self, time: i64, playhead: Playhead) {
        let since_seconds = (time - self.sent.time) as f64 / self.rate;
        let expected = self.sent.playhead.after(since_seconds);
        let just_sent = since_seconds > 0.0 && since_seconds < TEMPO_SECONDS;
        let foreseen = (playhead.seconds - expected.seconds).abs() < LEAP_SECONDS
            && (playhead.bars - expected.bars).abs() < LEAP_BARS
            && playhead.playing == expected.playing
            && (playhead.bars_per_second == expected.bars_per_second || just_sent);
        let sane = [playhead.seconds, playhead.bars, playhead.bars_per_second].iter().all(|value| value.abs() < ABSURD);
        if sane && !foreseen {
            self.unbroken_since = if self.starts(time, playhead) { time } else { self.unbroken_since };
            self.sent = Anchor { time, playhead };
            self.send(time, Event::Playhead(playhead));
        }
    }

    fn send(&mut self, time: i64, event: Event) {
        // Acting early is better than losing the end of a note.
        if self.waiting.len() == MOST_WAITING_EVENTS {
            self.apply_next();
        }
        self.waiting.push_back((time, event));
    }

    /// Acts on all that is due by output sample `time`. What came with the first sample also holds before it.
    pub fn advance(&mut self, time: i64) {
        while self.waiting.front().is_some_and(|(due, _)| *due <= time.max(0)) {
            self.apply_next();
        }
    }

    fn apply_next(&mut self) {
        match self.waiting.pop_front() {
            Some((_, Event::Midi(message))) => self.keyboard.receive(message),
            Some((_, Event::Tuning { channel, key, semitones })) => self.keyboard.tune(channel, key, semitones),
            Some((_, Event::Choke { channel, key })) => self.keyboard.choke(channel, key),
            Some((time, Event::Playhead(playhead))) => {
                self.has_leapt |= (self.playhead(time as f64).seconds - playhead.seconds).abs() > LEAP_SECONDS;
                self.has_leapt |= playhead.playing && !self.heard.playhead.playing;
                self.heard = Anchor { time, playhead };
            }
            None => {}
        }
    }

    /// The playhead at output sample `time`.
    pub fn playhead(&self, time: f64) -> Playhead {
        self.heard.playhead.after((time - self.heard.time as f64) / self.rate)
    }

    /// The song's seconds at a recent `position` of the input. `None` unless the song has played on since then.
    pub fn input_seconds(&self, position: f64) -> Option<f64> {
        let Anchor { time, playhead } = self.sent;
        (playhead.playing && position >= self.unbroken_since as f64)
            .then(|| playhead.seconds + (position - time as f64) / self.rate)
    }

    /// Whether playback has started or leapt since the last call.
    pub fn take_leap(&mut self) -> bool {
        std::mem::take(&mut self.has_leapt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tempo_ramp_in_tiny_blocks_does_not_push_a_note_out_early() {
        let (mut transport, mut playhead) = (Transport::new(48_000.0), Playhead::START);
        transport.send_midi(1, [0x90, 60, 100]);
        for time in (0..480_000).step_by(16) {
            transport.send_playhead(time, playhead);
            playhead = playhead.after(16.0 / 48_000.0);
            playhead.bars_per_second += 1e-5;
        }
        assert_eq!(transport.keyboard.keys().count(), 0);
        transport.advance(480_000);
        assert!(
            transport.keyboard.keys().eq([60]) && (transport.playhead(480_000.0).bars - playhead.bars).abs() < 1e-3
        );
    }
}
