//! Praat's TextGrid, long or short.

use super::{Label, Tier};
use crate::text::LineError;
use crate::text::praat::Tokens;

pub fn tiers(text: &str) -> Result<Vec<Tier>, LineError> {
    let mut tokens = Tokens::open(text, "TextGrid")?;
    tokens.number("the start time")?;
    tokens.number("the end time")?;
    let tiers = (0..tokens.count("the number of tiers")?).map(|_| tier(&mut tokens)).collect::<Result<_, _>>()?;
    tokens.finish()?;
    Ok(tiers)
}

fn tier(tokens: &mut Tokens) -> Result<Tier, LineError> {
    let has_intervals = match tokens.text("a tier's class")?.as_str() {
        "IntervalTier" => true,
        "TextTier" => false,
        other => return Err(LineError::new(tokens.line(), format!("\"{other}\" is not a class of tier"))),
    };
    let name = tokens.text("a tier's name")?;
    tokens.number("a tier's start time")?;
    tokens.number("a tier's end time")?;
    let labels = (0..tokens.count("the number of labels")?)
        .map(|_| {
            let start = tokens.number("a label's time")?;
            let end = if has_intervals { tokens.number("a label's end time")? } else { start };
            Label::new(tokens.line(), start, end, &tokens.text("a label's text")?)
        })
        .collect::<Result<_, _>>()?;
    Ok(Tier { name: Some(name), labels })
}
