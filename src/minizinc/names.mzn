% Reports a model's names. The generated items after this text call `fzn2lp_name` for each, with its number.
%
% Variables reach the FlatZinc in calls of `fzn2lp_named_…`, so that the compiler says what became of them.
% All else is traced to standard output, which leaves the FlatZinc as it is.

predicate fzn2lp_named_int(int: id, var int: x);
predicate fzn2lp_named_bool(int: id, var bool: x);
predicate fzn2lp_named_set(int: id, var set of int: x);
predicate fzn2lp_named_ints(int: id, array[int] of var int: x);
predicate fzn2lp_named_bools(int: id, array[int] of var bool: x);
predicate fzn2lp_named_sets(int: id, array[int] of var set of int: x);
predicate fzn2lp_named_end(int: id);

test fzn2lp_say(string: what, int: id, string: text) =
    if fzn2lp_says_types then trace_stdout("\n%fzn2lp " ++ what ++ " \(id) " ++ text ++ "\n", true) else true endif;

% An enum is known by its first member. For an integer, `enum_of` gives all integers.
function string: fzn2lp_first(set of $$E: all) = if 0 in all \/ all = {} then "" else show(min(all)) endif;

test fzn2lp_enum(int: id, set of $$E: members) =
    if fzn2lp_says_types then forall(member in members)(fzn2lp_say("member", id, show(member))) else true endif;

% These are not generic, so they show a member of an enum as its number. A variable that is fixed comes here too.
test fzn2lp_axis_of(int: id, int: axis, set of int: indices, string: first) =
    fzn2lp_say("axis", id, "\(axis) \(if indices = {} then 1 else min(indices) endif) \(card(indices)) " ++ first);
test fzn2lp_ints(int: id, array[int] of int: x) = if fzn2lp_says_types /\ id in fzn2lp_says_values then fzn2lp_say("values", id, show(x)) else true endif;
test fzn2lp_bools(int: id, array[int] of bool: x) = if fzn2lp_says_types /\ id in fzn2lp_says_values then fzn2lp_say("values", id, show(x)) else true endif;
test fzn2lp_sets(int: id, array[int] of set of int: x) = if fzn2lp_says_types /\ id in fzn2lp_says_values then fzn2lp_say("values", id, show(x)) else true endif;

test fzn2lp_axis(int: id, int: axis, set of $$E: indices) =
    fzn2lp_axis_of(id, axis, indices, fzn2lp_first(enum_of(indices)));

predicate fzn2lp_values(int: id, array[int] of $$E: x) =
    fzn2lp_say("int", id, fzn2lp_first(enum_of(x))) /\ fzn2lp_ints(id, x);
predicate fzn2lp_values(int: id, array[int] of bool: x) = fzn2lp_say("bool", id, "") /\ fzn2lp_bools(id, x);
predicate fzn2lp_values(int: id, array[int] of set of $$E: x) =
    fzn2lp_say("set", id, fzn2lp_first(enum_of(x))) /\ fzn2lp_sets(id, x);
predicate fzn2lp_values(int: id, array[int] of var $$E: x) =
    fzn2lp_say("int", id, fzn2lp_first(enum_of(x)))
    /\ if length(x) = 1 then fzn2lp_named_int(id, x[1]) else fzn2lp_named_ints(id, x) endif;
predicate fzn2lp_values(int: id, array[int] of var bool: x) =
    fzn2lp_say("bool", id, "")
    /\ if length(x) = 1 then fzn2lp_named_bool(id, x[1]) else fzn2lp_named_bools(id, x) endif;
predicate fzn2lp_values(int: id, array[int] of var set of $$E: x) =
    fzn2lp_say("set", id, fzn2lp_first(enum_of(x)))
    /\ if length(x) = 1 then fzn2lp_named_set(id, x[1]) else fzn2lp_named_sets(id, x) endif;
predicate fzn2lp_values(int: id, array[int] of any $T: x) = true;

predicate fzn2lp_name(int: id, any $T: x) = fzn2lp_values(id, [x]);
predicate fzn2lp_name(int: id, array[$$A] of any $T: x) =
    fzn2lp_axis(id, 1, index_set(x)) /\ fzn2lp_values(id, array1d(x));
predicate fzn2lp_name(int: id, array[$$A, $$B] of any $T: x) =
    fzn2lp_axis(id, 1, index_set_1of2(x))
    /\ fzn2lp_axis(id, 2, index_set_2of2(x))
    /\ fzn2lp_values(id, array1d(x));
predicate fzn2lp_name(int: id, array[$$A, $$B, $$C] of any $T: x) =
    fzn2lp_axis(id, 1, index_set_1of3(x))
    /\ fzn2lp_axis(id, 2, index_set_2of3(x))
    /\ fzn2lp_axis(id, 3, index_set_3of3(x))
    /\ fzn2lp_values(id, array1d(x));
predicate fzn2lp_name(int: id, array[$$A, $$B, $$C, $$D] of any $T: x) =
    fzn2lp_axis(id, 1, index_set_1of4(x))
    /\ fzn2lp_axis(id, 2, index_set_2of4(x))
    /\ fzn2lp_axis(id, 3, index_set_3of4(x))
    /\ fzn2lp_axis(id, 4, index_set_4of4(x))
    /\ fzn2lp_values(id, array1d(x));
predicate fzn2lp_name(int: id, array[$$A, $$B, $$C, $$D, $$F] of any $T: x) =
    fzn2lp_axis(id, 1, index_set_1of5(x))
    /\ fzn2lp_axis(id, 2, index_set_2of5(x))
    /\ fzn2lp_axis(id, 3, index_set_3of5(x))
    /\ fzn2lp_axis(id, 4, index_set_4of5(x))
    /\ fzn2lp_axis(id, 5, index_set_5of5(x))
    /\ fzn2lp_values(id, array1d(x));
predicate fzn2lp_name(int: id, array[$$A, $$B, $$C, $$D, $$F, $$G] of any $T: x) =
    fzn2lp_axis(id, 1, index_set_1of6(x))
    /\ fzn2lp_axis(id, 2, index_set_2of6(x))
    /\ fzn2lp_axis(id, 3, index_set_3of6(x))
    /\ fzn2lp_axis(id, 4, index_set_4of6(x))
    /\ fzn2lp_axis(id, 5, index_set_5of6(x))
    /\ fzn2lp_axis(id, 6, index_set_6of6(x))
    /\ fzn2lp_values(id, array1d(x));
