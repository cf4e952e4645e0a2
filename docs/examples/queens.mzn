% Place n queens so that none attacks another. q[i] is the row of the queen in column i.
include "alldifferent.mzn";

int: n;
array [1..n] of var 1..n: q;

constraint alldifferent(q);
constraint alldifferent([q[i] + i | i in 1..n]);
constraint alldifferent([q[i] - i | i in 1..n]);
constraint q[1] < q[n];  % of two mirror images, keep one

solve satisfy;
