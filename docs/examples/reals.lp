term(C,I,A,X) :- argument(C,0,As), element(As,I,float(A)), argument(C,1,Xs), element(Xs,I,X).
sum(C,Name,K) :- constraint(C,Name), argument(C,2,float(K)).
&sum { A*X : term(C,I,A,X) } = K :- sum(C,"float_lin_eq",K).
&sum { A*X : term(C,I,A,X) } <= K :- sum(C,"float_lin_le",K).
&sum { X } >= Low :- float_bounds(X,float(Low),_).
&sum { X } <= High :- float_bounds(X,_,float(High)).
&maximize { X : objective(maximize,X); -1*X : objective(minimize,X) }.
#show.
