//! A renderer for listening: it starts anywhere in a recording, and its sound can be changed while it plays.
//!
//! It differs from a render in two ways. The notes' edits are played at their places without being recognised, since
//! recognition runs seconds ahead and would miss a note that has just been edited. And what is known of the speaker
//! comes from the sound about the start, and not from all that went before.

use super::Renderer;
use super::preview::Preview;
use crate::analysis::front_end::FrontEnd;
use crate::take::MOST_DELAY_SECONDS;
use crate::{Curves, Playhead, Reading, Settings, Setup};

/// How much is rendered unheard before the start: as far as a note can be moved, and time for the voice to settle.
const RUN_UP_SECONDS: f64 = MOST_DELAY_SECONDS as f64 + 0.3;
/// How far before the start the speaker is listened to. A shorter recording is heard whole, as in a render.
const SPEAKER_SECONDS: f64 = 20.0;

/// A recording's sample in a frame and a channel. `None` beyond its end.
pub type SampleAt<'a> = &'a dyn Fn(usize, usize) -> Option<f32>;

/// Plays a recording one tick at a time.
pub struct Audition {
    renderer: Renderer,
    /// The frame of the recording that the renderer counts as its first.
    first_frame: usize,
    reading: Option<Reading>,
}

impl Audition {
    /// Starts at these `seconds` of the recording. An `earlier` audition of it hands on what it knows of the speaker.
    pub fn new(
        setup: Setup,
        sound: (&Settings, &Curves),
        seconds: f64,
        sample_at: SampleAt,
        earlier: Option<&Self>,
    ) -> Self {
        let (mut renderer, first_frame) = (Renderer::new(setup, sound.0), setup.samples(seconds - RUN_UP_SECONDS));
        renderer.front_end = FrontEnd::new(&setup, 2.0 * f64::from(MOST_DELAY_SECONDS));
        renderer.curves = sound.1.clone();
        renderer.trusts_places = true;
        renderer.prosody.transport.send_playhead(0, Playhead::START.after(first_frame as f64 / setup.rate));
        renderer.prosody.transport.advance(0);
        if let Some(preview) = renderer.preview.take() {
            let known =
                earlier.map(|earlier| &earlier.renderer.prosody.speaker).filter(|known| known.is_known(sound.0));
            let listen = || listened(preview, &setup, setup.samples(seconds - SPEAKER_SECONDS), sample_at).finish().0;
            renderer.prosody.speaker = match known {
                _ if first_frame == 0 => listen(),
                Some(known) => known.restarted(),
                None => listen().restarted(),
            };
        }
        let (mut audition, mut unheard) = (Self { renderer, first_frame, reading: None }, Vec::new());
        while audition.seconds() < seconds - setup.tick_seconds() {
            audition.next(sample_at, &mut unheard);
        }
        audition
    }

    /// Goes on with another sound. Tells whether it can: voices that it was not made with need a new audition.
    pub fn change(&mut self, settings: &Settings, curves: &Curves) -> bool {
        let (old, new) = (&self.renderer.settings, settings.held());
        if (old.has_backing(), old.has_dry()) != (new.has_backing(), new.has_dry()) {
            return false;
        }
        (self.renderer.settings, self.renderer.curves) = (new, curves.clone());
        true
    }

    /// Appends the interleaved frames of one tick.
    pub fn next(&mut self, sample_at: SampleAt, output: &mut Vec<f32>) {
        let renderer = &mut self.renderer;
        while !renderer.is_ready() {
            let tick = tick_from(&renderer.setup, self.first_frame + renderer.front_end.length() as usize, sample_at);
            renderer.front_end.take(&mut &tick[..], renderer.settings.is_guided());
        }
        let plan = renderer.render_tick(i64::MAX, output);
        self.reading = Some(renderer.prosody.reading(&plan, &renderer.front_end, plan.timing.speed.recip()));
    }

    /// The seconds of the recording that the next tick stands for. A note's own delay is not counted.
    pub fn seconds(&self) -> f64 {
        (self.first_frame as f64 + self.renderer.time.position()) / self.renderer.setup.rate
    }

    /// The state of the latest tick, for a display. Its playhead is in the recording's own time.
    pub fn reading(&self) -> Option<Reading> {
        self.reading.map(|reading| Reading {
            playhead: Playhead::START.after(self.seconds()),
            lag_seconds: 0.0,
            ..reading
        })
    }
}

/// `preview` once it has heard enough of the recording from `frame` on, or all of it.
fn listened(mut preview: Preview, setup: &Setup, frame: usize, sample_at: SampleAt) -> Preview {
    let mut starts = (frame..).step_by(setup.tick_samples()).take_while(|start| sample_at(*start, 0).is_some());
    starts.find(|start| preview.take(&mut &tick_from(setup, *start, sample_at)[..]));
    preview
}

/// The interleaved samples of the tick that starts at `frame`.
fn tick_from(setup: &Setup, frame: usize, sample_at: SampleAt) -> Vec<f32> {
    let of_frame = |frame: usize| (0..setup.channels).map(move |channel| sample_at(frame, channel).unwrap_or(0.0));
    (frame..frame + setup.tick_samples()).flat_map(of_frame).collect()
}
