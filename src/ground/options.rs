//! What a caller may choose.

/// How integer variables become literals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Whichever suits each variable and its uses.
    #[default]
    ByCost,
    /// A literal for each `x ≥ v`, up to 131,072 values.
    Order,
    /// Binary digits, from three values on.
    Digits,
}

/// The options of [`ground`](super::ground). Start from the default and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How integer variables become literals.
    pub encoding: Encoding,
    /// The most literals that the program may have in all. The default is 50 million.
    pub max_size: u64,
    /// An output with more values than this shows `addend` atoms, not `value`. The default is 1,000.
    pub most_listed_values: u64,
    /// Write the search annotations as heuristic statements, for clasp's `--heuristic=Domain`.
    pub heuristics: bool,
    /// Fail, without the closing line, if there are warnings.
    pub deny_warnings: bool,
    /// The names of constraints that are not encoded, but shown as `call` and `arg` atoms, for rules
    /// that clingo reads beside the program.
    pub leave: Vec<String>,
    /// Write the program for clingo to read beside rules, even if no constraint is left to them.
    /// Without this, rules that read `value` or `member` get wrong answers. Every output then has
    /// its `value` atoms, and one with over 100,000 values is refused.
    pub own_rules: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            max_size: 50_000_000,
            most_listed_values: 1000,
            heuristics: false,
            deny_warnings: false,
            leave: Vec::new(),
            own_rules: false,
        }
    }
}
