&the_program_is_cut_off {} :- fzn2lp_never(0,0,0,0).
#defined fzn2lp_never/4.
#external call(A,B) : fzn2lp_never(A,B,C,D).
#external arg(A,B,C; A,B,C,D) : fzn2lp_never(A,B,C,D).
#external arg_member(A,B,C; A,B,C,D) : fzn2lp_never(A,B,C,D).
#external arg_length(A,B,C) : fzn2lp_never(A,B,C,D).
#external value(A,B; A,B,C) : fzn2lp_never(A,B,C,D).
#external member(A,B; A,B,C) : fzn2lp_never(A,B,C,D).
#external addend(A,B,C; A,B,C,D) : fzn2lp_never(A,B,C,D).
#external mzn_value(A,B; A,B,C) : fzn2lp_never(A,B,C,D).
#external mzn_member(A,B; A,B,C) : fzn2lp_never(A,B,C,D).
#defined mzn_enum/3.
#external fzn2lp_cut_off. [false]
#theory fzn2lp_end { term {}; &the_program_is_cut_off/0 : term, head }.
