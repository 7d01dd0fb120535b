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
        Self { samples: vec![0.0; capacity + longest_span], capacity, end: 0 }
    }

    pub fn reset(&mut self) {
        self.samples[..self.capacity.min(self.end as usize)].fill(0.0);
        self.samples[self.capacity..].fill(0.0);
        self.end = 0;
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

    pub fn span(&self, start: i64, length: usize) -> &[f32] {
        debug_assert!(start + length as i64 <= self.end, "{length} samples from {start} pass {}", self.end);
        &self.samples[start as usize & (self.capacity - 1)..][..length]
    }
}
