//! The look: every colour, type size and spacing.
//!
//! Input is blue and output amber, a pair that every common kind of colour blindness keeps apart. A warning always
//! comes with a word.

#![allow(missing_docs, reason = "the constants are what their names say")]

use std::sync::Arc;

use egui::{
    Align, Align2, Color32, Context, CornerRadius, FontData, FontDefinitions, FontId, FontTweak, Frame, Id, Layout,
    Modal, ModalResponse, Rect, Stroke, TextStyle, Theme, Ui, UiBuilder, Visuals, vec2,
};

pub const BACKGROUND: Color32 = Color32::from_rgb(0x11, 0x14, 0x1a);
pub const PANEL: Color32 = Color32::from_rgb(0x1a, 0x1f, 0x28);
pub const GRID: Color32 = Color32::from_rgb(0x2e, 0x36, 0x44);
pub const RAISED: Color32 = Color32::from_rgb(0x41, 0x4c, 0x5f);
pub const TEXT: Color32 = Color32::from_rgb(0xe8, 0xec, 0xf2);
pub const DIM_TEXT: Color32 = Color32::from_rgb(0x9b, 0xa6, 0xb7);
pub const INPUT: Color32 = Color32::from_rgb(0x56, 0xb4, 0xe9);
pub const OUTPUT: Color32 = Color32::from_rgb(0xf5, 0xb0, 0x3c);
/// The fill of a note. It is redder than [`OUTPUT`], which turns olive where it is thinned over the ground.
pub const NOTE: Color32 = Color32::from_rgb(0xff, 0x8a, 0x30);
/// Another voice than the lead: a harmony, or a guide.
pub const OTHER_VOICE: Color32 = Color32::from_rgb(0xc4, 0xa2, 0xff);
pub const ACCENT: Color32 = Color32::from_rgb(0x7f, 0xe0, 0xc8);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x6e, 0x5a);
/// The fill behind words that must be seen at once.
pub const ALARM: Color32 = Color32::from_rgb(0xb8, 0x22, 0x18);
pub const WHITE_KEY: Color32 = Color32::from_rgb(0xd5, 0xda, 0xe2);

/// The space between neighbours, in points.
pub const GAP: f32 = 8.0;
/// The height of a row of controls, in points.
pub const ROW: f32 = 24.0;
/// The radius of a card's or a button's corners, in points.
pub const RADIUS: u8 = 6;

pub const SMALL: FontId = FontId::proportional(11.0);
pub const BODY: FontId = FontId::proportional(13.0);
pub const LARGE: FontId = FontId::proportional(17.0);

/// The opacity of a control that has no effect yet.
pub const IDLE_OPACITY: f32 = 0.45;
/// The height of a card's title, in points.
const TITLE_POINTS: f32 = 14.0;

const TYPEFACE: &[u8] = include_bytes!("../../assets/fonts/Inter-Medium.otf");
/// The flat and the sharp, which the typeface lacks.
const ACCIDENTALS: &[u8] = include_bytes!("../../assets/fonts/NotoSansSymbols-Bold.ttf");
/// The size of the accidentals against the letters', at which they stand as tall.
const ACCIDENTAL_SIZE_RATIO: f32 = 1.1;
/// How far the accidentals are raised, as a share of their size, so that they stand on the line.
const ACCIDENTAL_RISE_SHARE: f32 = 0.2;

/// Gives `context` the typeface and the style. Call it before the first frame.
pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    let accidentals = FontData::from_static(ACCIDENTALS).tweak(FontTweak {
        scale: ACCIDENTAL_SIZE_RATIO,
        y_offset_factor: -ACCIDENTAL_RISE_SHARE,
        ..FontTweak::default()
    });
    for (name, data) in [("Inter", FontData::from_static(TYPEFACE)), ("Accidentals", accidentals)] {
        fonts.font_data.insert(name.to_owned(), Arc::new(data));
        fonts.families.values_mut().for_each(|family| family.push(name.to_owned()));
    }
    context.set_fonts(fonts);
    context.set_theme(Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, SMALL),
            (TextStyle::Body, BODY),
            (TextStyle::Button, BODY),
            (TextStyle::Monospace, BODY),
            (TextStyle::Heading, LARGE),
        ]
        .into();
        style.spacing.item_spacing = vec2(GAP, GAP / 2.0);
        style.spacing.button_padding = vec2(GAP, GAP / 4.0);
        style.spacing.interact_size.y = ROW;
        style.interaction.selectable_labels = false;
        style.visuals = visuals();
    });
}

fn visuals() -> Visuals {
    let mut visuals = Visuals::dark();
    visuals.panel_fill = BACKGROUND;
    visuals.window_fill = PANEL;
    visuals.extreme_bg_color = BACKGROUND;
    visuals.warn_fg_color = WARNING;
    visuals.error_fg_color = WARNING;
    visuals.weak_text_color = Some(DIM_TEXT);
    visuals.window_stroke = Stroke::new(1.0, RAISED);
    visuals.selection.bg_fill = PANEL.lerp_to_gamma(ACCENT, 0.25);
    visuals.selection.stroke = Stroke::new(1.0, ACCENT);
    let widgets = &mut visuals.widgets;
    for (look, fill, outline) in [
        (&mut widgets.noninteractive, PANEL, GRID),
        (&mut widgets.inactive, GRID, GRID),
        (&mut widgets.hovered, RAISED, RAISED),
        (&mut widgets.open, RAISED, RAISED),
        (&mut widgets.active, RAISED, ACCENT),
    ] {
        look.bg_fill = fill;
        look.weak_bg_fill = fill;
        look.corner_radius = CornerRadius::same(RADIUS);
        look.fg_stroke = Stroke::new(1.5, TEXT);
        look.bg_stroke = Stroke::new(1.0, outline);
    }
    visuals
}

/// Paints a card, and gives its inside.
pub fn card(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    ui.painter().rect_filled(rect, RADIUS, PANEL);
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect.shrink2(vec2(1.5 * GAP, GAP))))
}

/// Paints a card with a `title`, and gives what is left of its inside.
pub fn titled_card(ui: &mut Ui, title: &str, rect: Rect) -> Ui {
    let mut inside = card(ui, title, rect);
    let (top, rest) = (inside.max_rect().left_top(), inside.max_rect().top() + TITLE_POINTS);
    inside.painter().text(top, Align2::LEFT_TOP, title.to_uppercase(), SMALL, DIM_TEXT);
    let rect = inside.max_rect().with_min_y(rest);
    inside.new_child(UiBuilder::new().max_rect(rect))
}

/// Draws a dialog with a `title` over the window, which takes no input meanwhile.
pub fn dialog<T>(context: &Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui) -> T) -> ModalResponse<T> {
    let frame = Frame::popup(&context.global_style()).inner_margin(2.0 * GAP);
    Modal::new(Id::unique(title)).frame(frame).show(context, |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = GAP;
        ui.heading(title);
        contents(ui)
    })
}

/// `rect` as a row that fills from the left.
pub fn strip(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::left_to_right(Align::Center)))
}

/// `rect` as `N` equal columns, a gap apart.
pub fn columns<const N: usize>(rect: Rect) -> [Rect; N] {
    let step = (rect.width() + GAP) / N as f32;
    std::array::from_fn(|index| beside(rect.with_min_x((rect.left() + index as f32 * step).round()), step - GAP).0)
}

/// The left `width` of `rect` and the rest, a gap apart.
pub fn beside(rect: Rect, width: f32) -> (Rect, Rect) {
    let edge = (rect.left() + width).round();
    (rect.with_max_x(edge), rect.with_min_x(edge + GAP))
}

/// The top `height` of `rect` and the rest, a gap apart.
pub fn above(rect: Rect, height: f32) -> (Rect, Rect) {
    let edge = (rect.top() + height).round();
    (rect.with_max_y(edge), rect.with_min_y(edge + GAP))
}

/// Whether the window's own keys apply: no text is being typed, and no dialog is open.
pub fn has_keys(ui: &Ui) -> bool {
    !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none())
}
