//! The fast path gives the same events, facts and findings as the grammar alone, and it does run.

use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::base::bookmark::Bookmarks;
use crate::base::fault::Step;
use crate::event::{Atom, Elements, Event, Piece, Sink, Wants};
use crate::input::Source;
use crate::parse::{AnyFrontEnd, FrontEnd};
use crate::{Format, Options};

/// Records all the content of the events, offsets included.
struct Transcript {
    wants: Wants,
    text: String,
    runs: usize,
}

impl Transcript {
    fn atom(&mut self, atom: Atom<'_>) {
        write!(self.text, " {:?} `{atom}`@{}", atom.kind, atom.at).unwrap();
    }
}

impl Sink for Transcript {
    fn wants(&self) -> Wants {
        self.wants
    }

    fn event(&mut self, event: Event<'_>) -> Step {
        write!(self.text, "\n{:?}", std::mem::discriminant(&event)).unwrap();
        match event {
            Event::Start(location) => write!(self.text, " {location:?}").unwrap(),
            Event::End(at) | Event::PartEnd(at) | Event::Value(Piece::ArrayOpen(at)) => {
                write!(self.text, " @{at}").unwrap()
            }
            Event::Constraint(name) => self.atom(name),
            Event::Declaration(declared, name) => {
                write!(
                    self.text,
                    " {:?} {} {} {:?}",
                    declared.base, declared.is_var, declared.is_set, declared.shape
                )
                .unwrap();
                declared.domain.for_each(|member| member.for_each(|atom| self.atom(atom)));
                self.atom(name);
            }
            Event::Value(piece) => {
                write!(self.text, " {:?}", std::mem::discriminant(&piece)).unwrap();
                piece.for_each(|atom| self.atom(atom));
            }
            _ => {}
        }
        Ok(())
    }

    fn elements(&mut self, elements: Elements<'_>) -> Step {
        assert!(
            !elements.are_small_integers
                || elements
                    .atoms()
                    .all(|atom| atom.integer().is_some_and(|value| value.abs() < 1 << 30))
        );
        self.runs += 1;
        self.each_element(elements)
    }
}

struct Reading {
    transcript: String,
    /// How often the front end has returned. The grammar returns after each item.
    returns: usize,
    runs: usize,
}

fn read(model: &str, wants: Wants, is_fast_path_off: bool) -> Reading {
    // The fast path needs text after an item.
    let text = format!("{model}{:128}", "");
    let source = Source::new(text.as_bytes(), &Bookmarks::default());
    let front_end: &mut AnyFrontEnd<'_> = &mut FrontEnd::new(source, wants);
    front_end.scratch.fast_path.is_off = is_fast_path_off;
    let (mut sink, mut returns) = (Transcript { wants, text: String::new(), runs: 0 }, 0);
    let end = loop {
        match front_end.next_items(&mut sink, u64::MAX) {
            Ok(true) => returns += 1,
            end => break end,
        }
    };
    Reading { transcript: format!("{}\n{end:?}", sink.text), returns, runs: sink.runs }
}

/// The facts in each format, and the checker's report. The fast path needs text after its item, which a
/// reader of single bytes never leaves it.
fn outcomes(model: &str, is_whole: bool) -> Vec<String> {
    struct Trickle<'a>(&'a [u8], usize);
    impl std::io::Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let len = buffer.len().min(self.1);
            self.0.read(&mut buffer[..len])
        }
    }
    let text = format!("{model}{:128}", "");
    let input = || Trickle(text.as_bytes(), if is_whole { usize::MAX } else { 1 });
    let mut outcomes = vec![format!("{:?}", crate::check(input()))];
    for format in [Format::Quoted, Format::Prefixed, Format::Potassco] {
        for (annotations, domains_as_constraints) in [(false, false), (true, false), (false, true)]
        {
            let mut facts = Vec::new();
            let options = Options {
                format,
                annotations,
                domains_as_constraints,
                wide_integers: !annotations,
                ..Options::default()
            };
            let result = crate::convert(input(), &mut facts, &options);
            outcomes.push(format!("{}{result:?}", String::from_utf8_lossy(&facts)));
        }
    }
    outcomes
}

fn wants() -> impl Strategy<Value = Wants> {
    any::<[bool; 3]>().prop_map(|[annotations, item_starts, spans]| Wants {
        annotations,
        item_starts,
        spans: spans && annotations && item_starts,
        ..Wants::default()
    })
}

fn integer() -> impl Strategy<Value = String> {
    let odd = [
        "-0",
        "007",
        "+5",
        "0x1F",
        "1.5",
        "1e3",
        "-",
        "--1",
        "1-2",
        "9223372036854775808",
        "1 2",
        "",
    ];
    prop_oneof![
        30 => (any::<i64>(), 0..64_u32).prop_map(|(bits, shift)| (bits >> shift.max(32)).to_string()),
        2 => any::<i64>().prop_map(|value| value.to_string()),
        1 => select(odd.to_vec()).prop_map(str::to_owned),
    ]
}

fn name() -> impl Strategy<Value = String> {
    let odd = [
        "true",
        "false",
        "infinity",
        "true_",
        "'q'",
        "a_name_of_exactly_30_character",
        "a_name_of_exactly_31_characters",
        "a_name_of_exactly_32_characters_",
    ];
    prop_oneof![
        8 => (0..7).prop_map(|number| format!("x{number}")),
        1 => select(odd.to_vec()).prop_map(str::to_owned),
    ]
}

fn list(element: impl Strategy<Value = String>, most: usize) -> impl Strategy<Value = String> {
    let separator = select(vec![",", ",", ", ", ", ", ",\r\n\t", " ,"]);
    (vec(element, 0..most), separator).prop_map(|(elements, separator)| elements.join(separator))
}

fn arguments(atom: impl Strategy<Value = String> + Clone) -> impl Strategy<Value = String> {
    let array = prop_oneof![4 => list(atom.clone(), 5), 1 => list(atom.clone(), 60), 1 => list(integer(), 60)];
    list(prop_oneof![atom, array.prop_map(|elements| format!("[{elements}]"))], 4)
}

fn text_item() -> impl Strategy<Value = String> {
    let range = || (integer(), integer()).prop_map(|(low, high)| format!("{low}..{high}"));
    let atom = prop_oneof![8 => integer(), 8 => name(), 1 => range(), 1 => Just("q[1]".to_owned())]
        .boxed();
    let annotations = || {
        let forms = [
            " ::var_is_introduced",
            " :: is_defined_var",
            ":: is_defined_var_",
            ":: defines_var(x)",
            ":: output_var",
            "::f (x)",
            "::f(1)",
            "\n::int_search(x5)",
            "::output_var(x)",
            "::output_variable",
            " :: output_array([1..2])",
            " :: true",
        ];
        vec(select(forms.to_vec()), 0..3).prop_map(|annotations| annotations.concat())
    };
    let domain = prop_oneof![
        select(vec!["bool", "int", "float", "boolean"]).prop_map(str::to_owned),
        range(),
        prop_oneof![list(integer(), 4), list(integer(), 40)]
            .prop_map(|members| format!("{{{members}}}")),
    ];
    let value = prop_oneof![3 => Just(String::new()), 1 => atom.clone().prop_map(|atom| format!(" = {atom}"))];
    let elements = prop_oneof![
        vec(atom.clone(), 0..5),
        vec(atom.clone(), 0..40),
        vec(any::<i16>().prop_map(|value| value.to_string()), 0..90)
    ];
    let base = select(vec!["int", "var int", "var int", "bool", "var bool", "float", "var 1..3"]);
    let array = (base, name(), annotations(), elements, select(vec![0, 0, 0, 1])).prop_map(
        |(base, name, annotations, elements, surplus)| {
            format!(
                "array [1..{}] of {base}: {name}{annotations} = [{}];\n",
                elements.len() + surplus,
                elements.join(",")
            )
        },
    );
    prop_oneof![
        array,
        (
            prop_oneof![
                name(),
                select(vec!["int_le", "int_lin_eq", "bool_clause"]).prop_map(str::to_owned)
            ],
            arguments(atom),
            annotations()
        )
            .prop_map(|(name, arguments, annotations)| format!(
                "constraint {name}({arguments}){annotations};\n"
            )),
        (domain, name(), annotations(), value).prop_map(
            |(domain, name, annotations, value)| format!(
                "  var {domain}: {name}{annotations}{value};\r\n"
            )
        ),
    ]
}

fn json_model() -> impl Strategy<Value = String> {
    let quoted = || name().prop_map(|name| format!("\"{name}\""));
    let keys = |keys: Vec<&'static str>| vec(select(keys), 0..3).prop_map(|keys| keys.concat());
    let domain = prop_oneof![
        Just(String::new()),
        (integer(), integer()).prop_map(|(low, high)| format!(", \"domain\" : [[{low}, {high}]]"))
    ];
    let flags = keys(vec![
        ", \"introduced\": true",
        ", \"defined\" : true",
        ",\"defined\":false",
        ", \"rhs\": 1",
    ]);
    let variable = (quoted(), select(vec!["int", "bool", "float"]), domain, flags).prop_map(
        |(name, base, domain, flags)| {
            format!("{name} : {{ \"type\" : \"{base}\"{domain}{flags} }}")
        },
    );
    let atom = prop_oneof![6 => integer(), 6 => quoted(), 1 => select(vec!["true", "false", "trueish"]).prop_map(str::to_owned)].boxed();
    let tail = keys(vec![
        ", \"ann\" : [\"ctx_pos\"]",
        ", \"ann\" : [\"a\", \"b\"]",
        ", \"defines\" : \"x\"",
        ", \"other\": 1",
    ]);
    let constraint = (quoted(), arguments(atom), tail).prop_map(|(name, arguments, tail)| {
        format!("{{ \"id\" : {name}, \"args\" : [{arguments}]{tail}}}")
    });
    (list(variable, 3), list(constraint, 5)).prop_map(|(variables, constraints)| {
        format!(r#"{{"variables": {{"v": {{"type": "int"}},{variables}}}, "constraints": [{{"id": "c", "args": []}},{constraints}]}}"#)
            .replace(",}", "}")
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_text_fast_path_equals_the_grammar(items in vec(text_item(), 1..4), wants in wants()) {
        let model = format!("solve satisfy;{}", items.concat());
        prop_assert_eq!(read(&model, wants, false).transcript, read(&model, wants, true).transcript);
    }

    #[test]
    fn plain_items_give_the_facts_and_findings_of_their_events(items in vec(text_item(), 1..4), json in json_model()) {
        let declarations = "var int: x1; var bool: x2; int: x3 = 1; array [1..2] of int: x4 = [1,2];";
        for model in [format!("{declarations}{}solve satisfy;", items.concat()), json] {
            prop_assert_eq!(outcomes(&model, true), outcomes(&model, false));
        }
    }

    #[test]
    fn the_json_fast_path_equals_the_grammar(model in json_model(), wants in wants()) {
        prop_assert_eq!(read(&model, wants, false).transcript, read(&model, wants, true).transcript);
    }
}

#[test]
fn the_fast_path_takes_what_minizinc_writes_however_it_is_spaced() {
    let long = "1,x,-20,".repeat(50);
    let text = format!(
        "solve satisfy;\nvar 1..3: x:: output_var;\nvar {{1,3}}: y = x;\nvar bool: b ::var_is_introduced :: is_defined_var;\n\
         constraint f([1,-1],[x,y],[],1..2,true):: defines_var(b);\n\
         array [1..151] of var int: long ::var_is_introduced = [{long}0];"
    );
    let json = format!(
        r#"{{"variables":{{"x":{{"type":"int"}},"y":{{"type":"int","domain":[[1,3]],"defined":true}},"b":{{"type":"bool"}}}},
        "constraints":[{{"id":"c","args":[]}},{{"id":"f","args":[[1,"x"],[],true],"ann":["a"],"defines":"b"}},
        {{"id":"long","args":[[{}0]]}}]}}"#,
        long.replace('x', "\"x\"")
    );
    for (model, left_to_grammar) in [(text, 1), (json, 2)] {
        for model in [model.replace(',', ", "), model.replace('\n', "\r\n    "), model] {
            let [with, without] =
                [false, true].map(|are_off| read(&model, Wants::default(), are_off));
            assert_eq!((with.returns, without.returns), (left_to_grammar, 6), "{model}");
            assert!(with.runs > 0, "{model}");
            assert!(without.runs == 0, "{model}");
        }
    }
}
