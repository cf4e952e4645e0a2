% FlatZinc loses an array's first index, so it is passed beside the array.
predicate fzn2lp_subcircuit(array[int] of var int: successor, int: first);

predicate fzn_subcircuit(array[int] of var int: successor) =
    if length(successor) = 0 then true else fzn2lp_subcircuit(successor, min(index_set(successor))) endif;
