//! Praat's TextGrid. The long and the short form list each tier's labels after its header. The chronological form has
//! all the headers first, and then the labels in order of time, each after its tier's number.

use epiglot_editing::jobs::align::Tier;

use super::label::checked_label;
use crate::text::LineError;
use crate::text::praat::Tokens;

struct GridTier {
    has_intervals: bool,
    tier: Tier,
}

pub fn tiers(text: &str) -> Result<Vec<Tier>, LineError> {
    let mut tokens = Tokens::open(text, "TextGrid")?;
    let mut tiers = Vec::new();
    for _ in 0..tokens.count("the number of tiers")? {
        let mut tier = GridTier::open(&mut tokens)?;
        if !tokens.is_chronological() {
            (0..tokens.count("the number of labels")?).try_for_each(|_| tier.add_label(&mut tokens))?;
        }
        tiers.push(tier);
    }
    while tokens.is_chronological() && tokens.has_more() {
        let number = tokens.count("a label's tier")?;
        let tier = tiers.get_mut(number.wrapping_sub(1));
        tier.ok_or_else(|| LineError::new(tokens.line(), format!("there is no tier {number}")))?
            .add_label(&mut tokens)?;
    }
    tokens.finish()?;
    Ok(tiers.into_iter().map(GridTier::sorted).collect())
}

impl GridTier {
    fn open(tokens: &mut Tokens) -> Result<Self, LineError> {
        let has_intervals = match tokens.text("a tier's class")?.as_str() {
            "IntervalTier" => true,
            "TextTier" => false,
            other => return Err(LineError::new(tokens.line(), format!("\"{other}\" is not a class of tier"))),
        };
        let name = tokens.text("a tier's name")?;
        tokens.time_domain()?;
        Ok(Self { has_intervals, tier: Tier { name: Some(name), labels: Vec::new() } })
    }

    fn add_label(&mut self, tokens: &mut Tokens) -> Result<(), LineError> {
        let start = tokens.number("a label's time")?;
        let end = if self.has_intervals { tokens.number("a label's end time")? } else { start };
        self.tier.labels.push(checked_label(tokens.line(), start, end, &tokens.text("a label's text")?)?);
        Ok(())
    }

    /// The tier with its labels in order of time, as Praat takes them in any order.
    fn sorted(mut self) -> Tier {
        self.tier.labels.sort_by(|one, other| one.start_seconds.total_cmp(&other.start_seconds));
        self.tier
    }
}
