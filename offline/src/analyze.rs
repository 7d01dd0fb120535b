//! The pitch and epochs of a recording.

use std::path::Path;

use epiglot_engine::{Analyzer, Findings, Latency, Setup};

use crate::{AudioReader, Error};

/// What the engine finds in `input` when it looks ahead as `latency` does.
pub fn analyze(input: &Path, latency: Latency) -> Result<Findings, Error> {
    let mut reader = AudioReader::open(input)?;
    let format = reader.format();
    let setup =
        Setup::new(format.sample_rate.into(), format.channels, latency).map_err(|cause| Error::read(input, cause))?;
    let (mut analyzer, mut findings) = (Analyzer::new(setup), Findings::default());
    while let Some(block) = reader.next_block()? {
        analyzer.process(block, &mut findings);
    }
    analyzer.finish(&mut findings);
    Ok(findings)
}
