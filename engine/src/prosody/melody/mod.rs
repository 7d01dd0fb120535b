//! The shape of the melody, apart from any choice of notes.

pub mod fujisaki;
pub mod vibrato;
