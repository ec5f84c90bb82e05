//! The grammar of Python 3.11.

use crate::ast::{Context::*, ExprKind as E, PatternKind as P, StmtKind as S, *};
use crate::fstrings::{self, OpenStrings};
use crate::lists::{self, Arguments, Formal};
use crate::nodes::*;
use crate::{literals, outline};
use sdt_runtime::{Error, sdt};
use std::borrow::Cow;

/// That of CPython's own parser. It also bounds how deep a chain of `elif`s makes the tree.
const MAX_DEPTH: usize = 6000;

/// Every carriage return of `source` must be followed by a line feed.
pub fn parse(source: &str) -> Result<Block<'_>, Error> {
    Python::Module.max_depth(MAX_DEPTH).parse(source, Default::default(), Default::default(), Default::default())
}

/// The same past all mistakes.
pub fn repair(source: &str) -> (Option<Block<'_>>, Vec<Error>) {
    Python::Module.max_depth(MAX_DEPTH).repair(source, Default::default(), Default::default(), Default::default())
}

sdt! {
    pub grammar Python(mut strings: OpenStrings<'input>, mut brackets: Nesting<200>, mut blocks: Nesting<99>);
    syntax_tree Kind;

    lines #[name = "the end of the line"] Newline #[name = "an indent"] Indent #[name = "a dedent"] Dedent;
    brackets "(" ")" "[" "]" "{" "}" FieldStart "}" FieldStart SpecEnd SpecFieldStart "}" SpecFieldStart SpecEnd;
    skip r"[ \t\f\r\n]+";
    skip Comment = r"#[^\n]*";
    skip Join = r"\\\r?\n" joins if { !Join.rest.is_empty() };

    // CPython 3.11 has Unicode 14, in which the two joiners and the two middle dots of Katakana continue no name.
    #[name = "a name"]
    token Id = r"[_\p{XID_Start}&&\p{Age=14.0}][\p{XID_Continue}&&\p{Age=14.0}--\u200C\u200D\u30FB\uFF65]*";
    token Match = "match" if { outline::ends_in_colon(Match.rest) };
    // In `f"{x:=5}"`, the colon starts a format.
    contextual Match "case" "_" ":=";

    fragment Digits = r"[0-9](_?[0-9])*";
    fragment Point = r"{Digits}\.{Digits}?|\.{Digits}";
    fragment Float = r"{Point}|({Digits}|{Point})[eE][+-]?{Digits}";
    #[name = "an integer"]
    token Int(val: Constant<'input>) = r"(?i)0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+|{Digits}"
        if { literals::may_follow_number(Int.text, Int.rest) }
        { Int.val = or_report(literals::integer(Int.text), &|it| Int.report(it)); };
    #[name = "a number"]
    token Float(val: Constant<'input>) = r"{Float}"
        if { literals::may_follow_number(Float.text, Float.rest) }
        { Float.val = or_report(literals::float(Float.text).map(Constant::Float), &|it| Float.report(it)); };
    #[name = "an imaginary number"]
    token Imaginary(val: Constant<'input>) = r"({Float}|{Digits})[jJ]"
        if { literals::may_follow_number(Imaginary.text, Imaginary.rest) }
        { Imaginary.val = or_report(literals::float(Imaginary.text).map(Constant::Imaginary), &|it| Imaginary.report(it)); };
    #[name = "a string"]
    token Str(val: Constant<'input>) = r#"(?sx) ([rRuUbB] | [bB][rR] | [rR][bB])?
        ( '''([^'\\] | \\. | ''?([^'\\] | \\.))*''' | """([^"\\] | \\. | ""?([^"\\] | \\.))*"""
        | '([^'\\\n] | \\. | \\\r\n)*' | "([^"\\\n] | \\. | \\\r\n)*" )"#
        { Str.val = or_report(literals::string(Str.text), &|it| Str.report(it)); };
    // Without it, `'''a'` would be two strings.
    #[allow(unused)]
    #[name = "an unterminated string"]
    token Unterminated = r#"([rRuUbB]|[bB][rR]|[rR][bB])?('''|""")"#;

    #[name = "an f-string"]
    token FormatStart = r#"([fF][rR]?|[rR][fF])('''|"""|'|")"# { strings.open(FormatStart.text); };
    #[name = "a conversion"]
    token Conversion = r"![ars]" if { Conversion.rest.starts_with([':', '}']) };
    mode Format {
        #[name = "a closing quote"]
        token ShortEnd = r#"['"]"# if { strings.is_closed_by(ShortEnd.text) };
        #[name = "a closing quote"]
        token LongEnd = r#"'''|""""# if { strings.is_closed_by(LongEnd.text) };
        token Text = r#"([^{}\\'"\n]|\\[^{}N]|\\\r\n)+|\\N?|['"]"#;
        token LineBreak = "\n" if { strings.is_long() };
        token CharacterName = r#"\\N\{[^}'"]*\}"# if { !strings.is_raw() };
        token DoubleBrace = r"\{\{|\}\}";
        #[name = "\"{\""]
        token FieldStart = "{";
    }
    mode Spec {
        token SpecText = r"([^{}\\\n]|\\[^{}N]|\\\r\n)+|\\N?";
        token SpecLineBreak = "\n" if { strings.is_long() };
        token SpecCharacterName = r"\\N\{[^}]*\}" if { !strings.is_raw() };
        #[name = "\"{\""]
        token SpecFieldStart = "{";
        #[name = "\"}\""]
        token SpecEnd = "}";
    }

    #[name = "\"(\""]
    token OpenParen = "(" { brackets.enter()?; };
    #[name = "\"[\""]
    token OpenSquare = "[" { brackets.enter()?; };
    #[name = "\"{\""]
    token OpenCurly = "{" { brackets.enter()?; };
    #[name = "\")\""]
    token CloseParen = ")" { brackets.leave(); };
    #[name = "\"]\""]
    token CloseSquare = "]" { brackets.leave(); };
    inline CloseCurly -> "}" { brackets.leave(); };

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "//" "%" "@";
    right Sign;
    right "**";

    Comma<X>(syn list: Vec<X>) -> X ++ "," ","? => { X.value };
    /// One or more, with a comma after each.
    Leading<X>(syn list: Vec<X>) -> #[node(_)] Leading1<X>? X "," => { extended(Leading1.list.unwrap_or_default(), [X.value]) };
    /// A comma makes a tuple, also without parentheses.
    Bare<X>(auto syn expr: Expr<'input>)
        -> X => { X.value }
        |  Leading<X> X? => { tuple(Bare.span, extended(Leading.list, X.value))? };

    // Statements

    pub Module(syn body: Block<'input>) -> Statements? => { Statements.body.unwrap_or_default() };
    Statements(auto syn body: Block<'input>)
        -> #[node(_)] Statements1? Compound => { extended(Statements1.body.unwrap_or_default(), [Compound.stmt]) }
        |  #[node(_)] Unended ";"? Newline;
    /// Statements up to a simple one, whose line may go on.
    Unended(syn body: Block<'input>)
        -> #[node(_)] Statements? Simple
            => { extended(Statements.body.unwrap_or_default(), [statement(Simple.span, Simple.kind)]) }
        |  #[node(_)] Unended1 ";" Simple => { extended(Unended1.body, [statement(Simple.span, Simple.kind)]) };
    Suite(auto syn body: Block<'input>)
        -> ":" Newline Indent { blocks.enter()?; } Statements Dedent { blocks.leave(); }
        |  ":" Simple ++ ";" ";"? Newline
            => { Simple.span.into_iter().zip(Simple.kind).map(|(span, kind)| statement(span, kind)).collect() };

    #[name = "a statement"]
    Simple(syn kind: S<'input>)
        -> Value => { S::Expr(Value.expr) }
        |  Assigned Value => { S::Assign { targets: Assigned.targets, value: Value.expr } }
        |  to:Value Augmenting from:Value => {
            let target = single_target(to.expr, &|it| Simple.report(it));
            S::AugAssign { target, op: Augmenting.op, value: from.expr.into() }
        }
        |  Id walrus:":=" Value => {
            walrus.report("`:=` cannot make a statement; write `=`, or put it in parentheses");
            S::Assign { targets: vec![name(Id.span, Id.text, Store)], value: Value.expr }
        }
        |  to:Value ":" Test ("=" from:Value)? => {
            let simple = matches!(to.expr.kind, E::Name { .. }) && !to.expr.is_parenthesized;
            let (target, value) = (single_target(to.expr, &|it| Simple.report(it)), from.expr.map(Box::new));
            S::AnnAssign { target, annotation: Test.expr.into(), value, simple }
        }
        |  "return" Bare<Starred<Test>>? => { S::Return(Bare.expr) }
        |  "raise" (exc:Test ("from" cause:Test)?)?
            => { S::Raise { exc: exc.expr.map(Box::new), cause: cause.expr.flatten().map(Box::new) } }
        |  "assert" Test1 ("," Test2)? => { S::Assert { test: Test1.expr.into(), msg: Test2.expr.map(Box::new) } }
        |  "del" Comma<Operation>
            => { S::Delete(Comma.list.into_iter().map(|expr| target(expr, Del, &|it| Simple.report(it))).collect()) }
        |  "global" Id ++ "," => { S::Global(Id.text) }
        |  "nonlocal" Id ++ "," => { S::Nonlocal(Id.text) }
        |  "import" Renamed<Dotted> ++ "," => { S::Import(Renamed.alias) }
        |  "from" (Dots Dotted1? | Dotted2) "import" Imported => {
            let module = Dotted1.name.flatten().or(Dotted2.name);
            S::ImportFrom { module, names: Imported.names, level: Dots.level.unwrap_or(0) }
        }
        |  "pass" => { S::Pass } | "break" => { S::Break } | "continue" => { S::Continue };
    Assigned(syn targets: Vec<Expr<'input>>)
        -> Value "=" => { vec![target(Value.expr, Store, &|it| Assigned.report(it))] }
        |  #[node(_)] Assigned1 Value "="
            => { extended(Assigned1.targets, [target(Value.expr, Store, &|it| Assigned.report(it))]) };
    #[name = "an operator"]
    Augmenting(syn op: Operator)
        -> "+=" => { Operator::Add } | "-=" => { Operator::Sub } | "*=" => { Operator::Mult }
        |  "@=" => { Operator::MatMult } | "/=" => { Operator::Div } | "%=" => { Operator::Mod }
        |  "&=" => { Operator::BitAnd } | "|=" => { Operator::BitOr } | "^=" => { Operator::BitXor }
        |  "<<=" => { Operator::LShift } | ">>=" => { Operator::RShift } | "**=" => { Operator::Pow }
        |  "//=" => { Operator::FloorDiv };
    Dots(syn level: usize) -> dots:("." | "...")+ => { dots.text.concat().len() };
    Dotted(syn name: Cow<'input, str>)
        -> Id => { Id.text.into() }
        |  Dotted1 "." Id => { (Dotted1.name.into_owned() + "." + Id.text).into() };
    Renamed<X>(syn alias: Alias<'input>)
        -> X ("as" Id)? => { Alias { name: X.value.into(), asname: Id.text, span: Renamed.span } };
    Imported(syn names: Vec<Alias<'input>>)
        -> star:"*" => { vec![Alias { name: "*".into(), asname: None, span: star.span }] }
        |  Renamed<Id> ++ "," => { Renamed.alias }
        |  "(" Comma<Renamed<Id>> ")" => { Comma.list };

    #[name = "a statement"]
    Compound(auto syn stmt: Stmt<'input>)
        -> Branch<"if">
        |  "while" Named Suite Else => {
            statement(Compound.span, S::While { test: Named.expr.into(), body: Suite.body, orelse: Else.body })
        }
        |  mark:"async"? "for" Targets "in" Bare<Starred<Test>> Suite Else => {
            let (is_async, target, iter) = (mark.span.is_some(), Targets.expr.into(), Bare.expr.into());
            statement(Compound.span, S::For { is_async, target, iter, body: Suite.body, orelse: Else.body })
        }
        |  mark:"async"? "with" Items Suite => {
            statement(Compound.span, S::With { is_async: mark.span.is_some(), items: Items.items, body: Suite.body })
        }
        |  "try" Suite (plain:Handler+ Else1 Finally1? | starred:StarHandler+ Else2 Finally2? | Finally3) => {
            let is_star = starred.handler.is_some();
            let handlers = plain.handler.or(starred.handler).unwrap_or_default();
            let orelse = Else1.body.or(Else2.body).unwrap_or_default();
            let finalbody = Finally1.body.or(Finally2.body).unwrap_or(Finally3.body).unwrap_or_default();
            statement(Compound.span, S::Try(Box::new(Try { is_star, body: Suite.body, handlers, orelse, finalbody })))
        }
        |  Match Subject ":" Newline Indent { blocks.enter()?; } Case+ Dedent => {
            blocks.leave();
            statement(Compound.span, S::Match { subject: Subject.expr.into(), cases: Case.case })
        }
        |  #[node(Function)] Decorator* mark:"async"? def:"def" Id "(" Formals<Typed, Variadic> ")" ("->" Test)? Suite => {
            let (is_async, name, args, body) = (mark.span.is_some(), Id.text, Formals.args, Suite.body);
            let (decorator_list, returns) = (Decorator.expr, Test.expr.map(Box::new));
            let function = Function { is_async, name, args, body, decorator_list, returns };
            statement(mark.span.unwrap_or(def.span).start..Compound.span.end, S::FunctionDef(function.into()))
        }
        |  #[node(Class)] Decorator* class:"class" Id ("(" (Actuals ","?)? ")")? Suite => {
            let Arguments { args: bases, keywords, .. } = Actuals.all.flatten().unwrap_or_default();
            let parts = Class { name: Id.text, bases, keywords, body: Suite.body, decorator_list: Decorator.expr };
            statement(class.span.start..Compound.span.end, S::ClassDef(parts.into()))
        };
    Branch<Word>(syn stmt: Stmt<'input>) -> Word Named Suite (Branch1<"elif"> | Else) => {
        let orelse = Branch1.stmt.map(|elif| vec![elif]).or(Else.body).unwrap_or_default();
        statement(Branch.span, S::If { test: Named.expr.into(), body: Suite.body, orelse })
    };
    Else(syn body: Block<'input>) -> ("else" Suite)? => { Suite.body.unwrap_or_default() };
    Finally(auto syn body: Block<'input>) -> "finally" Suite;
    Handler(syn handler: ExceptHandler<'input>) -> "except" (Test ("as" Id)?)? Suite => {
        ExceptHandler { class: Test.expr.map(Box::new), name: Id.text.flatten(), body: Suite.body, span: Handler.span }
    };
    StarHandler(syn handler: ExceptHandler<'input>) -> "except" "*" Test ("as" Id)? Suite
        => { ExceptHandler { class: Some(Test.expr.into()), name: Id.text, body: Suite.body, span: StarHandler.span } };
    Decorator(auto syn expr: Expr<'input>) -> "@" Named Newline;

    // Up to an `as`, items in parentheses look like a tuple.
    Items(syn items: Vec<WithItem<'input>>)
        -> Item ++ "," => { without_parentheses(Item.item) }
        |  "(" Leading<Starred<Named>>? Bound ("," Item)* ","? ")" => {
            let unbound = unbound_items(Leading.list.unwrap_or_default(), &|it| Items.report(it));
            extended(unbound, [Bound.item].into_iter().chain(Item.item))
        };
    Item(auto syn item: WithItem<'input>) -> Bound | Test => { unbound_item(Test.expr) };
    Bound(syn item: WithItem<'input>) -> Test "as" Starred<Operation> => {
        let variables = target(Starred.expr, Store, &|it| Bound.report(it));
        WithItem { context_expr: Test.expr, optional_vars: Some(variables.into()) }
    };

    Formals<Plain, Star>(syn args: Parameters<'input>)
        -> Comma<OneFormal<Plain, Star>>?
            => { lists::parameters(Comma.list.unwrap_or_default(), &|it| Formals.report(it)) };
    #[name = "a parameter"]
    OneFormal<Plain, Star>(syn formal: Formal<'input>)
        -> Plain ("=" Test)? => { Formal::Named(Parameter { default: Test.expr.map(Box::new), ..Plain.value }) }
        |  slash:"/" => { Formal::Slash(slash.span) }
        |  star:"*" Star? => { Formal::Star(star.span, Star.value) }
        |  "**" Plain => { Formal::DoubleStar(Plain.value) };
    Untyped(syn parameter: Parameter<'input>)
        -> Id => { Parameter { name: Id.text, annotation: None, default: None, span: Id.span } };
    Annotated<X>(syn parameter: Parameter<'input>) -> Id (":" X)?
        => { Parameter { name: Id.text, annotation: X.value.map(Box::new), default: None, span: Annotated.span } };
    inline Typed(auto syn parameter: Parameter<'input>) -> Annotated<Test>;
    inline Variadic(auto syn parameter: Parameter<'input>) -> Annotated<Starred<Test>>;

    // Patterns

    Subject(auto syn expr: Expr<'input>)
        -> Named
        |  Leading<Starred<Named>> Starred<Named>? => { tuple(Subject.span, extended(Leading.list, Starred.expr))? };
    Case(syn case: MatchCase<'input>) -> "case" Patterns ("if" Named)? Suite
        => { MatchCase { pattern: Patterns.pattern, guard: Named.expr.map(Box::new), body: Suite.body } };
    Patterns(auto syn pattern: Pattern<'input>)
        -> Whole
        |  Leading<Element> Element?
            => { Pattern { kind: P::Sequence(extended(Leading.list, Element.pattern)), span: Patterns.span } };
    Element(auto syn pattern: Pattern<'input>)
        -> Whole
        |  "*" (Id | "_") => { Pattern { kind: P::Star(Id.text), span: Element.span } };
    #[name = "a pattern"]
    Whole(auto syn pattern: Pattern<'input>)
        -> Choice
        |  Choice "as" Capture => {
            Pattern { kind: P::As { pattern: Some(Choice.pattern.into()), name: Some(Capture.name) }, span: Whole.span }
        };
    Capture(syn name: &'input str) -> Id => { if Id.text == "_" { Id.report("`_` cannot be a target"); } Id.text };
    Choice(auto syn pattern: Pattern<'input>)
        -> Closed
        |  first:Closed ("|" more:Closed)+
            => { Pattern { kind: P::Or(extended(vec![first.pattern], more.pattern)), span: Choice.span } };
    Closed(auto syn pattern: Pattern<'input>)
        -> "(" Whole ")"
        |  Shape => { Pattern { kind: Shape.kind, span: Shape.span } };
    Shape(syn kind: P<'input>)
        -> Compared => { P::Value(Compared.expr.into()) }
        |  Singleton => { P::Singleton(Singleton.val) }
        |  Id => { P::As { pattern: None, name: Some(Id.text) } }
        |  "_" => { P::As { pattern: None, name: None } }
        |  "[" Comma<Element>? "]" => { P::Sequence(Comma.list.unwrap_or_default()) }
        |  "(" (Leading<Element> Element?)? ")"
            => { P::Sequence(extended(Leading.list.unwrap_or_default(), Element.pattern.flatten())) }
        |  "{" Leading<Entry>? (Entry | "**" Capture ","?)? CloseCurly => {
            let items = extended(Leading.list.unwrap_or_default(), Entry.item.flatten());
            P::Mapping { items, rest: Capture.name.flatten() }
        }
        |  Path "(" Comma<Subpattern>? ")"
            => { lists::class_pattern(Path.expr, Comma.list.unwrap_or_default(), &|it| Shape.report(it)) };
    Entry(syn item: (Expr<'input>, Pattern<'input>))
        -> Compared ":" Whole => { (Compared.expr, Whole.pattern) }
        |  Singleton ":" Whole => { (constant(Singleton.span, Singleton.val), Whole.pattern) };
    Subpattern(syn argument: (Option<&'input str>, Pattern<'input>)) -> (Id "=")? Whole => { (Id.text, Whole.pattern) };
    Compared(auto syn expr: Expr<'input>)
        -> Strings | Member | Signed<Real> | Signed<Unreal>
        |  Signed<Real> op:("+" | "-") Unreal => {
            let op = if op.text == "+" { Operator::Add } else { Operator::Sub };
            node(Compared.span, E::BinOp { left: Signed.expr.into(), op, right: Unreal.expr.into() })?
        };
    Signed<X>(auto syn expr: Expr<'input>)
        -> X => { X.value }
        |  "-" X => { node(Signed.span, E::UnaryOp { op: UnaryOperator::USub, operand: X.value.into() })? };
    Path(auto syn expr: Expr<'input>) -> Member | Id => { name(Id.span, Id.text, Load) };
    Member(syn expr: Expr<'input>)
        -> Path "." Id => { node(Member.span, E::Attribute { value: Path.expr.into(), attr: Id.text, ctx: Load })? };

    // Expressions, from the loosest to the tightest

    Value(auto syn expr: Expr<'input>) -> Bare<Starred<Test>> | Yield;
    Yield(syn expr: Expr<'input>)
        -> "yield" Bare<Starred<Test>>? => { node(Yield.span, E::Yield(Bare.expr.map(Box::new)))? }
        |  "yield" "from" Test => { node(Yield.span, E::YieldFrom(Test.expr.into()))? };
    Targets(syn expr: Expr<'input>) -> Bare<Starred<Operation>> => { target(Bare.expr, Store, &|it| Targets.report(it)) };
    #[name = "an expression"]
    Starred<X>(auto syn expr: Expr<'input>) -> X => { X.value } | Unpacked<Operation>;
    Unpacked<X>(syn expr: Expr<'input>)
        -> "*" X => { node(Unpacked.span, E::Starred { value: X.value.into(), ctx: Load })? };
    Named(auto syn expr: Expr<'input>)
        -> Test
        |  Id ":=" Test => {
            node(Named.span, E::NamedExpr { target: name(Id.span, Id.text, Store).into(), value: Test.expr.into() })?
        };
    #[name = "an expression"]
    Test(auto syn expr: Expr<'input>)
        -> Or
        |  Or1 "if" Or2 "else" Test1
            => {
                let (test, body, orelse) = (Or2.expr.into(), Or1.expr.into(), Test1.expr.into());
                node(Test.span, E::IfExp { test, body, orelse })?
            }
        |  "lambda" Formals<Untyped, Untyped> ":" Test1
            => { node(Test.span, E::Lambda { args: Formals.args.into(), body: Test1.expr.into() })? };
    Or(auto syn expr: Expr<'input>)
        -> And
        |  Operands<And, "or"> => { node(Or.span, E::BoolOp { op: BoolOperator::Or, values: Operands.list })? };
    And(auto syn expr: Expr<'input>)
        -> Not
        |  Operands<Not, "and"> => { node(And.span, E::BoolOp { op: BoolOperator::And, values: Operands.list })? };
    Operands<X, Word>(syn list: Vec<X>)
        -> left:X Word right:X => { vec![left.value, right.value] }
        |  Operands1<X, Word> Word X => { extended(Operands1.list, [X.value]) };
    #[name = "an expression"]
    Not(auto syn expr: Expr<'input>)
        -> Operation
        |  Operation Comparator+
            => { node(Not.span, E::Compare { left: Operation.expr.into(), comparators: Comparator.pair })? }
        |  "not" Not1 => { node(Not.span, E::UnaryOp { op: UnaryOperator::Not, operand: Not1.expr.into() })? };
    Comparator(syn pair: (Comparison, Expr<'input>)) -> Relation Operation => { (Relation.op, Operation.expr) };
    #[name = "an operator"]
    Relation(syn op: Comparison)
        -> "==" => { Comparison::Eq } | "!=" => { Comparison::NotEq } | "<" => { Comparison::Lt }
        |  "<=" => { Comparison::LtE } | ">" => { Comparison::Gt } | ">=" => { Comparison::GtE }
        |  "is" => { Comparison::Is } | "is" "not" => { Comparison::IsNot }
        |  "in" => { Comparison::In } | "not" "in" => { Comparison::NotIn };
    #[name = "an expression"]
    Operation(auto syn expr: Expr<'input>)
        -> Primary
        |  left:Operation Binary right:Operation
            => { node(Operation.span, E::BinOp { left: left.expr.into(), op: Binary.op, right: right.expr.into() })? }
        |  Unary Operation1 prec Sign
            => { node(Operation.span, E::UnaryOp { op: Unary.op, operand: Operation1.expr.into() })? }
        |  "await" Primary => { node(Operation.span, E::Await(Primary.expr.into()))? };
    #[name = "an operator"]
    inline Binary(syn op: Operator)
        -> "+" => { Operator::Add } | "-" => { Operator::Sub } | "*" => { Operator::Mult }
        |  "@" => { Operator::MatMult } | "//" => { Operator::FloorDiv }
        |  "/" => { Operator::Div } | "%" => { Operator::Mod } | "**" => { Operator::Pow }
        |  "<<" => { Operator::LShift } | ">>" => { Operator::RShift }
        |  "|" => { Operator::BitOr } | "^" => { Operator::BitXor } | "&" => { Operator::BitAnd };
    Unary(syn op: UnaryOperator)
        -> "+" => { UnaryOperator::UAdd } | "-" => { UnaryOperator::USub } | "~" => { UnaryOperator::Invert };

    Primary(auto syn expr: Expr<'input>)
        -> Id => { name(Id.span, Id.text, Load) }
        |  Strings | Real | Unreal | Generator
        |  Singleton => { constant(Singleton.span, Singleton.val) }
        |  "..." => { constant(Primary.span, Constant::Ellipsis) }
        |  "(" Named ")" => { Expr { is_parenthesized: true, ..Named.expr } }
        |  "(" Yield ")" => { Expr { is_parenthesized: true, ..Yield.expr } }
        |  "(" (Leading<Starred<Named>> Starred<Named>?)? ")"
            => { tuple(Primary.span, extended(Leading.list.unwrap_or_default(), Starred.expr.flatten()))? }
        |  "[" Comma<Starred<Named>>? "]"
            => { node(Primary.span, E::List { elts: Comma.list.unwrap_or_default(), ctx: Load })? }
        |  "[" Named Clause+ "]" => { node(Primary.span, E::ListComp(Named.expr.into(), Clause.clause))? }
        |  "{" Comma<Starred<Named>> CloseCurly => { node(Primary.span, E::Set(Comma.list))? }
        |  "{" Named Clause+ CloseCurly => { node(Primary.span, E::SetComp(Named.expr.into(), Clause.clause))? }
        |  "{" Comma<Mapped>? CloseCurly => { node(Primary.span, E::Dict(Comma.list.unwrap_or_default()))? }
        |  "{" Pair Clause+ CloseCurly => { node(Primary.span, E::DictComp(Pair.item.into(), Clause.clause))? }
        |  Primary1 "." Id
            => { node(Primary.span, E::Attribute { value: Primary1.expr.into(), attr: Id.text, ctx: Load })? }
        |  Primary1 "[" Subscripts "]" => {
            node(Primary.span, E::Subscript { value: Primary1.expr.into(), slice: Subscripts.expr.into(), ctx: Load })?
        }
        |  Primary1 "(" (Actuals ","?)? ")" => {
            let Arguments { args, keywords, .. } = Actuals.all.unwrap_or_default();
            node(Primary.span, E::Call(Call { func: Primary1.expr, args, keywords }.into()))?
        }
        |  Primary1 Generator => {
            let (args, keywords) = (vec![Generator.expr], Vec::new());
            node(Primary.span, E::Call(Call { func: Primary1.expr, args, keywords }.into()))?
        };
    Singleton(syn val: Constant<'input>)
        -> "None" => { Constant::None } | "True" => { Constant::Bool(true) } | "False" => { Constant::Bool(false) };
    Real(syn expr: Expr<'input>)
        -> Int => { constant(Int.span, Int.val) }
        |  Float => { constant(Float.span, Float.val) };
    Unreal(syn expr: Expr<'input>) -> Imaginary => { constant(Imaginary.span, Imaginary.val) };
    Pair(syn item: DictItem<'input>) -> Test1 ":" Test2 => { DictItem { key: Some(Test1.expr), value: Test2.expr } };
    Mapped(auto syn item: DictItem<'input>)
        -> Pair
        |  "**" Operation => { DictItem { key: None, value: Operation.expr } };
    Generator(syn expr: Expr<'input>)
        -> "(" Named Clause+ ")" => { node(Generator.span, E::GeneratorExp(Named.expr.into(), Clause.clause))? };
    Clause(syn clause: Comprehension<'input>) -> mark:"async"? "for" Targets "in" Or1 ("if" Or2)*
        => { Comprehension { is_async: mark.span.is_some(), target: Targets.expr, iter: Or1.expr, ifs: Or2.expr } };
    Actuals(syn all: Arguments<'input>)
        -> #[node(_)] (Actuals1 ",")? Positional
            => { Actuals1.all.unwrap_or_default().with_positional(Positional.expr, &|it| Actuals.report(it)) }
        |  #[node(_)] (Actuals1 ",")? ByName => { Actuals1.all.unwrap_or_default().with_keyword(ByName.keyword) };
    Positional(auto syn expr: Expr<'input>) -> Named | Unpacked<Test>;
    ByName(syn keyword: Keyword<'input>)
        -> (Id "=" | "**") Test => { Keyword { arg: Id.text, value: Test.expr, span: ByName.span } };
    Subscripts(auto syn expr: Expr<'input>)
        -> Slice
        |  Unpacked<Test> => { tuple(Subscripts.span, vec![Unpacked.expr])? }
        |  Leading<Subscript> Subscript? => { tuple(Subscripts.span, extended(Leading.list, Subscript.expr))? };
    Subscript(auto syn expr: Expr<'input>) -> Slice | Unpacked<Test>;
    Slice(auto syn expr: Expr<'input>)
        -> Named
        |  Test1? ":" Test2? (":" Test3?)? => {
            let [lower, upper, step] = [Test1.expr, Test2.expr, Test3.expr.flatten()].map(|it| it.map(Box::new));
            node(Slice.span, E::Slice { lower, upper, step })?
        };

    // Strings

    Strings(auto syn expr: Expr<'input>)
        -> Quoted
        |  first:Quoted more:Quoted+
            => { fstrings::concatenated(Strings.span, extended(vec![first.expr], more.expr), &|it| Strings.report(it))? };
    Quoted(syn expr: Expr<'input>)
        -> Str => { constant(Str.span, Str.val) }
        |  FormatStart Part* (ShortEnd | LongEnd) => {
            strings.close(Quoted.text, &|it| Quoted.report(it));
            fstrings::joined(Quoted.span, Part.expr)?
        };
    #[name = "text"]
    Part(auto syn expr: Expr<'input>)
        -> piece:(Text | LineBreak | CharacterName) => { strings.text(piece.span, piece.text, &|it| piece.report(it)) }
        |  DoubleBrace => { constant(DoubleBrace.span, Constant::Str(DoubleBrace.text.bytes().take(1).collect())) }
        |  Field<FieldStart, SpecPart>;
    // Fields nest only once.
    SpecPart(auto syn expr: Expr<'input>) -> SpecPiece | Field<SpecFieldStart, SpecPiece>;
    #[name = "text"]
    SpecPiece(syn expr: Expr<'input>)
        -> piece:(SpecText | SpecLineBreak | SpecCharacterName) => { strings.text(piece.span, piece.text, &|it| piece.report(it)) };
    Field<Start, Inner>(syn expr: Expr<'input>)
        -> Start Formatted equals:"="? Conversion? (close:"}" | colon:":" Inner* SpecEnd) => {
            let end = Conversion.span.or(close.span).or(colon.span).map_or(Field.span.end, |next| next.start);
            let shown = Field.text.get(1..end.saturating_sub(Field.span.start)).unwrap_or_default();
            fstrings::check_field(shown, &Formatted.expr, &|it| Field.report(it));
            let spec = Inner.value.map(|parts| fstrings::joined(end..Field.span.end, parts)).transpose()?;
            fstrings::field(Field.span, Formatted.expr, equals.span.map(|_| shown), Conversion.text, spec)?
        };
    Formatted(auto syn expr: Expr<'input>)
        -> Value
        |  Test Clause+ => { node(Formatted.span, E::GeneratorExp(Test.expr.into(), Clause.clause))? };
}
