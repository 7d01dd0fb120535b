//! Building blocks that know nothing of voices.

pub mod biquad;
pub mod cosine;
pub mod decibels;
pub mod dense;
pub mod fft;
pub mod glide;
pub mod journal;
pub mod kernels;
pub mod note;
pub mod prediction;
pub mod ramp;
pub mod ring;
pub mod roots;
pub mod share;
pub mod sinc;
pub mod vector;
pub mod wander;
