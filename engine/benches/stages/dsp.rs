//! The engine's building blocks, with this benchmark's own cosine table.

#[path = "../../src/dsp/biquad.rs"]
pub mod biquad;
#[path = "cosine.rs"]
pub mod cosine;
#[path = "../../src/dsp/decibels.rs"]
pub mod decibels;
#[path = "../../src/dsp/fft.rs"]
pub mod fft;
#[path = "../../src/dsp/glide.rs"]
pub mod glide;
#[path = "../../src/dsp/journal.rs"]
pub mod journal;
#[path = "../../src/dsp/kernels.rs"]
pub mod kernels;
#[path = "../../src/dsp/note.rs"]
pub mod note;
#[path = "../../src/dsp/prediction.rs"]
pub mod prediction;
#[path = "../../src/dsp/ring.rs"]
pub mod ring;
#[path = "../../src/dsp/sinc.rs"]
pub mod sinc;
#[path = "../../src/dsp/vector.rs"]
pub mod vector;
