//! The voice's way: the rehearsal loop, noise suppression, the gate, the engine and the limiter, and then a bridge to
//! the call and one to the user's own ears.

use std::sync::{Arc, Mutex};

use anyhow::Result;
use epiglot_editing::monitor::{Monitor, MonitoredEngine};
use epiglot_engine::internal::forget_sound;
use epiglot_engine::{Engine, Follow, Playhead, Setup};
use ringbuf::traits::{Consumer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use triple_buffer::{Input, Output, triple_buffer};

use super::bridge::{LEAST_MARGIN_SECONDS, Receiver, Sender, bridge};
use super::controls::Controls;
use super::denoiser::Denoiser;
use super::dynamics::{Gate, Limiter};
use super::format::{FADE_SAMPLES, RATE};
use super::port::Port;
use super::privacy::Privacy;
use super::rehearsal::{Phase, Progress, Rehearsal};

/// The chain's options, which are fixed when the app starts.
pub struct ChainOptions {
    /// Whether both sides of the output carry their mean.
    pub is_mono: bool,
    /// The tempo, for curves that loop in bars.
    pub bars_per_second: f64,
    /// The least sound that a bridge keeps in hand. `None` takes the bridge's own least.
    pub least_margin_seconds: Option<f64>,
    /// A bridge's room for sound, beyond that margin.
    pub capacity_seconds: f64,
    /// The most MIDI messages that can wait for a block.
    pub midi_capacity: usize,
}

/// The handles through which other threads control and watch the chain, and hand its ends to devices.
pub struct Remote {
    pub controls: Mutex<Input<Controls>>,
    #[cfg_attr(not(feature = "cards"), expect(dead_code, reason = "only that feature has keyboards"))]
    pub midi: Port<HeapProd<[u8; 3]>>,
    pub monitor: Monitor,
    pub rehearsal: Arc<Progress>,
    /// The chain itself, for the microphone's stream.
    pub chain: Port<Chain>,
    /// The bridges' far ends, for the two outputs' streams.
    pub call: Port<Receiver>,
    pub ears: Port<Receiver>,
}

/// The stages of the voice. For each block, call `begin_block`, then `process` on each part, then `end_block`.
pub struct Chain {
    pub monitored: MonitoredEngine,
    controls: Output<Controls>,
    midi: HeapCons<[u8; 3]>,
    rehearsal: Rehearsal,
    denoiser: Denoiser,
    gate: Gate,
    privacy: Privacy,
    limiter: Limiter,
    /// The bridges to the call and to the ears, each with its present gain, which fades between 0 and 1.
    outputs: [(Sender, f32); 2],
    is_mono: bool,
    bars_per_second: f64,
}

impl Remote {
    /// Makes the chain and its bridges.
    pub fn new(controls: &Controls, options: &ChainOptions) -> Result<Self> {
        let margin = options.least_margin_seconds.unwrap_or(LEAST_MARGIN_SECONDS);
        let [(to_call, call), (to_ears, ears)] =
            [(); 2].map(|()| bridge(RATE.into(), options.capacity_seconds + margin, margin));
        let engine = Engine::new(Setup::new(RATE.into(), 2, controls.latency)?);
        let (set_controls, controls) = triple_buffer(controls);
        let ((send_midi, midi), monitor, rehearsal) =
            (HeapRb::new(options.midi_capacity).split(), Monitor::default(), Rehearsal::new());
        let progress = rehearsal.progress.clone();
        let chain = Chain {
            monitored: MonitoredEngine::new(engine, monitor.tap(RATE.into())),
            controls,
            midi,
            rehearsal,
            denoiser: Denoiser::new(),
            gate: Gate::default(),
            privacy: Privacy::default(),
            limiter: Limiter::default(),
            outputs: [(to_call, 0.0), (to_ears, 0.0)],
            is_mono: options.is_mono,
            bars_per_second: options.bars_per_second,
        };
        Ok(Self {
            controls: set_controls.into(),
            midi: Arc::new(send_midi.into()),
            monitor,
            rehearsal: progress,
            chain: Arc::new(chain.into()),
            call: Arc::new(call.into()),
            ears: Arc::new(ears.into()),
        })
    }
}

impl Chain {
    /// Resets the engine, its playhead and the noise suppression, for a microphone that has just been opened.
    pub fn reset(&mut self) {
        self.monitored.engine.reset();
        self.monitored.engine.set_playhead(Playhead {
            seconds: 0.0,
            bars: 0.0,
            bars_per_second: self.bars_per_second,
            playing: true,
        });
        self.denoiser.reset();
    }

    /// Takes up what the user has changed. Tells whether the right channel is wanted as a guide.
    ///
    /// `age_seconds` is how long ago the block's first sample was spoken.
    pub fn begin_block(&mut self, age_seconds: f32) -> bool {
        let controls = self.controls.read();
        self.privacy.begin_block(controls, age_seconds);
        self.monitored.engine.set_latency(controls.latency, 0.0);
        self.midi.pop_iter().for_each(|message| self.monitored.engine.send_midi(message));
        self.denoiser.warm_up();
        controls.settings.follow == Follow::Right
    }

    /// Changes `audio` in place and sends it to the bridges. It is cut where private sound ends, to forget that sound.
    pub fn process(&mut self, mut audio: [&mut [f32]; 2]) {
        while !audio[0].is_empty() {
            let length = self.privacy.room().map_or(audio[0].len(), |room| room.min(audio[0].len()));
            let [(left, more_left), (right, more_right)] = audio.map(|side| side.split_at_mut(length));
            self.process_piece([left, right]);
            if self.privacy.end_piece(length) {
                forget_sound(&mut self.monitored.engine);
                self.denoiser.forget_sound();
            }
            audio = [more_left, more_right];
        }
    }

    /// Tells the bridges that the block is whole. `now` is in seconds, on the shared clock.
    pub fn end_block(&mut self, now: f64) {
        self.outputs.iter_mut().for_each(|(sender, _)| sender.end_block(now));
    }

    fn process_piece(&mut self, mut audio: [&mut [f32]; 2]) {
        let controls = self.controls.output_buffer();
        self.privacy.fade_in(&mut audio);
        let [voice, right] = &mut audio;
        let phase = self.rehearsal.process(controls.rehearsal, voice);
        self.denoiser.process(controls.suppresses_noise, voice);
        self.gate.process(controls.gate_db, voice);
        if controls.settings.follow != Follow::Right {
            right.copy_from_slice(voice);
        }
        let frames = 0..audio[0].len();
        self.monitored.process(&mut audio, frames, &controls.settings, &controls.curves, |piece| {
            if let ([left, right], true) = (piece, controls.limits) {
                self.limiter.process(&mut [left, right]);
            }
        });

        let is_live = self.privacy.is_open();
        let are_open = [is_live, is_live && controls.hears_self || phase == Phase::Looping];
        for ((sender, gain), is_open) in self.outputs.iter_mut().zip(are_open) {
            sender.send(audio[0].iter().zip(&*audio[1]).map(|(&left, &right)| {
                *gain = (*gain + if is_open { 1.0 } else { -1.0 } / FADE_SAMPLES as f32).clamp(0.0, 1.0);
                if self.is_mono { [left.midpoint(right); 2] } else { [left, right] }.map(|side| side * *gain)
            }));
        }
    }
}
