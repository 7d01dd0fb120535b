//! The shape of the melody, apart from any choice of notes: [`contour`] comes before Follow, and [`vibrato`] after it.

pub mod contour;
pub mod fujisaki;
mod slope;
pub mod vibrato;
