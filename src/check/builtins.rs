//! The signatures of FlatZinc's standard constraints, from version 1.0 on.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::sort::Sort;
use crate::event::BaseType;

pub(super) type Signature = Vec<Sort>;

/// Signatures, and the names that have them. `b`, `i`, `f`, `s` and `r` are a Boolean, an integer,
/// a float, a set of integers and a set of floats. A capital is a variable, and `[` an array.
///
/// Each name also has a `_reif` and an `_imp` form, with one more `B`.
const TABLE: &[(&str, &str)] = &[
    ("I I", "int_eq int_ne int_le int_lt int_ge int_gt int_abs int_negate"),
    ("I I I", "int_plus int_minus int_times int_div int_mod int_min int_max int_pow"),
    ("I i I", "int_pow_fixed"),
    ("[i [I i", "int_lin_eq int_lin_ne int_lin_le int_lin_lt int_lin_ge int_lin_gt"),
    ("I [I", "array_int_maximum array_int_minimum"),
    ("I [i I", "array_int_element"),
    ("I [I I", "array_var_int_element array_var_int_element_nonshifted"),
    ("I I [I I", "array_var_int_element2d_nonshifted"),
    ("B I", "bool2int"),
    ("B B", "bool_eq bool_ne bool_le bool_lt bool_ge bool_gt bool_not bool_and bool_or bool_xor"),
    ("B B B", "bool_and bool_or bool_xor bool_left_imp bool_right_imp"),
    ("[B [B", "bool_clause"),
    ("[B", "array_bool_and array_bool_or array_bool_xor"),
    ("[B B", "array_bool_and array_bool_or array_bool_xor"),
    ("[i [B I", "bool_lin_eq bool_lin_ne bool_lin_le bool_lin_lt bool_lin_ge bool_lin_gt"),
    ("I [b B", "array_bool_element"),
    ("I [B B", "array_var_bool_element array_var_bool_element_nonshifted"),
    ("I I [B B", "array_var_bool_element2d_nonshifted"),
    ("I S", "set_in"),
    ("S I", "set_card"),
    ("S S", "set_eq set_ne set_le set_lt set_ge set_gt set_subset set_superset"),
    ("S S S", "set_union set_intersect set_diff set_symdiff"),
    ("I [s S", "array_set_element"),
    ("I [S S", "array_var_set_element array_var_set_element_nonshifted"),
    ("I I [S S", "array_var_set_element2d_nonshifted"),
    ("I F", "int2float"),
    ("F I", "float_ceil float_floor float_round"),
    (
        "F F",
        "float_eq float_ne float_le float_lt float_ge float_gt float_abs float_negate float_sqrt",
    ),
    ("F F", "float_exp float_ln float_log10 float_log2 float_sin float_cos float_tan"),
    ("F F", "float_sinh float_cosh float_tanh float_asin float_acos float_atan"),
    ("F F", "float_asinh float_acosh float_atanh"),
    ("F F F", "float_plus float_minus float_times float_div float_min float_max float_pow"),
    ("[f [F f", "float_lin_eq float_lin_ne float_lin_le float_lin_lt float_lin_ge float_lin_gt"),
    ("F f f", "float_in"),
    ("F [f", "float_dom"),
    ("F r", "float_set_in"),
    ("F [F", "array_float_maximum array_float_minimum"),
    ("I [f F", "array_float_element"),
    ("I [F F", "array_var_float_element array_var_float_element_nonshifted"),
    ("I I [F F", "array_var_float_element2d_nonshifted"),
];

pub(crate) struct Builtin {
    pub name: String,
    pub(super) signatures: Vec<Signature>,
    /// Its first two arguments are coefficients and variables.
    pub(super) is_linear: bool,
}

impl Builtin {
    pub fn takes_floats(&self) -> bool {
        self.signatures.iter().flatten().any(|sort| sort.base == BaseType::Float)
    }
}

static BUILTINS: LazyLock<HashMap<Vec<u8>, Builtin>> = LazyLock::new(|| {
    let mut builtins = HashMap::new();
    for (signature, names) in TABLE {
        for (suffix, control) in [("", ""), ("_reif", " B"), ("_imp", " B")] {
            let signature: Signature =
                format!("{signature}{control}").split(' ').map(sort).collect();
            for name in names.split(' ').map(|name| format!("{name}{suffix}")) {
                let new = Builtin {
                    is_linear: name.contains("_lin_"),
                    name: name.clone(),
                    signatures: Vec::new(),
                };
                builtins.entry(name.into_bytes()).or_insert(new).signatures.push(signature.clone());
            }
        }
    }
    builtins
});

fn sort(code: &str) -> Sort {
    let letter = code.trim_start_matches('[');
    let (base, is_set) = match letter.to_ascii_lowercase().as_str() {
        "b" => (BaseType::Bool, false),
        "f" => (BaseType::Float, false),
        "r" => (BaseType::Float, true),
        other => (BaseType::Int, other == "s"),
    };
    Sort {
        base,
        is_set,
        is_array: code.starts_with('['),
        is_var: letter.starts_with(char::is_uppercase),
    }
}

pub(crate) fn builtin(name: &[u8]) -> Option<&'static Builtin> {
    BUILTINS.get(name)
}

/// The builtin that `name` may be a misspelling of.
pub(super) fn nearest(name: &str) -> Option<&'static str> {
    const MOST_EDITS: usize = 2;
    let alike =
        BUILTINS.values().filter(|builtin| builtin.name.len().abs_diff(name.len()) <= MOST_EDITS);
    let ranked =
        alike.map(|builtin| (strsim::osa_distance(name, &builtin.name), builtin.name.as_str()));
    ranked.min().filter(|&(edits, _)| edits <= MOST_EDITS).map(|(_, name)| name)
}
