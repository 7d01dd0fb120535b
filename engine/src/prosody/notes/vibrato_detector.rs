//! Takes the vibrato out of a pitch, without delay: while the pitch turns to and fro, its middle stands for it.
//!
//! A vibrato is told from notes by its *swings*, each from one turn of the pitch to the next. They are alike in size,
//! come 4 to 9 times a second each way, and never rest. The *width* is half a swing. A pitch that leaves the width
//! takes the middle with it at once.

use std::ops::RangeInclusive;

/// The pitch is smoothed over this long, so that jitter makes no turns.
const SMOOTHING_SECONDS: f32 = 0.008;
/// The pitch has turned once it has come back this far.
const TURN_SEMITONES: f32 = 0.12;
/// The time that a vibrato takes for a swing, from one turn to the next.
const HALF_CYCLE_SECONDS: RangeInclusive<f32> = 0.05..=0.145;
/// No vibrato is wider than this, each way.
const WIDEST_SEMITONES: f32 = 2.4;
/// Two swings whose widths differ by more than this ratio do not start a vibrato.
const UNLIKE_RATIO: f32 = 1.7;
/// A swing is odd if its width differs from the vibrato's by this share of it, plus [`LEEWAY_SEMITONES`].
const ODD_SHARE: f32 = 0.1;
/// A change of note under a vibrato bends this many of its swings.
const MOST_ODD_SWINGS: u32 = 2;
/// A first swing is believed if its middle is within this share of its width from where the note was.
const OFF_CENTRE_SHARE: f32 = 0.3;
/// How far the pitch may leave the middle before it takes the middle along: so many widths, plus the semitones.
const LEEWAY_WIDTHS: f32 = 1.2;
const LEEWAY_SEMITONES: f32 = 0.2;
/// A pitch that stays this long within this share of the width is a note, as in a trill.
const REST_SECONDS: f32 = 0.07;
const REST_SHARE: f32 = 0.15;
/// This long after a turn, even the slowest vibrato is back at its middle. A pitch that is still out by this share of
/// the width has gone to another note.
const LINGERING_SECONDS: f32 = 0.06;
const LINGERING_SHARE: f32 = 0.4;

/// A pitch that the voice had, and how long ago.
#[derive(Clone, Copy)]
struct PastPitch {
    note: f32,
    age_seconds: f32,
}

impl PastPitch {
    fn new(note: f32) -> Self {
        Self { note, age_seconds: 0.0 }
    }
}

#[derive(Clone, Copy)]
pub struct VibratoDetector {
    smoothed: f32,
    /// 1 while the pitch rises, −1 while it falls, and 0 before it has moved.
    direction: f32,
    /// The farthest that the pitch has gone in its present direction.
    farthest: PastPitch,
    /// The last turn. Its age is infinite once it can no longer be part of a vibrato.
    last_turn: PastPitch,
    /// Half the size of the last swing, or 0 if that did not take a vibrato's time.
    last_width: f32,
    /// Where the pitch last rested.
    home: f32,
    /// The place that the pitch is staying near, and since when.
    staying: PastPitch,
    /// The middle and the width of the vibrato, while there is one.
    vibrato: Option<(f32, f32)>,
    /// How many swings in a row have not had the vibrato's width.
    odd_swings: u32,
    /// Whether the pitch has left the vibrato's width since the last turn.
    has_strayed: bool,
}

impl VibratoDetector {
    /// A detector for a voice that starts on `note`.
    pub fn new(note: f32) -> Self {
        Self {
            smoothed: note,
            direction: 0.0,
            farthest: PastPitch::new(note),
            last_turn: PastPitch { note, age_seconds: f32::INFINITY },
            last_width: 0.0,
            home: note,
            staying: PastPitch::new(note),
            vibrato: None,
            odd_swings: 0,
            has_strayed: false,
        }
    }

    /// The middle of the vibrato, while there is one.
    pub fn middle(&self) -> Option<f32> {
        self.vibrato.map(|(middle, _)| middle)
    }

    /// Whether there is a vibrato that keeps its width, so that its middle is sure.
    pub fn is_even(&self) -> bool {
        self.vibrato.is_some() && self.odd_swings == 0 && !self.has_strayed
    }

    pub fn next(&mut self, note: f32, tick_seconds: f32) {
        self.smoothed += (note - self.smoothed) * (tick_seconds / SMOOTHING_SECONDS).min(1.0);
        self.find_turns(self.smoothed, tick_seconds);
        self.find_held_notes(self.smoothed, tick_seconds);
        self.follow_middle(self.smoothed);
    }

    fn find_turns(&mut self, note: f32, tick_seconds: f32) {
        self.last_turn.age_seconds += tick_seconds;
        self.farthest.age_seconds += tick_seconds;
        let gone = note - self.farthest.note;
        if gone * self.direction > 0.0 {
            self.farthest = PastPitch::new(note);
        } else if gone.abs() > TURN_SEMITONES {
            if self.direction != 0.0 {
                self.turn();
            }
            self.direction = gone.signum();
            self.farthest = PastPitch::new(note);
        }
    }

    /// Ends the vibrato where the pitch rests, lingers on one side, or takes too long to turn.
    fn find_held_notes(&mut self, note: f32, tick_seconds: f32) {
        let width = self.vibrato.map_or(0.5 * (self.farthest.note - self.last_turn.note).abs(), |(_, width)| width);
        let stays = (note - self.staying.note).abs() < (REST_SHARE * width).max(0.5 * TURN_SEMITONES);
        self.staying = if stays {
            PastPitch { age_seconds: self.staying.age_seconds + tick_seconds, ..self.staying }
        } else {
            PastPitch::new(note)
        };
        let rests = self.staying.age_seconds > REST_SECONDS;
        if rests {
            self.home = note;
            self.last_turn.age_seconds = f32::INFINITY;
        }
        let lingers = self.vibrato.is_some_and(|(middle, width)| {
            let out = (note - middle) * (self.last_turn.note - middle).signum();
            self.last_turn.age_seconds > LINGERING_SECONDS && out > LINGERING_SHARE * width + LEEWAY_SEMITONES
        });
        if lingers {
            // The last turn was the start of a note, and is not the first of another vibrato.
            self.last_turn.age_seconds = f32::INFINITY;
        }
        if self.last_turn.age_seconds - self.farthest.age_seconds > *HALF_CYCLE_SECONDS.end() {
            self.last_width = 0.0;
            self.vibrato = None;
        }
    }

    /// Takes the vibrato's middle along with a pitch that has left its width.
    fn follow_middle(&mut self, note: f32) {
        if let Some((middle, width)) = &mut self.vibrato {
            let leeway = LEEWAY_WIDTHS * *width + LEEWAY_SEMITONES;
            self.has_strayed |= (note - *middle).abs() > leeway;
            *middle = middle.clamp(note - leeway, note + leeway);
        }
    }

    /// Judges the swing that ended at the farthest pitch: it starts a vibrato, carries one on, or ends it.
    fn turn(&mut self) {
        let PastPitch { note: turn, age_seconds: ago } = self.farthest;
        let (width, middle) = (0.5 * (turn - self.last_turn.note).abs(), turn.midpoint(self.last_turn.note));
        let in_time = HALF_CYCLE_SECONDS.contains(&(self.last_turn.age_seconds - ago));
        let is_like =
            |other: f32| width < WIDEST_SEMITONES && width < UNLIKE_RATIO * other && other < UNLIKE_RATIO * width;
        let is_usual = |usual: f32| in_time && (width - usual).abs() < LEEWAY_SEMITONES + ODD_SHARE * usual;
        self.odd_swings = if self.vibrato.is_some_and(|(_, usual)| !is_usual(usual)) { self.odd_swings + 1 } else { 0 };
        self.vibrato = match self.vibrato {
            Some(_) if self.odd_swings == 0 => Some((middle, width)),
            // A narrow swing may be an ornament that dies away. The middle stays, unless the swing has left it behind.
            Some((before, usual)) if self.odd_swings <= MOST_ODD_SWINGS && width < usual => {
                Some((before.clamp(turn.min(self.last_turn.note), turn.max(self.last_turn.note)), usual))
            }
            // The note has moved under the vibrato.
            Some((_, usual)) if self.odd_swings <= MOST_ODD_SWINGS => Some((turn - self.direction * usual, usual)),
            _ if !in_time => None,
            _ if is_like(self.last_width) => Some((middle, width)),
            _ if width < WIDEST_SEMITONES && (middle - self.home).abs() < OFF_CENTRE_SHARE * width => {
                Some((middle, width))
            }
            _ => None,
        };
        self.last_width = if in_time { width } else { 0.0 };
        self.last_turn = self.farthest;
        self.has_strayed = false;
    }
}
