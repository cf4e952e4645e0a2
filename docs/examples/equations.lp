{ value(X,Low..High) } = 1 :- variable(X,int_in_range(Low,High)).
term(C,A,X) :- in_constraint(C,0,Factors), in_array(Factors,I,A), in_constraint(C,1,I,X).
:- constraint(C,"int_lin_eq"), in_constraint(C,2,Sum), #sum { A*V,X : term(C,A,X), value(X,V) } != Sum.
#show value/2.
