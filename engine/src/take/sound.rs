//! What a take keeps of each 10 ms: enough to draw it, to foresee its prosody, and to know it again.

/// The time from one slot to the next. Slot 0 is centred on the start of the song.
pub const SLOT_SECONDS: f64 = 0.01;

/// The level that is kept as 0, and the step above it.
const LOWEST_DB: f32 = -110.0;
const DB_STEP: f32 = 0.5;
/// The step in which brightness is kept.
const BRIGHTNESS_STEP_SEMITONES: f32 = 0.6;
/// Under this level there is nothing at all, as between two clips.
const SILENT_DB: f32 = -90.0;
/// Unvoiced sound that is brighter than this note, 3 kHz, hisses. A whispered vowel is darker.
const HISS_NOTE: f32 = 102.2;

/// One slot's sound, in the steps in which it is saved. The default is silence.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq)]
pub struct SlotSound {
    /// The pitch as a MIDI note number times 100. It is 0 where the sound is unvoiced.
    pub cents: u16,
    /// The level, in steps above the lowest.
    pub level: u8,
    /// The frequency about which the power lies, in steps above MIDI note 0.
    pub brightness: u8,
    /// The bits from [`FAINT`](Self::FAINT) on.
    pub flags: u8,
}

impl SlotSound {
    /// The level is far below the voice's recent peaks.
    pub const FAINT: u8 = 1;
    /// The level is no higher than the background's.
    pub const BACKGROUND: u8 = 2;
    /// The tracker is sure of the pitch.
    pub const SURE: u8 = 4;
    /// The period repeats well enough to count toward the speaker's mean pitch.
    pub const CLEAR: u8 = 8;
    /// The pitch is a brief slip of the tracker, which no voice made.
    pub const SLIP: u8 = 16;
    /// The slot lies in or just before the burst of a stop.
    pub const STOP: u8 = 32;

    /// A sound at this `note` and `level`, a root mean square. Its brightness is a MIDI note number too.
    pub fn new(note: Option<f32>, level: f32, brightness_note: f32, flags: u8) -> Self {
        Self {
            cents: note.map_or(0, |note| (100.0 * note).round() as u16),
            level: ((20.0 * level.log10() - LOWEST_DB) / DB_STEP).round() as u8,
            brightness: (brightness_note / BRIGHTNESS_STEP_SEMITONES).round() as u8,
            flags,
        }
    }

    /// Whether `flag` is set.
    pub fn is(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// The pitch as the tracker gave it, as a MIDI note number.
    pub fn tracked_note(self) -> Option<f32> {
        (self.cents > 0).then(|| 0.01 * f32::from(self.cents))
    }

    /// The pitch without the tracker's slips.
    pub fn note(self) -> Option<f32> {
        self.tracked_note().filter(|_| !self.is(Self::SLIP))
    }

    /// The level in decibels of full scale.
    pub fn level_db(self) -> f32 {
        LOWEST_DB + DB_STEP * f32::from(self.level)
    }

    /// The frequency about which the power lies, as a MIDI note number.
    pub fn brightness_note(self) -> f32 {
        BRIGHTNESS_STEP_SEMITONES * f32::from(self.brightness)
    }

    /// Whether there is no sound at all.
    pub fn is_silent(self) -> bool {
        self.level_db() < SILENT_DB
    }

    /// Whether the slot holds no speech, voiced or not.
    pub fn is_quiet(self) -> bool {
        self.is_silent() || self.is(Self::FAINT) || self.is(Self::BACKGROUND) && self.cents == 0
    }

    /// Whether the slot is part of a sibilant, such as an s.
    pub fn hisses(self) -> bool {
        !self.is_quiet() && self.brightness_note() > HISS_NOTE
    }
}
