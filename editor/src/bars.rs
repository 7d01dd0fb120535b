//! What every page has: the top bar, the tabs with the state of the sound, and the foot.

use egui::{Align, Area, Button, Color32, Frame, Id, Key, Label, Layout, Modifiers, Order, Rect, RichText, Ui};
use epiglot_editing::document::Delay;
use epiglot_editing::edit::{Direction, Edits, Journal};

use crate::controls::{button, marked_tab, remark, toggle};
use crate::help::{self, Explained};
use crate::page::Page;
use crate::size::{SMALLEST, ZOOMS};
use crate::theme::{self, GAP, ROW, beside, strip};
use crate::views::Views;

/// The least time for which a notice stays. A warning stays until it is dismissed.
const NOTICE_SECONDS: f64 = 5.0;
/// The reading time that each letter adds to a notice's stay.
const NOTICE_SECONDS_A_LETTER: f64 = 0.07;
/// The width of the Bypass button.
const BYPASS_POINTS: f32 = 96.0;

impl Views<'_> {
    pub fn top_bar(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (left, right) = beside(rect, rect.width() - BYPASS_POINTS - GAP);
        let bar = &mut strip(ui, "bar", left);
        bar.spacing_mut().item_spacing.x = GAP / 2.0;
        bar.label(RichText::new("Epiglot").font(theme::LARGE).color(theme::OUTPUT));
        bar.add_space(2.0 * GAP);
        self.preset_bar.show(bar, self.presets, edits);
        bar.add_space(GAP);
        self.undo_buttons(bar, edits);
        bar.add_space(GAP);
        zoom_menu(bar);

        let bar = &mut strip(ui, "bypass", right);
        if edits.host.deck().is_some() {
            let original = bar.add(Button::new("Original").selected(edits.settings.bypass).min_size(right.size()));
            if original.explained("Plays the recording as it is, to compare. An export always has the edits").clicked()
            {
                edits.set_by_id("bypass", f32::from(!edits.settings.bypass));
            }
            return;
        }
        bar.visuals_mut().selection.bg_fill = theme::ALARM;
        bar.visuals_mut().selection.stroke.color = Color32::WHITE;
        let text = if edits.settings.bypass { "Bypassed" } else { "Bypass" };
        toggle(bar, "bypass", Button::new(text).min_size(right.size()), edits);
    }

    fn undo_buttons(&mut self, ui: &mut Ui, edits: &Edits) {
        let is_free = theme::has_keys(ui);
        let pressed = |modifiers, key| is_free && ui.input_mut(|input| input.consume_key(modifiers, key));
        let redoes = pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y);
        let undoes = pressed(Modifiers::COMMAND, Key::Z);
        let [can_undo, can_redo] = [Direction::Undo, Direction::Redo].map(|direction| edits.has_step(direction));
        if button(ui, can_undo, "Undo", "Takes back your last change (Ctrl+Z)") || undoes {
            self.presets.undo_or_redo(Direction::Undo, edits);
        }
        if button(ui, can_redo, "Redo", "Makes that change again (Ctrl+Shift+Z)") || redoes {
            self.presets.undo_or_redo(Direction::Redo, edits);
        }
    }

    pub fn tabs(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (bar, curves, settings) = (&mut strip(ui, "tabs", rect), edits.curves(), &edits.settings);
        bar.spacing_mut().item_spacing.x = GAP / 2.0;
        for page in Page::ALL {
            let name = format!("{page:?}");
            let tab = marked_tab(bar, &name, &name, *self.page == page, page.is_in_use(settings, &curves));
            if tab.explained(page.help()).clicked() {
                *self.page = page;
            }
        }
        bar.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if edits.host.deck().is_some() {
                return drop(settings.bypass.then(|| ui.colored_label(theme::INPUT, "You hear the original")));
            }
            let delay = Delay::new(edits, self.trace);
            ui.weak(delay.total_text()).explained(&delay.breakdown_text());
            ui.add_space(GAP);
            if settings.bypass {
                let words = RichText::new("Your real voice is heard").color(Color32::WHITE);
                Frame::new()
                    .fill(theme::ALARM)
                    .corner_radius(theme::RADIUS)
                    .inner_margin(egui::vec2(GAP, 3.0))
                    .show(ui, |ui| ui.label(words));
            } else if settings.mix < 100.0 {
                ui.colored_label(
                    theme::WARNING,
                    format!("{:.0} % of the real voice is mixed in", 100.0 - settings.mix),
                );
            }
        });
    }

    /// Draws the line of help. A notice takes its place, and grows upward if it is long.
    pub fn foot(&self, ui: &mut Ui, rect: Rect, journal: &mut Journal) {
        let help = help::take(ui.ctx());
        let now = ui.input(|input| input.time);
        journal.notice.take_if(|notice| {
            let seconds = NOTICE_SECONDS + NOTICE_SECONDS_A_LETTER * notice.text.len() as f64;
            let left = *notice.shown_at.get_or_insert(now) + seconds - now;
            if !notice.is_warning && left.is_finite() {
                ui.ctx().request_repaint_after_secs(left.max(0.0) as f32);
            }
            !notice.is_warning && left < 0.0
        });
        let Some(notice) = &journal.notice else {
            let usual = if self.files.is_busy() { "Working…" } else { self.page.help() };
            return remark(&mut strip(ui, "foot", rect), help.unwrap_or_else(|| usual.to_owned()));
        };
        let text = RichText::new(&notice.text).color(if notice.is_warning { theme::WARNING } else { theme::TEXT });
        let area = Area::new(Id::unique("notice")).order(Order::Middle).pivot(egui::Align2::LEFT_BOTTOM);
        let shown = area.fixed_pos(rect.left_bottom()).fade_in(false).show(ui.ctx(), |ui| {
            ui.set_width(rect.width() - ROW);
            let line = |ui: &mut Ui| {
                let is_dismissed = ui.button("Dismiss").clicked();
                ui.add(Label::new(text).wrap());
                is_dismissed
            };
            Frame::new().fill(theme::BACKGROUND).show(ui, |ui| ui.horizontal(line).inner).inner
        });
        journal.notice.take_if(|_| shown.inner);
    }
}

fn zoom_menu(ui: &mut Ui) {
    let (percent, present) = (|zoom: f32| format!("{:.0} %", 100.0 * zoom), ui.ctx().zoom_factor());
    let menu = ui.menu_button(percent(present), |ui| {
        for zoom in ZOOMS {
            if ui
                .selectable_label(zoom == present, percent(zoom))
                .accessible_name(format!("Zoom to {}", percent(zoom)))
                .clicked()
            {
                ui.ctx().set_zoom_factor(zoom);
            }
        }
    });
    menu.response.accessible_name("Zoom").explained("Makes everything in the window larger or smaller");
}

/// Warns that the controls do not fit, and offers a zoom at which they do. It serves a host that keeps the window's
/// size when the zoom changes.
pub fn too_small(ui: &mut Ui) {
    let room = (ui.max_rect().size() / SMALLEST).min_elem() * ui.ctx().zoom_factor();
    ui.horizontal(|ui| {
        if let Some(zoom) = ZOOMS.into_iter().rfind(|zoom| *zoom <= room)
            && ui.button("Zoom to fit").clicked()
        {
            ui.ctx().set_zoom_factor(zoom);
        }
        ui.colored_label(theme::OUTPUT, "The window is too small: drag its frame");
    });
}
