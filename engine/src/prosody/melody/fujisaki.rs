//! The Fujisaki model: a slow swell after each phrase command, and a quick rise while an accent command is on.

use std::f32::consts::E;

use num_traits::Float;

/// How fast the phrase's response runs its course, per second: α.
pub const PHRASE_RATE: f64 = 3.0;
/// How fast the accent's response runs its course, per second: β.
pub const ACCENT_RATE: f64 = 20.0;
/// The height at which the accent's response stops rising.
pub const ACCENT_CEILING: f64 = 0.9;
/// A phrase's response that has decayed below this is over.
const DECAYED_SEMITONES: f32 = 1e-4;

/// α²t·e^(−αt): the response to a phrase command, at its `rate` α and its `age` αt.
pub fn phrase_response(rate: f64, age: f64) -> f64 {
    rate * age * (-age).exp()
}

/// 1 − (1 + βt)·e^(−βt): the response to an accent's step at its `age` βt, before the ceiling.
pub fn accent_response<T: Float>(age: T) -> T {
    T::one() - (T::one() + age) * (-age).exp()
}

/// [`phrase_response`] as a recursion, scaled so that a lone command's response peaks at its own height.
#[derive(Clone, Copy, Default)]
pub struct Phrase {
    impulses: f32,
    response: f32,
}

impl Phrase {
    pub fn next(&mut self, impulse: f32, tick_seconds: f32) -> f32 {
        let (now, step) = (self.response, PHRASE_RATE as f32 * tick_seconds);
        self.impulses += impulse;
        self.response = (self.response + E * step * self.impulses) * (-step).exp();
        self.impulses *= (-step).exp();
        if self.impulses.abs() + self.response.abs() < DECAYED_SEMITONES {
            *self = Self::default();
        }
        now
    }
}

/// [`accent_response`] to each step of the command, scaled to end at the step's height.
///
/// The ceiling ends the response after 195 ms, so it is a finite filter on the command.
#[derive(Clone)]
pub struct Accent {
    taps: Vec<f32>,
    /// The command in each of the last ticks, the newest first.
    commands: Vec<f32>,
    /// How long the command has held still. `None` before the first.
    steady_ticks: Option<usize>,
}

impl Accent {
    pub fn new(tick_seconds: f32) -> Self {
        let rise = |tick: u16| {
            let age = ACCENT_RATE as f32 * tick_seconds * f32::from(tick);
            (accent_response(age) / ACCENT_CEILING as f32).min(1.0)
        };
        let taps: Vec<f32> =
            (0..).take_while(|&tick| rise(tick) < 1.0).map(|tick| rise(tick + 1) - rise(tick)).collect();
        Self { commands: vec![0.0; taps.len()], taps, steady_ticks: None }
    }

    pub fn reset(&mut self) {
        self.steady_ticks = None;
    }

    /// The response in the next tick. The first command is taken to have been on for ever.
    pub fn next(&mut self, command: f32) -> f32 {
        let steady_ticks = match self.steady_ticks {
            None => {
                self.commands.fill(command);
                self.taps.len()
            }
            Some(ticks) if command == self.commands[0] => (ticks + 1).min(self.taps.len()),
            Some(_) => 0,
        };
        self.steady_ticks = Some(steady_ticks);
        if steady_ticks == self.taps.len() {
            return command;
        }
        self.commands.rotate_right(1);
        self.commands[0] = command;
        crate::dsp::vector::dot(&self.commands, &self.taps)
    }
}

#[test]
fn the_recursion_gives_the_phrases_response() {
    let (mut phrase, peak) = (Phrase::default(), phrase_response(PHRASE_RATE, 1.0));
    for tick in 0..2000 {
        let wanted = phrase_response(PHRASE_RATE, PHRASE_RATE * f64::from(tick) / 1000.0) / peak;
        let found = phrase.next(f32::from(tick == 0), 0.001);
        assert!((f64::from(found) - wanted).abs() < 1e-3, "{found} for {wanted} after {tick} ms");
    }
}
