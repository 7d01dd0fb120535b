//! The one way from a window or a command to the host. It keeps the gestures whole, and makes each edit a step that can
//! be undone.
//!
//! A gesture lasts while some control holds it in every frame, so it also ends when that control vanishes.

use std::cell::RefCell;
use std::sync::Arc;

use epiglot_engine::internal::{MOST_DELAY_SECONDS, Move};
use epiglot_engine::{Curves, Latency, PARAMETERS, Parameter, Settings};

use super::history::{Direction, History, Selection, Step, ValueChange};
use super::host::Host;
use crate::number::as_held;
use crate::preset::Preset;

/// What [`Edits`] keeps from one frame to the next: the history, the edit under way and the notice.
#[derive(Default)]
pub struct Journal {
    history: History,
    /// The edit under way.
    step: Step,
    /// The open gestures, and whether each has been held in this frame.
    gestures: Vec<(&'static Parameter, bool)>,
    /// Whether the curves have changed since the host was last told that an edit of them is complete.
    has_unannounced_curves: bool,
    /// The sentence that the user is being shown, if any.
    pub notice: Option<Notice>,
}

/// A sentence for the foot of the window. It stays until it is dismissed or an edit follows, and one that is no
/// warning only as long as it takes to read.
pub struct Notice {
    /// The sentence itself.
    pub text: String,
    /// Whether the notice tells of something that went wrong.
    pub is_warning: bool,
    /// When the notice was first drawn, in seconds of the window's clock. The window sets this, unless it is infinite
    /// so that the notice stays.
    pub shown_at: Option<f64>,
    /// Whether the notice belongs to the edit under way, which then does not dismiss it.
    is_fresh: bool,
}

impl Journal {
    /// Shows a warning in place of the present notice.
    pub(crate) fn warn(&mut self, text: String) {
        self.notice = Some(Notice { text, is_warning: true, shown_at: None, is_fresh: true });
    }
}

/// The host as it is edited during one frame of a window, or one command. [`finish`](Self::finish) ends the frame.
pub struct Edits<'a> {
    /// The host, for reading. What is changed directly in it cannot be undone.
    pub host: &'a dyn Host,
    /// The host's settings as they were when the frame began.
    pub settings: Settings,
    curves: RefCell<Arc<Curves>>,
    journal: &'a RefCell<Journal>,
}

impl<'a> Edits<'a> {
    /// Begins a frame.
    pub fn new(host: &'a dyn Host, journal: &'a RefCell<Journal>) -> Self {
        Self { host, settings: host.settings(), curves: RefCell::new(Arc::new(host.curves())), journal }
    }

    /// The host's curves, with this frame's changes.
    pub fn curves(&self) -> Arc<Curves> {
        self.curves.borrow().clone()
    }

    /// The host's present settings and curves, without a name. Bypass, the latency and the notes' edits are no part of a sound.
    pub fn sound(&self) -> Preset {
        let mut settings = self.host.settings();
        settings.bypass = false;
        let mut curves = (*self.curves()).clone();
        curves.note_edits = Default::default();
        Preset { name: String::new(), settings, curves }
    }

    /// Gives the host this sound. Bypass and the song's edited notes stay as they are, and so does Look Ahead in a host
    /// that cannot have it.
    pub(crate) fn set_sound(&self, preset: &Preset) {
        let can_look_ahead = self.host.capabilities().compensates_latency;
        let (mut curves, own) = (preset.curves.clone(), self.curves());
        if !own.note_edits.is_empty() {
            curves.note_edits = own.note_edits.clone();
        }
        self.set_curves(curves);
        self.set_all(&preset.settings, |id| id != "bypass" && (can_look_ahead || id != "look-ahead"));
    }

    /// Keeps a gesture open through this frame.
    pub fn hold(&self, parameter: &'static Parameter) {
        let gestures = &mut self.journal.borrow_mut().gestures;
        if let Some(gesture) = gestures.iter_mut().find(|(open, _)| open.id == parameter.id) {
            gesture.1 = true;
        } else {
            gestures.push((parameter, true));
            self.host.begin_gesture(parameter);
        }
    }

    /// Sets a parameter. Unless it is [held](Self::hold), this is a gesture of its own.
    pub fn set(&self, parameter: &'static Parameter, value: f32) {
        self.journal.borrow_mut().step.note_value(parameter, self.host.value(parameter), value);
        self.send(parameter, value);
    }

    /// Sets the parameter with this `id`, if there is one.
    pub fn set_by_id(&self, id: &str, value: f32) {
        if let Some(parameter) = Parameter::find(id) {
            self.set(parameter, value);
        }
    }

    /// Sets each parameter whose id `takes` accepts to its value in `settings`. One that already has its value is left
    /// alone, so that the host writes no automation for it.
    pub fn set_all(&self, settings: &Settings, takes: impl Fn(&str) -> bool) {
        for parameter in PARAMETERS.iter().filter(|parameter| takes(parameter.id)) {
            let value = parameter.get(settings);
            // A recording that is fitted to a length needs every digit of Duration, and its wider range.
            let is_exact = parameter.id == "duration" && self.host.deck().is_some();
            let value = if is_exact { value } else { as_held(parameter, value) };
            if value != self.host.value(parameter) {
                self.set(parameter, value);
            }
        }
    }

    /// Sets the latency, as a step that can be undone.
    pub fn set_latency(&self, latency: Latency) {
        if latency != self.host.latency() {
            self.journal.borrow_mut().step.latency.get_or_insert(self.host.latency());
            self.host.set_latency(latency);
        }
    }

    /// Replaces the curves. If the host refuses them, the user is warned.
    pub fn set_curves(&self, curves: Curves) {
        if let Some(before) = (curves != *self.curves()).then(|| self.swap_curves(Arc::new(curves))).flatten() {
            self.journal.borrow_mut().step.curves.get_or_insert(before);
        }
    }

    /// How early a note can be played: in a DAW by the latency that Look Ahead adds, and in a recording by any amount.
    pub fn early_seconds(&self) -> f32 {
        match self.host.deck() {
            Some(_) => MOST_DELAY_SECONDS,
            None if self.settings.look_ahead && self.host.capabilities().compensates_latency => self.settings.slack,
            None => 0.0,
        }
    }

    /// Whether an edited note comes earlier than it was sung.
    pub fn needs_look_ahead(&self) -> bool {
        let curves = self.curves();
        let notes = curves.note_edits.passages().iter().flat_map(|passage| passage.notes());
        notes.filter_map(|note| note.edit.timing).any(|timing| timing.delay_seconds.iter().any(|delay| *delay < 0.0))
    }

    /// Lets the notes' edits follow a clip that lies `shift_seconds` later, as a step that can be undone.
    pub(crate) fn follow_move(&self, shift_seconds: f64) {
        self.set_move(Move { shift_seconds, is_followed: true });
        self.journal.borrow_mut().step.moved = Some(Move { shift_seconds, is_followed: false });
    }

    /// Whether no edit is under way.
    pub(crate) fn is_at_rest(&self) -> bool {
        let journal = self.journal.borrow();
        journal.step.is_empty() && journal.gestures.is_empty()
    }

    /// Notes the `selection` for undo. Call it before another preset or side is taken.
    pub(crate) fn leave(&self, selection: &Selection) {
        self.journal.borrow_mut().step.selection.get_or_insert_with(|| selection.clone());
    }

    /// Shows the user a remark, in place of the present notice.
    pub fn tell(&self, text: impl Into<String>) {
        self.journal.borrow_mut().notice =
            Some(Notice { text: text.into(), is_warning: false, shown_at: None, is_fresh: true });
    }

    /// Shows the user news that they did not ask for. It stays until it is dismissed or an edit follows.
    pub(crate) fn announce(&self, text: String) {
        self.tell(text);
        self.journal.borrow_mut().notice.iter_mut().for_each(|notice| notice.shown_at = Some(f64::INFINITY));
    }

    /// Shows the user a warning, in place of the present notice.
    pub fn warn(&self, text: impl Into<String>) {
        self.journal.borrow_mut().warn(text.into());
    }

    /// Takes the present notice away.
    pub fn dismiss(&self) {
        self.journal.borrow_mut().notice = None;
    }

    /// Whether there is a step to undo, or one to redo.
    pub fn has_step(&self, direction: Direction) -> bool {
        self.journal.borrow().history.has_step(direction)
    }

    /// Undoes a step, or redoes one. Tells whether there was one.
    pub(crate) fn undo_or_redo(&self, direction: Direction, selection: &mut Selection) -> bool {
        // Nothing is undone in mid-drag, since the control would at once write over it.
        let Some(mut step) = self.is_at_rest().then(|| self.journal.borrow_mut().history.pop(direction)).flatten()
        else {
            return false;
        };
        for ValueChange { parameter, before, after } in &mut step.values {
            self.send(parameter, *before);
            std::mem::swap(before, after);
        }
        step.curves = step.curves.and_then(|mut curves| {
            let note_edits = self.curves().note_edits.with_notes_of(&curves.note_edits);
            Arc::make_mut(&mut curves).note_edits = note_edits;
            self.swap_curves(curves)
        });
        if let Some(moved) = &mut step.moved {
            self.set_move(*moved);
            moved.is_followed = !moved.is_followed;
        }
        if let Some(latency) = &mut step.latency {
            self.host.set_latency(std::mem::replace(latency, self.host.latency()));
        }
        if let Some(other) = &mut step.selection {
            std::mem::swap(other, selection);
        }
        let mut journal = self.journal.borrow_mut();
        journal.history.push(direction.opposite(), step);
        journal.notice = None;
        true
    }

    /// Ends the frame, and the gestures that it did not hold. Unless the user is dragging, the edit under way becomes a
    /// step of the history.
    pub fn finish(self, is_dragging: bool) {
        let journal = &mut *self.journal.borrow_mut();
        for (parameter, _) in journal.gestures.extract_if(.., |(_, held)| !std::mem::take(held)) {
            self.host.end_gesture(parameter);
        }
        if is_dragging {
            return;
        }
        if std::mem::take(&mut journal.has_unannounced_curves) {
            self.host.end_curve_edit();
        }
        let is_edited = journal.history.record(std::mem::take(&mut journal.step));
        journal.notice.take_if(|notice| !std::mem::take(&mut notice.is_fresh) && is_edited);
    }

    /// Gives the host a value within a gesture, and notes nothing for undo.
    fn send(&self, parameter: &Parameter, value: f32) {
        let is_open = self.journal.borrow().gestures.iter().any(|(open, _)| open.id == parameter.id);
        if !is_open {
            self.host.begin_gesture(parameter);
        }
        self.host.set_value(parameter, value);
        if !is_open {
            self.host.end_gesture(parameter);
        }
    }

    /// Gives the host news of a move, and notes nothing for undo.
    fn set_move(&self, moved: Move) {
        let mut curves = self.curves();
        Arc::make_mut(&mut curves).note_edits.set_move(moved);
        self.swap_curves(curves);
    }

    /// Gives the host `curves`, and returns those that they replace, or `None` if the host refuses them.
    fn swap_curves(&self, curves: Arc<Curves>) -> Option<Arc<Curves>> {
        if let Err(error) = self.host.set_curves((*curves).clone()) {
            self.warn(format!("The curves were left as they were: {error}"));
            return None;
        }
        self.journal.borrow_mut().has_unannounced_curves = true;
        Some(self.curves.replace(curves))
    }
}
