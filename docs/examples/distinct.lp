#include "clingcon.lp".
handled("fzn_all_different_int").
&distinct { X : element(A,I,X) } :- constraint(C,"fzn_all_different_int"), argument(C,0,A).
