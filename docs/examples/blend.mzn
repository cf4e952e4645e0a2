% How much of two drinks can be mixed from 8 litres of juice?
var 0.0..10.0: strong;
var 0.0..10.0: weak;
constraint 2.5*strong + weak <= 8.0;
constraint strong - 0.5*weak = 1.0;
solve maximize strong + weak;
