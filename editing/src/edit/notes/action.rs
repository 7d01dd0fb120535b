//! The things that can be done to notes, with their names and help.

use super::handle::Handle;

/// Something that is done to one note or syllable, or to many.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Moves the pitch by this many semitones.
    Shift(f32),
    /// Moves the pitch by about this many semitones, so that each centre lands on a note of the scale.
    Snap(f32),
    /// Moves each centre to the note of the scale that lies this many steps from its nearest.
    Step(i64),
    /// Moves each centre this share of the way to the nearest note of the scale.
    Correct(f32),
    /// Sets a handle, in its own unit.
    Set(Handle, f32),
    /// Moves a handle by this much, in its own unit.
    Adjust(Handle, f32),
    /// Delays the start and the end of each run of notes by these seconds.
    Move([f32; 2]),
    /// Parts a note in two, at these seconds of the song.
    Split(f64),
    /// Makes one note of each run of notes.
    Merge,
    /// Moves the harmony with this index by about this many semitones, along the scale.
    ShiftHarmony(usize, f32),
    /// Moves the harmony with this index by this many steps of the scale.
    StepHarmony(usize, i8),
    /// Silences the harmony with this index, or lets it sing again.
    SilenceHarmony(usize, bool),
    /// Gives the harmony with this index its own note back.
    ResetHarmony(usize),
    /// Accent, Longer and Louder together.
    Stress,
    /// Adds a rise and fall in pitch to the loudest syllable.
    Accent,
    /// Ends the phrase with a rise.
    Question,
    /// Ends the phrase with a fall.
    Statement,
    /// Narrows each syllable's movement in pitch.
    Flatten,
    /// Widens each syllable's movement in pitch.
    Deepen,
    /// Slows the syllables, and hurries what follows until it is on time again.
    Longer,
    /// Hurries the syllables, and slows what lies beside them.
    Shorter,
    /// Raises the level.
    Louder,
    /// Lowers the level.
    Softer,
    /// Takes back all that has been done to the notes, but for their bounds.
    Reset,
}

impl Action {
    /// The actions for speech, each with its name and help.
    pub const SPEECH: [(Self, &str, &str); 10] = [
        (Self::Stress, "Stress", "Makes it stand out as a speaker would: an accent, longer and louder"),
        (Self::Question, "Question", "Ends this phrase with a rise"),
        (Self::Statement, "Statement", "Ends this phrase with a fall"),
        (Self::Longer, "Longer", "Lengthens it. What follows hurries a little, so that the rest stays in time"),
        (Self::Shorter, "Shorter", "Shortens it. What lies beside it slows a little, so that the rest stays in time"),
        (Self::Accent, "Accent", "Adds a rise and fall in pitch"),
        (Self::Flatten, "Flatten", "Halves its movement in pitch"),
        (Self::Deepen, "Deepen", "Widens its movement in pitch"),
        (Self::Louder, "Louder", "Raises its level by 3 dB"),
        (Self::Softer, "Softer", "Lowers its level by 3 dB"),
    ];

    /// Whether the action is done to the whole phrase of a chosen syllable.
    pub fn takes_phrase(self) -> bool {
        matches!(self, Self::Question | Self::Statement)
    }
}
