//! How a quantity maps to a control's 0 to 1, and to text.
//!
//! A value that has been to the host and back is off in its last bits. Rounding it to a fine decimal grid gives the
//! engine the very number that was typed, and above all the exact default, at which it passes the input through.

use epiglot_engine::{Parameter, ParameterKind, Quantity};

/// The decimal digits kept below the leading one: far finer than hearing, far coarser than the error of an `f32`.
const KEPT_DIGITS: i32 = 4;

/// The power that turns a share of the range into a position. A logarithmic quantity has its geometric mean at half
/// travel.
pub fn skew(quantity: &Quantity) -> f32 {
    let (min, max) = (*quantity.range.start(), *quantity.range.end());
    if quantity.logarithmic { 0.5_f32.log(((min * max).sqrt() - min) / (max - min)) } else { 1.0 }
}

/// Where `value` is on a control, from 0 to 1.
pub fn position(quantity: &Quantity, value: f32) -> f32 {
    ((value - quantity.range.start()) / span(quantity)).clamp(0.0, 1.0).powf(skew(quantity))
}

/// The value at a `position` of the control, from 0 to 1.
pub fn value_at(quantity: &Quantity, position: f32) -> f32 {
    position.clamp(0.0, 1.0).powf(skew(quantity).recip()) * span(quantity) + quantity.range.start()
}

/// `value` without the error of its trip through the host.
pub fn exact(quantity: &Quantity, value: f32, default: f32) -> f32 {
    if value == default {
        return value;
    }
    if quantity.whole {
        return value.round() + 0.0;
    }
    let size = if quantity.logarithmic { value } else { span(quantity) };
    let decimals = KEPT_DIGITS - exponent(size);
    let rounded = round(value, decimals);
    if rounded == round(default, decimals) { default } else { rounded }
}

/// `value` as a host will hold it.
pub fn as_held(parameter: &Parameter, value: f32) -> f32 {
    let ParameterKind::Number(quantity) = &parameter.kind else { return value };
    exact(quantity, value.clamp(*quantity.range.start(), *quantity.range.end()), parameter.default_value())
}

/// `value` for display, without its unit. The number of decimals is the same over the whole range.
pub fn text(quantity: &Quantity, value: f32) -> String {
    let decimals =
        if quantity.logarithmic { 1 - exponent(*quantity.range.start()) } else { 3 - exponent(span(quantity)) }.max(0);
    let decimals = if quantity.whole { 0 } else { decimals };
    // Adding zero turns -0 into 0.
    format!("{:.*}", decimals as usize, round(value, decimals) + 0.0)
}

/// The width of the quantity's range, from its lowest value to its highest.
pub fn span(quantity: &Quantity) -> f32 {
    quantity.range.end() - quantity.range.start()
}

/// The place of the leading digit. The margin is for decimals such as 0.01, which an `f32` holds a little low.
fn exponent(size: f32) -> i32 {
    (size.log10() + 1e-5).floor().clamp(-20.0, 20.0) as i32
}

fn round(value: f32, decimals: i32) -> f32 {
    let scale = 10_f64.powi(decimals);
    ((f64::from(value) * scale).round() / scale) as f32
}
