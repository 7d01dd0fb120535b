//! The window's size in points, which is saved with the plugin's state.

use std::sync::Mutex;

use egui::{Vec2, vec2};
use epiglot_editor::size::{LARGEST, SMALLEST};

use super::lock::lock;

const FIRST: Vec2 = vec2(1040.0, 680.0);

pub struct WindowSize(Mutex<Vec2>);

impl Default for WindowSize {
    fn default() -> Self {
        Self(Mutex::new(FIRST))
    }
}

impl WindowSize {
    pub fn get(&self) -> Vec2 {
        *lock(&self.0)
    }

    pub fn set(&self, size: Vec2) {
        *lock(&self.0) = size.round().clamp(SMALLEST, LARGEST);
    }

    pub fn text(&self) -> String {
        let size = self.get();
        format!("{}x{}", size.x, size.y)
    }

    /// Text that is no size changes nothing.
    pub fn read(&self, text: &str) {
        if let Some((width, height)) = text.split_once('x')
            && let (Ok(width), Ok(height)) = (width.parse::<u16>(), height.parse::<u16>())
        {
            self.set(vec2(width.into(), height.into()));
        }
    }
}
