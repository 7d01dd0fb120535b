//! Plays unvoiced sound: the source at the speed that Tract asks for, spliced to keep to the plan's time.
//!
//! A *head* reads the source at a speed of 1 / tract, which moves the spectrum. The plan moves at a speed of its own,
//! so the head strays from the planned position. When `splice.rs` says so it jumps back or ahead, and for a few ticks
//! the old head plays on and fades out: a *splice*. Each head also reads the *air* (see `air.rs`) at the source's own
//! speed.
//!
//! With nothing to change the tape is an exact copy, and then it plays the voiced sound too.
//!
//! In each tick, call [`Tape::add`] while the tape is heard, and [`Tape::park`] while it is not.

use super::splice::{Course, Splicer};
use crate::Setup;
use crate::analysis::Analysis;
use crate::dsp::cosine::CosineTable;
use crate::dsp::ring::Ring;
use crate::dsp::sinc::{REACH, Resampler};
use crate::dsp::vector::{TINY, add_scaled, dot, energy, multiply};
use crate::prosody::{Plan, Timing};
use crate::synthesis::air::AirFilter;

/// The length of a splice.
const FADE_TICKS: usize = 3;
/// How far the air may be from the rest. Less splices more often; more is heard as an echo.
const AIR_STRAY_SECONDS: f64 = 0.01;
/// A head this near to the planned position is on it.
const IN_STEP_SAMPLES: f64 = 1e-3;

#[derive(Clone, Copy)]
struct Head {
    position: f64,
    /// Where the air is read, which moves at the source's own speed.
    air_position: i64,
}

impl Head {
    fn at(position: f64) -> Self {
        Self { position, air_position: position as i64 }
    }
}

#[derive(Clone, Copy)]
struct Splice {
    leaving: Head,
    ticks_done: usize,
    /// The correlation between the two heads' sounds, from 0 to 1. Unlike sounds add in power, and like ones in
    /// amplitude.
    correlation: f32,
}

pub struct Tape {
    /// Whether pulses are taking over. They are in step with the tape, so it then jumps only where it must.
    pub is_leaving: bool,
    rate: f64,
    cosine: CosineTable,
    resampler: Resampler,
    splicer: Splicer,
    /// The playing head, or `None` while the tape is parked.
    head: Option<Head>,
    splice: Option<Splice>,
    air_filters: Vec<AirFilter>,
    /// The gains of the head, and of the one that is leaving.
    fades: [Vec<f32>; 2],
    /// How many heads played in the latest tick.
    heads: usize,
    read: Vec<f32>,
    air: Vec<f32>,
}

impl Tape {
    pub fn new(setup: &Setup) -> Self {
        let buffer = vec![0.0; setup.tick_samples()];
        Self {
            is_leaving: false,
            rate: setup.rate,
            cosine: CosineTable::new(),
            resampler: Resampler::new(),
            splicer: Splicer::new(setup),
            head: None,
            splice: None,
            air_filters: vec![AirFilter::default(); setup.channels],
            fades: [buffer.clone(), buffer.clone()],
            heads: 0,
            read: buffer.clone(),
            air: buffer,
        }
    }

    pub fn reset(&mut self) {
        self.splicer.reset();
        self.park();
    }

    /// Stops the tape while it is not heard. It starts again at the planned position.
    pub fn park(&mut self) {
        self.head = None;
        self.splice = None;
        self.heads = 0;
        self.air_filters.fill(AirFilter::default());
    }

    /// Where the next tick is played from.
    pub fn timing(&self, plan: &Plan) -> Timing {
        let playing = |head: Head| Timing { position: head.position, speed: plan.tract.recip(), ..plan.timing };
        self.head.map_or(plan.timing, playing)
    }

    /// Adds one tick to `output`, weighted by `gains`.
    pub fn add(&mut self, voice: &[Ring], analysis: &Analysis, plan: &Plan, gains: &[f32], output: &mut [Vec<f32>]) {
        let (speed, tick) = (plan.tract.recip(), gains.len());
        let head = self.steer(voice, analysis, plan);
        self.fill_fades(gains);
        let heads = [Some(head), self.splice.map(|splice| splice.leaving)];
        self.heads = heads.iter().flatten().count();
        let air_filter = AirFilter::new(self.rate, plan.tract);
        for ((signal, output), filter) in voice.iter().zip(output).zip(&mut self.air_filters) {
            self.air.fill(0.0);
            for (head, fade) in heads.iter().flatten().zip(&self.fades) {
                let reach = if plan.keeps_time_and_tract() && head.position.fract() == 0.0 { 0 } else { REACH };
                let latest = (signal.end() - reach as i64) as f64 - speed * tick as f64;
                self.resampler.read(signal, head.position.min(latest), speed, &mut self.read);
                multiply(&mut self.read, fade);
                add_scaled(output, &self.read, 1.0);
                if air_filter.is_some() {
                    self.read.copy_from_slice(signal.span_or_newest(head.air_position, tick));
                    multiply(&mut self.read, fade);
                    add_scaled(&mut self.air, &self.read, 1.0);
                }
            }
            if let Some(tuned) = air_filter {
                filter.retune(tuned);
                filter.process(&mut self.air);
                add_scaled(output, &self.air, 1.0);
            }
        }
        let advance = |head: Head| Head {
            position: head.position + speed * tick as f64,
            air_position: head.air_position + tick as i64,
        };
        self.head = Some(advance(head));
        self.splice = self.splice.filter(|splice| splice.ticks_done + 1 < FADE_TICKS).map(|splice| Splice {
            leaving: advance(splice.leaving),
            ticks_done: splice.ticks_done + 1,
            ..splice
        });
    }

    /// The head for this tick, after a jump if one is due.
    fn steer(&mut self, voice: &[Ring], analysis: &Analysis, plan: &Plan) -> Head {
        let (planned, tick) = (plan.timing.position, self.read.len());
        let head = self.head.unwrap_or(Head::at(planned));
        // A head must be able to play out a splice without catching up with the input.
        let speed = plan.tract.recip();
        let gaining = (speed - plan.timing.speed.min(1.0)).max(0.0) * FADE_TICKS as f64;
        let limit = (voice[0].end() - REACH as i64) as f64 - (speed + gaining) * tick as f64;
        let course = Course { head: head.position, planned, limit, fade: speed * (FADE_TICKS * tick) as f64 };
        let in_step = (head.position - planned).abs() <= IN_STEP_SAMPLES;
        let target = if self.splice.is_some() || (self.is_leaving && head.position <= limit) {
            None
        } else if plan.keeps_time_and_tract() {
            (!in_step && self.splicer.may_rejoin(analysis, course)).then_some(planned)
        } else {
            let wanted = self.splicer.next(analysis, course);
            // Where the air has strayed from the rest, a splice in place brings it back.
            let strayed = (head.air_position as f64 - head.position).abs() > AIR_STRAY_SECONDS * self.rate;
            wanted.or((strayed && plan.tract > 1.0).then_some(head.position)).map(f64::round)
        };
        let Some(target) = target else {
            return if self.splice.is_none() && in_step && plan.keeps_time_and_tract() {
                Head::at(planned)
            } else {
                head
            };
        };
        let (mut product, mut power) = (0.0, TINY);
        for signal in voice {
            let [from, to] =
                [head.position, target].map(|start| signal.span_or_newest(start as i64, FADE_TICKS * tick));
            product += dot(from, to);
            power += 0.5 * (energy(from) + energy(to));
        }
        self.splice = Some(Splice { leaving: head, ticks_done: 0, correlation: (product / power).max(0.0) });
        Head::at(target)
    }

    /// Subtracts from `missing` the gains with which the latest tick was played.
    pub fn subtract_gains(&self, missing: &mut [f32]) {
        self.fades[..self.heads].iter().for_each(|fade| add_scaled(missing, fade, -1.0));
    }

    /// Shares `gains` between the heads, so that the power stays level through a splice.
    fn fill_fades(&mut self, gains: &[f32]) {
        let [arriving, leaving] = &mut self.fades;
        arriving.copy_from_slice(gains);
        let Some(splice) = self.splice else { return };
        let step = ((FADE_TICKS * gains.len()) as f32).recip();
        for (index, (arriving, leaving)) in (splice.ticks_done * gains.len()..).zip(arriving.iter_mut().zip(leaving)) {
            let fall = self.cosine.fall((index as f32 + 0.5) * step);
            let scale = *arriving / (1.0 - 2.0 * (1.0 - splice.correlation) * fall * (1.0 - fall)).sqrt();
            *arriving = scale * (1.0 - fall);
            *leaving = scale * fall;
        }
    }
}
