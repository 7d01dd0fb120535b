//! The limits of the window's size, in points.

use egui::{Vec2, vec2};

/// All controls just fit.
pub const SMALLEST: Vec2 = vec2(860.0, 600.0);
/// The corner grip goes no farther.
pub const LARGEST: Vec2 = vec2(1600.0, 1100.0);
