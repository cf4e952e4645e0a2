parameter(array(2,int), id_weights).
in_array(id_weights, 0, 1).
in_array(id_weights, 1, -1).
variable(int_in_range(1,3), id_x).
output_var(id_x).
variable(int_in_set(domain(id_y)), id_y).
in_set(domain(id_y), 1).
in_set(domain(id_y), 4).
in_set(domain(id_y), 6).
variable(bool, id_b).
output_var(id_b).
variable(set_of_int_in_range(1,3), id_s).
output_var(id_s).
variable(array(2,int), id_a).
output_array(id_a, 0, range(1,2)).
in_array(id_a, 0, id_x).
in_array(id_a, 1, id_y).
constraint(c1, id_int_lin_le_reif).
in_constraint(c1, 0, id_weights).
in_constraint(c1, 1, id_a).
in_constraint(c1, 2, -2).
in_constraint(c1, 3, id_b).
constraint(c2, id_bool_eq).
in_constraint(c2, 0, id_b).
in_constraint(c2, 1, true).
constraint(c3, id_int_le).
in_constraint(c3, 0, id_y).
in_constraint(c3, 1, 5).
constraint(c4, id_set_in).
in_constraint(c4, 0, id_x).
in_constraint(c4, 1, id_s).
constraint(c5, id_set_card).
in_constraint(c5, 0, id_s).
in_constraint(c5, 1, 1).
solve(maximize, id_x).
