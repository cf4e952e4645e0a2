% In which order did the runners finish?
include "all_different.mzn";
enum Runner = {A, B, C};
int: n;
array[Runner] of var 1..n: rank;
constraint all_different(rank);
output ["\(rank)\n"];
