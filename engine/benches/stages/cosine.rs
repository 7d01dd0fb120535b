//! Stands in for the engine's cosine table, and can compute each value instead, as the paper's baseline does.

#[path = "../../src/dsp/cosine.rs"]
mod table;

use std::sync::atomic::{AtomicBool, Ordering};

pub static COMPUTED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub struct CosineTable(Option<table::CosineTable>);

impl CosineTable {
    pub fn new() -> Self {
        Self((!COMPUTED.load(Ordering::Relaxed)).then(table::CosineTable::new))
    }

    pub fn fall(self, progress: f32) -> f32 {
        self.0
            .map_or_else(|| 0.5 + 0.5 * (std::f32::consts::PI * progress.min(1.0)).cos(), |table| table.fall(progress))
    }

    pub fn fill(self, window: &mut [f32], centre: f32, left: f32, right: f32) {
        if let Some(table) = self.0 {
            return table.fill(window, centre, left, right);
        }
        for (index, value) in window.iter_mut().enumerate() {
            *value = self.fall(((centre - index as f32) / left).max((index as f32 - centre) / right));
        }
    }

    pub fn fill_symmetric(self, window: &mut [f32], half: f32) {
        match self.0 {
            Some(table) => table.fill_symmetric(window, half),
            None => self.fill(window, (window.len() / 2) as f32, half, half),
        }
    }
}
