//! The window's size in points and its zoom, which are saved with the plugin's state.

use std::sync::Mutex;

use egui::{Vec2, vec2};
use epiglot_editing::lock;
use epiglot_editor::size::{FIRST, LARGEST, SMALLEST, ZOOMS};

pub struct WindowSize(Mutex<Geometry>);

struct Geometry {
    size: Vec2,
    zoom: f32,
}

impl Default for WindowSize {
    fn default() -> Self {
        Self(Mutex::new(Geometry { size: FIRST, zoom: 1.0 }))
    }
}

impl WindowSize {
    pub fn get(&self) -> Vec2 {
        lock(&self.0).size
    }

    pub fn set(&self, size: Vec2) {
        lock(&self.0).size = size.round().clamp(SMALLEST, LARGEST);
    }

    pub fn zoom(&self) -> f32 {
        lock(&self.0).zoom
    }

    /// Sets the zoom. A factor that the menu does not offer becomes 1.
    pub fn set_zoom(&self, zoom: f32) {
        lock(&self.0).zoom = if ZOOMS.contains(&zoom) { zoom } else { 1.0 };
    }

    /// The size as it is saved, such as `1040x680`.
    pub fn text(&self) -> String {
        let size = self.get();
        format!("{}x{}", size.x, size.y)
    }

    /// Loads what [`text`](Self::text) gave. Text that is no size changes nothing.
    pub fn read(&self, text: &str) {
        if let Some((width, height)) = text.split_once('x')
            && let (Ok(width), Ok(height)) = (width.parse::<u16>(), height.parse::<u16>())
        {
            self.set(vec2(width.into(), height.into()));
        }
    }
}
