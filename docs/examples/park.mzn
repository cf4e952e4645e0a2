% Buy plots of a grid for a park, within a budget. The park must be in one piece.
predicate in_one_piece(array[int] of var bool: chosen, array[int] of int: from, array[int] of int: to);

include "plots.mzn";
constraint in_one_piece(bought, from, to);
