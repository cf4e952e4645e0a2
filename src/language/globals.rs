//! The global constraints that the encoder handles natively. The checker, the encoder and the fuzzer all
//! read this table, so it imports nothing.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Global {
    AllDifferent,
    Table,
    Regular,
    Cumulative,
    Disjunctive,
    StrictDisjunctive,
    LexLessEq,
    Inverse,
    Circuit,
    Subcircuit,
}

/// Each one's names, and its signature in the notation of the builtins.
///
/// The first name is that of our MiniZinc library. Any others are those under which other solvers'
/// libraries pass the same arguments on, with the same meaning. A constraint that depends on an
/// array's first index takes that index as an argument, and so has a name of our own.
pub(crate) const GLOBALS: &[(&str, &str, Global)] = &[
    ("fzn_all_different_int all_different_int", "[I", Global::AllDifferent),
    ("fzn_table_int gecode_table_int chuffed_table_int ortools_table_int", "[I [i", Global::Table),
    ("fzn_regular gecode_regular chuffed_regular", "[I i i [i i s", Global::Regular),
    ("fzn_cumulative", "[I [I [I I", Global::Cumulative),
    ("fzn_disjunctive", "[I [I", Global::Disjunctive),
    ("fzn_disjunctive_strict", "[I [I", Global::StrictDisjunctive),
    ("fzn_lex_lesseq_int", "[I [I", Global::LexLessEq),
    ("fzn2lp_inverse", "[I i [I i", Global::Inverse),
    ("fzn2lp_circuit", "[I i", Global::Circuit),
    ("fzn2lp_subcircuit", "[I i", Global::Subcircuit),
];
