//! The one rule by which a name that a user gives finds a preset.

use std::path::Path;

/// The names that a preset goes by.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    /// What a menu calls the preset. A file that cannot be read has no such name.
    pub menu: Option<&'a str>,
    /// The preset's file, whose name without the extension also finds it.
    pub file: Option<&'a Path>,
}

/// How well a name fits a preset, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    File,
    Near,
    Exact,
}

impl<'a> Names<'a> {
    /// The names of a preset that is found by its name in the menu alone.
    pub(crate) fn in_menu(name: &'a str) -> Self {
        Self { menu: Some(name), file: None }
    }

    fn fit(self, wanted: &str) -> Option<Fit> {
        let is_near = |name: &str| normalised(name) == normalised(wanted);
        match self.menu {
            Some(name) if name == wanted => Some(Fit::Exact),
            Some(name) if is_near(name) => Some(Fit::Near),
            _ => is_near(&self.file?.file_stem()?.to_string_lossy()).then_some(Fit::File),
        }
    }
}

/// The `candidates` that fit `wanted` best, in their order. Choosing between equals is left to the caller.
///
/// Best is the very name in the menu; then that name whatever its case, spaces, hyphens and underscores; then the
/// file's name, as loosely.
pub fn lookup<'a, T>(wanted: &str, candidates: &'a [T], names: impl Fn(&'a T) -> Names<'a>) -> Vec<&'a T> {
    let fits = candidates.iter().filter_map(|candidate| Some((names(candidate).fit(wanted)?, candidate)));
    let fits: Vec<(Fit, &T)> = fits.collect();
    let best = fits.iter().map(|(fit, _)| *fit).max();
    fits.into_iter().filter(|(fit, _)| Some(*fit) == best).map(|(_, candidate)| candidate).collect()
}

/// `name` in lower case and without spaces, hyphens or underscores, none of which tell presets apart.
fn normalised(name: &str) -> String {
    name.to_lowercase().replace([' ', '-', '_'], "")
}

#[test]
fn the_very_name_comes_before_a_loose_one_and_that_before_a_files() {
    let presets = [("Deep", "old-man.toml"), ("old man", "a.toml"), ("Old Man", "b.toml"), ("Tiny", "Elf_2.toml")];
    let found = |wanted| {
        let found = lookup(wanted, &presets, |(name, file)| Names { menu: Some(name), file: Some(Path::new(file)) });
        Vec::from_iter(found.into_iter().map(|(name, _)| *name))
    };
    assert_eq!(found("Old Man"), ["Old Man"]);
    assert_eq!(found("OLD_MAN"), ["old man", "Old Man"]);
    assert_eq!(found("elf 2"), ["Tiny"]);
    assert!(found("elf").is_empty());
}
