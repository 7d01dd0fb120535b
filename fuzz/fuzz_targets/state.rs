//! The plugin's saved state, loaded as a host does. What the plugin then saves loads again as the same.
#![no_main]

use epiglot_plugin::Epiglot;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{Plugin, PluginState};

/// The state that a new plugin holds after loading this one.
fn load(mut state: PluginState) -> PluginState {
    Epiglot::filter_state(&mut state);
    let params = Epiglot::default().params();
    params.deserialize_fields(&state.fields);
    state.fields = params.serialize_fields();
    state
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(state) = serde_json::from_slice(bytes) else { return };
    let loaded = load(state);
    assert!(loaded.params.values().all(|value| !matches!(value, ParamValue::F32(number) if !number.is_finite())));
    let again = load(serde_json::from_slice(&serde_json::to_vec(&loaded).unwrap()).unwrap());
    assert_eq!(again.fields, loaded.fields);
    // A refused state sets no parameter.
    if !loaded.params.is_empty() {
        assert_eq!(serde_json::to_value(&again.params).unwrap(), serde_json::to_value(&loaded.params).unwrap());
    }
});
