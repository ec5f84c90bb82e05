//! Which conflicts are one error, and what that shows.

use super::reading::{Subject, errors, helps, lost_sentences, notes, quotes};

/// The tokens of each error.
fn causes(rules: &str) -> Vec<String> {
    let all = errors(&format!(r#"grammar G; token Id = r"[A-Z]+"; {rules}"#));
    let tokens = |error| Vec::from_iter(Subject::whole(error).unwrap().tokens).join(" ").replace('"', "");
    let mut causes = Vec::from_iter(all.iter().map(tokens));
    causes.sort();
    causes
}

#[test]
fn one_production_can_have_several_causes() {
    let lists = r#"E -> Id | E1 "[" E2 "]"; Ids -> Id ++ ","; St -> E ++ "," "=" E | Ids ":=" E;"#;
    assert_eq!(causes(&format!(r#"pub S -> "type" E "]" | "type" Ids "[" "]" | "do" St; {lists}"#)), [",", "["]);
    assert_eq!(causes(&format!(r#"pub S -> E "]" | Ids "[" "]" | St; {lists}"#)), [",", "["]);
    assert_eq!(causes(r#"pub S -> "if" E "{" "}" | "=" E; E -> Id | Id "." Id | E1 "." Id | Id "{" "}";"#), [".", "{"]);
    assert_eq!(causes(r#"pub E -> E "+" E | E "*" E | "if" E | "if" E "else" E | Id;"#), ["* +", "else"]);
    assert_eq!(causes(r#"pub P -> S*; S -> E; E -> E "-" E | E "*" E | "-" E | Id;"#), ["* -", "-"]);
}

#[test]
fn one_cause_can_have_many_tokens() {
    assert_eq!(causes(r#"pub P -> S*; S -> "return" E? | E ";"; E -> Id | "(" E ")" | "1";"#), ["( 1 Id"]);
    assert_eq!(causes(r#"pub S -> E ";" | E "+" | E; E -> A | B; A -> Id; B -> Id;"#), ["+ ; end"]);
    assert_eq!(causes(r#"pub S -> A "x" "1" | A "y" "1" | B "x" "2" | B "y" "2"; A -> Id; B -> Id;"#), ["x y"]);
    let blocks =
        r#"pub P -> S*; S -> "{" "}" | E ";"; E -> E "-" T | T; T -> "-" Id | "(" E ")" | T "(" ")" | "{" "}" | Id;"#;
    assert_eq!(causes(blocks), ["( -"]);
}

#[test]
fn errors_for_instances_are_told_apart_by_their_tokens() {
    assert_eq!(causes(r#"pub S -> N<Id> "<" | N<Id> "<=" "x"; N<X> -> X | X "<" "<" | X "<=" "y";"#), ["<", "<="]);
}

#[test]
fn predictive_parsers_report_each_token_of_a_nonterminal() {
    let all = errors(r#"grammar G; evaluate ll; pub S -> A "a" | "b" A "c"; A -> "a" | "c" | empty;"#);
    let lost = Vec::from_iter(all.iter().flat_map(helps).flat_map(lost_sentences).map(|it| it.join(" ")));
    assert_eq!(lost, [r#""a""#, r#""b" "c""#]);
}

#[test]
fn the_sentence_leaves_out_what_it_can() {
    let all = errors(
        r#"grammar G; token Id = r"[A-Z]+";
        pub File -> ("package" Id ";")? Import* Function+;
        Import -> "import" Id? Id1 ";";
        Function -> "func" ("(" Id Id1 ")")? Id2 Block | "const" Id Id1 Id2 Id3 Id4 "=" E;
        Block -> "{" (E ";")* "}";
        E -> Id | Id "." Id1 | E "." Id;"#,
    );
    let sentence = r#"this sentence has two parses: "func" Id "{" Id • "." Id ";" "}""#;
    assert_eq!(Vec::from_iter(all.iter().filter_map(|error| notes(error).next())), [sentence]);
}

#[test]
fn conflicts_that_part_at_the_same_alternatives_are_one_error() {
    let words = Vec::from_iter((0..150).map(|number| format!(r#""w{number}""#)));
    let (statements, words) =
        (Vec::from_iter(words.iter().map(|word| format!(r#"{word} ":" ";""#))).join("|"), words.join("|"));
    let all = errors(&format!(
        r#"grammar G; pub S -> "{{" S1* "}}" | E ";" | "if" S1 | "if" S1 "else" S2 | {statements};
        E -> "{{" Key ":" "1" "}}"; Key -> {words};"#
    ));
    let cause = r#"these are 150 conflicts with one cause: `S -> "{" S* "}"` and `S -> E ";"` can start alike"#;
    assert_eq!(Vec::from_iter(all.iter().map(|error| notes(error).any(|note| note == cause))), [true, false]);
}

/// The helps of the first error.
fn first_helps(rules: &str) -> Vec<String> {
    helps(&errors(&format!("grammar G; {rules}"))[0]).map(String::from).collect()
}

#[test]
fn operators_get_levels_whatever_else_is_in_conflict() {
    let shared = first_helps(r#"pub S -> "e" E | "t" T; E -> E "-" E | E "*" E | "x"; T -> T "-" T | "y";"#);
    assert!(shared[1].starts_with(r#"add `left "-" "*";`"#) && shared[2].contains("group to the right"), "{shared:?}");
    let beside_else = first_helps(r#"pub E -> E "+" E | "-" E | "if" E | "if" E "else" E | "x";"#);
    let both =
        r#"add `left "+" "-";`, and put `#[yields("+")]` before each body of `E -> "if" E` and `E -> "if" E "else" E`"#;
    assert!(beside_else[1].starts_with(both), "{beside_else:?}");
}

#[test]
fn operators_behind_two_nonterminals_keep_their_levels() {
    let all = first_helps(r#"left "+"; left "*"; pub E -> E Op E | "x"; Op -> Add | Mul; Add -> "+"; Mul -> "*";"#);
    assert!(all[0].starts_with("put `inline` before the declarations of `Add`, `Mul` and `Op`"), "{all:?}");
    assert!(all.iter().all(|help| !help.contains("`prec")), "{all:?}");
}

#[test]
fn a_sentence_is_lost_if_the_winner_needs_a_condition() {
    let all = first_helps(r#"pub E -> Slice | E1 if { false } "{" | Type "{"; Type -> Slice; Slice -> "[]";"#);
    assert!(all[0].ends_with(r#""[]" "{"    (where a condition is false)"#), "{all:?}");
}

#[test]
fn a_cause_that_shares_a_yield_gets_its_own_sentences() {
    let all =
        errors(r#"grammar G; pub S -> "a" X "t" "1" | "a" Y "t" "2" | X "t" "3" | "k" "t" "4"; X -> "k"; Y -> "k";"#);
    let is_second =
        |note: &str| note.starts_with("there is another conflict") && note.ends_with(r#""a" "k" • "t" "2""#);
    assert!(all.len() == 1 && notes(&all[0]).any(is_second), "{all:?}");
}

#[test]
fn operators_that_differ_only_in_their_token_are_one_cause() {
    assert_eq!(causes(r#"pub E -> L | L "=" E1 | L "+=" E1; L -> Id | "$" E;"#), ["+= ="]);
}

#[test]
fn a_rule_that_hides_the_levels_is_written_out() {
    let rules = r#"left "-"; left "*"; pub S -> E; E -> T | "x"; T -> T1 "-" E | T1 "*" E | "1";"#;
    let all = errors(&format!("grammar G; {rules}"));
    let [inline, yields] = Vec::from_iter(helps(&all[0]))[..] else { panic!("{all:?}") };
    assert!(inline.starts_with("put `inline` before the declaration of `E`"), "{inline}");
    assert!(yields.contains("whatever the precedence lines say"), "{yields}");
    assert!(errors(&format!("grammar G; {}", rules.replace("E -> T", "inline E -> T"))).is_empty());
}

#[test]
fn each_instance_that_a_help_changes_is_shown() {
    let all = errors(r#"grammar G; pub S -> "p" L<"a"> "t" "1" | "q" L<"b"> "t" "2"; L<X> -> X | X "t" "z";"#);
    assert!(notes(&all[0]).any(|note| note == r#"the same goes for `L<"b"> -> "b"`"#), "{all:?}");
    let help = helps(&all[0]).find(|help| help.contains("#[yields")).unwrap();
    assert_eq!(Vec::from_iter(lost_sentences(help).iter().map(|it| it[0])), [r#""p""#, r#""q""#]);
}

#[test]
fn two_helps_do_not_propose_one_name() {
    let all = errors(r#"grammar G; pub S -> "+"+ ";" | A | "-"+ ";" | B; A -> "+" A1 | "x"; B -> "-" B1 | "y";"#);
    let lists = Vec::from_iter(all.iter().map(|error| quotes(helps(error).next().unwrap())[0]));
    assert_eq!(lists, [r#"List -> "+" List1?;"#, r#"RightList -> "-" RightList1?;"#]);
}
