//! The curves, shared between the window, the saved state and the audio thread.
//!
//! A triple buffer carries them. The audio thread only swaps an index, and the next writer frees the old curves. A second
//! one brings back the places at which the engine has found edited notes. Whoever next reads the curves takes those in.

use std::sync::{Mutex, MutexGuard};

use epiglot_editing::lock;
use epiglot_engine::internal::{Finding, Findings};
use epiglot_engine::{Curve, CurveError, Curves, Point};
use epiglot_offline::Preset;
use triple_buffer::{Input, Output, triple_buffer};

/// The audio thread's end. Its methods never wait or allocate.
pub struct CurveFeed {
    curves: Output<Curves>,
    findings: Input<Findings>,
    /// The engine's number for the findings that were last reported.
    reported: u64,
}

impl CurveFeed {
    /// The newest curves.
    pub fn read(&mut self) -> &Curves {
        self.curves.read()
    }

    /// Hands on the engine's `findings`, unless their `number` is that of the last call.
    pub fn report(&mut self, (findings, number): (&[Finding], u64)) {
        if std::mem::replace(&mut self.reported, number) != number {
            let buffer = self.findings.input_buffer_mut();
            buffer.clear();
            buffer.extend(findings.iter().cloned());
            self.findings.publish();
        }
    }
}

/// The curves as every thread but the audio one reaches them. All methods lock and allocate.
#[derive(Default)]
pub struct CurveStore(Mutex<Shared>);

#[derive(Default)]
struct Shared {
    curves: Curves,
    /// Saved curves that could not be read, such as a later version's. They are saved again until others replace them.
    unread: Option<String>,
    /// The two triple buffers' other ends. Absent until the plugin is first activated.
    ends: Option<(Input<Curves>, Output<Findings>)>,
}

impl Shared {
    /// Takes in the engine's findings, and sends it the curves if there were any or if they `have_changed`.
    fn exchange(&mut self, have_changed: bool) {
        if let Some((sender, findings)) = &mut self.ends
            && self.curves.note_edits.absorb(findings.read()) | have_changed
        {
            sender.write(self.curves.clone());
        }
    }
}

impl CurveStore {
    pub fn get(&self) -> Curves {
        self.up_to_date().curves.clone()
    }

    /// Sets the curves, which the audio thread takes up at its next block. Refuses any that could not be loaded again.
    pub fn replace(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        let mut shared = lock(&self.0);
        (shared.curves, shared.unread) = (curves, None);
        shared.exchange(true);
        Ok(())
    }

    /// Moves the curves that are pinned to the sound later by `seconds`.
    pub fn delay_pinned(&self, seconds: f64) {
        let mut shared = lock(&self.0);
        let Curves { pitch, duration, tract, power, .. } = &mut shared.curves;
        for curve in [pitch, duration, tract, power].into_iter().filter(|curve| curve.is_pinned()) {
            let later = curve.points().iter().map(|point| Point { time: point.time + seconds, ..*point });
            if let Ok(later) = Curve::new(later.collect(), curve.timebase()) {
                *curve = later.pinned();
            }
        }
        shared.exchange(true);
    }

    /// The text to save: a preset that holds only the curves, so that it carries the presets' version.
    pub fn text(&self) -> String {
        let shared = self.up_to_date();
        shared.unread.clone().unwrap_or_else(|| {
            let mut preset = Preset::default();
            preset.curves = shared.curves.clone();
            without_settings(&preset.to_text())
        })
    }

    /// Loads what [`text`](Self::text) gave. Text that cannot be read clears the curves, and is kept to be saved again.
    pub fn read(&self, text: &str) {
        let is_read = Preset::from_text(text).is_ok_and(|preset| self.replace(preset.curves).is_ok());
        if !is_read && self.replace(Curves::default()).is_ok() {
            lock(&self.0).unread = Some(text.to_owned());
        }
    }

    /// A feed that starts with the present curves. An earlier feed gets no more changes.
    pub fn feed(&self) -> CurveFeed {
        let mut shared = self.up_to_date();
        let ((sender, curves), (findings, receiver)) = (triple_buffer(&shared.curves), triple_buffer(&Findings::new()));
        shared.ends = Some((sender, receiver));
        CurveFeed { curves, findings, reported: 0 }
    }

    fn up_to_date(&self) -> MutexGuard<'_, Shared> {
        let mut shared = lock(&self.0);
        shared.exchange(false);
        shared
    }
}

/// A preset's text, cut down to its version line and its tables. The parameters between those are left out, since a
/// release that lacked one of them would refuse the whole text.
fn without_settings(preset: &str) -> String {
    let version = preset.lines().next().unwrap_or_default();
    format!("{version}\n{}", preset.find("\n[").map_or("", |tables| &preset[tables..]))
}
