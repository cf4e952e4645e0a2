//! What `--generate` prints: the man page and shell completions.

use std::io::{self, Write};

use clap::{Command, ValueEnum};
use clap_complete::Shell;

use crate::manual::{Section, write_completions, write_man_page};

const MAN_SECTIONS: &[Section] = &[
    (
        "EXAMPLES",
        &[
            ("fzn-clingo queens.mzn -D n=8", "Solve a MiniZinc model."),
            ("fzn-clingo --install", "Register the solver with MiniZinc."),
            ("minizinc --solver fzn2lp queens.mzn -D n=8", "The same through MiniZinc."),
            (
                "minizinc --solver fzn2lp --rules park.lp park.mzn",
                "Solve a model of which one constraint is written in ASP.",
            ),
            ("fzn-clingo -a -t 10000 model.fzn", "Print solutions of a FlatZinc model for 10 s."),
        ],
    ),
    (
        "EXIT STATUS",
        &[
            ("0", "The search has ended, or was stopped by a limit or an interrupt."),
            ("1", "The model, the rules or the options for clingo were refused, or clingo failed."),
            ("2", "Wrong usage."),
        ],
    ),
    (
        "ENVIRONMENT",
        &[
            ("FZN2LP_CLINGO", "The clingo to run, as a path or as a command with arguments."),
            ("FZN2LP_MINIZINC", "The MiniZinc that compiles a .mzn model."),
            ("CLINGOPATH", "More folders in which to look for files that rules include."),
            ("HOME, APPDATA", "The folder under which --install writes, on Unix and on Windows."),
        ],
    ),
    ("SEE ALSO", &[("fzn2lp(1)", "The converter from FlatZinc to facts.")]),
];

#[derive(Clone, Copy, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
}

impl Generated {
    pub fn write(self, command: Command, out: &mut impl Write) -> io::Result<()> {
        let shell = match self {
            Self::Man => return write_man_page(command, MAN_SECTIONS, out),
            Self::Bash => Shell::Bash,
            Self::Zsh => Shell::Zsh,
            Self::Fish => Shell::Fish,
            Self::Powershell => Shell::PowerShell,
        };
        write_completions(command, shell, out)
    }
}
