array[1..3] of var 0..10: start;
var 0..10: finish;
constraint start[1] + 4 <= start[2];
constraint start[3] != start[1];
constraint start[2] + 4 <= start[3];
constraint forall(t in 1..3)(start[t] + 2 <= finish);
constraint :: "deadline" finish - start[1] <= 9;
