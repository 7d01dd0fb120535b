//! The limits of the window's size, in points, and of its zoom.

use egui::{Vec2, vec2};

/// The size in which all controls just fit. A smaller window scrolls.
pub const SMALLEST: Vec2 = vec2(860.0, 600.0);
/// The size of a new window.
pub const FIRST: Vec2 = vec2(1040.0, 680.0);
/// The largest size: a 4K screen at the least zoom.
pub const LARGEST: Vec2 = vec2(5120.0, 2880.0);
/// The list of zoom factors that the menu offers, ascending.
pub const ZOOMS: [f32; 6] = [0.75, 1.0, 1.25, 1.5, 1.75, 2.0];
