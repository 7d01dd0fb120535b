//! The recent past of one signal, addressed by absolute sample position.

/// A ring whose start is mirrored past its end, so that any short stretch is one slice.
pub struct Ring {
    samples: Vec<f32>,
    capacity: usize,
    end: i64,
}

impl Ring {
    /// Keeps `kept` samples, of which `longest_span` can be read at once.
    pub fn new(kept: usize, longest_span: usize) -> Self {
        let capacity = kept.max(longest_span).next_power_of_two();
        let mut samples = vec![0.0; capacity + longest_span];
        // Writing makes the system map the pages now, and not on the audio thread.
        std::hint::black_box(&mut samples).fill(0.0);
        Self { samples, capacity, end: 0 }
    }

    /// Clears only the silence before position 0. The rest is written before it is read.
    pub fn reset(&mut self) {
        let silence = self.capacity - self.longest_span()..self.capacity;
        self.samples[silence].fill(0.0);
        self.end = 0;
    }

    fn longest_span(&self) -> usize {
        self.samples.len() - self.capacity
    }

    /// The position after the newest sample. Before position 0 there is silence.
    pub fn end(&self) -> i64 {
        self.end
    }

    pub fn extend(&mut self, mut new: &[f32]) {
        while !new.is_empty() {
            let at = self.end as usize & (self.capacity - 1);
            let (part, rest) = new.split_at(new.len().min(self.capacity - at));
            self.samples[at..][..part.len()].copy_from_slice(part);
            if let Some(mirror) = self.samples.get_mut(self.capacity + at..) {
                let count = mirror.len().min(part.len());
                mirror[..count].copy_from_slice(&part[..count]);
            }
            self.end += part.len() as i64;
            new = rest;
        }
    }

    /// The `length` samples from position `start`, which must all have been written and still be kept.
    pub fn span(&self, start: i64, length: usize) -> &[f32] {
        debug_assert!(start + length as i64 <= self.end, "{length} samples from {start} pass {}", self.end);
        let start = start.max(-(self.longest_span() as i64));
        &self.samples[start as usize & (self.capacity - 1)..][..length]
    }

    /// The `length` samples from position `start`, or the newest `length` samples if those have not all arrived.
    pub fn span_or_newest(&self, start: i64, length: usize) -> &[f32] {
        self.span(start.min(self.end - length as i64), length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_a_reset_all_before_the_start_is_silent() {
        let mut ring = Ring::new(64, 8);
        ring.extend(&[1.0; 100]);
        ring.reset();
        ring.extend(&[2.0; 3]);
        assert!((-60..=-8).all(|start| ring.span(start, 8) == [0.0; 8]));
        assert_eq!(ring.span(-2, 5), [0.0, 0.0, 2.0, 2.0, 2.0]);
    }
}
