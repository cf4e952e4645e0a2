{ value(X,Low..High) } = 1 :- bounds(X,Low,High), not refusing.
value(N,N) :- number(N), not refusing.
term(C,I,A,X) :- argument(C,0,As), element(As,I,A), argument(C,1,Xs), element(Xs,I,X).
sum(C,Name,K) :- constraint(C,Name), argument(C,2,K), not refusing.
:- sum(C,"int_lin_eq",K), #sum { A*V,I : term(C,I,A,X), value(X,V) } != K.
:- sum(C,"int_lin_le",K), #sum { A*V,I : term(C,I,A,X), value(X,V) } > K.
#maximize { V : objective(maximize,X), value(X,V) }.
#minimize { V : objective(minimize,X), value(X,V) }.

fzn2lp_refused(Name) :- constraint(_,Name), Name != "int_lin_eq", Name != "int_lin_le".
fzn2lp_refused(unbounded(X)) :- bounds(X,#inf,_).
fzn2lp_refused(unbounded(X)) :- bounds(X,_,#sup).
fzn2lp_refused(set(X)) :- var(X,set).
extreme(X,(Low;High)) :- bounds(X,Low,High), #inf < Low, High < #sup.
extreme(N,N) :- number(N).
fzn2lp_refused(overflow(C)) :- term(C,_,A,X), number(A), A != 0, extreme(X,V), A*V/A != V.
refusing :- fzn2lp_refused(_).
#show value/2.
#show fzn2lp_refused/1.
