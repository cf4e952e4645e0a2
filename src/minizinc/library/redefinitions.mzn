% No half-reified (`_imp`) form is declared. Declaring one switches on a part of the compiler that
% writes wrong FlatZinc in MiniZinc 2.6, and that still had such faults mended in 2.10.
