//! Fault: while audio runs, the framework ignores a value that the host tells the controller.
//!
//! The host must read it back at once, so it is kept here. It may not be heard yet: a block brings it again, at its
//! frame.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Stands for a control with no announced value.
const NONE: u32 = f32::NAN.to_bits();

/// The bits of a normalised value for each control.
pub struct Announced(Box<[AtomicU32]>);

impl Announced {
    pub fn new(controls: usize) -> Self {
        Self((0..controls).map(|_| AtomicU32::new(NONE)).collect())
    }

    pub fn set(&self, control: usize, normalized: f32) {
        self.0[control].store(normalized.clamp(0.0, 1.0).to_bits(), Relaxed);
    }

    pub fn get(&self, control: usize) -> Option<f32> {
        Some(f32::from_bits(self.0[control].load(Relaxed))).filter(|normalized| !normalized.is_nan())
    }

    pub fn all(&self) -> impl Iterator<Item = (usize, f32)> {
        (0..self.0.len()).filter_map(|control| Some((control, self.get(control)?)))
    }

    pub fn clear(&self) {
        self.0.iter().for_each(|value| value.store(NONE, Relaxed));
    }
}
