parameter("weights", array(2,int)).
in_array("weights", 0, 1).
in_array("weights", 1, -1).
variable("x", int_in_range(1,3)).
output_var("x").
variable("y", int_in_set(domain("y"))).
in_set(domain("y"), 1).
in_set(domain("y"), 4).
in_set(domain("y"), 6).
variable("b", bool).
output_var("b").
variable("s", set_of_int_in_range(1,3)).
output_var("s").
variable("a", array(2,int)).
output_array("a", 0, range(1,2)).
in_array("a", 0, "x").
in_array("a", 1, "y").
constraint(c1, "int_lin_le_reif").
in_constraint(c1, 0, "weights").
in_constraint(c1, 1, "a").
in_constraint(c1, 2, -2).
in_constraint(c1, 3, "b").
constraint(c2, "bool_eq").
in_constraint(c2, 0, "b").
in_constraint(c2, 1, true).
constraint(c3, "int_le").
in_constraint(c3, 0, "y").
in_constraint(c3, 1, 5).
constraint(c4, "set_in").
in_constraint(c4, 0, "x").
in_constraint(c4, 1, "s").
constraint(c5, "set_card").
in_constraint(c5, 0, "s").
in_constraint(c5, 1, 1).
solve(maximize, "x").
