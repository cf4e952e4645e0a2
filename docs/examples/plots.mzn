% A grid of n by n plots, each with a price and a beauty. Plots from[i] and to[i] are neighbours.
int: n;
set of int: Plot = 1..n * n;
array[int] of int: from = [p | p in Plot where p mod n != 0] ++ [p | p in 1..n * n - n];
array[int] of int: to = [p + 1 | p in Plot where p mod n != 0] ++ [p + n | p in 1..n * n - n];
array[Plot] of int: price = [100 + 37 * p * p mod 401 | p in Plot];
array[Plot] of int: beauty = [53 * p * p * p mod 997 | p in Plot];

array[Plot] of var bool: bought;
constraint sum(p in Plot)(price[p] * bought[p]) <= 1500;
solve maximize sum(p in Plot)(beauty[p] * bought[p]);
output ["plots \([p | p in Plot where fix(bought[p])])\n"];
