use epiglot_offline::{read_duration_tier, read_pitch_tier};

use crate::reading;

#[track_caller]
fn assert_pitch_is_refused(text: &str, named: &str) {
    let message = reading(read_pitch_tier, text).unwrap_err();
    assert!(message.contains(named), "{text}: {message}");
}

#[test]
fn the_pitch_is_found_by_its_heading() {
    for text in [
        "time,F1,F2,f0\n0.5,700,1200,100\n1.5,600,1100,200\n",
        "f0_hz,time_s\n100,0.5\n200,1.5\n",
        "time,intensity,pitch\n0.5,67,100\n1.5,70,200\n",
        "Time (s)  F1 (Hz)  F0 (Hz)\n0.5  700  100\n1.5  600  200\n",
        "Time in s   F1 in Hz   F0 in Hz\n0.5   700   100\n1.5   600   200\n",
        "Time;F1;F0\ns;Hz;Hz\n0,5;700;100\n1,5;600;200\n",
        "# time,F1,f0\n0.5,700,100\n1.5,600,200\n",
        "frame,time,f0\n1,0.5,100\n2,1.5,200\n",
        "file\tvowel\ttime\tF1Hz\tF0Hz\na.wav\ta\t0.5\t700\t100\na.wav\ti\t1.5\t300\t200\n",
        "time vowel f0\n0.5 a 100\n1.5 i 200\n",
        "time,confidence,frequency\n0.5,0.9,100\n1.5,0.8,200\n",
        "time,f0_st,voiced_flag,f0_hz\n0.5,0,1,100\n1.5,12,1,200\n",
        "time,f0,f0_smoothed\n0.5,100,110\n1.5,200,190\n",
        "word,start,end,time,f0\nhi,0,2,0.5,100\nhi,0,2,1.5,200\n",
        "Zeit;Tonhöhe;Stärke\n0,5;100;60\n1,5;200;70\n",
        "Pitch of the first take\n0.5 100\n1.5 200\n",
        "Pitch, by hand\n0.5,100\n1.5,200\n",
        "Pitch track\n0.5 100\n1.5 200\n",
        "Time and pitch\n0.5 100\n1.5 200\n",
        "Pitch over time\n0.5 100\n1.5 200\n",
    ] {
        let curve = reading(read_pitch_tier, text).unwrap_or_else(|message| panic!("{text}: {message}"));
        let points: Vec<_> = curve.points().iter().map(|point| (point.time, point.value)).collect();
        assert_eq!(points, [(0.5, 100.0), (1.5, 200.0)], "{text}");
    }
}

#[test]
fn a_ratio_holds_over_its_span_and_nowhere_else() {
    for text in [
        "start,end,ratio\n0.5,1,2\n1,1.5,3\n2,3,0.5\n",
        "word;startTime;endTime;duration;stretch\na;0,5;1;0,5;2\nb;1;1,5;0,5;3\nc;2;3;1;0,5\n",
        "tmin\ttmax\tFaktor\n0.5\t1\t2\n1\t1.5\t3\n2\t3\t0.5\n",
    ] {
        let curve = reading(read_duration_tier, text).unwrap_or_else(|message| panic!("{text}: {message}"));
        let ratios = [0.25, 0.5, 0.99, 1.0, 1.75, 2.5, 4.0].map(|time| curve.value_at(time).unwrap());
        assert_eq!(ratios, [1.0, 2.0, 2.0, 3.0, 1.0, 0.5, 1.0], "{text}");
    }
}

#[test]
fn a_column_that_holds_something_else_is_refused() {
    for (text, named) in [
        ("time,F1,F2\n0.5,700,1200\n", "line 1: the column 'F1' holds something else"),
        ("time,F1 (Hz)\n0.5,700\n", "'F1 (Hz)'"),
        ("time,rms,f0_left,f0_right\n0.5,1,100,200\n", "both 'f0_left' and 'f0_right'"),
        ("time,F1,f0\nNA,NA,NA\n0.5,700,100\n", "line 2: the time is 'NA'"),
        ("time,F1,f0\n,700,100\n", "line 2: the time is missing"),
        ("word,time,f0\nhi,n/a,100\nho,1,100\n", "line 2: the time is 'n/a'"),
        ("frame,f0\n1,100\n", "'frame' holds no times"),
        ("time,f0\nms,Hz\n500,100\n", "milliseconds"),
    ] {
        assert_pitch_is_refused(text, named);
    }
    for (text, named) in [
        ("start,end\n0.5,1\n", "no column of ratios"),
        ("start,end,duration\n0.5,1,0.5\n", "'duration' holds something else"),
        ("time,speed\n0.5,2\n", "'speed'"),
        ("0.5,1,2\n1,1.5,3\n", "line 1: the columns may be start, end and ratio"),
        ("start,end,ratio\n0.5,2,2\n1,3,2\n", "line 3: the time 1 s is earlier"),
    ] {
        let message = reading(read_duration_tier, text).unwrap_err();
        assert!(message.contains(named), "{text}: {message}");
    }
}

/// Asserts that a table doubles 0.5 to 1 s, trebles 2 to 3 s, and leaves the time before and between them alone.
#[track_caller]
fn assert_has_both_spans(text: &str) {
    let curve = reading(read_duration_tier, text).unwrap_or_else(|message| panic!("{text}: {message}"));
    for (seconds, ratio) in [(0.25, 1.0), (0.75, 2.0), (1.5, 1.0), (2.5, 3.0)] {
        assert_eq!(curve.value_at(seconds), Some(ratio), "at {seconds} s of {text}");
    }
}

#[test]
fn no_note_changes_a_number() {
    let notes = ["slow; clear", "slow, clear", "a\tb", "1; 2; go", "3, 4", "#1", "#", "5\" disc", "time", "", "end."];
    let quoted = ["two\nlines", "a\n\n# b\n4,5,6\n", "say \"no\",\nthen; stop"];
    for separator in [",", ";", "\t"] {
        let may_be_bare = notes.into_iter().filter(|note| !note.contains(separator)).map(str::to_owned);
        let in_quotes = notes.iter().chain(&quoted).map(|note| format!("\"{}\"", note.replace('"', "\"\"")));
        for note in may_be_bare.chain(in_quotes) {
            for table in [
                "start|end|ratio|note\n0.5|1|2|@\n2|3|3|b\n",
                "start|end|ratio|note\n0.5|1|2|a\n2|3|3|@",
                "note|start|end|ratio\n@|0.5|1|2\nb|2|3|3\n",
                "note|start|end|ratio\n@|0.5|1|2\n@|2|3|3\n",
                "start|note|end|ratio\n0.5| @ |1|2\n2| @ |3|3\n",
            ] {
                let text = table.replace('|', separator).replace('@', &note);
                assert_has_both_spans(&text);
            }
        }
    }
}

#[test]
fn stray_quotes_comments_and_bare_commas_lose_no_row() {
    for text in [
        "start,end,ratio,note\n0.5,1,2,\"slow\n2,3,3,clear\n",
        "start,end,ratio,note\n0.5,1,2,\"slow\n2,3,3,\"clear\"\n",
        "start,end,ratio,note\n0.5,1,2,say \"slow\n2,3,3,7\"\n",
        "start,end,ratio,note\n0.5,1,2,slow; clear, loud\n2,3,3,slow, clear\n",
        "start,end,ratio,note\n0.5,1,2\n#1,1.5,4\n# ,\"\n2,3,3,\"\n",
        "note,start,end,ratio\n# a,0,0.4,4\n#1,0.5,1,2\n#2 was too slow\n#3,2,3,3\n",
        "#,start,end,ratio\n#1,0.5,1,2\n#2,2,3,3\n",
        "start end ratio note\n0.5 1 2 slow,clear;loud\n2 3 3 \"a\nb\"\n",
        "\"start\n(s)\",\"end\n(s)\",ratio\n0.5,1,2\n2,3,3\n",
        "start;end;ratio;note\n0,5;1;2;a\tb, c\n2;3;3;\n",
    ] {
        assert_has_both_spans(text);
    }
    for text in ["0.5,100,slow; clear\n1.5,200,\n", "0.5 100 slow, clear\n1.5 200\n", "0.2,,a;b\n0.5,100,\n1.5,200,"] {
        let curve = reading(read_pitch_tier, text).unwrap_or_else(|message| panic!("{text}: {message}"));
        assert_eq!([0.5, 1.5].map(|time| curve.value_at(time)), [Some(100.0), Some(200.0)], "{text}");
    }
}

#[test]
fn a_row_in_doubt_is_refused_by_its_line() {
    for (text, named) in [
        ("word,time,f0\na,0.5,100\n#b,1,150\n", "line 3: '#b' may start a row or a comment"),
        ("take,time,f0\n1,0.5,100\n#2,1,150\n", "line 3: '#2' may start"),
        ("take,time,f0\n#1,0.5,100\n#2,1,high\n", "line 3: the value is 'high'"),
        ("time,f0,note\n0.5,100,\"a\nb\nc\"\n1,high,\n", "line 5: the value is 'high'"),
        ("time,f0,note\n0,5,100,Slow.\n", "line 2: the commas"),
    ] {
        assert_pitch_is_refused(text, named);
    }
}
