//! A running mean that starts afresh with each note, and settles as the note goes on.

/// Detail is what the pitch does about its mean over this long. Longer keeps more of it, and corrects later.
pub const DETAIL_SECONDS: f32 = 0.09;

#[derive(Clone, Copy, Default)]
pub struct NoteMean {
    pub value: f32,
    /// The time that the mean is taken over so far.
    pub seconds: f32,
}

impl NoteMean {
    pub fn restart(&mut self) {
        self.seconds = 0.0;
    }

    /// Takes one tick's `value` into a mean over at most `longest_seconds`.
    pub fn next(&mut self, value: f32, longest_seconds: f32, tick_seconds: f32) -> f32 {
        self.seconds = (self.seconds + tick_seconds).min(longest_seconds);
        self.value += (value - self.value) * tick_seconds / self.seconds;
        self.value
    }
}
