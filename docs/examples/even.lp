holds(C) :- call(C,("even";"even_reif")), arg(C,0,X), X \ 2 = 0.
:- call(C,"even"), not holds(C).
:- call(C,"even_reif"), arg(C,1,true), not holds(C).
:- call(C,"even_reif"), arg(C,1,false), holds(C).
