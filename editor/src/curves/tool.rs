//! The tools that the pointer can hold on the plot, with their names and help.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Notes,
    Split,
    Pencil,
    Points,
    Select,
}

impl Tool {
    pub const ALL: [Self; 5] = [Self::Notes, Self::Split, Self::Pencil, Self::Points, Self::Select];

    pub fn help(self) -> &'static str {
        match self {
            Self::Notes => "Drag a note or its edges, or drag a box round many. A double click puts one in tune",
            Self::Split => "Click a note where it is to be cut in two",
            Self::Pencil => "Drag to draw the pitch, or the curve",
            Self::Points => "Click to add a point to a curve, and drag the ground to pan",
            Self::Select => "Drag a box round a curve's points, or click where a paste should go",
        }
    }

    /// Whether the tool works on notes, and not on a curve.
    pub fn is_for_notes(self) -> bool {
        matches!(self, Self::Notes | Self::Split)
    }
}
