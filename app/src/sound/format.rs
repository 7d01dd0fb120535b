//! The rate, frames and fades of the sound in the chain and the bridges.

/// The chain's sample rate, in hertz. The noise suppression works at no other.
pub const RATE: u32 = 48_000;

/// The length of the fade when the call or the ears open or close: 5 ms.
pub const FADE_SAMPLES: usize = 240;

/// One sample of the left channel, and one of the right.
pub type Frame = [f32; 2];
