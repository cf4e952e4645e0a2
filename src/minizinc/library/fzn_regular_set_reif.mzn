include "fzn_regular_reif.mzn";

predicate fzn_regular_set_reif(array[int] of var int: x, int: states, set of int: symbols,
                               array[int, int] of int: next, int: start, set of int: accepting,
                               var bool: holds) =
    fzn_regular_reif([symbol - min(symbols) + 1 | symbol in x], states, card(symbols), next, start,
                     accepting, holds);
