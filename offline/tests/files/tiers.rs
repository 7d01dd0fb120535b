use epiglot_offline::{read_duration_tier, read_pitch_tier};

use crate::reading;

const HEADER: &str = "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n";

#[test]
fn every_form_encoding_and_line_ending_gives_the_same_points() {
    let forms = [
        &format!(
            "{HEADER}xmin = 0\nxmax = 2\npoints: size = 2\npoints [1]:\n number = 0.5\n value = 100.5\n\
             points [2]:\n number = 1.5\n value = 200\n"
        ),
        &format!("{HEADER}0\n2\n2 ! 2 points\n0.5\n100.5\n1.5\n2e2\n"),
        "\"ooTextFile\"\n\"PitchTier\"\n0 2 2\n0.5\t100.5\n1.5\t200\n",
        "File type = \"ooTextFile short\"\n\"PitchTier 0\"\n0 2 3\n1.5 200\n1 --undefined--\n0.5 100.5\n",
        "0.5\t100.5\n1.5\t200",
        "Time_s   F0_Hz\n0.25   --undefined--\n0.5   100.5\n1.5   200\n",
        "0.25 nan\n0.5 100.5\n1 NA\n1.5 200\n",
        "rowLabel\tTime\tF0\n?\t0.5\t100.5\n?\t1.5\t200\n",
        ",time,f0\n0,0.5,100.5\n1,1.5,200\n",
        "time,f0\n0.25,\n0.5,100.5\n1,\n1.5,200\n",
        "\"time\" \"f0\"\n\"1\" 0.5 100.5\n\"2\" 1.5 200\n",
        " 0.5   100.5\n 1.5   200\n",
        "time_s,f0_hz\n0.25,0\n0.5,100.5\n1,0.00\n1.5,200\n",
        "Mélodie;\n;\nZeit;Tonhöhe\n0,5;100,5\n\n1,5;200\n;\n",
        "\"time\",\"f0\",\"note\"\n\"0,5\",\"100,5\",\"a; b\"\n\"1,5\",200,\n",
    ];
    for text in forms.iter().flat_map(|form| ["\n", "\r\n", "\r"].map(|ending| form.replace('\n', ending))) {
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.chars().map(|character| character as u8).collect(),
        ] {
            let curve = reading(read_pitch_tier, bytes).unwrap_or_else(|message| panic!("{text}: {message}"));
            let points: Vec<_> = curve.points().iter().map(|point| (point.time, point.value)).collect();
            assert_eq!(points, [(0.5, 100.5), (1.5, 200.0)], "{text}");
        }
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, named) in [
        ("time,f0\n0.5,100\n1,high\n", "line 3: the value is 'high'"),
        ("time,f0\nn/a,100\n1,100\n", "line 2: the time is 'n/a'"),
        ("time,f0\n0.5,100\n#REF!,100\n", "line 3: the time is '#REF!'"),
        ("Time (ms);F0\n500;100\n", "line 1: the times are in milliseconds"),
        ("time,intensity\n0.5,67\n", "line 1: the column 'intensity' is in another unit"),
        ("time_s f0_st\n0.5 22\n", "line 1: the column 'f0_st' is in another unit"),
        ("0.5,100\n0.4,100\n", "line 2: the time 0.4 s"),
        ("0.5,100\n0.6,-100\n", "line 2"),
        ("0,5,100,5\n", "line 1: the commas"),
        ("0.5\n", "line 1: the value is missing"),
        ("0.5,100\n0.6,1e99\n", "line 2: the value is too large"),
        ("0.5,100\nNaN,100\n", "line 2: the time is 'NaN'"),
        ("\"ooTextFile\" \"Pitch 1\"", "it holds a Pitch, not a PitchTier"),
        ("ooBinaryFile\tPitchTier", "Save as text file"),
        (&format!("{HEADER}0\n2\n1e18\n0.5\n100\n"), "line 8: the file ends"),
        ("", "neither a PitchTier"),
        (&format!("{HEADER}0\n2\n2\n0.5\n100\n"), "line 8: the file ends"),
        (&format!("{HEADER}0\n2\n1\n0.5\n100\n1\n100\n"), "line 9: there are more"),
    ] {
        let message = reading(read_pitch_tier, text).unwrap_err();
        assert!(message.contains(named), "{text}: {message}");
    }
    assert_eq!(reading(read_duration_tier, HEADER).unwrap_err(), "line 2: it holds a PitchTier, not a DurationTier");
    assert_eq!(reading(read_duration_tier, "0,1\n1,--undefined--").unwrap_err(), "line 2: the value is undefined");
}
