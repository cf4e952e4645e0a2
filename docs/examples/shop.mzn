% Apples cost 3 and pears 2. With 10 to spend, which basket is worth most?
array[1..2] of var 0..4: amount;
var 0..20: worth;
constraint 3*amount[1] + 2*amount[2] <= 10;
constraint worth = 4*amount[1] + 3*amount[2];
solve maximize worth;
output ["\(amount[1]) apples and \(amount[2]) pears are worth \(worth)\n"];
