//! The stage: the lead in the middle, and each harmony at its interval above or below it and its place from left to right.

use egui::{
    Align2, CursorIcon, PointerButton, Pos2, Rect, Response, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, remap,
    remap_clamp, vec2,
};
use epiglot_editing::edit::{Edits, FIRST_STEPS};

use crate::controls::{Continuous, words};
use crate::help::Explained;
use crate::theme::{BACKGROUND, BODY, DIM_TEXT, GAP, GRID, OTHER_VOICE, OUTPUT, PANEL, RAISED, SMALL, TEXT};

/// The steps that the stage shows each way, unless a voice lies further: an octave.
const USUAL_REACH_STEPS: f32 = 7.0;
/// The room for the intervals' names, at the left.
const NAMES_POINTS: f32 = 44.0;
/// The radius of a singer at the lead's level.
const SINGER_POINTS: f32 = 17.0;
/// The radius of the softest singer.
const SOFTEST_POINTS: f32 = 10.0;
/// The level at which a singer is drawn smallest.
const SOFTEST_DB: f32 = -24.0;
/// Where the doubles stand, as a percentage of the way to each side.
const DOUBLES_PERCENT: f32 = 30.0;
/// A voice that is dropped this near the middle lands on it.
const CENTRE_SNAP_PERCENT: f32 = 4.0;

/// Where intervals and places lie on the screen.
#[derive(Clone, Copy)]
struct Stage {
    floor: Rect,
    reach_steps: f32,
    has_seven_notes: bool,
}

/// Draws the stage over all of `ui`. A voice that is touched becomes the `chosen` one.
pub fn show(ui: &Ui, chosen: &mut usize, has_seven_notes: bool, edits: &Edits) {
    let (whole, harmonies) = (ui.max_rect(), &edits.settings.harmonies);
    let is_wide = harmonies.iter().any(|harmony| harmony.steps.abs() > USUAL_REACH_STEPS);
    let floor = whole
        .with_min_x(whole.left() + NAMES_POINTS)
        .shrink(SINGER_POINTS)
        .with_max_y(whole.bottom() - SINGER_POINTS - GAP);
    let stage = Stage { floor, reach_steps: if is_wide { 2.0 } else { 1.0 } * USUAL_REACH_STEPS, has_seven_notes };
    let ground = ui.interact(whole, ui.scope_id().with("stage"), Sense::CLICK).explained("Click to add a voice there");
    ground.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Stage"));
    if let Some(pointer) = ground.interact_pointer_pos().filter(|_| ground.clicked()) {
        match harmonies.iter().position(|harmony| harmony.steps == 0.0) {
            Some(free) => {
                edits.switch_harmony(free, true);
                stage.put(free, pointer, edits);
                *chosen = free;
            }
            None => edits.tell("All three voices are singing. Drag one there instead"),
        }
    }
    stage.paint(ui, edits);
    for index in 0..harmonies.len() {
        let response = stage.singer(ui, index, *chosen == index, edits);
        if response.clicked() || response.drag_started() {
            *chosen = index;
        }
    }
}

impl Stage {
    fn place(self, pan_percent: f32, steps: f32) -> Pos2 {
        pos2(
            remap(pan_percent, -100.0..=100.0, self.floor.x_range()),
            remap(-steps, -self.reach_steps..=self.reach_steps, self.floor.y_range()),
        )
    }

    /// Puts the voice with this `index` at `pointer`. It cannot lie on the lead's own note, which would turn it off.
    fn put(self, index: usize, pointer: Pos2, edits: &Edits) {
        let steps = -remap_clamp(pointer.y, self.floor.y_range(), -self.reach_steps..=self.reach_steps);
        let pan = remap_clamp(pointer.x, self.floor.x_range(), -100.0..=100.0).round();
        let values =
            [steps.abs().round().max(1.0).copysign(steps), if pan.abs() < CENTRE_SNAP_PERCENT { 0.0 } else { pan }];
        controls(index, edits).zip(values).for_each(|(control, value)| control.set(value));
    }

    /// Draws the lines of the intervals, the lead, and its doubles.
    fn paint(self, ui: &Ui, edits: &Edits) {
        let painter = ui.painter();
        for steps in (-self.reach_steps as i8..=self.reach_steps as i8).map(f32::from) {
            let (y, is_main) = (self.place(0.0, steps).y, [0.0, 2.0, 4.0].contains(&(steps.abs() % USUAL_REACH_STEPS)));
            painter.hline(
                self.floor.x_range(),
                y,
                Stroke::new(if is_main { 1.0 } else { 0.5 }, if steps == 0.0 { RAISED } else { GRID }),
            );
            if is_main && steps != 0.0 {
                painter.text(
                    pos2(ui.max_rect().left(), y),
                    Align2::LEFT_CENTER,
                    self.short_name(steps),
                    SMALL,
                    DIM_TEXT,
                );
            }
        }
        painter.vline(self.floor.center().x, self.floor.y_range(), Stroke::new(1.0, GRID));
        let foot = self.floor.with_max_y(ui.max_rect().bottom());
        for (corner, word) in
            [(Align2::LEFT_BOTTOM, "left"), (Align2::CENTER_BOTTOM, "centre"), (Align2::RIGHT_BOTTOM, "right")]
        {
            painter.text(corner.pos_in_rect(&foot), corner, word, SMALL, DIM_TEXT);
        }
        let lead = if edits.settings.mute_lead { RAISED } else { OUTPUT };
        for side in [-DOUBLES_PERCENT, DOUBLES_PERCENT].into_iter().filter(|_| edits.settings.double > 0.0) {
            let radius = remap(edits.settings.double, 0.0..=100.0, SOFTEST_POINTS / 2.0..=SOFTEST_POINTS);
            painter.circle(self.place(side, 0.0), radius, PANEL, Stroke::new(2.0, OUTPUT));
        }
        painter.circle_filled(self.floor.center(), SINGER_POINTS, lead);
        painter.text(self.floor.center(), Align2::CENTER_CENTER, "Lead", SMALL, BACKGROUND);
    }

    /// An interval in a few letters, such as "↑ 3rd".
    fn short_name(self, steps: f32) -> String {
        let name = match steps.abs() as u8 + 1 {
            number if !self.has_seven_notes => (number - 1).to_string(),
            2 => "2nd".to_owned(),
            3 => "3rd".to_owned(),
            8 => "Oct".to_owned(),
            15 => "2 oct".to_owned(),
            number => format!("{number}th"),
        };
        format!("{} {name}", if steps > 0.0 { "↑" } else { "↓" })
    }

    /// Draws the voice with this `index`, and applies the pointer to it. One that is off is an outline that turns it on.
    fn singer(self, ui: &Ui, index: usize, is_chosen: bool, edits: &Edits) -> Response {
        let (harmony, painter) = (edits.settings.harmonies[index], ui.painter());
        let is_on = harmony.steps != 0.0;
        let centre = self.place(harmony.pan, if is_on { harmony.steps } else { FIRST_STEPS[index] });
        let radius = remap_clamp(harmony.level, SOFTEST_DB..=0.0, SOFTEST_POINTS..=SINGER_POINTS);
        let reach = Rect::from_center_size(centre, Vec2::splat(2.0 * radius));
        let help = if is_on {
            "Drag up or down for the interval, and sideways for the place. A right click turns it off"
        } else {
            "Click to add this voice"
        };
        let response = ui
            .interact(reach, ui.scope_id().with(index), Sense::click_and_drag())
            .on_hover_cursor(CursorIcon::Grab)
            .explained(help);
        let name = words::interval(harmony.steps, self.has_seven_notes);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Voice {}: {name}", index + 1)));
        if response.secondary_clicked() || !is_on && (response.clicked() || response.drag_started()) {
            edits.switch_harmony(index, !response.secondary_clicked());
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged_by(PointerButton::Primary)) {
            controls(index, edits).for_each(|control| edits.hold(control.parameter));
            self.put(index, pointer, edits);
        }

        let is_lit = response.hovered() || response.has_focus() || is_chosen && is_on;
        let outline = Stroke::new(
            if is_on { 2.0 } else { 1.0 },
            if is_lit {
                TEXT
            } else if is_on {
                PANEL
            } else {
                RAISED
            },
        );
        painter.circle(centre, radius, if is_on { OTHER_VOICE } else { PANEL }, outline);
        let (sign, ink) = if is_on { ((index + 1).to_string(), BACKGROUND) } else { ("+".to_owned(), DIM_TEXT) };
        painter.text(centre, Align2::CENTER_CENTER, sign, BODY, ink);
        if is_on {
            let (side, anchor) =
                if harmony.pan > 0.0 { (-1.0, Align2::RIGHT_CENTER) } else { (1.0, Align2::LEFT_CENTER) };
            let label = painter.layout_no_wrap(name, BODY, OTHER_VOICE);
            let place = anchor.anchor_size(centre + vec2(side * (radius + GAP), 0.0), label.size());
            painter.rect_filled(place.expand2(vec2(GAP / 2.0, 0.0)), 3, PANEL);
            painter.galley(place.min, label, OTHER_VOICE);
        }
        response
    }
}

/// The interval and the place of the voice with this `index`.
fn controls<'a>(index: usize, edits: &'a Edits) -> impl Iterator<Item = Continuous<'a>> {
    ["", "-pan"].into_iter().filter_map(move |part| Continuous::find(&format!("harmony-{}{part}", index + 1), edits))
}
