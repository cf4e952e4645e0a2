heap(C,0..N) :- call(C,"second_player_wins"), arg(C,0,N).
wins(C,H) :- heap(C,H), arg_member(C,1,Take), Take <= H, not wins(C,H-Take).
:- call(C,"second_player_wins"), arg(C,0,N), wins(C,N).
