//! The plot: gives the pointer to the tool in hand, pans and zooms, and has the picture drawn.

use egui::{PointerButton, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};
use epiglot_editing::deck::Deck;
use epiglot_editing::edit::{Draft, Edits, Scene};
use epiglot_engine::Timebase;

use super::paint::Picture;
use super::state::CurveEditor;
use super::strips::{GUIDE_POINTS, WORDS_POINTS, guide_levels};
use super::tool::Tool;
use crate::help::Explained;

/// Room for the keys to the left of the plot.
const LEFT_MARGIN_POINTS: f32 = 34.0;
/// Room for a curve's values to the right of the plot.
const RIGHT_MARGIN_POINTS: f32 = 50.0;
/// Room for the times' labels below the plot.
const BOTTOM_MARGIN_POINTS: f32 = 18.0;
/// Turning the wheel by this many pixels doubles the zoom.
const WHEEL_PIXELS: f32 = 150.0;

impl CurveEditor {
    pub(super) fn canvas(&mut self, ui: &mut Ui, size: Vec2, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let (tool, axis) = (self.tool, &scene.axis);
        let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
        let on_timeline = axis.timebase == Timebase::Timeline;
        let guide_height = if on_timeline && self.aligner.shown_guide().is_some() { GUIDE_POINTS } else { 0.0 };
        let words_height = if on_timeline && !self.words.is_empty() { WORDS_POINTS } else { 0.0 };
        let rect = Rect::from_min_max(
            whole.min + vec2(LEFT_MARGIN_POINTS, guide_height + words_height),
            whole.max - vec2(if tool.is_for_notes() { 0.0 } else { RIGHT_MARGIN_POINTS }, BOTTOM_MARGIN_POINTS),
        );
        let help = format!("{}. The wheel zooms time, and with Ctrl the pitch; the right button pans", tool.help());
        let ground = ui.interact(rect, ui.make_persistent_id("curve"), Sense::click_and_drag()).explained(&help);
        ground.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Curve"));

        self.view.fit(draft, scene, self.notes.voice);
        self.navigate(ui, &ground, draft, scene, edits);
        if words_height > 0.0 {
            self.words(ui, rect.with_min_y(rect.top() - words_height).with_max_y(rect.top()), scene);
        }
        if let Some(guide) = self.aligner.shown_guide().filter(|_| on_timeline) {
            let strip = rect.with_min_y(whole.top()).with_max_y(whole.top() + guide_height - 2.0);
            guide_levels(ui, strip, guide, &self.view, scene);
        }
        if let Some(deck) = edits.host.deck().filter(|_| on_timeline) {
            self.seek(ui, &ground, deck);
        }
        let blobs = self.notes.blobs(&self.view, rect, scene);
        let grips = match &blobs {
            Some(blobs) if tool.is_for_notes() => self.notes.interact(ui, &ground, blobs, tool, &mut self.view, scene),
            _ => Vec::new(),
        };
        let shows_points = matches!(tool, Tool::Points | Tool::Select);
        let group = self.group_box(ui, &ground, draft, scene).filter(|_| shows_points);
        let handles = if shows_points { self.handles(ui, &ground, draft, axis) } else { Some(Vec::new()) };
        // The ground comes after the handles: a handle that is shown in the frame of a click beside it loses the focus.
        let band = self.use_ground(ui, &ground, draft, scene);

        let picture = Picture { painter: ui.painter_at(rect), rect, view: &self.view, scale: draft.scale() };
        let margin = ui.painter_at(whole);
        picture.roll(&margin, scene.settings, &draft.curves);
        picture.ruler(&margin, axis, self.counts_bars, self.snap.to_beats && !tool.is_for_notes());
        picture.waveform(&scene.heard);
        blobs.iter().flatten().for_each(|blob| self.notes.paint_blob(&picture, blob, scene));
        self.aligner
            .shown_guide()
            .filter(|_| on_timeline)
            .into_iter()
            .for_each(|guide| picture.guide_pitch(guide, &scene.heard));
        picture.pitches(scene, self.notes.voice.filter(|_| tool.is_for_notes()));
        if tool.is_for_notes() {
            self.notes.paint_labels(&picture, blobs.as_deref().unwrap_or_default(), &grips, scene);
        } else {
            picture.height_lines(&margin);
            picture.curve(draft.curve());
        }
        picture.playhead(axis.now, self.cursor.filter(|_| tool == Tool::Select));
        handles.iter().flatten().for_each(|&(centre, lit)| picture.handle(centre, lit));
        picture.boxes(group, band);
        picture.legend(!tool.is_for_notes());
        self.notes.banner(ui, rect, draft, scene, edits);
        if handles.is_none() || tool.is_for_notes() && blobs.is_none() {
            picture.hint("Zoom in to edit");
        } else if scene.sheet.blocks().is_empty() {
            picture.hint(match axis.timebase {
                Timebase::Timeline if edits.host.deck().is_some() => "No voice was found in this recording",
                _ if edits.host.deck().is_some() => "Press Play, and the voice is drawn here to be edited",
                Timebase::Phrase => "Speak or play a phrase, and it is drawn here to be edited",
                _ => "Play the song, and the voice is drawn here to be edited. Without a song, choose Points and then Phrase",
            });
        }
    }

    /// Moves a recording's playhead to a click or a drag on the ruler, or to a click on the ground that adds no point.
    fn seek(&self, ui: &Ui, ground: &Response, deck: &Deck) {
        let place =
            ground.rect.with_min_y(ground.rect.bottom()).with_max_y(ground.rect.bottom() + BOTTOM_MARGIN_POINTS);
        let ruler = ui
            .interact(place, ground.id.with("ruler"), Sense::CLICK | Sense::DRAG)
            .explained("Click to move the playhead");
        let on_ruler = ruler.interact_pointer_pos().filter(|_| ruler.clicked() || ruler.drag_delta() != Vec2::ZERO);
        let on_ground = ground.interact_pointer_pos().filter(|_| ground.clicked() && self.tool.is_for_notes());
        if let Some(pointer) = on_ruler.or(on_ground) {
            deck.transport().seek(self.view.time_at(ground.rect, pointer.x).min(deck.recording.seconds()));
        }
    }

    /// Applies the tool to a click or a drag on the plot's background. Gives any selection box being drawn.
    fn use_ground(&mut self, ui: &Ui, ground: &Response, draft: &mut Draft, scene: &Scene) -> Option<Rect> {
        let pointer = ground.interact_pointer_pos()?;
        let (is_clicked, tool) = (ground.clicked_by(PointerButton::Primary), self.tool);
        match tool {
            Tool::Notes | Tool::Split if is_clicked => self.notes.choose_none(),
            Tool::Notes | Tool::Split if ground.dragged_by(PointerButton::Primary) => {
                return Some(self.notes.band(ground, pointer, &mut self.view, scene));
            }
            Tool::Points if is_clicked => {
                let (time, value) = self.snapped(ground.rect, pointer, draft, &scene.axis);
                let index = draft.add(time, value);
                self.select(ui, ground, index);
            }
            Tool::Pencil if ground.dragged_by(PointerButton::Primary) => self.draw(ground, pointer, draft, scene),
            Tool::Select if is_clicked => {
                self.selected.clear();
                self.cursor = Some(self.snapped(ground.rect, pointer, draft, &scene.axis).0);
            }
            Tool::Select if ground.dragged_by(PointerButton::Primary) => {
                return Some(self.band(ground, pointer, draft));
            }
            _ => {}
        }
        None
    }

    /// Pans, zooms, and follows the playhead.
    fn navigate(&mut self, ui: &Ui, ground: &Response, draft: &Draft, scene: &Scene, edits: &Edits) {
        let (rect, axis) = (ground.rect, &scene.axis);
        let tool_drags = self.tool != Tool::Points && ground.dragged_by(PointerButton::Primary);
        if ground.dragged() && !tool_drags {
            self.view.pan(rect, ground.drag_delta(), draft.scale());
        } else if let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| ground.contains_pointer()) {
            let (wheel, pinch) =
                ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta), input.zoom_delta()));
            self.view.zoom_time((wheel.y / WHEEL_PIXELS).exp2(), (pointer.x - rect.left()) / rect.width());
            self.view.zoom_height(pinch, (rect.bottom() - pointer.y) / rect.height());
            if wheel.x != 0.0 {
                self.view.pan(rect, vec2(wheel.x, 0.0), draft.scale());
            }
        }
        let is_playing = axis.timebase == Timebase::Timeline && !axis.is_stopped;
        if let Some(now) = axis.now.filter(|_| self.view.scrolls && is_playing && ui.ctx().dragged_id().is_none()) {
            if edits.host.deck().is_some() { self.view.reveal(now) } else { self.view.scroll_to(now) }
        }
    }
}
