//! The `resolved` format against the prelude, and the rules for clingcon that read either.

use std::fs;

use super::answers::python;
use super::{solver_solutions, tool};
use crate::corpus::manifest;
use crate::support::live::Live;
use crate::support::trial::{Scale, Trial};
use crate::support::{Feed, fzn2lp};

const COMPARE_ATOMS: &str = "
import sys, clingo
PUBLIC = 'argument element objective stands_for number var domain bounds span constraint solve output_var output_array'
def atoms(*paths):
    control = clingo.Control()
    for path in paths:
        control.load(path)
    control.ground([('base', [])])
    found = control.symbolic_atoms
    return {a.symbol for s in found.signatures if s[0] in PUBLIC.split() for a in found.by_signature(*s)}
for _ in sys.stdin:
    own, expected = atoms('resolved.lp'), atoms('quoted.lp', 'prelude.lp')
    print('same' if own and own == expected else [str(a) for a in own ^ expected][:5], flush=True)
";

#[test]
#[ignore = "needs the corpus and clingo 5.7"]
fn resolved_has_the_atoms_of_the_prelude_on_the_corpus() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| fs::write(folder.path().join(name), text).unwrap();
    write("prelude.lp", fzn2lp("--generate clingo-prelude").feed("").clean());
    let mut live = Live::start(tool(&python()).args(["-c", COMPARE_ATOMS]).current_dir(&folder));
    let is_whole = std::env::var_os("FZN2LP_WHOLE_CORPUS").is_some();
    for (file, _) in manifest() {
        if !is_whole && fs::metadata(&file).unwrap().len() > 30_000 {
            println!("{file:?} is skipped for its size");
            continue;
        }
        let resolved = fzn2lp("-q --format resolved").arg(&file).feed("");
        if resolved.code != Some(0) {
            assert_eq!(fzn2lp("--check").arg(&file).feed("").code, Some(1), "{file:?}");
            println!("{file:?} is skipped, since it does not pass --check");
            continue;
        }
        write("resolved.lp", resolved.stdout);
        write("quoted.lp", fzn2lp("-q").arg(&file).feed("").clean());
        live.send("\n");
        assert_eq!(live.read_until("\n"), "same\n", "{file:?}");
    }
}

#[test]
#[ignore = "needs clingcon"]
fn clingcon_finds_exactly_the_solutions_of_each_builtin_or_refuses_it() {
    let (folder, mut solved) = (tempfile::tempdir().unwrap(), 0);
    let (file, rules) =
        (folder.path().join("m.fzn"), fzn2lp("--generate clingcon-rules").feed("").clean());
    let is_about_sets = |trial: &Trial| trial.model("satisfy").contains("var set");
    let rounds = super::seeds(0..1).count();
    for trial in Trial::of_every_builtin(Scale::Small, rounds).filter(|own| !is_about_sets(own)) {
        let (model, (name, form)) = (trial.model("satisfy"), trial.calls().next().unwrap());
        fs::write(&file, &model).unwrap();
        let facts = fzn2lp("-q").feed(&model).clean();
        let run = tool(&python()).args(["-m", "clingcon", "0"]).feed(format!("{rules}{facts}"));
        if run.stderr.contains("these rules refuse") {
            let needs_product =
                ["int_times", "int_div", "int_mod"].contains(&name) && !form.is_empty();
            assert!(
                ["set", "pow", "nonshifted"].iter().any(|part| name.contains(part))
                    || needs_product,
                "{model}{run:?}"
            );
            assert!(!run.stdout.contains("SATISFIABLE"), "{model}{run:?}");
            continue;
        }
        let printed = fzn2lp("-q --answers -").arg(&file).feed(&run.stdout);
        assert_eq!((printed.code, &run.stderr[..]), (Some(0), ""), "{model}{printed:?}");
        assert_eq!(solver_solutions(&printed.stdout), trial.solutions(), "{model}");
        solved += 1;
    }
    assert!(solved > 150, "{solved}");
}
