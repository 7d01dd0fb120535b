use epiglot_engine::{Excitation, Follow, Key, Method, Scale, Settings, Timebase};
use epiglot_offline::Preset;

use crate::{assert_passes_through, refusal, released};

const EVERYTHING: &str = "0.1/presets/everything.toml";

#[test]
fn every_parameter_of_0_1_keeps_its_value() {
    let mut wanted = Settings::default();
    (wanted.pitch, wanted.tract, wanted.duration, wanted.slack, wanted.look_ahead) = (-3.5, 1.25, 3.0, 4.0, true);
    (wanted.mix, wanted.gain, wanted.bypass, wanted.leveling) = (80.0, -6.0, true, 45.0);
    (wanted.intonation, wanted.centre, wanted.phrase, wanted.accent) = (150.0, 180.0, 2.0, -1.5);
    (wanted.vibrato, wanted.vibrato_rate, wanted.irregularity) = (0.75, 7.25, 35.0);
    (wanted.follow, wanted.key, wanted.scale) = (Follow::Scale, Key::FSharp, Scale::HarmonicMinor);
    (wanted.amount, wanted.glide, wanted.keep_detail) = (65.0, 125.0, 15.0);
    (wanted.method, wanted.excitation) = (Method::Glottal, Excitation::Noise);
    (wanted.breath, wanted.tension, wanted.damping, wanted.ring) = (9.0, -40.0, 0.875, 2.5);

    let preset = Preset::load(&released(EVERYTHING)).unwrap();
    assert_eq!((preset.name.as_str(), preset.settings), ("Zoë's voice", wanted));
}

#[test]
fn every_curve_of_0_1_keeps_its_timebase_and_shape() {
    let curves = Preset::load(&released(EVERYTHING)).unwrap().curves;
    assert!(curves.absolute_pitch);
    assert_eq!(
        [&curves.pitch, &curves.duration, &curves.tract, &curves.power].map(|curve| curve.timebase()),
        [Timebase::Bars(4), Timebase::Timeline, Timebase::Phrase, Timebase::Bars(1)]
    );
    assert_passes_through(&curves.pitch, &[(0.0, 200.0), (0.5, 210.0), (1.5, 270.0), (3.0, 280.0)]);
    assert_passes_through(&curves.duration, &[(0.0, 1.0), (0.5, 1.5), (2.0, 3.0)]);
    assert_passes_through(&curves.tract, &[(0.24, 0.5), (0.26, 1.5)]);
    assert_passes_through(&curves.power, &[(0.5, -12.0)]);
}

#[test]
fn what_a_preset_of_0_1_leaves_out_has_its_default() {
    let Preset { name, settings, curves, .. } = Preset::load(&released("0.1/presets/least.toml")).unwrap();
    let mut wanted = Settings::default();
    wanted.pitch = 3.0;
    assert_eq!((name.as_str(), settings), ("least", wanted));
    assert_eq!([curves.pitch.timebase(), curves.power.timebase()], [Timebase::Timeline, Timebase::Bars(1)]);
    assert!(!curves.absolute_pitch && curves.duration.is_empty() && curves.tract.is_empty());
    assert_passes_through(&curves.pitch, &[(0.25, -1.0), (2.0, 6.0)]);
}

#[test]
fn a_later_version_is_refused_as_such_whatever_it_holds() {
    assert_eq!(
        refusal(Preset::load, EVERYTHING, &[("version = 1", "version = 99\nwarmth = 3"), ("glottal", "neural")]),
        "the preset has version 99, and this Epiglot reads up to version 1; update Epiglot"
    );
}

#[test]
fn what_0_2_added_keeps_its_value() {
    let mut wanted = Settings::default();
    (wanted.tuning, wanted.velocity, wanted.notes_from) = (432.0, 40.0, epiglot_engine::NotesFrom::Switches);
    wanted.notes = std::array::from_fn(|note| note % 2 == 0);
    let harmonies = [[2.0, -2.0, 20.0, 0.75], [-3.0, -4.0, 40.0, 1.25], [7.0, -6.0, 60.0, 1.5]];
    for (harmony, values) in wanted.harmonies.iter_mut().zip(harmonies) {
        [harmony.steps, harmony.level, harmony.pan, harmony.tract] = values;
    }
    (wanted.humanise, wanted.double, wanted.formants, wanted.link) = (15.0, 55.0, [1.5, -2.5, 3.5], true);
    (wanted.effort, wanted.breathiness, wanted.roughness, wanted.creak) = (-30.0, 20.0, 10.0, 5.0);
    (wanted.target, wanted.usual_pitch) = (210.0, 105.0);

    let Preset { settings, curves, .. } = Preset::load(&released("0.2/presets/everything.toml")).unwrap();
    assert_eq!((settings, curves.scala.unwrap().cents()), (wanted, &[701.955, 1200.0][..]));
    assert!(curves.pitch.is_pinned());
    assert_passes_through(&curves.pitch, &[(1.125, 1.5), (2.0, 3.0)]);
}
