chosen(C,I+1) :- call(C,"in_one_piece"), arg(C,0,I,true).
neighbour(C,A,B) :- call(C,"in_one_piece"), arg(C,1,I,A), arg(C,2,I,B).
neighbour(C,B,A) :- neighbour(C,A,B).

has_chosen_before(C,P+1) :- chosen(C,P).
has_chosen_before(C,P+1) :- has_chosen_before(C,P), arg(C,0,P,_).

reached(C,P) :- chosen(C,P), not has_chosen_before(C,P).
reached(C,B) :- reached(C,A), neighbour(C,A,B), chosen(C,B).
:- chosen(C,P), not reached(C,P).
