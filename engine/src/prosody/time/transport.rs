//! The host's song: its position and its notes, each delayed until the audio that it came with goes out.

use std::collections::VecDeque;

use crate::prosody::notes::keyboard::Keyboard;

/// Ten seconds of Look Ahead with a pitch wheel in constant motion.
const MOST_WAITING: usize = 8192;
/// A position this far from the expected one is a leap. It covers a host that rounds to samples.
const LEAP_SECONDS: f64 = 1e-3;
/// A tempo that changes in every block is taken this often, so that it leaves room for the notes.
const TEMPO_SECONDS: f64 = 0.01;

/// Where the host is in its song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// From the start of the song.
    pub seconds: f64,
    /// The same in bars, from zero.
    pub bars: f64,
    /// The tempo.
    pub bars_per_second: f64,
    /// Whether the position moves on with the audio.
    pub playing: bool,
}

impl Playhead {
    /// Where there is no host: 4/4 at 120 beats a minute.
    const START: Self = Self { seconds: 0.0, bars: 0.0, bars_per_second: 0.5, playing: true };

    fn after(self, seconds: f64) -> Self {
        let seconds = if self.playing { seconds } else { 0.0 };
        Self { seconds: self.seconds + seconds, bars: self.bars + seconds * self.bars_per_second, ..self }
    }
}

#[derive(Clone, Copy)]
enum Cue {
    Midi([u8; 3]),
    Tuning { channel: u8, key: u8, semitones: f32 },
    Choke { channel: u8, key: u8 },
    Playhead(Playhead),
}

pub struct Song {
    pub keyboard: Keyboard,
    rate: f64,
    waiting: VecDeque<(i64, Cue)>,
    /// The playhead that was last sent, and the one in force, each with its sample.
    sent: (i64, Playhead),
    heard: (i64, Playhead),
    moved: bool,
}

impl Song {
    pub fn new(rate: f64) -> Self {
        let (waiting, start) = (VecDeque::with_capacity(MOST_WAITING), (0, Playhead::START));
        Self { keyboard: Keyboard::default(), rate, waiting, sent: start, heard: start, moved: true }
    }

    pub fn reset(&mut self) {
        self.waiting.clear();
        self.keyboard = Keyboard::default();
        self.sent = (0, Playhead::START);
        self.heard = (0, Playhead::START);
        self.moved = true;
    }

    pub fn send_midi(&mut self, time: i64, message: [u8; 3]) {
        self.send(time, Cue::Midi(message));
    }

    pub fn send_choke(&mut self, time: i64, channel: u8, key: u8) {
        self.send(time, Cue::Choke { channel, key });
    }

    pub fn send_tuning(&mut self, time: i64, channel: u8, key: u8, semitones: f32) {
        self.send(time, Cue::Tuning { channel, key, semitones });
    }

    /// Whether `playhead` at sample `time` means that playback starts, or goes on from elsewhere.
    pub fn starts(&self, time: i64, playhead: Playhead) -> bool {
        let expected = self.sent.1.after((time - self.sent.0) as f64 / self.rate);
        playhead.playing && (!expected.playing || (playhead.seconds - expected.seconds).abs() > LEAP_SECONDS)
    }

    /// The keyboard as all messages so far leave it.
    pub fn take_keyboard(&mut self) -> Keyboard {
        self.advance(i64::MAX);
        std::mem::take(&mut self.keyboard)
    }

    /// A position that was to be expected is dropped, so that the sound does not depend on how often it is told.
    pub fn send_playhead(&mut self, time: i64, playhead: Playhead) {
        let since_seconds = (time - self.sent.0) as f64 / self.rate;
        let expected = self.sent.1.after(since_seconds);
        let just_sent = since_seconds > 0.0 && since_seconds < TEMPO_SECONDS;
        let foreseen = (playhead.seconds - expected.seconds).abs() < LEAP_SECONDS
            && (playhead.bars - expected.bars).abs() < 1e-3
            && playhead.playing == expected.playing
            && (playhead.bars_per_second == expected.bars_per_second || just_sent);
        let sane = [playhead.seconds, playhead.bars, playhead.bars_per_second].iter().all(|value| value.abs() < 1e9);
        if sane && !foreseen {
            self.sent = (time, playhead);
            self.send(time, Cue::Playhead(playhead));
        }
    }

    fn send(&mut self, time: i64, cue: Cue) {
        // Acting early is better than losing the end of a note.
        if self.waiting.len() == MOST_WAITING {
            self.act();
        }
        self.waiting.push_back((time, cue));
    }

    /// Acts on all that is due by output sample `time`. What came with the first sample also holds before it.
    pub fn advance(&mut self, time: i64) {
        while self.waiting.front().is_some_and(|(due, _)| *due <= time.max(0)) {
            self.act();
        }
    }

    fn act(&mut self) {
        match self.waiting.pop_front() {
            Some((_, Cue::Midi(message))) => self.keyboard.receive(message),
            Some((_, Cue::Tuning { channel, key, semitones })) => self.keyboard.tune(channel, key, semitones),
            Some((_, Cue::Choke { channel, key })) => self.keyboard.choke(channel, key),
            Some((time, Cue::Playhead(playhead))) => {
                self.moved |= (self.playhead(time as f64).seconds - playhead.seconds).abs() > LEAP_SECONDS;
                self.moved |= playhead.playing && !self.heard.1.playing;
                self.heard = (time, playhead);
            }
            None => {}
        }
    }

    pub fn playhead(&self, time: f64) -> Playhead {
        self.heard.1.after((time - self.heard.0 as f64) / self.rate)
    }

    /// Whether playback has started or leapt since the last call.
    pub fn take_moved(&mut self) -> bool {
        std::mem::take(&mut self.moved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tempo_ramp_in_tiny_blocks_does_not_push_a_note_out_early() {
        let (mut song, mut playhead) = (Song::new(48_000.0), Playhead::START);
        song.send_midi(1, [0x90, 60, 100]);
        for time in (0..480_000).step_by(16) {
            song.send_playhead(time, playhead);
            playhead = playhead.after(16.0 / 48_000.0);
            playhead.bars_per_second += 1e-5;
        }
        assert_eq!(song.keyboard.keys().count(), 0);
        song.advance(480_000);
        assert!(song.keyboard.keys().eq([60]) && (song.playhead(480_000.0).bars - playhead.bars).abs() < 1e-3);
    }
}
