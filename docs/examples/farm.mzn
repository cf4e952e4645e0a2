% A farm has 20 heads and 56 legs.
var 0..20: hens;
var 0..20: goats;

constraint hens + goats = 20;
constraint 2 * hens + 4 * goats = 56;

solve satisfy;
