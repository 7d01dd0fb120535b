//! The tools that the pointer can hold on the plot, with their names and help.

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Syllables,
    Points,
    Pencil,
    Select,
}

impl Tool {
    pub const ALL: [(Self, &str); 4] =
        [(Self::Syllables, "Syllables"), (Self::Points, "Points"), (Self::Pencil, "Pencil"), (Self::Select, "Select")];

    pub fn help(self) -> &'static str {
        match self {
            Self::Syllables => "Drag a syllable up or down, or click it and then Stress",
            Self::Points => "Click to add a point, and drag the ground to pan",
            Self::Pencil => "Drag to draw the pitch, or the curve",
            Self::Select => "Drag a box round points, or click where a paste should go",
        }
    }
}
