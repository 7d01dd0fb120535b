use epiglot_engine::{Curve, PARAMETERS, ParameterKind, Point, Scala, Settings, Shape, Timebase};
use epiglot_offline::Preset;
use epiglot_offline::internal::saved_presets;

#[test]
fn a_saved_preset_comes_back_exactly() {
    let mut preset = Preset::default();
    preset.name = "Zoë's \"best\"\nvoice".to_owned();
    for parameter in PARAMETERS {
        let value = match &parameter.kind {
            ParameterKind::Number(quantity) => quantity.file_range.end() / 1.7,
            _ => 1.0,
        };
        parameter.set(&mut preset.settings, value);
    }
    let curve = |value: f32, timebase| {
        let first = Point { time: 1e-7, value, shape: Shape::Eased };
        Curve::new(vec![first, Point { time: 1.0 / 3.0, value: value * 1.1, shape: Shape::Straight }], timebase)
            .unwrap()
    };
    preset.curves.pitch = curve(220.1, Timebase::Bars(4));
    preset.curves.absolute_pitch = true;
    preset.curves.duration = curve(0.7, Timebase::Timeline);
    preset.curves.tract = curve(1.3, Timebase::Phrase);
    preset.curves.power = curve(-3.3, Timebase::Bars(1));

    preset.curves.scala = Some(Scala::new("A \"just\" one".to_owned(), vec![1e-7, 701.955_000_865, 1200.0]).unwrap());

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    preset.save(&path).unwrap();
    assert_eq!(Preset::load(&path).unwrap(), preset);
}

#[test]
fn every_built_in_preset_changes_the_voice_and_is_found_by_name() {
    for preset in Preset::built_in() {
        assert_ne!(preset.settings, Settings::default());
        assert_eq!(Preset::find(&preset.name.to_uppercase().replace(' ', "_")), Some(preset));
    }
    assert_eq!(Preset::find("baritone"), None);
}

#[test]
fn a_fault_is_named() {
    for (text, named) in [
        ("pitch = 3", "version = 1"),
        ("version = 2\nwarmth = 3", "version 2"),
        ("version = 1\npich = 3", "'pich'"),
        ("version = 1\npitch = 30", "pitch: '30' is not a number from -24 to 24"),
        ("version = 1\nscala = \"just.scl\"", "holds no path"),
        ("version = 1\nnotes = [\"C\", \"H\"]", "notes: 'H'"),
        ("version = 1\nharmony-1 = 2.5", "whole number"),
        ("version = 1\npitch = nan", "pitch: 'nan'"),
        ("version = 1\npitch = ", "line 2"),
        ("version = 1\n[curves.warmth]", "'curves.warmth'"),
        ("version = 1\n[curves.pitch]\npoints = [{ time = 0, value = 1, slope = 2 }]", "slope"),
        ("version = 1\n[curves.tract]\npoints = [{ time = 0, value = 99 }]", "99"),
    ] {
        let message = Preset::from_text(text).unwrap_err().to_string();
        assert!(message.contains(named), "{text}: {message}");
    }
}

#[test]
fn notes_are_one_key_and_later_keys_are_written_only_when_used() {
    for notes in ["\"c, Eb,G\"", "[\"C\", \"d#\", \"g\"]"] {
        let mut wanted = Settings::default();
        wanted.set_notes("C,D#,G").unwrap();
        assert_eq!(Preset::from_text(&format!("version = 1\nnotes = {notes}")).unwrap().settings, wanted);
    }
    assert!(!Preset::find("child").unwrap().to_text().contains("harmony"));
}

/// A preset with `count` points in its pitch curve and one in its tract curve, in each way that TOML has to list them.
fn long_presets(count: usize) -> [String; 3] {
    let points = |form: &str| {
        let point = |index: usize| form.replace('T', &index.to_string()).replace('V', &(index % 7).to_string());
        (0..count).map(point).collect::<String>()
    };
    let tract = "[curves.tract]\npoints = [{ time = 0, value = 1.5 }]\n";
    [
        format!("[curves.pitch]\npoints = [\n{}]\n", points("  { time = T, value = V }, # {\n")),
        format!("curves.pitch = {{ points = [{}] }}\n", points("{time=T,value=V},")),
        points("[[curves.pitch.points]]\ntime = T\nvalue = V\n\n"),
    ]
    .map(|pitch| format!("version = 1\n{pitch}{tract}"))
}

/// The parser is given at most a million tokens, which the longest of these far exceeds unless it is read in batches.
#[test]
fn a_long_curve_is_read_whole() {
    for count in [1_000, 1_001, 2_000, 120_500] {
        for text in long_presets(count) {
            let curves = Preset::from_text(&text).unwrap().curves;
            let points = curves.pitch.points().iter().map(|point| (point.time, point.value));
            assert!(points.eq((0..count).map(|index| (index as f64, (index % 7) as f32))), "{}", &text[..60]);
            assert_eq!(curves.tract.points().len(), 1);
        }
    }
}

#[test]
fn a_fault_in_a_long_preset_is_named() {
    for text in long_presets(3_500) {
        let message = |text: String| Preset::from_text(&text).unwrap_err().to_string();
        let line = 1 + text[..text.find("2500").unwrap()].matches('\n').count();
        assert!(message(text.replace("2500", "=")).starts_with(&format!("line {line}: ")));
        assert!(message(text.replace("2500", "7")).contains("point 2501 is earlier"));
        assert!(message(text.replace("value", "height")).contains("height"));
    }
    let endless = format!("version = 1\nnotes = [{}]", "1,".repeat(600_000));
    assert!(Preset::from_text(&endless).unwrap_err().to_string().contains("far more than settings"));
}

#[test]
fn a_saved_preset_is_found_by_its_name_or_its_files() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["Zoë's voice!", "Deep one", "deep-one", "con"] {
        let mut preset = Preset::default();
        preset.name = name.to_owned();
        preset.save(&saved_presets::free_path(folder.path(), name)).unwrap();
    }
    std::fs::write(folder.path().join("broken.toml"), "version = 1\npich = 3").unwrap();
    let find = |name| saved_presets::find(folder.path(), name).map(|found| found.map(|preset| preset.name));
    for (asked, name) in [
        ("zoë's_VOICE!", "Zoë's voice!"),
        ("zoë-s-voice", "Zoë's voice!"),
        ("Deep one", "Deep one"),
        ("deep-one", "deep-one"),
        ("CON", "con"),
    ] {
        assert_eq!(find(asked).unwrap().as_deref(), Some(name));
    }
    assert!(find("other").unwrap().is_none() && find("deepone").is_err());
    assert!(find("broken").unwrap_err().to_string().contains("broken.toml"));
}
