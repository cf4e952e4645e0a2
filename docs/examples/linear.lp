#include "prelude.lp".
{ value(X,Low..High) } = 1 :- bounds(X,Low,High).
value(N,N) :- number(N).
term(C,I,A,X) :- argument(C,0,As), element(As,I,A), argument(C,1,Xs), element(Xs,I,X).
:- constraint(C,"int_lin_eq"), argument(C,2,K), #sum { A*V,I : term(C,I,A,X), value(X,V) } != K.
:- constraint(C,"int_lin_le"), argument(C,2,K), #sum { A*V,I : term(C,I,A,X), value(X,V) } > K.
#maximize { V : objective(maximize,X), value(X,V) }.
#show value/2.
