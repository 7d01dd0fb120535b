//! What the user asks for, as one plain value.

/// A lower Centre or Usual Pitch means the speaker's own, and a lower Target means none.
pub const LOWEST_PITCH_HZ: f32 = 20.0;
/// A shorter Usual Tract means the speaker's own, and a shorter Target Tract means none.
pub const SHORTEST_TRACT_CM: f32 = 8.0;
/// The number of bands in Usual Tone.
pub const TONE_BANDS: usize = 8;

/// Every control of the engine. Start from [`Settings::default`], which changes nothing, and set fields.
///
/// [`PARAMETERS`](crate::PARAMETERS) gives each field's range and unit. The engine holds a value that is out of range
/// at the nearest limit, and takes the default for one that is not a number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Pitch shift in semitones. The formants stay where they are.
    pub pitch: f32,
    /// Vocal-tract length as a ratio. Formants move by its inverse, and the pitch stays.
    pub tract: f32,
    /// Output time over input time. Above 1 is slower speech.
    pub duration: f32,
    /// Seconds by which live output may trail the input.
    pub slack: f32,
    /// Asks a plugin to report Slack as extra latency: see [`Engine::set_latency`](crate::Engine::set_latency).
    pub look_ahead: bool,
    /// Percent of the changed voice in the output; the rest is the delayed input.
    pub mix: f32,
    /// Output gain in decibels.
    pub gain: f32,
    /// Fades to the delayed input.
    pub bypass: bool,
    /// The size of the melody's intervals, in percent.
    pub intonation: f32,
    /// The pitch in hertz about which Intonation scales. Below 20, it is the speaker's running mean.
    pub centre: f32,
    /// Semitones at the peak of the swell that starts each phrase.
    pub phrase: f32,
    /// Semitones of the accent command, which the pitch reaches in 195 ms.
    pub accent: f32,
    /// Vibrato depth in semitones, each way.
    pub vibrato: f32,
    /// The vibrato's rate in hertz.
    pub vibrato_rate: f32,
    /// How much the vibrato's speed and depth wander, in percent.
    pub irregularity: f32,
    /// How far syllables are brought to one level, in percent.
    pub leveling: f32,
    /// What the pitch is pulled to.
    pub follow: Follow,
    /// The tonic of the scale.
    pub key: Key,
    /// The scale for [`Follow::Scale`].
    pub scale: Scale,
    /// How far the pitch is pulled, in percent.
    pub amount: f32,
    /// Milliseconds to reach a new target. With [`Follow::Scale`], the time in which the correction of a note sets in.
    pub glide: f32,
    /// Percent of the voice's own vibrato and micro-prosody that survives following.
    pub keep_detail: f32,
    /// The engine that makes the voiced sound. Its parameter is called Engine.
    pub method: Method,
    /// For [`Method::Hybrid`]: the level of the noise in decibels. The lowest value is none.
    pub breath: f32,
    /// For [`Method::Glottal`]: what drives the vocal tract.
    pub excitation: Excitation,
    /// For [`Excitation::Pulse`]: the pulse's shape, from −100, soft, to 100, pressed.
    pub tension: f32,
    /// For [`Method::Glottal`]: the factor on the poles' radius, at 10 kHz, while the glottis is open.
    pub damping: f32,
    /// For [`Method::Resonant`]: the factor on the formants' decay time.
    pub ring: f32,
    /// The pitch of A4 in hertz.
    pub tuning: f32,
    /// How much a MIDI note's velocity sets its level, in percent.
    pub velocity: f32,
    /// What gives the notes for [`Follow::Scale`] and the harmonies.
    pub notes_from: NotesFrom,
    /// For [`NotesFrom::Switches`]: which of the twelve notes from C are allowed.
    pub notes: [bool; 12],
    /// Voices that sing along.
    pub harmonies: [Harmony; 3],
    /// How much the harmonies drift in pitch and time, in percent.
    pub humanise: f32,
    /// The level of two more takes of the lead, in percent.
    pub double: f32,
    /// Semitones by which each of the first three formants moves, on top of Tract.
    pub formants: [f32; 3],
    /// Vocal effort, from −100, soft, to 100, pressed.
    pub effort: f32,
    /// How much air is in the voice, in percent; 100 is a whisper.
    pub breathiness: f32,
    /// How uneven the pulses are, in percent; 100 is a growl.
    pub roughness: f32,
    /// How much of the voice is fry, in percent.
    pub creak: f32,
    /// The hertz at which the speaker's usual pitch lands. Below 20, it is off.
    pub target: f32,
    /// The speaker's usual pitch in hertz, for `target`. Below 20, it is found by listening.
    pub usual_pitch: f32,
    /// Whether the formants move with `pitch`, on top of `tract`.
    pub link: bool,
    /// The centimetres at which the length of the speaker's vocal tract lands, before `tract`. Below 8, it is off.
    pub target_tract: f32,
    /// How far the voice's tone is brought to that of a typical speaker of its new pitch and tract, in percent.
    pub target_tone: f32,
    /// The length of the speaker's vocal tract in centimetres. Below 8, it is found by listening.
    pub usual_tract: f32,
    /// The decibels by which the speaker differs from a typical one, at 125, 250, 500, 1000, 1600, 2500, 4000 and
    /// 6000 Hz. While all are 0, they are found by listening.
    pub usual_tone: [f32; TONE_BANDS],
    /// Whether the lead is silent, so that only the harmonies and the doubles are heard.
    pub mute_lead: bool,
}

/// A voice that keeps a number of the scale's steps from the lead. The default is off.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Harmony {
    /// A whole number of steps from the lead: 2 is a third above in a major or minor scale, and 0 is off.
    pub steps: f32,
    /// The level in decibels against the lead's.
    pub level: f32,
    /// The voice's place, from −100, left, to 100, right.
    pub pan: f32,
    /// Multiplies the lead's Tract.
    pub tract: f32,
}

impl Default for Harmony {
    fn default() -> Self {
        Self { steps: 0.0, level: -3.0, pan: 0.0, tract: 1.0 }
    }
}

impl Harmony {
    pub(crate) fn is_on(&self) -> bool {
        self.steps != 0.0
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            pitch: 0.0,
            tract: 1.0,
            duration: 1.0,
            slack: 2.0,
            look_ahead: false,
            mix: 100.0,
            gain: 0.0,
            bypass: false,
            intonation: 100.0,
            centre: 0.0,
            phrase: 0.0,
            accent: 0.0,
            vibrato: 0.0,
            vibrato_rate: 5.5,
            irregularity: 0.0,
            leveling: 0.0,
            follow: Follow::Off,
            key: Key::C,
            scale: Scale::Chromatic,
            amount: 100.0,
            glide: 20.0,
            keep_detail: 0.0,
            method: Method::Tipw,
            breath: 0.0,
            excitation: Excitation::Residual,
            tension: 0.0,
            damping: 1.0,
            ring: 1.0,
            tuning: 440.0,
            velocity: 0.0,
            notes_from: NotesFrom::Scale,
            notes: [true; 12],
            harmonies: Default::default(),
            humanise: 0.0,
            double: 0.0,
            formants: [0.0; 3],
            effort: 0.0,
            breathiness: 0.0,
            roughness: 0.0,
            creak: 0.0,
            target: 0.0,
            usual_pitch: 0.0,
            link: false,
            target_tract: 0.0,
            target_tone: 0.0,
            usual_tract: 0.0,
            usual_tone: [0.0; TONE_BANDS],
            mute_lead: false,
        }
    }
}

impl Settings {
    /// Tract, shortened or lengthened by Pitch if Link is on.
    pub(crate) fn linked_tract(&self) -> f32 {
        if self.link { self.tract * (-self.pitch / 12.0).exp2() } else { self.tract }
    }

    /// Whether the right channel is a guide.
    pub(crate) fn is_guided(&self) -> bool {
        self.follow == Follow::Right
    }

    /// Whether anything needs the allowed notes.
    pub(crate) fn has_scale(&self) -> bool {
        self.follow == Follow::Scale || self.has_harmony()
    }

    /// Whether Mix or Bypass lets any of the original through.
    pub(crate) fn has_dry(&self) -> bool {
        self.bypass || self.mix < 100.0
    }

    pub(crate) fn has_harmony(&self) -> bool {
        self.harmonies.iter().any(Harmony::is_on)
    }

    /// Whether any voice sings beside the lead, or in its place.
    pub(crate) fn has_backing(&self) -> bool {
        self.has_harmony() || self.double > 0.0 || self.mute_lead
    }
}

/// An enum with the names that users type. Hosts store its place in the list, so a released list is fixed.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $(#[doc = $text] $variant,)* }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];
            pub(crate) const NAMES: &[&str] = &[$($text,)*];
        }
    };
}

choices! {
    /// The engine that makes the voiced sound.
    Method { Tipw = "TIPW", Psola = "PSOLA", Hybrid = "Hybrid", Glottal = "Glottal", Resonant = "Resonant", }
}

choices! {
    /// What drives the Glottal engine's filter: the voice's own residual, a modelled glottal pulse, a click, or noise.
    Excitation { Residual = "Residual", Pulse = "Pulse", Impulse = "Impulse", Noise = "Noise", }
}

choices! {
    /// What the pitch follows: nothing, a scale, the held notes, or the right input channel.
    Follow { Off = "Off", Scale = "Scale", Midi = "MIDI", Right = "Right", }
}

choices! {
    /// What gives the allowed notes: Key and Scale, the twelve switches, the held notes in every octave, or
    /// [`Curves::scala`](crate::Curves::scala).
    NotesFrom { Scale = "Scale", Switches = "Switches", Midi = "MIDI", Scala = "Scala", }
}

choices! {
    /// The tonic of a scale.
    Key {
        C = "C", CSharp = "C#", D = "D", DSharp = "D#", E = "E", F = "F",
        FSharp = "F#", G = "G", GSharp = "G#", A = "A", ASharp = "A#", B = "B",
    }
}

choices! {
    /// The notes that are allowed. `Minor` is the natural minor, and `Pentatonic` the major one.
    Scale {
        Chromatic = "Chromatic", Major = "Major", Minor = "Minor", Pentatonic = "Pentatonic",
        MinorPentatonic = "Minor-Pentatonic", HarmonicMinor = "Harmonic-Minor", Dorian = "Dorian", Blues = "Blues",
    }
}

impl Scale {
    /// The scale's notes, in semitones above the tonic.
    pub(crate) fn steps(self) -> &'static [i32] {
        match self {
            Self::Chromatic => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
            Self::Major => &[0, 2, 4, 5, 7, 9, 11],
            Self::Minor => &[0, 2, 3, 5, 7, 8, 10],
            Self::Pentatonic => &[0, 2, 4, 7, 9],
            Self::MinorPentatonic => &[0, 3, 5, 7, 10],
            Self::HarmonicMinor => &[0, 2, 3, 5, 7, 8, 11],
            Self::Dorian => &[0, 2, 3, 5, 7, 9, 10],
            Self::Blues => &[0, 3, 5, 6, 7, 10],
        }
    }
}
