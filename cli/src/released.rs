//! The commands and flags of released versions keep working. New ones may be added.

use clap::CommandFactory;
use epiglot_engine::Parameter;
use epiglot_offline::Preset;

use crate::Command;

const RELEASES: [&str; 2] = [include_str!("../tests/released/0.1.txt"), include_str!("../tests/released/0.2.txt")];

#[test]
fn released_commands_and_flags_are_unchanged() {
    let mut command = Vec::new();
    for line in RELEASES.iter().flat_map(|release| release.lines()).filter(|line| !line.starts_with('#')) {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [flag, value_names, default, ref values @ ..] if flag.starts_with("--") => {
                assert_flag(command[0], &flag[2..], value_names, default);
                values.iter().for_each(|value| assert_takes(&command, flag, value));
            }
            ref words => {
                command = words.to_vec();
                assert_command(words);
            }
        }
    }
}

/// A word in capitals is the name of the argument in its place.
fn assert_command(words: &[&str]) {
    assert_parses(words);
    let program = Command::command();
    let places = program.find_subcommand(words[0]).unwrap().get_positionals();
    for (place, word) in places.zip(&words[1..]).filter(|(_, word)| word.to_uppercase() == **word) {
        let name = place.get_value_names().map_or(place.get_id().as_str(), |names| &names[0]);
        assert_eq!(name, *word, "{words:?}");
    }
}

fn assert_flag(command: &str, name: &str, value_names: &str, default: &str) {
    let program = Command::command();
    let mut flags = program.find_subcommand(command).unwrap().get_arguments();
    let flag = flags.find(|flag| flag.get_long() == Some(name)).unwrap_or_else(|| panic!("{command} lost --{name}"));
    if value_names == "-" {
        return assert!(!flag.get_action().takes_values(), "{command} --{name}");
    }
    assert_eq!(flag.get_value_names().unwrap().join(","), value_names, "{command} --{name}");
    match (flag.get_default_values(), Parameter::find(name)) {
        // Such a flag has no default of its own, as it must leave a preset's value alone.
        ([], Some(parameter)) => assert_eq!(parameter.parse(default).unwrap(), parameter.default_value(), "--{name}"),
        (values, _) => assert_eq!(values.first().map_or("-", |value| value.to_str().unwrap()), default, "--{name}"),
    }
}

fn assert_takes(command: &[&str], flag: &str, value: &str) {
    let others = command.iter().copied().filter(|word| !word.starts_with(flag));
    assert_parses(&others.chain([flag, value]).collect::<Vec<_>>());
    assert!(flag != "--preset" || Preset::find(value).is_some(), "the preset {value} is gone");
}

fn assert_parses(words: &[&str]) {
    if let Err(error) = Command::command().try_get_matches_from(["epiglot"].iter().chain(words)) {
        panic!("{words:?}: {error}");
    }
}
