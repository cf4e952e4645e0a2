% Stops clingo, with an error and no verdict, if the facts end before their `solve` fact.
#defined solve/1.  #defined solve/2.
is_whole :- solve(_).
is_whole :- solve(_,_).

% No clingo can add up these costs.
{ cut_off } :- not is_whole.
#minimize { 2147483647,I : cut_off, I = 1..3 }.
