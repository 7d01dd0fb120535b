//! The page for how the voice is made, and how late it may come. Only the chosen engine's controls are on show.

use std::f32::consts::TAU;

use egui::{Align2, Button, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, lerp, pos2, vec2};
use epiglot_editing::document::Delay;
use epiglot_editing::edit::Edits;
use epiglot_engine::Method;

use super::layout::footed;
use crate::controls::{Choices, WhileIdle, knobs, parameter_switch, remark, words};
use crate::help::Explained;
use crate::theme::{self, GAP, ROW, above, beside, card, columns, strip, titled_card};
use crate::views::Views;

/// The engines' share of the height.
const TILES_SHARE: f32 = 0.42;
/// The share of the delay's card that its rows get, beside the knob.
const DELAY_ROWS_SHARE: f32 = 0.68;
/// The room for an engine's name and its line of words, at the foot of its tile.
const CAPTION_POINTS: f32 = 62.0;
/// How many points make up the sketch of an engine's sound.
const SKETCH_POINTS: u16 = 240;
/// How many periods the sketch shows.
const SKETCH_PERIODS: f32 = 3.0;

/// How an engine's period is sketched: as one formant that rings and dies away, with some noise.
struct Sketch {
    cycles: f32,
    /// How many times the ringing falls by a factor of e in one period.
    decays: f32,
    /// The noise, as a share of the height.
    noise_share: f32,
}

/// The list of the engines' sketches, in the order of the parameter.
const SKETCHES: [Sketch; 5] = [
    Sketch { cycles: 4.0, decays: 2.5, noise_share: 0.0 },
    Sketch { cycles: 4.0, decays: 6.0, noise_share: 0.0 },
    Sketch { cycles: 3.0, decays: 2.5, noise_share: 0.3 },
    Sketch { cycles: 1.0, decays: 1.5, noise_share: 0.0 },
    Sketch { cycles: 6.0, decays: 0.6, noise_share: 0.0 },
];

impl Views<'_> {
    pub(super) fn engine(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let Some(engines) = Choices::find("engine", WhileIdle::Works, edits) else { return };
        let (upper, lower) = above(rect, TILES_SHARE * rect.height());
        columns::<{ SKETCHES.len() }>(upper)
            .into_iter()
            .enumerate()
            .for_each(|(index, place)| tile(ui, place, engines, index));
        // The spectrum fills the place of an engine's controls where it has none, and of the delay that a recording lacks.
        let ([left, right], is_live) = (columns(lower), edits.host.deck().is_none());
        let own = own_controls(edits.settings.method);
        if !own.is_empty() {
            controls(&mut titled_card(ui, &engines.name(engines.chosen()), left), own, edits);
        }
        if is_live {
            self.delay(&mut titled_card(ui, "Delay", right), edits);
        }
        let free =
            [own.is_empty().then_some(left), (!is_live).then_some(right)].into_iter().flatten().reduce(Rect::union);
        free.into_iter().for_each(|place| self.live.spectrum.show(&card(ui, "spectrum", place), edits));
    }

    fn delay(&self, ui: &mut Ui, edits: &Edits) {
        let (room, mut foot) = footed(ui);
        remark(&mut foot, Delay::new(edits, self.trace).breakdown_text());
        let (rows, side) = beside(room, DELAY_ROWS_SHARE * room.width());
        let row = |ui: &mut Ui, number: u8| {
            let top = rows.center().y + (f32::from(number) - 1.5) * (ROW + GAP);
            strip(ui, &number.to_string(), rows.with_min_y(top).with_max_y(top + ROW))
        };
        let (choices, words) = (&mut row(ui, 0), &mut row(ui, 1));
        for (latency, name, help) in words::LATENCIES {
            let is_chosen = edits.host.latency() == latency;
            if choices
                .add(Button::new(name).selected(is_chosen))
                .accessible_name(format!("Latency: {name}"))
                .explained(help)
                .clicked()
            {
                edits.set_latency(latency);
            }
            if is_chosen {
                remark(words, help);
            }
        }
        match edits.host.capabilities().compensates_latency {
            true => parameter_switch(&mut row(ui, 2), "look-ahead", edits),
            false => remark(&mut row(ui, 2), "Slowed speech catches up in pauses"),
        }
        knobs(ui, side, &["slack"], edits);
    }
}

/// The parameters that only this engine has a knob for.
fn own_controls(method: Method) -> &'static [&'static str] {
    match method {
        Method::Hybrid => &["breath"],
        Method::Glottal => &["tension", "damping"],
        Method::Resonant => &["ring"],
        _ => &[],
    }
}

/// Fills `ui` with the knobs of these parameters, and under Synth's with its sources.
fn controls(ui: &mut Ui, ids: &[&str], edits: &Edits) {
    if edits.settings.method != Method::Glottal {
        return knobs(ui, ui.max_rect(), ids, edits);
    }
    let (room, mut foot) = footed(ui);
    knobs(ui, room, ids, edits);
    foot.label("Source");
    Choices::find("excitation", WhileIdle::Wakes, edits).into_iter().for_each(|sources| sources.buttons(&mut foot));
}

/// Draws the engine with this `index` as a large button: a sketch of its sound, its name, and what it is for.
fn tile(ui: &Ui, rect: Rect, engines: Choices, index: usize) {
    let (response, is_chosen) =
        (ui.interact(rect, ui.scope_id().with(index), Sense::click()), engines.chosen() == index);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, engines.name(index)));
    let is_lit = response.hovered() || response.has_focus();
    let outline = if is_chosen {
        theme::ACCENT
    } else if is_lit {
        theme::DIM_TEXT
    } else {
        theme::PANEL
    };
    let painter = ui.painter();
    painter.rect(rect, theme::RADIUS, theme::PANEL, Stroke::new(1.5, outline), StrokeKind::Inside);

    let (picture, caption) = above(rect.shrink(1.5 * GAP), rect.height() - CAPTION_POINTS - 3.0 * GAP);
    let Sketch { cycles, decays, noise_share } = SKETCHES[index];
    let point = |step: u16| {
        let along = f32::from(step) / f32::from(SKETCH_POINTS);
        let phase = (SKETCH_PERIODS * along).fract();
        // The sine of a square leaps about like noise.
        let value =
            (-decays * phase).exp() * (TAU * cycles * phase).sin() + noise_share * f32::from(step).powi(2).sin();
        pos2(lerp(picture.x_range(), along), picture.center().y - value * picture.height().min(picture.width()) / 2.0)
    };
    let colour = if is_chosen { theme::OUTPUT } else { theme::RAISED.lerp_to_gamma(theme::DIM_TEXT, 0.4) };
    painter.add(Shape::line((0..=SKETCH_POINTS).map(point).collect(), Stroke::new(1.5, colour)));
    let name = painter.text(caption.left_top(), Align2::LEFT_TOP, engines.name(index), theme::LARGE, theme::TEXT);
    let words = painter.layout(
        words::for_choice("engine", engines.names[index]).to_owned(),
        theme::SMALL,
        theme::DIM_TEXT,
        caption.width(),
    );
    painter.galley(name.left_bottom() + vec2(0.0, GAP / 2.0), words, theme::DIM_TEXT);
    engines.take_click(response, index);
}
