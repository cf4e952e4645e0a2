//! Parses `--clingo-options`: which options are refused, and which replace one of the solver's.

use std::fs;
use std::path::PathBuf;

use crate::solve::error::Error;

/// The options that change what an answer or a verdict means, or how it is printed, each with the
/// values that change nothing.
const REFUSED: &[(&str, &[&str])] = &[
    ("opt-mode", &["opt"]),
    ("enum-mode", &["auto", "bt", "record"]),
    ("quiet", &["0"]),
    ("opt-bound", &[]),
    ("opt-stop", &[]),
    ("project", &[]),
    ("compute", &[]),
    ("lemma-in", &[]),
    ("supp-models", &[]),
    ("no-ufs-check", &[]),
    ("mode", &[]),
    ("pre", &[]),
    ("text", &[]),
    ("output", &[]),
    ("outf", &[]),
    ("out-atomf", &[]),
    ("out-ifs", &[]),
    ("out-hide-aux", &[]),
    ("show-preds", &[]),
    ("verbose", &[]),
];
const REFUSED_LETTERS: [char; 4] = ['e', 'o', 'q', 'V'];

/// The short forms of the options that the solver sets itself, or needs to know of.
const SHORT_FORMS: [(char, &str); 4] =
    [('n', "models"), ('t', "parallel-mode"), ('s', "stats"), ('c', "const")];
/// Any other value of `--configuration` is a file of more options.
const PRESETS: [&str; 8] =
    ["auto", "frumpy", "jumpy", "tweety", "handy", "crafty", "trendy", "many"];

/// An option as it was given. clingo accepts any prefix of an option's name.
struct Given<'w> {
    word: &'w str,
    name: &'w str,
    value: &'w str,
}

/// A value may follow as a word of its own, and a number that follows no option counts the models.
fn parse(words: &[String]) -> Vec<Given<'_>> {
    let (mut options, mut words) = (Vec::new(), words.iter().map(String::as_str).peekable());
    while let Some(word) = words.next() {
        let (name, value) = if let Some(long) = word.strip_prefix("--") {
            long.split_once('=').unwrap_or((long, ""))
        } else if let Some(mut letters) = word.strip_prefix('-').map(str::chars) {
            let letter = letters.next();
            let long = SHORT_FORMS.iter().find(|short| Some(short.0) == letter);
            (long.map_or("", |short| short.1), letters.as_str())
        } else if word.parse::<u64>().is_ok() {
            ("models", word)
        } else {
            continue;
        };
        let next = words.next_if(|next| value.is_empty() && !next.starts_with('-'));
        options.push(Given { word, name, value: next.unwrap_or(value) });
    }
    options
}

impl Given<'_> {
    fn is(&self, full_name: &str) -> bool {
        !self.name.is_empty() && full_name.starts_with(self.name)
    }

    fn is_refused(&self) -> bool {
        REFUSED.iter().any(|(name, harmless)| self.is(name) && !harmless.contains(&self.value))
            || self
                .word
                .strip_prefix('-')
                .is_some_and(|letters| letters.starts_with(REFUSED_LETTERS))
    }

    fn configuration_file(&self) -> Option<&str> {
        let is_preset = |name: &str| PRESETS.iter().any(|preset| preset.eq_ignore_ascii_case(name));
        // `auto,3` names a preset too.
        let is_file = !self.value.split(',').next().is_some_and(is_preset);
        (self.is("configuration") && is_file).then_some(self.value)
    }
}

pub struct UserOptions {
    pub words: Vec<String>,
}

impl UserOptions {
    pub fn new(words: &[String]) -> Result<Self, Error> {
        let options = Self { words: words.to_vec() };
        for given in parse(&options.words) {
            if given.is_refused() {
                return Err(Error::Options(refusal("--clingo-options", given.word)));
            }
            given
                .configuration_file()
                .map_or(Ok(()), check_configuration)
                .map_err(Error::Options)?;
        }
        Ok(options)
    }

    /// Whether the user has set `option`, which is `--name` or `--name=value`, or has negated it.
    pub fn replaces(&self, option: &str) -> bool {
        let name = option.trim_start_matches('-').split('=').next().unwrap_or_default();
        parse(&self.words)
            .iter()
            .any(|given| given.is(name) || given.name.strip_prefix("no-") == Some(name))
    }

    /// Whether they set limits or output options that the incremental search needs for itself.
    pub fn need_a_single_run(&self) -> bool {
        let own = [
            "--models",
            "--solve-limit",
            "--time-limit",
            "--quiet",
            "--parallel-mode",
            "--sat-prepro",
            "--stats",
        ];
        own.iter().any(|option| self.replaces(option))
    }

    /// The names that `-c name=value` defines.
    pub fn constants(&self) -> impl Iterator<Item = String> {
        let definitions = parse(&self.words).into_iter().filter(|given| given.is("const"));
        definitions.filter_map(|given| Some(given.value.split_once('=')?.0.to_owned()))
    }

    /// The files of rules among the words.
    pub fn rule_files(&self) -> impl Iterator<Item = PathBuf> {
        self.words
            .iter()
            .filter(|word| !word.starts_with('-') && word.ends_with(".lp"))
            .map(PathBuf::from)
    }
}

fn refusal(source: &str, option: &str) -> String {
    format!("{source} cannot have {option}, which changes what clingo's answers mean")
}

/// A configuration file has lines of the form `[name]: options`.
fn check_configuration(file: &str) -> Result<(), String> {
    let source = format!("the configuration file {file}");
    // clingo reads it again for every run, so it must have the same text each time.
    if !fs::metadata(file).map_err(|cause| format!("{source}: {cause}"))?.is_file() {
        return Err(format!("{source} must be a regular file"));
    }
    let text = fs::read(file).map_err(|cause| format!("{source}: {cause}"))?;
    let text = String::from_utf8_lossy(&text).replace(['"', '\'', '\\'], "");
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let words = lines.flat_map(|line| line.split([' ', '\t', ':'])).filter(|word| !word.is_empty());
    let words: Vec<_> = words.map(str::to_owned).collect();
    let options = parse(&words);
    let refused =
        options.iter().find(|given| given.is_refused() || given.configuration_file().is_some());
    refused.map_or(Ok(()), |given| Err(refusal(&source, given.word)))
}
