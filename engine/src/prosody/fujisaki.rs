//! The Fujisaki model: a slow swell after each phrase command, and a quick rise while an accent command is on.

use std::f32::consts::E;

/// How fast each response runs its course, per second: α and β.
const PHRASE_RATE: f32 = 3.0;
const ACCENT_RATE: f32 = 20.0;
const ACCENT_CEILING: f32 = 0.9;

/// The response α²t·e^(−αt) to impulses, scaled so that a lone one peaks at its own height.
#[derive(Clone, Copy, Default)]
pub struct Phrase {
    impulses: f32,
    response: f32,
}

impl Phrase {
    pub fn next(&mut self, impulse: f32, tick_seconds: f32) -> f32 {
        let (now, step) = (self.response, PHRASE_RATE * tick_seconds);
        self.impulses += impulse;
        self.response = (self.response + E * step * self.impulses) * (-step).exp();
        self.impulses *= (-step).exp();
        if self.impulses.abs() + self.response.abs() < 1e-4 {
            *self = Self::default();
        }
        now
    }
}

/// The response min(1 − (1 + βt)·e^(−βt), ceiling) to each step of the command, scaled to end at the step's height.
///
/// The ceiling ends the response after 195 ms, so it is a finite filter on the command.
pub struct Accent {
    taps: Vec<f32>,
    /// Newest first.
    commands: Vec<f32>,
    /// `None` before the first command.
    steady_ticks: Option<usize>,
}

impl Accent {
    pub fn new(tick_seconds: f32) -> Self {
        let rise = |tick: u16| {
            let phase = ACCENT_RATE * tick_seconds * f32::from(tick);
            ((1.0 - (1.0 + phase) * (-phase).exp()) / ACCENT_CEILING).min(1.0)
        };
        let taps: Vec<f32> =
            (0..).take_while(|&tick| rise(tick) < 1.0).map(|tick| rise(tick + 1) - rise(tick)).collect();
        Self { commands: vec![0.0; taps.len()], taps, steady_ticks: None }
    }

    pub fn reset(&mut self) {
        self.steady_ticks = None;
    }

    /// The first command is taken to have been on for ever.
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
