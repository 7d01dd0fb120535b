//! Numbers as they are shown: with no more digits than matter, a true minus, and no sign on zero.

/// `value` to at most these `decimals`, without zeros at its end.
pub fn number(value: f32, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    let digits = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    format!("{}{digits}", if value < 0.0 && digits != "0" { "−" } else { "" })
}

/// [`number`], with a plus if it is above zero.
pub fn signed(value: f32, decimals: usize) -> String {
    let text = number(value, decimals);
    if value > 0.0 && text != "0" { format!("+{text}") } else { text }
}

/// `value` with its `unit`, which is empty for a ratio. It has a sign if it `can_be_negative`.
pub fn with_unit(value: f32, unit: &str, can_be_negative: bool) -> String {
    /// Below this, a value in hertz is a rate and not a pitch, and its tenths matter.
    const FASTEST_RATE_HZ: f32 = 20.0;
    let decimals = match unit {
        "" | "×" => return format!("{value:.2}×"),
        "st" | "s" => 2,
        "dB" | "cm" => 1,
        "Hz" if value < FASTEST_RATE_HZ => 1,
        _ => 0,
    };
    format!("{} {unit}", if can_be_negative { signed(value, decimals) } else { number(value, decimals) })
}

/// A time as minutes and seconds, such as "1:05.2" with one decimal.
pub fn clock(seconds: f64, decimals: usize) -> String {
    let scale = 10_f64.powi(decimals as i32);
    let seconds = (seconds * scale).round() / scale;
    let width = if decimals > 0 { 3 + decimals } else { 2 };
    format!("{}:{:0width$.decimals$}", (seconds / 60.0).floor(), seconds % 60.0)
}

#[test]
fn numbers_have_no_idle_digits_and_zero_has_no_sign() {
    for (value, unit, can_be_negative, text) in [
        (1.0, "", false, "1.00×"),
        (-0.001, "st", true, "0 st"),
        (3.0, "st", true, "+3 st"),
        (-2.5, "dB", true, "−2.5 dB"),
        (100.0, "%", false, "100 %"),
        (5.5, "Hz", false, "5.5 Hz"),
        (201.7, "Hz", false, "202 Hz"),
        (10.0, "s", false, "10 s"),
    ] {
        assert_eq!(with_unit(value, unit, can_be_negative), text);
    }
    assert_eq!([clock(65.24, 1), clock(119.97, 1), clock(600.0, 0)], ["1:05.2", "2:00.0", "10:00"]);
}
