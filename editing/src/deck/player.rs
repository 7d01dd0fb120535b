//! Makes the sound that the transport asks for, a block at a time, and fades over every leap.

use std::sync::Arc;

use epiglot_engine::internal::Audition;
use epiglot_engine::{Curves, Latency, Settings, Setup};

use super::shared::{Deck, Sound, Transport, mean};
use crate::monitor::Tap;

/// The length of a block, and of the fade over a leap.
const BLOCK_SECONDS: f64 = 0.01;
/// The displays' original sound runs on unbroken, until it lies this far from what is played.
const MOST_DISPLAY_SLIP_SECONDS: f64 = 0.05;

/// What the player is asked for.
#[derive(Clone, Copy, PartialEq)]
enum Job {
    /// The recording, since the seek with this number.
    Recording(u64),
    /// The note that is being dragged.
    Note,
}

/// Plays one [`Deck`].
pub struct Player {
    deck: Arc<Deck>,
    tap: Tap,
    job: Option<Job>,
    /// The latest audition. It is kept while nothing plays, as it knows the speaker.
    voice: Option<Voice>,
    /// The seconds at which the present job started, or its loop went round.
    started_seconds: f64,
    /// The frame of the recording that the displays get next.
    shown_frame: usize,
}

/// An audition, with the sound that it plays and the frames that it has made beyond the last block.
struct Voice {
    audition: Audition,
    sound: Arc<Sound>,
    channels: usize,
    spare: Vec<f32>,
}

impl Player {
    /// A player that feeds the deck's monitor.
    pub fn new(deck: Arc<Deck>) -> Self {
        let tap = deck.monitor.tap(deck.recording.rate());
        Self { deck, tap, job: None, voice: None, started_seconds: 0.0, shown_frame: 0 }
    }

    /// The next block, as left and right, or `None` while there is nothing to play. It moves the playhead to the sound
    /// that is being heard, which is `ahead_seconds` older than this block.
    pub fn next(&mut self, ahead_seconds: f64) -> Option<Vec<[f32; 2]>> {
        let transport = self.deck.transport().clone();
        let (job, leap) = self.decide(&transport);
        let mut block = self.job.and_then(|_| self.play());
        if leap.is_some() || job.is_none() {
            let fading = block.take();
            block = leap.and_then(|seconds| self.start(seconds, &transport.sound));
            // The recording's very first sample needs no fade.
            if fading.is_some() || leap != Some(0.0) {
                block = crossfade(fading, block);
            }
        }
        self.job = job;
        self.move_playhead(&transport, ahead_seconds);
        block
    }

    /// The job of this block, and the seconds to leap to for it, if any.
    fn decide(&mut self, transport: &Transport) -> (Option<Job>, Option<f64>) {
        let length = self.deck.recording.seconds();
        let (job, looped, first) = match transport.dragged {
            _ if transport.is_playing => (Job::Recording(transport.seeks), transport.looped, transport.seconds),
            Some(note) => (Job::Note, Some(note), note[0]),
            None => return (None, None),
        };
        let going = self.voice.as_mut().filter(|_| self.job == Some(job));
        let (now, goes_on) = going.map_or((first, false), |voice| (voice.audition.seconds(), voice.take_up(transport)));
        let leap = match looped {
            Some([start, end]) if !(start - BLOCK_SECONDS..end.min(length)).contains(&now) => Some(start.max(0.0)),
            None if now >= length && self.job == Some(job) => return (None, None),
            None if now >= length => Some(0.0),
            _ => (!goes_on).then_some(now.max(0.0)),
        };
        (Some(job), leap)
    }

    /// Starts an audition at these `seconds`, and gives its first block.
    fn start(&mut self, seconds: f64, sound: &Arc<Sound>) -> Option<Vec<[f32; 2]>> {
        let (deck, plain) = (&*self.deck, (Settings::default(), Curves::default()));
        let channels = deck.recording.channels().max(if sound.is_spread { 2 } else { 1 });
        let setup = Setup::new(deck.recording.rate(), channels, Latency::Offline).ok()?;
        let heard = if sound.settings.bypass { (&plain.0, &plain.1) } else { (&sound.settings, &sound.curves) };
        let earlier = self.voice.as_ref().map(|voice| &voice.audition);
        let audition = Audition::new(setup, heard, seconds, &|frame, channel| deck.sample(frame, channel), earlier);
        self.voice = Some(Voice { audition, sound: sound.clone(), channels, spare: Vec::new() });
        self.started_seconds = seconds;
        self.play()
    }

    /// The next block of the present audition, which the displays get too.
    fn play(&mut self) -> Option<Vec<[f32; 2]>> {
        let (deck, voice) = (&*self.deck, self.voice.as_mut()?);
        let (recording, seconds) = (&deck.recording, voice.audition.seconds());
        let frames = recording.frames_in(BLOCK_SECONDS);
        while voice.spare.len() < frames * voice.channels {
            voice.audition.next(&|frame, channel| deck.sample(frame, channel), &mut voice.spare);
        }
        let sides = |frame: &[f32]| frame.try_into().unwrap_or([mean(frame); 2]);
        let block = Vec::from_iter(voice.spare.chunks(voice.channels).take(frames).map(sides));
        voice.spare.drain(..frames * voice.channels);

        if self.shown_frame.abs_diff(recording.frames_in(seconds)) > recording.frames_in(MOST_DISPLAY_SLIP_SECONDS) {
            self.shown_frame = recording.frames_in(seconds);
        }
        let mut before =
            Vec::from_iter(recording.span(self.shown_frame, frames).chunks(recording.channels()).map(mean));
        before.resize(frames, 0.0);
        self.shown_frame += frames;
        self.tap
            .pass([&mut before, &mut Vec::from_iter(block.iter().map(|frame| mean(frame)))], voice.audition.reading());
        Some(block)
    }

    /// Tells the transport where the sound is, or that it has ended, unless the user has moved it since it was `read`.
    fn move_playhead(&self, read: &Transport, ahead_seconds: f64) {
        let mut transport = self.deck.transport();
        if !read.is_playing || !transport.is_playing || transport.seeks != read.seeks {
            return;
        }
        match self.voice.as_ref().filter(|_| self.job.is_some()) {
            Some(voice) => transport.seconds = (voice.audition.seconds() - ahead_seconds).max(self.started_seconds),
            None => (transport.is_playing, transport.seconds) = (false, 0.0),
        }
    }
}

impl Voice {
    /// Goes on with the transport's sound. Tells whether it can, without a new audition.
    fn take_up(&mut self, Transport { sound, .. }: &Transport) -> bool {
        let old = std::mem::replace(&mut self.sound, sound.clone());
        Arc::ptr_eq(&old, sound)
            || (old.is_spread, old.settings.bypass) == (sound.is_spread, sound.settings.bypass)
                && (sound.settings.bypass || self.audition.change(&sound.settings, &sound.curves))
    }
}

impl Deck {
    /// The recording's sample in a frame and a channel. A mono recording has the same one in every channel.
    fn sample(&self, frame: usize, channel: usize) -> Option<f32> {
        let channels = self.recording.channels();
        self.recording.samples.get(frame * channels + channel.min(channels - 1)).copied()
    }
}

/// A block that goes from `old` to `new`. Either may be silence.
fn crossfade(old: Option<Vec<[f32; 2]>>, new: Option<Vec<[f32; 2]>>) -> Option<Vec<[f32; 2]>> {
    let frames = old.as_ref().or(new.as_ref())?.len();
    let [old, new] = [old, new].map(|block| block.unwrap_or_else(|| vec![[0.0; 2]; frames]));
    let mixed =
        |at: usize| [0, 1].map(|side| old[at][side] + at as f32 / frames as f32 * (new[at][side] - old[at][side]));
    Some((0..frames).map(mixed).collect())
}
