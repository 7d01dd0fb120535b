//! A value that goes to its goal in a straight line, and in a given time.

#[derive(Clone, Copy, Default)]
pub struct Ramp {
    pub value: f32,
    goal: f32,
    step: f32,
}

impl Ramp {
    pub fn at(value: f32) -> Self {
        Self { value, goal: value, step: 0.0 }
    }

    /// Takes one tick's step toward `goal`, and gives the new value. A new goal is reached in `ticks` steps.
    pub fn next(&mut self, goal: f32, ticks: f32) -> f32 {
        if goal != self.goal {
            self.goal = goal;
            self.step = (goal - self.value).abs() / ticks.max(1.0);
        }
        self.value = goal.clamp(self.value - self.step, self.value + self.step + f32::EPSILON);
        self.value
    }
}
