% Two players take turns at taking stones from a heap of 12. Who cannot move has lost.
% Which two amounts may the rules allow, if the second player is to win?
predicate second_player_wins(int: stones, var set of int: amounts);

var set of 1..4: amounts;
constraint card(amounts) = 2;
constraint second_player_wins(12, amounts);
