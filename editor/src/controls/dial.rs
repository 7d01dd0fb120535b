//! Paints a knob: a ring of marks, an arc from no change to the value, and a shaded cap with a pointer.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Mesh, Painter, Pos2, Rangef, Response, Shape, Stroke, Vec2, vec2};

use super::continuous::Continuous;
use crate::theme::{ACCENT, BACKGROUND, DIM_TEXT, GRID, RAISED, TEXT};

const ARC_SEGMENTS: u8 = 64;
const SWEEP_RADIANS: f32 = 1.5 * PI;
/// The knob's diameter, in widths of its arc.
const DIAMETER_ARC_WIDTHS: f32 = 22.0;
/// The least width of the arc, which keeps it in sight on a small knob.
const LEAST_ARC_POINTS: f32 = 3.5;
/// The distance from the middle of the arc in to the cap's rim, in widths of the arc.
const RIM_INSET_ARC_WIDTHS: f32 = 1.5;
/// The cap's face, as a share of its rim's radius.
const FACE_SHARE: f32 = 0.86;
/// How far the cap's shadow falls, as a share of its radius.
const SHADOW_SHARE: f32 = 0.09;
const SHADOW: Color32 = Color32::from_black_alpha(90);
/// Where the pointer's line starts and ends, as shares of the rim's radius.
const POINTER_SHARES: Rangef = Rangef { min: 0.42, max: 0.84 };
/// The gaps that part the arc into a scale.
const SCALE_STEPS: u8 = 10;
/// A smaller knob has no scale.
const LEAST_SCALED_POINTS: f32 = 96.0;

pub fn paint(painter: &Painter, response: &Response, control: Continuous) {
    let (centre, diameter) = (response.rect.center(), response.rect.width());
    let width = (diameter / DIAMETER_ARC_WIDTHS).max(LEAST_ARC_POINTS);
    let radius = (diameter - width) / 2.0;
    let point =
        |position: f32, radius: f32| centre + radius * Vec2::angled((position - 0.5) * SWEEP_RADIANS - PI / 2.0);
    let arc = |from: f32, to: f32, colour| {
        let positions = (0..=ARC_SEGMENTS).map(|step| from + (to - from) * f32::from(step) / f32::from(ARC_SEGMENTS));
        Shape::line(positions.map(|position| point(position, radius)).collect(), Stroke::new(width, colour))
    };

    let (position, origin) = (control.position(), control.origin_position());
    let colour = if control.is_idle() { DIM_TEXT } else { ACCENT };
    painter.add(arc(0.0, 1.0, GRID));
    if (position - origin).abs() > 1e-3 {
        painter.add(arc(origin, position, colour));
    }
    for step in (1..SCALE_STEPS).filter(|_| diameter >= LEAST_SCALED_POINTS) {
        let ends = [-0.5, 0.5].map(|side| point(f32::from(step) / f32::from(SCALE_STEPS), radius + side * width));
        painter.line_segment(ends, Stroke::new(1.5, BACKGROUND));
    }
    painter.circle_filled(point(position, radius), width / 2.0, colour);

    let rim = radius - RIM_INSET_ARC_WIDTHS * width;
    let is_lit = response.hovered() || response.dragged() || response.has_focus();
    painter.circle_filled(centre + vec2(0.0, SHADOW_SHARE * rim), rim, SHADOW);
    shaded_disc(painter, centre, rim, [RAISED.lerp_to_gamma(TEXT, 0.15), BACKGROUND]);
    shaded_disc(painter, centre, FACE_SHARE * rim, [RAISED, GRID]);
    painter.circle_stroke(centre, rim, Stroke::new(1.0, if is_lit { ACCENT } else { BACKGROUND }));
    let pointer = [POINTER_SHARES.min, POINTER_SHARES.max].map(|share| point(position, share * rim));
    painter.line_segment(pointer, Stroke::new(0.6 * width, TEXT));
}

/// Paints a disc whose colour goes from the first at its top to the second at its foot.
fn shaded_disc(painter: &Painter, centre: Pos2, radius: f32, [top, foot]: [Color32; 2]) {
    let (mut mesh, count) = (Mesh::default(), u32::from(ARC_SEGMENTS));
    for step in 0..count {
        let way = Vec2::angled(TAU * step as f32 / count as f32);
        mesh.colored_vertex(centre + radius * way, top.lerp_to_gamma(foot, 0.5 + 0.5 * way.y));
        mesh.add_triangle(0, step, (step + 1) % count);
    }
    painter.add(mesh);
}
