% FlatZinc loses an array's first index, so it is passed beside the array.
predicate fzn2lp_circuit(array[int] of var int: successor, int: first);

predicate fzn_circuit(array[int] of var int: successor) =
    if length(successor) = 0 then true else fzn2lp_circuit(successor, min(index_set(successor))) endif;
