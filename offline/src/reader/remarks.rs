//! What was amiss in a file, gathered into a few sentences however much it was.

use std::ops::Range;
use std::path::Path;

/// The most stretches of damage that are listed. Further ones are only counted.
const MOST_STRETCHES: usize = 8;
/// The most other faults that are listed.
const MOST_REMARKS: usize = 8;
/// Two damaged stretches with less sound than this between them are listed as one.
const MIN_SOUND_SECONDS: f64 = 0.1;

#[derive(Default)]
pub(super) struct Remarks {
    /// Faults other than damage, as words that follow the file's name.
    remarks: Vec<String>,
    has_more: bool,
    /// The first damaged stretches, in seconds.
    stretches: Vec<Range<f64>>,
    stretch_count: usize,
    latest_end_seconds: f64,
}

impl Remarks {
    pub fn add(&mut self, remark: String) {
        if self.remarks.len() == MOST_REMARKS {
            self.has_more = true;
        } else if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    pub fn add_damage(&mut self, seconds: Range<f64>) {
        if self.stretch_count == 0 || seconds.start - self.latest_end_seconds >= MIN_SOUND_SECONDS {
            self.stretch_count += 1;
            self.stretches.extend((self.stretch_count <= MOST_STRETCHES).then(|| seconds.clone()));
        } else if let Some(stretch) = self.stretches.get_mut(self.stretch_count - 1) {
            stretch.end = seconds.end;
        }
        self.latest_end_seconds = seconds.end;
    }

    pub fn sentences(&self, path: &Path) -> Vec<String> {
        let mut remarks = self.remarks.clone();
        remarks.extend(self.has_more.then(|| "has more faults than are listed".to_owned()));
        if self.stretch_count > 0 {
            let place = |stretch: &Range<f64>| format!("from {:.2} s to {:.2} s", stretch.start, stretch.end);
            let mut places: Vec<_> = self.stretches.iter().map(place).collect();
            let unlisted = self.stretch_count - places.len();
            places.extend((unlisted > 0).then(|| format!("and in {unlisted} more places")));
            remarks
                .push(format!("is damaged or has a gap {}; silence stands in for the lost sound", places.join(", ")));
        }
        remarks.iter().map(|remark| format!("{} {remark}", path.display())).collect()
    }
}
