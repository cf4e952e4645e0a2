include "fzn_increasing_int.mzn";

predicate fzn_increasing_bool(array[int] of var bool: x) = fzn_increasing_int([bool2int(bit) | bit in x]);
