//! Fault: a click gives the window the keyboard, and on X11 and Windows a key that it ignores goes nowhere. On macOS a
//! key that the editor takes also goes to the host, unless some control has the focus.
//!
//! So the keys that the editor has no use for are taken from it, and sent to the host's window.

#[cfg(all(unix, not(target_os = "macos")))]
mod x11;

use egui::{Event, Id, Key, Modifiers, Rect, Sense, Ui};
use nice_plug_egui::baseview::WindowContext;
use nice_plug_egui::{Frame, KeyCapture};

#[cfg(all(unix, not(target_os = "macos")))]
use self::x11::Sender;
use super::keystroke::Stroke;
#[cfg(windows)]
use super::win32::Sender;

/// Sends nothing, since on macOS AppKit itself hands on a key that is not captured.
#[cfg(target_os = "macos")]
#[derive(Default)]
struct Sender;

#[cfg(target_os = "macos")]
impl Sender {
    fn send(&mut self, _window: &WindowContext, _stroke: Stroke) -> Option<()> {
        None
    }
}

#[derive(Default)]
pub struct Keys(Sender);

impl Keys {
    /// Sends the host its keys of this frame. Call before the editor is shown.
    pub fn pass_on(&mut self, ui: &Ui, window: &WindowContext) {
        take_host_keys(ui).into_iter().for_each(|stroke| _ = self.0.send(window, stroke));
    }
}

/// Whether the editor has a use for a key, when no text is being typed.
fn is_for_editor(key: Key, modifiers: Modifiers, has_focus: bool) -> bool {
    match key {
        Key::Z | Key::Y | Key::C => modifiers.command,
        Key::Tab | Key::Escape => true,
        Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight | Key::Enter => has_focus,
        // The host would delete the selected clip or track.
        Key::Delete | Key::Backspace => true,
        _ => false,
    }
}

/// Takes the host's keys out of this frame's input.
fn take_host_keys(ui: &Ui) -> Vec<Stroke> {
    let (is_typing, has_focus) = (ui.ctx().text_edit_focused(), ui.ctx().egui_wants_keyboard_input());
    let mut strokes = Vec::new();
    ui.input_mut(|input| {
        input.events.retain(|event| match *event {
            Event::Key { key, pressed, modifiers, .. } if !is_typing && !is_for_editor(key, modifiers, has_focus) => {
                strokes.push(Stroke { key, is_down: pressed, modifiers });
                false
            }
            _ => true,
        });
    });
    strokes
}

/// Tells the framework which of the next keys are the editor's alone. Call after the editor is shown.
pub fn capture(ui: &Ui, frame: &mut Frame) {
    use nice_plug_egui::Key::Character;

    let (is_typing, has_command) = (ui.ctx().text_edit_focused(), ui.input(|input| input.modifiers.command));
    if cfg!(target_os = "macos") && has_command {
        let holder = ui.interact(Rect::ZERO, Id::unique("command"), Sense::focusable_noninteractive());
        if !ui.ctx().egui_wants_keyboard_input() {
            holder.request_focus();
        }
    }
    frame.set_key_capture(if is_typing || !cfg!(target_os = "macos") {
        KeyCapture::CaptureAll
    } else if has_command {
        KeyCapture::CaptureKeys(["z", "Z", "y", "c"].map(|letter| Character(letter.to_owned())).into())
    } else {
        KeyCapture::IgnoreKeys(vec![Character(" ".to_owned())])
    });
}

#[test]
fn the_space_bar_and_save_are_the_hosts_and_undo_and_typing_are_not() {
    let (mut sent, mut text) = (Vec::new(), String::new());
    let mut harness = egui_kittest::Harness::new_ui(|ui| {
        sent.extend(take_host_keys(ui).into_iter().filter(|stroke| stroke.is_down).map(|stroke| stroke.key));
        ui.text_edit_singleline(&mut text).accessible_name("Name");
    });
    let (none, command) = (Modifiers::NONE, Modifiers::COMMAND);
    for (modifiers, key) in
        [(none, Key::Space), (command, Key::S), (command, Key::Z), (none, Key::Tab), (none, Key::Space)]
    {
        harness.key_press_modifiers(modifiers, key);
        harness.run_steps(2);
    }
    drop(harness);
    assert_eq!(sent, [Key::Space, Key::S]);
}
