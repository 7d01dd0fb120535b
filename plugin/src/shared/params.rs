//! The plugin's parameters: one for each row of the engine's table, Latency and Instant. The curves, the take,
//! the preset's name and the window's size are saved with them.
//!
//! Saved state is plain values by parameter id, stamped by the framework with the version that wrote them. Ids and
//! ranges never change, so every version reads every other's parameters. The curves are one field that holds a preset's
//! text, and so carry the version of that format. The take's text has a version too.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use atomic_refcell::AtomicRefCell;
use epiglot_editing::lock;
use epiglot_editing::monitor::Monitor;
use epiglot_engine::internal::FIRST_ROWS;
use epiglot_engine::{Latency, PARAMETERS, Parameter, Settings};
use nice_plug::prelude::*;

use super::announcer::Announcer;
use super::control::{Control, HostParam, choice_param, switch_param};
use super::curves::CurveStore;
use super::delay::Delay;
use super::events::EventQueue;
use super::position::HostPosition;
use super::size::WindowSize;

pub const LATENCY_ID: &str = "latency";
pub const INSTANT_ID: &str = "instant";
pub const CURVES_FIELD: &str = "curves";
/// The field of the take. The state of 0.1 and 0.2 is known by lacking it.
const TAKE_FIELD: &str = "take";
const PRESET_FIELD: &str = "preset";
const SIZE_FIELD: &str = "size";
const ZOOM_FIELD: &str = "zoom";
const LATENCY_NAMES: &[&str] = &["Studio", "Live"];

pub struct EpiglotParams {
    /// A control for each row of [`PARAMETERS`], in that order.
    rows: Box<[Control]>,
    latency: Control,
    /// Latency's third choice. It is a switch of its own, since a released parameter's range cannot grow.
    instant: Control,
    pub curves: CurveStore,
    pub size: WindowSize,
    pub monitor: Monitor,
    /// The name of the preset that the sound is, or that it was changed from.
    pub preset_name: Mutex<String>,
    pub position: HostPosition,
    pub announcer: Announcer,
    /// Whether a CLAP host has been asked for a restart, so that a slow one is not asked again.
    pub is_restart_requested: AtomicBool,
    /// The block's events, from the VST3 layer to the plugin. Both are on the audio thread, and only try to borrow it.
    pub events: AtomicRefCell<EventQueue>,
}

impl Default for EpiglotParams {
    fn default() -> Self {
        let latency = Control {
            id: LATENCY_ID,
            param: HostParam::Choice(choice_param("Latency", LATENCY_NAMES, 0).non_automatable(), 0..=1),
        };
        let instant =
            Control { id: INSTANT_ID, param: HostParam::Switch(switch_param("Instant", false).non_automatable()) };
        Self {
            rows: PARAMETERS.iter().map(Control::new).collect(),
            latency,
            instant,
            curves: CurveStore::default(),
            size: WindowSize::default(),
            monitor: Monitor::default(),
            preset_name: Mutex::default(),
            position: HostPosition::default(),
            announcer: Announcer::default(),
            is_restart_requested: AtomicBool::default(),
            events: AtomicRefCell::default(),
        }
    }
}

impl EpiglotParams {
    /// Every control, in the order that the host is given. Some hosts keep automation by place, so the rows added since
    /// release 0.1 come after Instant.
    pub fn controls(&self) -> impl Iterator<Item = &Control> {
        let (first, later) = self.rows.split_at(FIRST_ROWS);
        first.iter().chain([&self.latency, &self.instant]).chain(later)
    }

    pub fn control(&self, id: &str) -> Option<&Control> {
        self.controls().find(|control| control.id == id)
    }

    /// Takes a value from the host for the control with this index.
    pub fn set_normalized(&self, control: usize, normalized: f32) {
        if let Some(control) = self.controls().nth(control).filter(|_| normalized.is_finite()) {
            // SAFETY: the pointer is used while `control` is borrowed.
            unsafe { control.as_ptr()._internal_set_normalized_value(normalized.clamp(0.0, 1.0)) };
        }
    }

    /// The present settings. This reads only atomics, so the audio thread may call it.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (row, control) in PARAMETERS.iter().zip(&self.rows) {
            row.set(&mut settings, control.value());
        }
        settings
    }

    pub fn delay(&self) -> Delay {
        Delay::new(self.latency(), &self.settings())
    }

    pub fn latency(&self) -> Latency {
        match [&self.instant, &self.latency].map(|control| control.value() > 0.5) {
            [true, _] => Latency::Instant,
            [false, true] => Latency::Live,
            [false, false] => Latency::Studio,
        }
    }
}

// SAFETY: the pointers lead into `self`, which the framework keeps in an `Arc`, and no control ever moves.
unsafe impl Params for EpiglotParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        // Latency and Instant have no row, and are listed in Slack's group.
        let group = |id: &str| Parameter::find(id).or(Parameter::find("slack")).map_or("", |row| row.group).to_owned();
        self.controls().map(|control| (control.id.to_owned(), control.as_ptr(), group(control.id))).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let fields = [
            (CURVES_FIELD, self.curves.text()),
            (TAKE_FIELD, self.monitor.recorder.text()),
            (PRESET_FIELD, lock(&self.preset_name).clone()),
            (SIZE_FIELD, self.size.text()),
            (ZOOM_FIELD, self.size.zoom().to_string()),
        ];
        fields.map(|(name, text)| (name.to_owned(), text)).into()
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        if let Some(text) = fields.get(SIZE_FIELD) {
            self.size.read(text);
        }
        if let Some(zoom) = fields.get(ZOOM_FIELD).and_then(|text| text.parse().ok()) {
            self.size.set_zoom(zoom);
        }
        if let Some(text) = fields.get(CURVES_FIELD) {
            self.curves.read(text);
        }
        // Releases 0.1 and 0.2 took the output's position for the input's. What was drawn over the take in such a host
        // lies early by the latency, and is moved to stay on its words.
        if self.position.is_of_output() && !fields.contains_key(TAKE_FIELD) {
            self.curves.delay_pinned(self.delay().seconds());
        }
        self.monitor.recorder.read(fields.get(TAKE_FIELD).map_or("", String::as_str));
        *lock(&self.preset_name) = fields.get(PRESET_FIELD).cloned().unwrap_or_default();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(control: &Control, normalized: f32) {
        // SAFETY: the pointer is used while `control` is borrowed.
        unsafe { control.as_ptr()._internal_set_normalized_value(normalized) };
    }

    fn type_in(control: &Control, text: &str) {
        // SAFETY: as in `set`.
        set(control, unsafe { control.as_ptr().string_to_normalized_value(text) }.unwrap());
    }

    #[test]
    fn defaults_come_back_exactly_from_the_host_and_from_their_own_text() {
        let params = EpiglotParams::default();
        for control in params.controls() {
            // SAFETY: as in `set`.
            let default = unsafe { control.as_ptr().default_normalized_value() };
            for error in [-f32::EPSILON, 0.0, f32::EPSILON] {
                set(control, 0.9);
                set(control, default + error);
                assert_eq!(params.settings(), Settings::default(), "{}", control.id);
            }
            set(control, 0.1);
            // SAFETY: as in `set`.
            type_in(control, &unsafe { control.as_ptr().normalized_value_to_string(default, true) });
            assert_eq!(params.settings(), Settings::default(), "{}", control.id);
        }
    }

    #[test]
    fn the_size_comes_back_from_saved_state_within_its_limits() {
        let (saved, loaded) = (EpiglotParams::default(), EpiglotParams::default());
        saved.size.read("1200x700");
        saved.size.set_zoom(1.5);
        loaded.deserialize_fields(&saved.serialize_fields());
        assert_eq!((loaded.size.text().as_str(), loaded.size.zoom()), ("1200x700", 1.5));
        for text in ["1x9000", "NaNx7", ""] {
            loaded.size.read(text);
            assert_eq!(loaded.size.text(), "860x2880");
        }
    }

    #[test]
    fn a_typed_number_reaches_the_engine_exactly() {
        let params = EpiglotParams::default();
        for (id, text) in [("pitch", "7"), ("pitch", "-0.32"), ("tract", "0.85"), ("duration", "1.3"), ("slack", "9.7")]
        {
            let control = params.controls().find(|control| control.id == id).unwrap();
            type_in(control, text);
            assert_eq!(control.value(), text.parse::<f32>().unwrap(), "{id}");
        }
    }
}
