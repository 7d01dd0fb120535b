use crate::{Folder, RATE, tone};

fn scaled(samples: &[f32], gain: f32) -> Vec<f32> {
    samples.iter().map(|sample| gain * sample).collect()
}

#[test]
fn split_channels_gives_each_what_it_would_get_alone() {
    let folder = Folder::new();
    let talkers = [tone(110.0, 0.6), [vec![0.0; 1_600], tone(233.0, 0.4)].concat(), tone(170.0, 0.6)];
    folder.record("all.wav", &talkers);
    for flags in ["--pitch 4 --intonation 150", "--pitch -3 --length 0.9"] {
        assert_eq!(folder.run(&format!("render all.wav out.wav --split-channels {flags}")), "");
        for (channel, talker) in talkers.iter().enumerate() {
            folder.record("one.wav", std::slice::from_ref(talker));
            folder.run(&format!("render one.wav alone.wav {flags}"));
            let split = folder.samples("out.wav").into_iter().skip(channel).step_by(talkers.len());
            assert!(split.eq(folder.samples("alone.wav")), "channel {channel}, {flags}");
        }
    }
    assert!(folder.ends(2, "render all.wav out.wav --split-channels --follow right").contains("guide"));
}

#[test]
fn only_two_talkers_are_warned_of() {
    let folder = Folder::new();
    let (low, high, pause) = (tone(110.0, 0.6), tone(185.0, 0.6), vec![0.0; RATE * 6 / 10]);
    let voice = [&low[..], &high].concat();
    let late = [&pause[..25], &voice[..voice.len() - 25]].concat();
    for (case, channels, flags, warns) in [
        ("at once", [voice.clone(), [&high[..], &low].concat()], "", true),
        ("an octave apart", [low.clone(), tone(220.0, 0.6)], "", true),
        ("in turns", [[&low[..], &pause].concat(), [&pause[..], &high].concat()], "", true),
        (
            "with bleed",
            [[low.clone(), scaled(&high, 0.15)].concat(), [scaled(&low, 0.15), high.clone()].concat()],
            "",
            true,
        ),
        ("a guide", [low.clone(), high.clone()], " --follow right", false),
        ("panned and inverted", [voice.clone(), scaled(&voice, -0.2)], "", false),
        ("spaced microphones", [voice.clone(), scaled(&late, 0.7)], "", false),
        ("a silent side", [low.clone(), pause.clone()], "", false),
        ("hum on one side", [[&high[..], &pause].concat(), scaled(&tone(100.0, 1.2), 0.01)], "", false),
    ] {
        folder.record("in.wav", &channels);
        let warning = folder.run(&format!("render in.wav out.wav --pitch 2{flags}"));
        assert_eq!(warning.contains("--split-channels"), warns, "{case}");
    }
}
