//! Which columns of a table hold the time and the value, by the words that head them.
//!
//! A column that is named as wanted is taken wherever it stands. Without one, the time is first and the value next,
//! unless their headings say that they are something else. So a header in any language is read too.

const INSTANT: &[&str] = &["time", "times", "timestamp", "t", "frametime"];
const START: &[&str] = &["start", "starttime", "begin", "onset", "from", "tmin", "xmin"];
const SECONDS: &[&str] = &["seconds", "second", "secs", "sec"];
/// The groups of words that head the time, the most trusted first.
const TIME: [&[&str]; 3] = [INSTANT, START, SECONDS];
const END: [&str; 7] = ["end", "endtime", "stop", "offset", "to", "tmax", "xmax"];
const MILLISECONDS: [&str; 5] = ["ms", "msec", "millis", "millisecond", "milliseconds"];
/// Words that head a count of rows, which is no time.
const COUNTS: [&str; 7] = ["frame", "frames", "sample", "samples", "index", "row", "id"];
const PITCH: ValueWords =
    ValueWords { sure: &["f0", "fo", "pitch", "fundamental"], likely: &["frequency", "freq", "hz", "hertz"] };
const RATIO: ValueWords =
    ValueWords { sure: &["ratio", "ratios", "factor", "stretch", "relative"], likely: &["duration", "dur"] };
/// Units that show a column to hold neither hertz nor ratios.
const OTHER_UNITS: [&str; 13] =
    ["bark", "cent", "cents", "db", "erb", "intensity", "khz", "log", "mel", "midi", "semitone", "semitones", "st"];
/// What trackers write beside the pitch. A speed is the inverse of a duration.
const OTHER_MEASURES: [&str; 26] = [
    "amplitude",
    "b1",
    "b2",
    "b3",
    "bandwidth",
    "confidence",
    "delta",
    "energy",
    "f1",
    "f2",
    "f3",
    "f4",
    "f5",
    "flag",
    "formant",
    "hnr",
    "loudness",
    "periodicity",
    "power",
    "prob",
    "probability",
    "rms",
    "speed",
    "std",
    "strength",
    "tempo",
];
/// Words that head a flag of voicing, unless they describe a pitch.
const VOICING: [&str; 3] = ["voiced", "voicing", "vuv"];

/// The words that head one kind of value.
struct ValueWords {
    /// Words that can mean nothing else. An error suggests the first.
    sure: &'static [&'static str],
    /// Words that count only where no column has a sure one.
    likely: &'static [&'static str],
}

/// What a table's values are wanted as.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Pitch,
    Ratio,
}

/// Which columns are read, counted from 0.
#[derive(Clone, Copy)]
pub struct Columns {
    pub time: usize,
    /// The column of the ends, where each row is a span of time.
    pub end: Option<usize>,
    pub value: usize,
}

struct Header<'a> {
    headings: Vec<Heading<'a>>,
    /// How many columns on the left are empty, or only number the rows.
    margin: usize,
}

struct Heading<'a> {
    text: &'a str,
    /// The words of the text, in lower case.
    words: Vec<String>,
}

/// Whether one of `headings` names a time, which a title seldom does.
pub fn name_a_time(headings: &[impl AsRef<str>]) -> bool {
    headings.iter().map(|text| Heading::new(text.as_ref())).any(|heading| TIME.iter().any(|names| heading.has(names)))
}

/// Whether `headings` hold only units, for the names in the row above.
pub fn are_units(headings: &[&str]) -> bool {
    let is_unit = |word: &String| {
        [&["s", "hz"][..], SECONDS, &MILLISECONDS, &OTHER_UNITS].iter().any(|units| units.contains(&word.as_str()))
    };
    headings.iter().all(|text| Heading::new(text).words.iter().all(is_unit))
}

/// The columns of the time and of `quantity`, or what is wrong with the headings. The first `margin` columns hold
/// neither.
pub fn choose(headings: &[String], margin: usize, quantity: Quantity) -> Result<Columns, String> {
    let header = Header { headings: headings.iter().map(|text| Heading::new(text)).collect(), margin };
    let named = TIME.iter().find_map(|names| header.find(|heading| heading.is_time(names)).next());
    let time = named.unwrap_or(margin);
    header.headings.get(time).map(Heading::check_as_time).transpose()?;
    // A row with a time of its own may also give the start and the end of the word that it lies in.
    let is_instant = header.find(|heading| heading.is_time(START)).any(|start| start != time);
    let end = header.find(|heading| heading.is_end()).find(|&end| end != time && !is_instant);
    Ok(Columns { time, end, value: header.value(time, end, quantity)? })
}

impl Header<'_> {
    fn find(&self, is_wanted: impl Fn(&Heading) -> bool) -> impl Iterator<Item = usize> {
        (self.margin..self.headings.len()).filter(move |&column| is_wanted(&self.headings[column]))
    }

    /// The column of the value: the one that is named as `quantity`, or else the one after the times.
    fn value(&self, time: usize, end: Option<usize>, quantity: Quantity) -> Result<usize, String> {
        let (names, wanted) = match quantity {
            Quantity::Pitch => (PITCH, "pitches in hertz"),
            Quantity::Ratio => (RATIO, "ratios of duration"),
        };
        let may_hold = |heading: &Heading| heading.may_hold(quantity, end.is_some());
        let named = |names| self.find(move |heading| heading.has(names) && may_hold(heading)).filter(|&at| at != time);
        let named = [names.sure, names.likely]
            .into_iter()
            .map(|names| named(names).collect::<Vec<_>>())
            .find(|found| !found.is_empty());
        let next = end.filter(|&end| end == time + 1).unwrap_or(time) + 1;
        let name = names.sure[0];
        match (named.as_deref(), self.headings.get(next)) {
            (Some(&[only]), _) => Ok(only),
            (Some(several @ &[one, other, ..]), _) if !several.contains(&next) => {
                let (one, other) = (self.headings[one].text, self.headings[other].text);
                Err(format!("both '{one}' and '{other}' may hold the {wanted}; remove or rename one"))
            }
            (_, Some(heading)) if !may_hold(heading) => {
                let what = if heading.has(&OTHER_UNITS) { "is in another unit" } else { "holds something else" };
                Err(format!("the column '{}' {what}; give {wanted} in a column headed {name}", heading.text))
            }
            (_, None) if next > self.margin + 1 => Err(format!("no column of {wanted} is headed {name}")),
            _ => Ok(next),
        }
    }
}

impl<'a> Heading<'a> {
    fn new(text: &'a str) -> Self {
        // `startTime` is two words, and `F0Hz` is too.
        let mut spaced = String::new();
        for (before, letter) in std::iter::once(' ').chain(text.chars()).zip(text.chars()) {
            let ends_a_word = before.is_numeric() && letter.is_alphabetic()
                || before.is_lowercase()
                    && letter.is_uppercase()
                    && !["dB", "kHz"].iter().any(|unit| text.contains(unit));
            spaced.extend(ends_a_word.then_some(' ').into_iter().chain(letter.to_lowercase()));
        }
        let words = spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        Self { text, words: words.map(str::to_owned).collect() }
    }

    fn has(&self, names: &[&str]) -> bool {
        self.words.iter().any(|word| names.contains(&word.as_str()))
    }

    /// Whether the heading names a pitch or a ratio. `time_ratio` and `pitch_offset` do, and are no times.
    fn names_a_value(&self) -> bool {
        self.has(PITCH.sure) || self.has(RATIO.sure)
    }

    fn is_time(&self, names: &[&str]) -> bool {
        self.has(names) && !self.has(&END) && !self.names_a_value()
    }

    fn is_end(&self) -> bool {
        self.has(&END) && !self.names_a_value()
    }

    /// Whether the column may hold `quantity`: its heading does not name something else.
    fn may_hold(&self, quantity: Quantity, is_of_spans: bool) -> bool {
        let (own, other) = if quantity == Quantity::Pitch { (PITCH, RATIO) } else { (RATIO, PITCH) };
        if self.has(&OTHER_UNITS) || self.has(&OTHER_MEASURES) {
            return false;
        }
        // Beside a start and an end, a duration is their difference.
        let is_seconds = is_of_spans || self.has(&["s"]) || self.has(SECONDS) || self.has(&MILLISECONDS);
        let is_length = self.has(RATIO.likely) && is_seconds;
        let is_other = self.has(other.sure) || self.has(other.likely) || self.has(&VOICING) || self.has(&END);
        self.has(own.sure) || !(is_length || is_other)
    }

    fn check_as_time(&self) -> Result<(), String> {
        if self.has(&MILLISECONDS) {
            return Err("the times are in milliseconds; give them in seconds".to_owned());
        }
        let is_seconds = self.has(INSTANT) || self.has(SECONDS) || self.has(&["s"]);
        if !is_seconds && self.has(&COUNTS) {
            return Err(format!("the column '{}' holds no times; give seconds in a column headed time", self.text));
        }
        Ok(())
    }
}
