//! What `--generate` prints: the man page, shell completions and the built-in programs.

use std::io::{self, Write};

use clap::{Command, ValueEnum};
use clap_complete::Shell;
use fzn2lp::Rules;

use crate::manual::{Section, write_completions, write_man_page};

const MAN_SECTIONS: &[Section] = &[
    (
        "EXAMPLES",
        &[
            ("fzn2lp model.fzn -o model.lp", "Convert a model. The file appears only on success."),
            (
                "fzn2lp --aspif model.fzn | clingo - encoding.lp | fzn2lp --answers - model.fzn",
                "Solve a model with your own encoding, and check each answer against the model.",
            ),
            ("fzn2lp --check model.fzn", "Report the errors of a model."),
            ("fzn2lp --ground model.fzn | clingo --mode=clasp", "Solve a model with no encoding."),
        ],
    ),
    (
        "EXIT STATUS",
        &[
            ("0", "Success, or the reader of the output has closed the pipe."),
            ("1", "Bad input, a wrong answer under --answers, or an I/O error."),
            ("2", "Wrong usage."),
        ],
    ),
    (
        "ENVIRONMENT",
        &[
            ("FZN2LP_FORMAT", "The default of --format."),
            ("FZN2LP_DOMAINS_AS_CONSTRAINTS", "If it is 1, --domains-as-constraints is on."),
            ("FZN2LP_MINIZINC", "The MiniZinc that compiles a .mzn model."),
            ("NO_COLOR", "If it is set, messages have no colour."),
            ("TMPDIR", "Where very long domains and out-of-order JSON are buffered."),
        ],
    ),
    ("SEE ALSO", &[("fzn-clingo(1)", "The MiniZinc solver that comes with this command.")]),
];

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
    ClingoPrelude,
    ClingoRules,
    ClingconRules,
    NdlRules,
}

impl Generated {
    pub fn write(self, command: Command, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Man => write_man_page(command, MAN_SECTIONS, out),
            Self::Bash => write_completions(command, Shell::Bash, out),
            Self::Zsh => write_completions(command, Shell::Zsh, out),
            Self::Fish => write_completions(command, Shell::Fish, out),
            Self::Powershell => write_completions(command, Shell::PowerShell, out),
            Self::ClingoPrelude => out.write_all(fzn2lp::CLINGO_PRELUDE.as_bytes()),
            Self::ClingoRules => out.write_all(Rules::Clingo.program().as_bytes()),
            Self::ClingconRules => out.write_all(fzn2lp::clingcon_rules().as_bytes()),
            Self::NdlRules => out.write_all(Rules::Ndl.program().as_bytes()),
        }
    }
}
