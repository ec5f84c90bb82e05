//! Seeded arbitrary and damaged input for every evaluator: no panic, no hang, no leak.

use sdt_runtime::ErrorKind;

mod support;
use support::{Counted, assert_sound, hard_inputs, under};

const VALID: [&str; 3] = [
    "é = 1; { set a 2; { b = (3 + x); } } /* c */ 'q';",
    "{}{ a = 255 + 1; } set set 3;",
    "(1 + (2)); {{ 'é漢' + z; }}",
];

fn comment(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

macro_rules! language {
    ($evaluators:tt $test:ident $($recovery:tt)*) => {
        under!($evaluators $test {
            grammar G(text: &str);
            skip r"\s+";
            skip "/*" extend comment;
            token Name = r"\p{L}+" if { Name.text != "no" };
            token Quoted = r"'[^']*'";
            token Num(val: Counted) = r"[0-9]+" { Num.val = Counted::new(Num.text.parse::<u8>()?.into()); };
            contextual "set";
            pub Block(auto inh env: Counted, syn all: Vec<Counted>) -> St* => { St.val };
            St(auto inh env: Counted, auto syn val: Counted)
                -> "{" { let kept: Counted = Counted::new(1); } Block "}" where { Block.env = Counted::new(St.env.value + 1); St.val = kept; }
                |  "set" Name Num ";"
                |  E1 ("=" E2)? ";" => { assert!(text.get(St.span).is_some()); E2.val.unwrap_or(E1.val) }
                $($recovery)*;
            E(auto inh env: Counted, auto syn val: Counted) -> T Rest where { Rest.left = T.val; E.val = Rest.val; };
            Rest(auto inh env: Counted, inh left: Counted, syn val: Counted)
                -> "+" T Rest1 where {
                       Rest1.left = Counted::new(u8::try_from(Rest.left.into_value() + T.val.into_value())?.into());
                       Rest.val = Rest1.val;
                   }
                |  empty => { Rest.left };
            T(auto inh env: Counted, auto syn val: Counted) -> Num | "(" E ")" | Name => { Counted::new(T.env.value) } | Quoted => { Counted::new(0) };
        } {
            let mut accepted = 0;
            for text in hard_inputs(&VALID, 3000) {
                let first = G::parse(&text, &text, Counted::new(0)).err();
                let (value, errors) = G::Block.recover(&text, &text, Counted::new(0));
                errors.iter().for_each(|error| assert_sound(error, &text));
                assert_eq!(first.as_ref().map(ToString::to_string), errors.first().map(ToString::to_string), "{text:?}");
                assert!(value.is_some() || !errors.is_empty());
                let shallow = G::Block.max_depth(4).recover(&text, &text, Counted::new(0));
                assert!(shallow.0.is_none() || shallow.1.iter().all(|error| error.kind() != ErrorKind::TooDeep));
                accepted += usize::from(first.is_none());
                drop((value, shallow));
                assert_eq!(Counted::alive(), 0, "{text:?}");
            }
            assert!((100..2900).contains(&accepted), "{accepted} accepted");
        });
    };
}

language!([lr ll tree graph] without_recovery);
language!([lr tree graph] with_recovery | error ";" => { Counted::new(0) });
