//! A value as text. A click lets the user type another: Enter or a click elsewhere takes it, and Escape does not.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Button, Context, Id, Key, Rect, Response, Role, Sense, TextEdit, Ui, UiBuilder, WidgetInfo, vec2};
use epiglot_editing::edit::Edits;

use super::typed::Wanted;
use crate::help;
use crate::theme::{self, ROW};

/// The width of a field in a row of other widgets.
const INLINE_POINTS: f32 = 76.0;
/// The width of a field in a row of many.
const NARROW_POINTS: f32 = 60.0;

/// The state of a field that is being typed in.
#[derive(Clone, Default)]
struct Typing {
    /// The text so far, absent until the field has been drawn.
    text: Option<String>,
    is_refused: bool,
    /// The pass of egui in which the field was last drawn. A field that vanishes forgets what was typed.
    pass: u64,
}

fn id_of(name: &str) -> Id {
    Id::unique(("field", name))
}

/// Starts typing in the field of this name.
pub fn open(context: &Context, name: &str) {
    let typing = Typing { pass: context.cumulative_pass_nr(), ..Typing::default() };
    context.data_mut(|data| data.insert_temp(id_of(name), typing));
    context.request_repaint();
}

/// A field in a row of other widgets.
pub fn inline_field(ui: &mut Ui, shown: &str, wanted: &Wanted, edits: &Edits) -> Option<f64> {
    let (rect, _) = ui.allocate_exact_size(vec2(INLINE_POINTS, ROW), Sense::hover());
    field(ui, rect, shown, wanted, edits).1
}

/// A field in a row of many, for a short value.
pub fn narrow_field(ui: &mut Ui, shown: &str, wanted: &Wanted, edits: &Edits) -> Option<f64> {
    let (rect, _) = ui.allocate_exact_size(vec2(NARROW_POINTS, ROW), Sense::hover());
    field(ui, rect, shown, wanted, edits).1
}

/// Draws a field, and gives a value once one has been typed. Text that is refused is quoted at the foot of the window,
/// with the range.
pub fn field(ui: &mut Ui, rect: Rect, shown: &str, wanted: &Wanted, edits: &Edits) -> (Response, Option<f64>) {
    let (id, label, pass) = (id_of(wanted.name), format!("{} value", wanted.name), ui.ctx().cumulative_pass_nr());
    let ui = &mut ui.new_child(UiBuilder::new().scope_id(id).max_rect(rect));
    ui.spacing_mut().button_padding.x = 2.0;
    let typing = ui.data_mut(|data| data.remove_temp::<Typing>(id)).filter(|typing| typing.pass + 1 >= pass);
    let Some(mut typing) = typing else {
        let response = ui.place(rect, Button::new(shown).truncate());
        let value = Some(shown.to_owned());
        response.widget_info(|| WidgetInfo {
            current_text_value: value.clone(),
            ..WidgetInfo::labeled(Role::SpinButton, true, &label)
        });
        help::offer(&response, format!("Click to type. {}", wanted.range_in_words()));
        if response.clicked() {
            open(ui.ctx(), wanted.name);
        }
        return (response, None);
    };

    let edit_id = id.with("text");
    let is_new = typing.text.is_none();
    let text = typing.text.get_or_insert_with(|| shown.to_owned());
    let colour = if typing.is_refused { theme::WARNING } else { theme::TEXT };
    let edit = TextEdit::singleline(text).id(edit_id).align(Align2::CENTER_CENTER).text_color(colour);
    let response = ui.place(rect, edit.desired_width(rect.width())).accessible_name(label);
    let [entered, escaped] = [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));
    let has_ended = !is_new && !response.has_focus();
    let outcome = (has_ended && !escaped && text != shown).then(|| wanted.read(text));
    if let Some(Err(problem)) = &outcome {
        edits.warn(problem);
    }
    let is_retyped = entered && matches!(outcome, Some(Err(_)));
    if is_new || is_retyped {
        select_all(&response, text);
    }
    if !has_ended || is_retyped {
        let is_refused = is_retyped || typing.is_refused && !response.changed();
        ui.data_mut(|data| data.insert_temp(id, Typing { is_refused, pass, ..typing }));
    }
    (response, outcome.and_then(Result::ok))
}

/// Gives a text field the keyboard, so that typing replaces its text.
pub fn select_all(response: &Response, text: &str) {
    response.request_focus();
    let mut state = TextEdit::load_state(&response.ctx, response.id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(&response.ctx, response.id);
}
