predicate even(var int: x);
predicate even_reif(var int: x, var bool: holds);

var 1..5: x;
constraint even(x) \/ x = 5;
