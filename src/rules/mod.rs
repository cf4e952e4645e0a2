//! Programs that give the facts a meaning.

mod guard;

pub(crate) use guard::ClingoGuard;

/// A built-in program that reads the `quoted` facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rules {
    /// Makes clingo solve the model. A model that it cannot solve rightly is refused.
    Clingo,
    /// Presents the model to SWI-Prolog in the vocabulary of NDL. It implies annotations.
    Ndl,
}

impl Rules {
    /// The program's text.
    ///
    /// ```
    /// assert!(fzn2lp::Rules::Clingo.program().contains("#show"));
    /// ```
    pub fn program(self) -> &'static str {
        match self {
            Self::Clingo => include_str!("clingo.lp"),
            Self::Ndl => include_str!("ndl.pl"),
        }
    }
}
