#include "prelude.lp".
&dom { Low..High } = X :- bounds(X,Low,High).
term(C,I,A,X) :- argument(C,0,As), element(As,I,A), argument(C,1,Xs), element(Xs,I,X).
&sum { A*X : term(C,I,A,X) } = K :- constraint(C,"int_lin_eq"), argument(C,2,K).
&sum { A*X : term(C,I,A,X) } <= K :- constraint(C,"int_lin_le"), argument(C,2,K).
&maximize { X : objective(maximize,X) }.
#show.
