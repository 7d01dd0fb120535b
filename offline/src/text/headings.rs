//! Which columns of a table hold the time and the value, by the words that head them.
//!
//! A column that is named as wanted is taken wherever it stands. Without one, the time is first and the value next,
//! unless their headings say that they are something else. So a header in any language is read, and none is misread.

/// In the order of trust.
const TIME: [&[&str]; 3] = [
    &["time", "times", "timestamp", "t", "frametime"],
    &["start", "starttime", "begin", "onset", "from", "tmin", "xmin"],
    &["seconds", "second", "secs", "sec"],
];
const END: [&str; 7] = ["end", "endtime", "stop", "offset", "to", "tmax", "xmax"];
const MILLISECONDS: [&str; 5] = ["ms", "msec", "millis", "millisecond", "milliseconds"];
/// These count rows, and are no time.
const COUNTS: [&str; 7] = ["frame", "frames", "sample", "samples", "index", "row", "id"];
const PITCH: [&[&str]; 2] = [&["f0", "fo", "pitch", "fundamental"], &["frequency", "freq", "hz", "hertz"]];
const RATIO: [&[&str]; 2] = [&["ratio", "ratios", "factor", "stretch", "relative"], &["duration", "dur"]];
/// A column headed by one of these holds neither hertz nor ratios.
const OTHER_UNITS: [&str; 13] =
    ["bark", "cent", "cents", "db", "erb", "intensity", "khz", "log", "mel", "midi", "semitone", "semitones", "st"];
/// What trackers write beside the pitch. A speed is the inverse of a duration.
const OTHER_MEASURES: [&str; 25] = [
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
/// These name a flag when they stand alone, and may describe a pitch otherwise.
const FLAGS: [&str; 4] = ["voiced", "voicing", "vuv", "flag"];

/// What a table's values are wanted as.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Pitch,
    Ratio,
}

/// Counted from 0.
#[derive(Clone, Copy)]
pub struct Columns {
    pub time: usize,
    /// Where each row is a span of time.
    pub end: Option<usize>,
    pub value: usize,
}

struct Heading<'a> {
    text: &'a str,
    words: Vec<String>,
}

/// Whether one of `headings` names a time, which a title seldom does.
pub fn name_a_time(headings: &[String]) -> bool {
    headings.iter().map(|text| Heading::new(text)).any(|heading| TIME.iter().any(|names| heading.has(names)))
}

/// Whether `headings` are only the units of those in the row above.
pub fn are_units(headings: &[&str]) -> bool {
    let is_unit = |word: &String| {
        [&["s", "hz"][..], TIME[2], &MILLISECONDS, &OTHER_UNITS].iter().any(|units| units.contains(&word.as_str()))
    };
    headings.iter().all(|text| Heading::new(text).words.iter().all(is_unit))
}

/// The columns of `quantity`, or what is wrong with the headings. Those before `margin` hold neither.
pub fn choose(headings: &[String], margin: usize, quantity: Quantity) -> Result<Columns, String> {
    let headings: Vec<_> = headings.iter().map(|text| Heading::new(text)).collect();
    let all = |is_wanted: &dyn Fn(usize, &Heading) -> bool| -> Vec<usize> {
        (margin..headings.len()).filter(|&column| is_wanted(column, &headings[column])).collect()
    };
    let (own, other) = match quantity {
        Quantity::Pitch => (PITCH, RATIO),
        Quantity::Ratio => (RATIO, PITCH),
    };
    // `time_ratio` and `pitch_offset` are values.
    let is_value = |heading: &Heading| heading.has(PITCH[0]) || heading.has(RATIO[0]);
    let is_end = |heading: &Heading| heading.has(&END) && !is_value(heading);
    let time = TIME.iter().find_map(|names| {
        all(&|_, heading| heading.has(names) && !is_end(heading) && !is_value(heading)).first().copied()
    });
    let time = time.unwrap_or(margin);
    if let Some(heading) = headings.get(time) {
        heading.check_as_time()?;
    }
    // A table with a time of its own for each row may also say which word that lies in.
    let is_instant = headings.get(time).is_some_and(|heading| heading.has(TIME[0]) && !heading.has(TIME[1]));
    let has_start = !all(&|_, heading| heading.has(TIME[1])).is_empty();
    let end = all(&|column, heading| column != time && is_end(heading)).first().copied();
    let end = end.filter(|_| !(is_instant && has_start));

    let may_be_value = |column: usize, heading: &Heading| {
        let is_seconds = heading.has(&["s"]) || heading.has(TIME[2]) || heading.has(&MILLISECONDS);
        // Beside a start and an end, a duration is their difference.
        let is_length = heading.has(RATIO[1]) && (is_seconds || end.is_some());
        let is_other = other.iter().any(|names| heading.has(names)) && !heading.has(own[0]);
        let is_flag = heading.has(&FLAGS) && (!heading.has(own[0]) || heading.has(&["flag"]));
        let is_foreign = heading.has(&OTHER_UNITS) || heading.has(&OTHER_MEASURES) || is_other || is_flag;
        column != time && !is_end(heading) && !is_foreign && !(is_length && !heading.has(RATIO[0]))
    };
    let named = own.iter().map(|names| all(&|column, heading| heading.has(names) && may_be_value(column, heading)));
    let named = named.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default();
    let next = end.filter(|&end| end == time + 1).unwrap_or(time) + 1;
    let (wanted, name) = match quantity {
        Quantity::Pitch => ("pitches in hertz", "f0"),
        Quantity::Ratio => ("ratios of duration", "ratio"),
    };
    let value = match (&named[..], headings.get(next)) {
        (&[only], _) => only,
        (several, _) if several.contains(&next) => next,
        (&[one, other, ..], _) => {
            let (one, other) = (headings[one].text, headings[other].text);
            return Err(format!("both '{one}' and '{other}' may hold the {wanted}; remove or rename one"));
        }
        ([], Some(heading)) if !may_be_value(next, heading) => {
            let what = if heading.has(&OTHER_UNITS) { "is in another unit" } else { "holds something else" };
            return Err(format!("the column '{}' {what}; give {wanted} in a column headed {name}", heading.text));
        }
        ([], None) if next > margin + 1 => return Err(format!("no column of {wanted} is headed {name}")),
        ([], _) => next,
    };
    Ok(Columns { time, end, value })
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

    fn check_as_time(&self) -> Result<(), String> {
        if self.has(&MILLISECONDS) {
            return Err("the times are in milliseconds; give them in seconds".to_owned());
        }
        let is_seconds = self.has(TIME[0]) || self.has(TIME[2]) || self.has(&["s"]);
        if !is_seconds && self.has(&COUNTS) {
            return Err(format!("the column '{}' holds no times; give seconds in a column headed time", self.text));
        }
        Ok(())
    }
}
