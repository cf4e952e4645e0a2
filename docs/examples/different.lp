different(C) :- call(C,"fzn_all_different_int").
taken(C,V) :- different(C), arg(C,0,_,V).
:- taken(C,V), #count { I : arg(C,0,I,V) } > 1.
