use epiglot_editing::jobs::JobError;
use epiglot_editing::jobs::fit::{Fujisaki, fit_rfc_with_progress};
use epiglot_editing::jobs::join::Joiner;
use epiglot_editing::jobs::matching::{Excerpt, match_voice};
use epiglot_editing::jobs::transplant::{Parts, transplant};
use epiglot_editing::progress::{Cancelled, Progress, watching};
use epiglot_editing::take::Take;

use super::phrase;

const ALL_PARTS: Parts = Parts { melody: true, timing: true, loudness: true, donor_range: false, tightness: 1.0 };

/// Runs `job` to its end, and then cancels it at its first, middle and last report.
fn check(name: &str, job: impl Fn(Progress) -> Result<(), JobError>) {
    let mut shares = Vec::new();
    job(&mut watching(|share| shares.push(share))).unwrap();
    assert!(shares.len() > 1 && shares.is_sorted() && shares[0] >= 0.0, "{name}: {shares:?}");
    assert_eq!(shares.last(), Some(&1.0), "{name}");
    for allowed in [0, shares.len() / 2, shares.len() - 1] {
        let mut reports = 0;
        let outcome = job(&mut |_| {
            reports += 1;
            if reports > allowed { Err(Cancelled) } else { Ok(()) }
        });
        assert!(matches!(outcome, Err(JobError::Cancelled(_))), "{name} ignored report {allowed}");
        assert_eq!(reports, allowed + 1, "{name} went on");
    }
}

#[test]
fn every_job_reports_rising_progress_up_to_1_and_stops_where_it_is_cancelled() {
    let (low, high) =
        (phrase(16_000, 1, &[110.0, 130.0, 120.0, 100.0]), phrase(22_050, 1, &[220.0, 200.0, 260.0, 210.0]));
    let melody = || (0..300).map(|step| (f64::from(step) / 100.0, Some(150.0 + 30.0 * (0.05 * step as f32).sin())));
    let [own, other] = [&low, &high].map(|recording| Excerpt::of(recording.clone(), &mut |_| Ok(())).unwrap());
    check("take", |progress| Take::of(&low, progress).map(drop));
    check("rfc", |progress| Ok(fit_rfc_with_progress(melody(), progress).map(drop)?));
    check("fujisaki", |progress| Ok(Fujisaki::fit(melody(), progress).map(drop)?));
    check("transplant", |progress| transplant([&low, &high], None, ALL_PARTS, 0.0, progress).map(drop));
    check("excerpt", |progress| Excerpt::of(high.clone(), progress).map(drop));
    check("match", |progress| Ok(match_voice(&own, &other, progress).map(drop)?));
    check("join", |progress| Joiner::new(22_050, 2, 0.0).unwrap().push(low.clone(), progress).map(drop));
}

#[test]
fn a_recording_that_a_job_cannot_use_is_refused_with_the_cause() {
    let (short, long) = (phrase(16_000, 1, &[]), phrase(16_000, 2, &[150.0; 14]));
    let refusals = [
        (transplant([&short, &long], None, ALL_PARTS, 0.0, &mut |_| Ok(())).err(), "timing"),
        (Excerpt::of(short.clone(), &mut |_| Ok(())).err(), "0.0 s of voice"),
        (Joiner::new(16_000, 1, 0.0).unwrap().push(long.clone(), &mut |_| Ok(())).err(), "2 channels"),
    ];
    for (refusal, cause) in refusals {
        assert!(refusal.unwrap().to_string().contains(cause), "{cause}");
    }
}
