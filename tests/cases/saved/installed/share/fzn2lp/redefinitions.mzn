% Where a comparison only has to follow from its control, half of its clauses will do. Declaring
% these forms makes MiniZinc use them there.

predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
