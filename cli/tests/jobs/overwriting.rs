use crate::{Folder, tone};

#[test]
fn a_join_that_lacks_its_output_keeps_the_first_recording() {
    for [first, others] in [["01_intro.wav", "02_body.wav 03_end.wav"], ["z/last.flac", "in.wav"], ["raw", "in.wav"]] {
        let folder = Folder::new();
        others.split(' ').for_each(|name| drop(folder.record(name, &[tone(150.0, 0.2)])));
        for kept in ["kept", "kept2"] {
            let original = folder.record(first, &[tone(100.0 + kept.len() as f32, 0.2)]);
            let warning = folder.run(&format!("join {first} {others}"));
            assert!(warning.ends_with(&format!("kept as {first}.{kept}\n")), "{warning}");
            assert_eq!(folder.run(&format!("join {first} {others}")), "");
            assert!(folder.bytes(&format!("{first}.{kept}")) == original);
        }
    }
}

#[test]
fn a_join_replaces_its_own_result_without_a_trace() {
    for output in ["out.wav", "out.flac", "in0.wav"] {
        let folder = Folder::new();
        folder.record("short.wav", &[tone(140.0, 0.1)]);
        let lengths = ["in.wav short.wav", "in.wav short.wav", "in.wav", "short.wav"].map(|inputs| {
            assert_eq!(folder.run(&format!("join {output} {inputs}")), "");
            folder.samples(output).len()
        });
        assert_eq!(lengths[2..], [4_000, 800]);
        assert_eq!(folder.names(".").split(' ').count(), 3);
    }
}

#[test]
fn a_joined_file_is_kept_once_it_is_edited_or_is_a_part_itself() {
    let folder = Folder::new();
    for chapter in ["ch_a.wav", "ch_b.wav", "ch_c.wav"] {
        folder.run(&format!("join {chapter} in.wav"));
    }
    let first = folder.bytes("ch_a.wav");
    folder.run("join ch_a.wav ch_b.wav ch_c.wav");
    assert!(folder.bytes("ch_a.wav.kept") == first);

    let mut edited = folder.bytes("ch_b.wav");
    edited[1000] ^= 1;
    folder.write("ch_b.wav", &edited);
    folder.run("join ch_b.wav in.wav");
    assert!(folder.bytes("ch_b.wav.kept") == edited);
}

#[test]
fn no_output_goes_under_another_formats_extension() {
    let folder = Folder::new();
    for extension in ["mov", "MKV", "wma", "w64", "jpg", "pdf", "docx", "xlsx", "tsv", "zip", "npy", "TextGrid"] {
        for command in [
            "render in.wav",
            "transplant in.wav in.wav",
            "analyze in.wav --f0",
            "analyze in.wav --lpc",
            "fit in.wav --model rfc",
        ] {
            assert!(folder.ends(4, &format!("{command} out.{extension}")).contains("end its name in"));
        }
        folder.ends(4, &format!("join out.{extension} in.wav"));
    }
    folder.ends(4, "fit in.wav --model rfc out.csv");
    assert_eq!(folder.names("."), "in.wav");
}

#[test]
fn a_name_that_promises_no_format_is_taken() {
    let folder = Folder::new();
    for name in ["out", "take.1", "take.123", "take.c", "out.tmp", "out.wave", "out.bwf", "take.mix", "take.dat"] {
        folder.run(&format!("render in.wav {name}"));
        assert!(folder.bytes(name).starts_with(b"RIFF"));
    }
    for name in ["table", "f0.txt", "in.f0", "in.pm", "f0.dat", "f0.txt"] {
        folder.run(&format!("analyze in.wav --f0 {name}"));
        assert!(folder.bytes(name).starts_with(b"time_s"));
    }
}

#[test]
fn no_text_or_picture_replaces_a_recording_whatever_its_name() {
    let folder = Folder::new();
    let wav = folder.bytes("in.wav");
    for recording in [&wav[..], &wav[44..], &[0xff; 800]] {
        for (command, name) in [
            ("analyze in.wav --lpc new.csv --f0", "take.1"),
            ("analyze in.wav --epochs", "take.csv"),
            ("analyze in.wav --plot", "take.png"),
            ("fit in.wav --model rfc", "take"),
        ] {
            folder.write(name, recording);
            assert!(folder.ends(4, &format!("{command} {name}")).contains("holds a recording"));
            assert!(folder.bytes(name) == recording && !folder.path("new.csv").exists());
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_hide_another_format() {
    let folder = Folder::new();
    folder.write("movie.mov", "a film");
    std::os::unix::fs::symlink("movie.mov", folder.path("out.wav")).unwrap();
    folder.ends(4, "render in.wav out.wav");
    assert_eq!(folder.bytes("movie.mov"), b"a film");
}
