//! The form that sound has between the microphone's callback and the outputs'.

/// The chain's. The noise suppression works at no other.
pub const RATE: u32 = 48_000;

/// Sound fades in or out in this many samples: 5 ms.
pub const FADE_SAMPLES: usize = 240;

/// Left and right.
pub type Frame = [f32; 2];
