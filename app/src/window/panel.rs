//! The panel at the top: the devices with their meters, the switches for a call, and a line on what is going out.

use egui::{
    Button, Color32, ComboBox, Frame, Key, Label, Modifiers, RichText, Role, Sense, Slider, Stroke, Ui, UiBuilder,
    WidgetInfo, vec2,
};
use epiglot_editing::lock;
use epiglot_editor::help::Explained;
use epiglot_editor::theme::{self, GAP};

use crate::app::App;
use crate::devices::keeper::Status;
use crate::devices::{Device, System, midi};
use crate::memory::GATE_RANGE_DB;
use crate::sound::{DENOISER_SECONDS, Phase};
use crate::state::State;

const MENU_WIDTH_POINTS: f32 = 180.0;
const MENU_HEIGHT_POINTS: f32 = 400.0;
/// The least widths of the buttons whose text changes, so that their neighbours stay in place.
const VIRTUAL_MICROPHONE_BUTTON_POINTS: f32 = 170.0;
const MUTE_BUTTON_POINTS: f32 = 64.0;
const LOOP_BUTTON_POINTS: f32 = 120.0;
const METER_WIDTH_POINTS: f32 = 64.0;
/// The level at a meter's left end.
const FLOOR_DB: f32 = -70.0;
/// How fast a meter falls after a peak.
const FALL_DB_PER_SECOND: f32 = 60.0;

#[derive(Default)]
pub struct Panel {
    /// The meters' levels, above `FLOOR_DB`.
    microphone_db: f32,
    output_db: f32,
    /// Counts the clicks on Record and loop, which gives each recording a new number.
    recordings: u32,
    /// The MIDI keyboards' names, which are listed when their menu opens.
    keyboards: Vec<String>,
}

impl Panel {
    /// Draws the panel. Gives the y of its lower edge, and whether the user wants to open a recording.
    pub fn show(&mut self, ui: &mut Ui, app: &App) -> (f32, bool) {
        let (status, mut opens) = (lock(&app.status).clone(), false);
        self.update_meters(ui, &status);
        let bottom = top_panel(ui, |ui| {
            app.change(|state| {
                ui.horizontal_wrapped(|ui| self.devices(ui, state, &status));
                ui.horizontal_wrapped(|ui| self.switches(ui, state, app.remote.rehearsal.phase()));
            });
            warnings(ui, app, &status);
            ui.horizontal(|ui| opens = last_line(ui, app, &status));
        });
        (bottom, opens)
    }

    fn update_meters(&mut self, ui: &Ui, status: &Status) {
        let seconds = ui.input(|input| input.unstable_dt);
        let [microphone, call, ears] = [&status.microphone, &status.call, &status.ears]
            .map(|line| line.as_ref().map_or(0.0, |(_, health)| health.peak.take()));
        for (level, peak) in [(&mut self.microphone_db, microphone), (&mut self.output_db, call.max(ears))] {
            *level = (*level - FALL_DB_PER_SECOND * seconds).max(20.0 * peak.log10() - FLOOR_DB).max(0.0);
        }
    }

    /// The first row: the microphone and the output with their meters, Hear myself, and More.
    fn devices(&mut self, ui: &mut Ui, state: &mut State, status: &Status) {
        let mut microphone = state.jack_inputs.clone().or(state.memory.microphone.clone());
        let open = status.microphone.as_ref().map(|(device, _)| device);
        let before = microphone.clone();
        ui.label("Microphone");
        state.rescans += u32::from(device_menu(ui, "Microphone", &mut microphone, &status.devices.inputs, open));
        if microphone != before {
            state.memory.microphone = microphone;
            state.jack_inputs = None;
        }
        meter(
            ui,
            "Microphone level",
            self.microphone_db,
            theme::INPUT,
            state.memory.gate.then_some(state.memory.gate_db),
        );
        ui.add_space(GAP);
        ui.label("Output");
        output_menu(ui, state, status);
        meter(ui, "Output level", self.output_db, theme::OUTPUT, None);
        let mut hears_self = state.hears_self();
        if ui
            .checkbox(&mut hears_self, "Hear myself")
            .explained("Plays the changed voice on the output. Wear headphones: a loudspeaker will howl")
            .changed()
        {
            state.memory.hear_myself = hears_self;
            state.has_output_flag = false;
        }
        let more = ui
            .menu_button("More", |ui| self.more_menu(ui, state, status))
            .response
            .explained("The sound system, the cable to the call, and a MIDI keyboard");
        if more.clicked() {
            self.keyboards = midi::list();
            state.rescans += 1;
        }
    }

    /// The menu of the sound system, the cable and the MIDI keyboard.
    fn more_menu(&self, ui: &mut Ui, state: &mut State, status: &Status) {
        ui.weak(format!("Sound system: {}", if status.system.is_empty() { "none" } else { &status.system }));
        let present = state.system.unwrap_or(state.memory.system);
        for system in [System::Auto].into_iter().chain(System::built()) {
            if ui.selectable_label(present == system, system.name()).clicked() && present != system {
                // Another system has other devices.
                (state.system, state.jack_inputs, state.memory.microphone, state.memory.output) = Default::default();
                (state.memory.system, state.memory.cable) = (system, None);
            }
        }
        ui.separator();
        ui.weak("Cable to the call");
        ui.selectable_value(&mut state.memory.cable, None, "The usual one");
        for output in &status.possible_cables {
            let is_chosen = state.memory.cable.as_ref().is_some_and(|name| [&output.id, &output.name].contains(&name));
            if ui.selectable_label(is_chosen, &output.name).clicked() {
                state.memory.cable = Some(output.id.clone());
            }
        }
        ui.separator();
        ui.weak("MIDI keyboard");
        ui.selectable_value(&mut state.memory.midi_input, None, "None");
        for name in &self.keyboards {
            ui.selectable_value(&mut state.memory.midi_input, Some(name.clone()), name);
        }
    }

    /// The second row: the virtual microphone, Mute, the clean-up of the sound, and Record and loop.
    fn switches(&mut self, ui: &mut Ui, state: &mut State, phase: Phase) {
        let memory = &mut state.memory;
        let text = format!("Virtual microphone: {}", if memory.virtual_microphone { "On" } else { "Off" });
        let switch = ui.add(
            Button::new(text).selected(memory.virtual_microphone).min_size(vec2(VIRTUAL_MICROPHONE_BUTTON_POINTS, 0.0)),
        );
        memory.virtual_microphone ^=
            switch.explained("Offers the changed voice to Discord, Zoom, OBS and others as a microphone").clicked();
        let mute = Button::new(if memory.mute { "Muted" } else { "Mute" }).min_size(vec2(MUTE_BUTTON_POINTS, 0.0));
        memory.mute ^=
            ui.add(if memory.mute { mute.fill(theme::ALARM) } else { mute }).explained("Sends silence").clicked();
        ui.separator();
        ui.checkbox(&mut memory.gate, "Gate")
            .explained("Silences what is softer than the mark on the microphone's meter");
        ui.spacing_mut().slider_width = METER_WIDTH_POINTS;
        let threshold = Slider::new(&mut memory.gate_db, GATE_RANGE_DB).show_value(false).step_by(1.0);
        let threshold = ui.add_enabled(memory.gate, threshold).accessible_name("Gate threshold");
        threshold.explained(&format!("The gate opens at {} dB", memory.gate_db));
        ui.checkbox(&mut memory.noise_suppression, format!("Noise suppression (+{:.0} ms)", 1000.0 * DENOISER_SECONDS))
            .explained("Takes out fans and keyboards, before the voice is changed. It is made for speech, not song");
        ui.checkbox(&mut memory.limiter, "Limiter").explained("Keeps a shout from clipping");
        ui.separator();
        let text = match (state.rehearsal, phase) {
            (None, _) => "Record and loop".to_owned(),
            (_, Phase::Recording(seconds)) => format!("Speak now: {seconds}"),
            _ => "Stop the loop".to_owned(),
        };
        let rehearse =
            ui.add(Button::new(text).selected(state.rehearsal.is_some()).min_size(vec2(LOOP_BUTTON_POINTS, 0.0)));
        if rehearse
            .explained("Records four seconds and plays them over and over, so that you can choose a voice")
            .clicked()
        {
            self.recordings += 1;
            state.rehearsal = state.rehearsal.is_none().then_some(self.recordings);
        }
    }
}

/// Draws what is wrong, a line for each.
fn warnings(ui: &mut Ui, app: &App, status: &Status) {
    let warn = |ui: &mut Ui, text: &str| drop(ui.add(Label::new(RichText::new(text).color(theme::WARNING)).wrap()));
    if !status.problems.is_empty() {
        warn(ui, &format!("{}. Trying again.", status.problems.join(". ")));
    }
    app.read(|state| state.lasting_warnings(status)).iter().for_each(|warning| warn(ui, warning));
    lock(&app.messages).retain(|message| {
        let line = |ui: &mut Ui| {
            let is_dismissed = ui.button("Dismiss").clicked();
            warn(ui, message);
            !is_dismissed
        };
        ui.horizontal(line).inner
    });
}

/// Draws the button that opens a recording, what is going out, and the hotkeys. Tells whether the button was used.
fn last_line(ui: &mut Ui, app: &App, status: &Status) -> bool {
    let help = "Edits, aligns and exports a file, with no DAW. You can also drop one on the window (Ctrl+O)";
    let is_clicked = ui.button("Open a recording…").explained(help).clicked();
    let (text, colour) = app.read(|state| going_out(state, status));
    ui.add(Label::new(RichText::new(&text).color(colour)).wrap());
    let hotkeys = lock(&app.hotkeys).clone();
    ui.add(Label::new(RichText::new(&hotkeys).font(theme::SMALL).color(theme::DIM_TEXT)).truncate())
        .explained(&hotkeys);
    is_clicked || ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::O))
}

/// Draws a panel across the top of `ui`, and gives the y of its lower edge.
pub fn top_panel(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) -> f32 {
    let shown = Frame::new().fill(theme::PANEL).inner_margin(vec2(1.5 * GAP, GAP)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui);
    });
    shown.response.rect.bottom()
}

/// The part of `ui` that lies under a panel with this lower edge.
pub fn editor_part(ui: &mut Ui, bottom: f32) -> Ui {
    let rect = ui.max_rect().with_min_y(bottom);
    ui.new_child(UiBuilder::new().id_salt("editor").max_rect(rect))
}

/// Draws the menu of outputs.
pub fn output_menu(ui: &mut Ui, state: &mut State, status: &Status) {
    let open = status.ears.as_ref().map(|(device, _)| device);
    state.rescans += u32::from(device_menu(ui, "Output", &mut state.memory.output, &status.devices.outputs, open));
}

/// A sentence on what the call gets and whether the speaker can be recognised in it, and the sentence's colour.
fn going_out(state: &State, status: &Status) -> (String, Color32) {
    let is_dead = status.microphone.as_ref().is_some_and(|(_, health)| health.is_dead());
    let name = &status.call_name;
    let (text, colour) = match (&status.call, state.exposure_warning()) {
        _ if status.microphone.is_none() => ("No microphone is open, so silence goes out".to_owned(), theme::WARNING),
        _ if state.rehearsal.is_some() => ("Only you hear the loop; a call hears silence".to_owned(), theme::OUTPUT),
        _ if state.memory.mute => ("Muted: silence goes out".to_owned(), theme::WARNING),
        _ if is_dead => ("The microphone gives pure silence. Is it muted, or not allowed?".to_owned(), theme::WARNING),
        (None, _) => ("Choose a voice, then turn on the virtual microphone".to_owned(), theme::TEXT),
        (Some(_), Some(_)) => (format!("\"{name}\" is live"), theme::WARNING),
        (Some(_), None) => (format!("In your call, choose the microphone \"{name}\""), theme::ACCENT),
    };
    let sentence_end = if text.ends_with('?') { "" } else { "." };
    (state.exposure_warning().map_or(text.clone(), |exposure| format!("{text}{sentence_end} {exposure}")), colour)
}

/// A menu of `devices`, where `None` is the default and `open` is the device in use. Tells whether it was clicked.
fn device_menu(
    ui: &mut Ui,
    label: &str,
    chosen: &mut Option<String>,
    devices: &[Device],
    open: Option<&Device>,
) -> bool {
    let listed = || devices.iter().filter(|device| !device.is_virtual);
    let known = |id: &str| devices.iter().find(|device| device.id == id || device.name == id);
    let shown = match chosen.as_deref() {
        Some(id) => known(id).map_or(format!("Missing: {id}"), |device| device.name.clone()),
        None => open.or(listed().find(|device| device.is_default)).map_or("None", |device| &device.name).to_owned(),
    };
    let menu = ui.allocate_ui(vec2(MENU_WIDTH_POINTS, theme::ROW), |ui| {
        ComboBox::from_id_salt(label)
            .width(MENU_WIDTH_POINTS)
            .height(MENU_HEIGHT_POINTS)
            .truncate()
            .selected_text(&shown)
            .show_ui(ui, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.selectable_value(chosen, None, "The system's default");
                listed().for_each(|device| drop(ui.selectable_value(chosen, Some(device.id.clone()), &device.name)));
            })
    });
    menu.inner.response.accessible_name(label).explained(&shown).clicked()
}

/// A level meter. `level_db` is above `FLOOR_DB`, and `mark_db`, the gate's threshold, is in dBFS.
fn meter(ui: &mut Ui, name: &str, level_db: f32, colour: Color32, mark_db: Option<f32>) {
    let (rect, response) = ui.allocate_exact_size(vec2(METER_WIDTH_POINTS, GAP), Sense::hover());
    let x = |db: f32| egui::lerp(rect.x_range(), (db / -FLOOR_DB).min(1.0));
    response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, name));
    ui.painter().rect_filled(rect, 2, theme::BACKGROUND);
    ui.painter().rect_filled(rect.with_max_x(x(level_db)), 2, colour);
    mark_db.map(|db| ui.painter().vline(x(db - FLOOR_DB), rect.y_range().expand(3.0), Stroke::new(1.5, theme::TEXT)));
}
