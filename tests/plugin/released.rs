//! What users saved with a release, and what their projects refer to. The files in `tests/released` never change.

use std::fmt::Write;

use epiglot_engine::{PARAMETERS, ParameterKind};
use epiglot_offline::Preset;
use epiglot_plugin::Epiglot;
use epiglot_tests::{Host, ParamInfoFlags};
use serde_json::Value;

use crate::state::{LENGTH_BYTES, framed};
use crate::{entry, start};

/// One line for each parameter: its key and number, name, flags and default, and how the host's range is laid out.
///
/// Automation holds the host's values, so a range that grows or bends would change old songs.
fn describe(host: &mut Host) -> String {
    let mut lines = String::new();
    for info in host.parameters().unwrap() {
        let row = PARAMETERS.iter().find(|row| row.name == info.name);
        let flags = [
            (ParamInfoFlags::IS_AUTOMATABLE, " automatable"),
            (ParamInfoFlags::IS_STEPPED, " stepped"),
            (ParamInfoFlags::IS_BYPASS, " bypass"),
        ];
        let flags: String =
            flags.iter().filter(|(flag, _)| info.flags.contains(*flag)).map(|(_, word)| *word).collect();
        let steps = if info.flags.contains(ParamInfoFlags::IS_STEPPED) { info.max_value } else { 4.0 };
        let mut text = |value| host.text_of(&info.name, value).unwrap();
        let range: Vec<_> = (0..=steps as u8).map(|step| text(info.max_value * f64::from(step) / steps)).collect();
        let (id, default) = (row.map_or(info.name.to_lowercase(), |row| row.id.to_owned()), text(info.default_value));
        write!(lines, "{id} #{} '{}'{flags}; default {default}; {}", info.id, info.name, range.join(", ")).unwrap();
        if let Some(ParameterKind::Number(quantity)) = row.map(|row| &row.kind) {
            write!(lines, "; in files {:?}", quantity.file_range).unwrap();
        }
        lines.push('\n');
    }
    lines
}

#[test]
fn every_released_parameter_keeps_its_place_id_name_flags_default_and_range() {
    let today = describe(&mut start(&[]));
    for release in [include_str!("../released/0.1/parameters.txt"), include_str!("../released/0.2/parameters.txt")] {
        let released: Vec<_> = release.lines().collect();
        assert_eq!(today.lines().take(released.len()).collect::<Vec<_>>(), released);
    }
}

#[test]
fn the_plugins_ids_are_those_that_projects_hold() {
    use nice_plug::prelude::Vst3Plugin;

    let entry = entry();
    let descriptor = entry.get_plugin_factory().unwrap().plugin_descriptors().next().unwrap();
    assert_eq!(descriptor.id(), Some(c"org.epiglot.epiglot"));
    assert_eq!(&Epiglot::VST3_CLASS_ID, b"EpiglotVoiceShft");
}

#[test]
fn state_from_0_1_opens_whole() {
    let (mut host, text) = (start(&[("Instant", "On")]), include_str!("../released/0.1/state.json"));
    host.load_state(&framed(text.as_bytes())).unwrap();
    assert_eq!(host.text("Instant").unwrap(), "Off");
    for line in include_str!("../released/0.1/state-as-shown.txt").lines() {
        let (name, shown) = line.split_once(": ").unwrap();
        assert_eq!(host.text(name).unwrap(), shown, "{name}");
    }

    let saved: Value = serde_json::from_slice(&host.save_state().unwrap()[LENGTH_BYTES..]).unwrap();
    assert_eq!(saved["fields"]["size"], "1200x700");
    let curves = Preset::from_text(saved["fields"]["curves"].as_str().unwrap()).unwrap().curves;
    let lanes = [&curves.pitch, &curves.duration, &curves.tract, &curves.power];
    let found = lanes.map(|curve| format!("{:?} {}", curve.timebase(), curve.value_at(1.25).unwrap()));
    assert_eq!(found, ["Phrase 125", "Bars(2) 1.25", "Timeline 0.875", "Timeline -3"]);
    assert!(curves.absolute_pitch);
}

#[test]
fn state_from_0_2_opens_whole() {
    let mut host = start(&[]);
    host.load_state(&framed(include_bytes!("../released/0.2/state.json"))).unwrap();
    for (name, shown) in
        include_str!("../released/0.2/state-as-shown.txt").lines().flat_map(|line| line.split_once(": "))
    {
        assert_eq!(host.text(name).unwrap(), shown, "{name}");
    }
    let saved: Value = serde_json::from_slice(&host.save_state().unwrap()[LENGTH_BYTES..]).unwrap();
    assert_eq!([&saved["fields"]["size"], &saved["fields"]["zoom"]], ["2000x1200", "1.25"]);
    let curves = Preset::from_text(saved["fields"]["curves"].as_str().unwrap()).unwrap().curves;
    assert!(curves.pitch.is_pinned() && curves.pitch.value_at(1.5) == Some(3.0));
    assert_eq!(curves.scala.unwrap().cents(), [701.955, 1200.0]);
}
