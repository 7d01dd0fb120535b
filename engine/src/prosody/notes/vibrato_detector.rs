//! Takes the vibrato out of a pitch, without delay: while the pitch turns to and fro, its middle stands for it.
//!
//! A vibrato is told from notes by its turns, which are alike in size, come 4 to 9 times a second each way, and never
//! rest. A pitch that leaves the width of the swing takes the middle with it at once.

use std::ops::RangeInclusive;

/// The pitch is smoothed over this long, so that jitter makes no turns.
const SMOOTHING_SECONDS: f32 = 0.008;
/// It has turned once it has come back by this many semitones.
const TURN: f32 = 0.12;
/// From one turn to the next.
const HALF_CYCLE_SECONDS: RangeInclusive<f32> = 0.05..=0.145;
/// No vibrato is wider, in semitones each way.
const WIDEST: f32 = 2.4;
/// Swings that differ by more than this ratio are not of one vibrato.
const UNLIKE: f32 = 1.7;
/// A change of note under a vibrato bends this many of its swings.
const MOST_ODD_SWINGS: u32 = 2;
/// A first swing is believed if its middle is within this share of its width from where the note was.
const OFF_CENTRE: f32 = 0.3;
/// How far the pitch may leave the middle: times the width, and in semitones more.
const LEEWAY: [f32; 2] = [1.2, 0.2];
/// A pitch that stays this long within this share of the width is a note, as in a trill.
const REST: (f32, f32) = (0.07, 0.15);
/// This long after a turn, even the slowest vibrato is back at its middle. A pitch that is still out by this share of
/// the width has gone to another note.
const LINGERING_SECONDS: f32 = 0.06;
const LINGERING_SHARE: f32 = 0.4;

#[derive(Clone, Copy)]
pub struct Swing {
    smoothed: f32,
    /// 1 while the pitch rises, −1 while it falls, and 0 before it has moved.
    direction: f32,
    /// The farthest pitch in that direction so far, and how long ago it was.
    farthest: (f32, f32),
    /// The last turn, and how long ago it was.
    last_turn: f32,
    turn_seconds: f32,
    /// Half the way to it from the one before, if it was covered in a vibrato's time.
    last_width: f32,
    /// Where the pitch last rested, and how long it has stayed near its present place.
    home: f32,
    staying: (f32, f32),
    /// The middle and the width of the vibrato, while there is one.
    vibrato: Option<(f32, f32)>,
    /// How many in a row have not had that width.
    odd_swings: u32,
    /// Whether the pitch has left that width since the last turn.
    has_strayed: bool,
}

impl Swing {
    /// Starts on a note.
    pub fn new(note: f32) -> Self {
        Self {
            smoothed: note,
            direction: 0.0,
            farthest: (note, 0.0),
            last_turn: note,
            turn_seconds: f32::INFINITY,
            last_width: 0.0,
            home: note,
            staying: (note, 0.0),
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
        let note = self.smoothed;
        self.turn_seconds += tick_seconds;
        self.farthest.1 += tick_seconds;
        let gone = note - self.farthest.0;
        if gone * self.direction > 0.0 {
            self.farthest = (note, 0.0);
        } else if gone.abs() > TURN {
            if self.direction != 0.0 {
                self.turn();
            }
            self.direction = gone.signum();
            self.farthest = (note, 0.0);
        }

        let width = self.vibrato.map_or(0.5 * (self.farthest.0 - self.last_turn).abs(), |(_, width)| width);
        let stays = (note - self.staying.0).abs() < (REST.1 * width).max(0.5 * TURN);
        self.staying = if stays { (self.staying.0, self.staying.1 + tick_seconds) } else { (note, 0.0) };
        let rests = self.staying.1 > REST.0;
        if rests {
            self.home = note;
            self.turn_seconds = f32::INFINITY;
        }
        let lingers = self.vibrato.is_some_and(|(middle, width)| {
            let out = (note - middle) * (self.last_turn - middle).signum();
            self.turn_seconds > LINGERING_SECONDS && out > LINGERING_SHARE * width + LEEWAY[1]
        });
        if lingers {
            // That turn was the start of a note, and is not the first of another vibrato.
            self.turn_seconds = f32::INFINITY;
        }
        if self.turn_seconds - self.farthest.1 > *HALF_CYCLE_SECONDS.end() {
            self.last_width = 0.0;
            self.vibrato = None;
        }
        if let Some((middle, width)) = &mut self.vibrato {
            let leeway = LEEWAY[0] * *width + LEEWAY[1];
            self.has_strayed |= (note - *middle).abs() > leeway;
            *middle = middle.clamp(note - leeway, note + leeway);
        }
    }

    fn turn(&mut self) {
        let (turn, ago) = self.farthest;
        let (width, middle) = (0.5 * (turn - self.last_turn).abs(), turn.midpoint(self.last_turn));
        let in_time = HALF_CYCLE_SECONDS.contains(&(self.turn_seconds - ago));
        let is_like = |other: f32| width < WIDEST && width < UNLIKE * other && other < UNLIKE * width;
        let is_usual = |usual: f32| in_time && (width - usual).abs() < LEEWAY[1] + 0.1 * usual;
        self.odd_swings = if self.vibrato.is_some_and(|(_, usual)| !is_usual(usual)) { self.odd_swings + 1 } else { 0 };
        self.vibrato = match self.vibrato {
            Some(_) if self.odd_swings == 0 => Some((middle, width)),
            // A narrow swing may be an ornament that dies away. The middle stays, unless the swing has left it behind.
            Some((before, usual)) if self.odd_swings <= MOST_ODD_SWINGS && width < usual => {
                Some((before.clamp(turn.min(self.last_turn), turn.max(self.last_turn)), usual))
            }
            // The note has moved under the vibrato.
            Some((_, usual)) if self.odd_swings <= MOST_ODD_SWINGS => Some((turn - self.direction * usual, usual)),
            _ if !in_time => None,
            _ if is_like(self.last_width) => Some((middle, width)),
            _ if width < WIDEST && (middle - self.home).abs() < OFF_CENTRE * width => Some((middle, width)),
            _ => None,
        };
        self.last_width = if in_time { width } else { 0.0 };
        self.last_turn = turn;
        self.has_strayed = false;
        self.turn_seconds = ago;
    }
}
