//! The newest entries of an endless list, each under the number that it was given.

use std::ops::Range;

pub struct Journal<T> {
    entries: Vec<T>,
    end: i64,
}

impl<T: Copy + Default> Journal<T> {
    pub fn new(kept: usize) -> Self {
        Self { entries: vec![T::default(); kept.next_power_of_two()], end: 0 }
    }

    pub fn reset(&mut self) {
        self.end = 0;
    }

    /// A journal whose next entry gets the number `end`. Those before are the default.
    pub fn starting_at(end: i64, kept: usize) -> Self {
        Self { end, ..Self::new(kept) }
    }

    /// The numbers of the entries that are still held.
    pub fn numbers(&self) -> Range<i64> {
        (self.end - self.entries.len() as i64).max(0)..self.end
    }

    /// The number that the next entry will get.
    pub fn end(&self) -> i64 {
        self.end
    }

    pub fn push(&mut self, entry: T) {
        let slot = self.slot(self.end);
        self.entries[slot] = entry;
        self.end += 1;
    }

    pub fn get(&self, number: i64) -> Option<&T> {
        self.numbers().contains(&number).then(|| &self.entries[self.slot(number)])
    }

    pub fn get_mut(&mut self, number: i64) -> Option<&mut T> {
        let slot = self.slot(number);
        self.numbers().contains(&number).then(|| &mut self.entries[slot])
    }

    pub fn newest(&self) -> Option<&T> {
        self.get(self.end - 1)
    }

    /// The number of the first entry that fails `test`, where all that pass come first.
    pub fn partition_point(&self, test: impl Fn(&T) -> bool) -> i64 {
        // Most searches end among the newest entries, so the stride grows from there.
        let Range { start: oldest, end: mut high } = self.numbers();
        let (mut low, mut stride) = (high, 4);
        while low > oldest && !test(&self.entries[self.slot(low - 1)]) {
            high = low - 1;
            low = (low - stride).max(oldest);
            stride *= 4;
        }
        while low < high {
            let middle = low.midpoint(high);
            if test(&self.entries[self.slot(middle)]) { low = middle + 1 } else { high = middle }
        }
        low
    }

    fn slot(&self, number: i64) -> usize {
        number as usize & (self.entries.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn search_finds_every_entry_that_is_still_held() {
        let mut journal = Journal::new(64);
        (0..200).for_each(|value| journal.push(value));
        for wanted in 100..210 {
            assert_eq!(journal.partition_point(|&value| value < wanted), wanted.clamp(136, 200));
        }
    }
}
