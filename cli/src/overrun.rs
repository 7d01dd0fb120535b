//! Curves and notes whose times cannot be meant for the recording, as when they are in milliseconds.

use std::path::Path;

use epiglot_engine::Curve;

/// A curve this many times as long as the recording is in another unit, even if its first points lie within it.
/// Less would warn of a tier that is tried on an excerpt, or of a model's responses dying away after a short word.
const FAR_BEYOND_RATIO: f64 = 50.0;

/// Something that a curve or a MIDI file does after the recording has ended.
pub struct Overrun {
    /// What the file does at `seconds`.
    event: &'static str,
    seconds: f64,
    recording_seconds: f64,
}

/// The overrun of a curve that starts or first changes after the recording's end, or runs far beyond it.
pub fn of_curve(curve: &Curve, recording_seconds: f64) -> Option<Overrun> {
    let (first, last) = curve.points().first().zip(curve.points().last())?;
    let change = curve.points().array_windows().find(|[from, to]| from.value != to.value).map(|[from, _]| from.time);
    let (event, seconds) = match change {
        _ if first.time > recording_seconds => ("starts at", first.time),
        Some(change) if change >= recording_seconds => ("first changes at", change),
        Some(_) if last.time > FAR_BEYOND_RATIO * recording_seconds => ("runs to", last.time),
        _ => return None,
    };
    Some(Overrun { event, seconds, recording_seconds })
}

/// The overrun of MIDI `messages` whose first note comes after the recording's end.
pub fn of_notes(messages: &[(f64, [u8; 3])], recording_seconds: f64) -> Option<Overrun> {
    const NOTE_ON: u8 = 0x9;
    let &(seconds, _) = messages.iter().find(|(_, [status, _, velocity])| status >> 4 == NOTE_ON && *velocity > 0)?;
    (seconds >= recording_seconds).then_some(Overrun { event: "has its first note at", seconds, recording_seconds })
}

impl Overrun {
    pub fn warning(&self, file: &Path, recording: &str) -> String {
        let Self { event, seconds, recording_seconds } = self;
        format!(
            "{} {event} {seconds:.2} s, past the end of {recording} at {recording_seconds:.2} s; \
             are its times in seconds, and from the recording's start?",
            file.display()
        )
    }
}
