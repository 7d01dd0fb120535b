use std::cell::RefCell;

use epiglot_editing::document::Document;
use epiglot_editing::edit::{Capabilities, Direction, Edits, Host};
use epiglot_editing::monitor::MonitorFrame;
use epiglot_editing::preset::Preset;
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};

/// A host that holds a sound and plays nothing.
struct Silent(RefCell<Preset>, Capabilities);

impl Host for Silent {
    fn settings(&self) -> Settings {
        self.0.borrow().settings
    }

    fn begin_gesture(&self, _: &Parameter) {}

    fn set_value(&self, parameter: &Parameter, value: f32) {
        parameter.set(&mut self.0.borrow_mut().settings, value);
    }

    fn end_gesture(&self, _: &Parameter) {}

    fn latency(&self) -> Latency {
        Latency::Live
    }

    fn set_latency(&self, _: Latency) {}

    fn curves(&self) -> Curves {
        self.0.borrow().curves.clone()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        self.0.borrow_mut().curves = curves;
        Ok(())
    }

    fn end_curve_edit(&self) {}

    fn take_frames(&self, _: &mut dyn FnMut(MonitorFrame)) {}

    fn capabilities(&self) -> Capabilities {
        self.1
    }
}

#[test]
fn undo_takes_back_a_preset_unless_that_uncovers_the_voice_on_air() {
    for (is_on_air, left) in [(false, "Natural"), (true, "Old Man")] {
        let (mut document, host) =
            (Document::new(None), Silent(RefCell::default(), Capabilities { is_on_air, ..Capabilities::PLUGIN }));
        assert_eq!(document.load_preset("old_man", &host).as_deref(), Some("Old Man"));
        assert_eq!(host.settings(), Preset::find("Old Man").unwrap().settings);
        let edits = Edits::new(&host, &document.journal);
        document.presets.undo_or_redo(Direction::Undo, &edits);
        edits.finish(false);
        assert_eq!(document.preset_name(&host).as_deref(), Some(left));
    }
}

#[test]
fn look_ahead_is_loaded_and_counted_only_where_the_host_makes_up_for_it() {
    let preset = Preset::from_text("version = 1\nlook-ahead = true\nslack = 0.5").unwrap();
    for (compensates_latency, delay) in
        [(true, "Delay 510 ms: 10 ms in the engine, 500 ms for Look Ahead"), (false, "Delay 10 ms")]
    {
        let (mut document, host) = (
            Document::new(None),
            Silent(RefCell::default(), Capabilities { compensates_latency, ..Capabilities::PLUGIN }),
        );
        document.load_sound(preset.clone(), &host);
        assert_eq!(
            (host.settings().look_ahead, document.delay(&host).breakdown_text().as_str()),
            (compensates_latency, delay)
        );
    }
}

#[test]
fn every_control_that_has_no_effect_can_turn_on_what_it_needs() {
    let idle = epiglot_engine::PARAMETERS.iter().filter(|row| row.unmet_need(&Settings::default()).is_some());
    assert!(idle.clone().count() > 40);
    for parameter in idle {
        let (document, host) = (Document::new(None), Silent(RefCell::default(), Capabilities::PLUGIN));
        Edits::new(&host, &document.journal).meet_need(parameter);
        assert_eq!(parameter.unmet_need(&host.settings()), None, "{}", parameter.id);
    }
}
