//! The Take page without a window, for the scripts of `tests/ardour` and `tests/judge`.
//!
//!     edit_notes TAKE PRESET studio|live|instant [SECONDS:ACTION[=VALUE]]...
//!
//! TAKE is a recording, or the `.toml` text of the take that the plugin has saved. Each action is done to the note at
//! those seconds, or with `all` in their place to every note, and PRESET is written anew with the edits. The notes and
//! the line that the page would then draw go to standard output, as JSON.

use std::error::Error;
use std::path::Path;

use epiglot_editing::edit::{Action, Choice, Draft, Handle, Scene};
use epiglot_editing::sheet::{Sheet, Sources};
use epiglot_editing::take::{Take, TakeListener, TimeAxis, seconds_of};
use epiglot_engine::{Curves, Latency, Settings, Setup};
use epiglot_offline::{AudioReader, Preset};
use serde_json::json;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn read_take(path: &Path) -> Outcome<Take> {
    if path.extension().is_some_and(|ending| ending == "toml") {
        return Ok(Take::from_text(&std::fs::read_to_string(path)?).ok_or("the take cannot be read")?);
    }
    let mut reader = AudioReader::open(path)?;
    let format = reader.format();
    let mut listener = TakeListener::new(Setup::new(format.sample_rate.into(), format.channels, Latency::Studio)?);
    while let Some(block) = reader.next_block()? {
        listener.process(block);
    }
    Ok(listener.finish())
}

/// The action that is typed as `text`, such as `shift=2`, `vibrato=0` or `question`.
fn action(text: &str, seconds: f64) -> Outcome<Action> {
    let (name, value) = text.split_once('=').unwrap_or((text, "0"));
    let (value, is_named): (f32, _) = (value.parse()?, |other: &str| other.eq_ignore_ascii_case(name));
    let speech = Action::SPEECH.into_iter().find(|(_, other, _)| is_named(other)).map(|(action, ..)| action);
    let handle = Handle::ALL.into_iter().find(|(handle, _)| is_named(&format!("{handle:?}")));
    Ok(match name {
        "shift" => Action::Shift(value),
        "snap" => Action::Snap(value),
        "correct" => Action::Correct(0.01 * value),
        "start" => Action::Move([value, 0.0]),
        "end" => Action::Move([0.0, value]),
        "split" => Action::Split(seconds),
        "harmony" => Action::StepHarmony(0, value as i8),
        "silence" => Action::SilenceHarmony(0, true),
        _ => speech
            .or(handle.map(|(handle, _)| Action::Set(handle, value)))
            .ok_or(format!("no action is called {name}"))?,
    })
}

fn sheet(take: &Take, curves: &Curves, settings: &Settings, latency: Latency) -> Sheet {
    let (mut sheet, early_seconds) = (Sheet::default(), if settings.look_ahead { settings.slack } else { 0.0 });
    sheet.follow(&Sources { take, axis: &TimeAxis::timeline(), curves, settings, latency, early_seconds });
    sheet.finish_until(f64::MAX);
    sheet
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [take, path, latency, steps @ ..] = &arguments[..] else { return Err("see the head of this file".into()) };
    let (take, mut preset) = (read_take(take.as_ref())?, Preset::load(path.as_ref())?);
    let mut latencies = [Latency::Studio, Latency::Live, Latency::Instant].into_iter();
    let latency =
        latencies.find(|known| format!("{known:?}").eq_ignore_ascii_case(latency)).ok_or("no such latency")?;

    let mut draft = Draft::new(preset.curves.clone());
    for step in steps {
        let (place, text) = step.split_once(':').ok_or("an action follows its seconds and a colon")?;
        let sheet = sheet(&take, &draft.curves, &preset.settings, latency);
        let seconds = if place == "all" { [f64::MIN, f64::MAX] } else { [place.parse()?; 2] };
        let (scene, indices) = (Scene::new(&take, &sheet, &preset.settings), Vec::from_iter(sheet.blocks_in(seconds)));
        if indices.is_empty() {
            return Err(format!("there is no note at {place}").into());
        }
        let action = action(text, seconds[0])?;
        draft.perform(action, &Choice::new(&indices, action, &draft, &scene), &scene)?;
    }
    preset.curves = draft.curves;
    preset.save(path.as_ref())?;

    let sheet = sheet(&take, &preset.curves, &preset.settings, latency);
    let notes = sheet.played_notes().into_iter().zip(sheet.blocks());
    let notes =
        notes.map(|(note, block)| json!({ "span": note.span, "note": note.note, "edited": !block.edit.is_none() }));
    let line = sheet.foreseen(0..i64::MAX / 2).map(|(slot, at)| json!([seconds_of(slot), at.result, at.harmonies[0]]));
    let (notes, line, missing) = (Vec::from_iter(notes), Vec::from_iter(line), sheet.missing_notes().len());
    println!("{}", json!({ "notes": notes, "line": line, "missing": missing }));
    Ok(())
}
