//! Lua 5.4. The scope and the context go down as inherited attributes; declarations and forward
//! jumps come up as synthesized ones.

use super::jumps::{Effect, Jumps};
use super::lexical::{bad_escape, comment, constant_string, long_bracket};
use super::report::Mistake;
use super::scope::{Attribute, Local, Meaning, Scope, Word};
use sdt_runtime::{Error, sdt};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// What the surrounding code allows.
#[derive(Clone, Copy)]
pub struct Context {
    may_break: bool,
    has_varargs: bool,
}

/// That of a whole chunk.
impl Default for Context {
    fn default() -> Self {
        Self { may_break: false, has_varargs: true }
    }
}

impl Context {
    fn in_loop(self) -> Self {
        Self { may_break: true, ..self }
    }
}

/// The names that a chunk reads or writes as globals.
pub type Globals<'input> = BTreeSet<Cow<'input, [u8]>>;

/// Every mistake of a chunk. `text` is `source` as [`super::lexical::as_text`] gives it.
pub fn check<'input>(text: &'input str, source: &'input [u8], globals: &mut Globals<'input>) -> Vec<Error<Mistake>> {
    Lua::Chunk.repair(text, source, globals, Scope::default(), Context::default()).1
}

sdt! {
    /// `source` is the input as bytes, which need not be UTF-8, and `globals` takes the result. An action reports what is
    /// wrong, and fails only past a limit.
    pub grammar Lua(source: &'input [u8], globals: &mut Globals<'input>);
    syntax_tree Kind;
    type Error = Mistake;

    skip Space = r"[ \t\r\n\v\f]+";
    skip Comment = "--" extend comment;
    #[name = "a name"]
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name = "a number"]
    token Number = r"(?ix-u) ([0-9]+ \.? [0-9]* | \. [0-9]+) (e [+-]? [0-9]+)? | 0x ([0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+) (p [+-]? [0-9]+)?";
    // Longer than any number in it, so that `3x` and `1..2` are refused and not split.
    #[allow(unused)]
    #[name = "a malformed number"]
    token MalformedNumber = r"(?ix-u) (\.? [0-9] ([0-9a-f.] | e[+-])* | 0x ([0-9a-f.] | p[+-]?)*) [a-z_]?";
    #[name = "a string"]
    token String = r#"(?x) "([^"\\\r\n] | \\[^z\r\n] | \\z[\x20\t-\r]* | \\\r\n? | \\\n\r?)*"
                          | '([^'\\\r\n] | \\[^z\r\n] | \\z[\x20\t-\r]* | \\\r\n? | \\\n\r?)*'"# {
        if let Some(mistake) = bad_escape(String.text.as_bytes(), String.span.end) { String.report(mistake); }
    };
    #[allow(unused)]
    #[name = "an unfinished string"]
    token UnfinishedString = r#""([^"\\\r\n]|\\.)*|'([^'\\\r\n]|\\.)*"#;
    #[name = "a string"]
    token LongString = r"\[=*\[" extend long_bracket;
    #[allow(unused)]
    #[name = "a byte that is no character"]
    token Substitute = "\x1a";

    // Habits from other languages. A token with an attribute is never inserted, so no fix suggests these.
    #[name = "an operator"]
    token ForeignOperator(meant: &'static str) = r"!=|&&|\|\|" {
        ForeignOperator.meant = match ForeignOperator.text { "!=" => "~=", "&&" => "and", _ => "or" };
    };
    #[name = "an operator"]
    token ForeignNot(meant: &'static str) = "!" { ForeignNot.meant = "not"; };
    #[name = "\"=\""]
    token Update(operator: &'input str) = r"([-+*/%]|\.\.)=" { Update.operator = &Update.text[..Update.text.len() - 1]; };

    // In `x = f (g)()`, the `(` does not start a new statement.
    nonassoc COMPLETE;
    nonassoc "(";
    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==" ForeignOperator;
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    auto inh scope: Scope<'input>;
    auto inh context: Context;

    pub Chunk -> Block { Block.jumps.lost().for_each(|mistake| Block.report(mistake)); };

    /// `inner` is the scope at the block's end, which the condition of `repeat` sees.
    Block(auto syn inner: Scope<'input>, syn jumps: Jumps<'input>)
        -> #[node(Block)] Statements where { Block.jumps = Statements.jumps; }
        |  Statements Return where {
               Return.scope = Statements.inner;
               Block.jumps = Statements.jumps.after(Effect::Plain, |mistake| Return.report(mistake));
           };

    Statements(syn inner: Scope<'input>, syn jumps: Jumps<'input>)
        -> #[node(_)] Statements1 Statement where {
               Statement.scope = Statements1.inner;
               Statements.inner = Statement.effect.apply(Statements1.inner)?;
               Statements.jumps = Statements1.jumps.after(Statement.effect, |mistake| Statement.report(mistake));
           }
        |  empty where { Statements.inner = Statements.scope.clone(); Statements.jumps = Jumps::default(); };

    #[name = "a statement"]
    Return -> "return" Exp ** "," ";"?;

    #[name = "a statement"]
    Statement(syn effect: Effect<'input>)
        -> ";" => { Effect::Void }
        |  #[yields("(")] Call => { Effect::Plain }
        |  #[node(Assignment)] Target ++ "," "=" Exp ++ "," => { Effect::Plain }
        |  #[node(Assignment)] Target Update Exp => {
               let (target, operator) = (Target.text, Update.operator);
               let help = format!("write `{target} = {target} {operator} ...`");
               Update.report(Mistake::new(Update.span, format!("Lua has no `{operator}=`"), help));
               Effect::Plain
           }
        |  #[node(Label)] "::" Identifier "::" => {
               if Statement.scope.has_label(Identifier.word.text) {
                   let message = format!("the label `{}` is already defined", Identifier.word.text);
                   Identifier.report(Mistake::new(Identifier.span, message, "give it another name"));
               }
               Effect::Label(Identifier.word)
           }
        |  "goto" Identifier => { if Statement.scope.has_label(Identifier.word.text) { Effect::Plain } else { Effect::jump(Identifier.word) } }
        |  word:"break" => {
               if !Statement.context.may_break {
                   word.report(Mistake::new(word.span, "`break` outside a loop", "to leave a function, write `return`"));
               }
               Effect::Plain
           }
        |  #[node(Do)] "do" Block "end" => { Effect::leaving([Block.jumps]) }
        |  #[node(If)] "if" Exp "then" Block1 ("elseif" Exp "then" Block2)* ("else" Block3)? "end"
           => { Effect::leaving([Block1.jumps].into_iter().chain(Block2.jumps).chain(Block3.jumps)) }
        |  #[node(While)] "while" Exp "do" Block "end" where {
               Block.context = Statement.context.in_loop();
               Statement.effect = Effect::leaving([Block.jumps]);
           }
        |  #[node(Repeat)] "repeat" Block "until" Exp where {
               Block.context = Statement.context.in_loop();
               Exp.scope = Block.inner;
               Statement.effect = Effect::leaving([Block.jumps.after(Effect::Plain, |mistake| Exp.report(mistake))]);
           }
        |  #[node(For)] "for" Loop "do" Block "end" where {
               Block.scope = Statement.scope.declaring(&Loop.variables)?;
               Block.context = Statement.context.in_loop();
               Statement.effect = Effect::leaving([Block.jumps]);
           }
        |  #[node(Function)] "function" Variable ("." field:Name)* (":" method:Name)? Body "end" where {
               Body.is_method = method.span.is_some();
               match field.text.first().or(method.text.as_ref()) {
                   Some(field) if Variable.meaning == Meaning::Environment => { globals.insert(field.as_bytes().into()); }
                   Some(_) => {}
                   None => if let Some(mistake) = Variable.meaning.unassignable(Variable.span) { Variable.report(mistake); }
               }
               Statement.effect = Effect::Plain;
           }
        |  #[node(LocalFunction)] "local" "function" Declared Body "end" where {
               Body.scope = Statement.scope.declaring(std::slice::from_ref(&Declared.local))?;
               Body.is_method = false;
               Statement.effect = Effect::Locals(vec![Declared.local]);
           }
        |  #[node(Locals)] "local" Attributed ++ "," ("=" Exp ++ ",")? => {
               if let Some(mistake) = Local::second_to_be_closed(&Attributed.local) { Statement.report(mistake); }
               Effect::Locals(Attributed.local)
           };

    Loop(syn variables: Vec<Local<'input>>)
        -> Declared "=" Exp "," Exp ("," Exp)? => { Local::of_loop(3, vec![Declared.local]) }
        |  Declared ++ "," "in" Exp ++ "," => { Local::of_loop(4, Declared.local) };

    Declared(syn local: Local<'input>) -> #[node(Declared)] Identifier => { Local::new(Identifier.word) };
    Identifier(syn word: Word<'input>) -> #[node(_)] Name => { Word { text: Name.text, span: Name.span } };

    Attributed(auto syn local: Local<'input>)
        -> Declared
        |  Declared "<" Identifier ">" => {
               let attribute = Attribute::named(Identifier.word).map_err(|mistake| Identifier.report(mistake));
               Declared.local.with_attribute(attribute.ok())
           };

    Body(inh is_method: bool)
        -> "(" Parameters ")" Block where {
               Block.scope = Body.scope.in_function(Body.is_method).declaring(&Parameters.locals)?;
               Block.context = Context { may_break: false, has_varargs: Parameters.has_varargs };
               Block.jumps.lost().for_each(|mistake| Block.report(mistake));
           };

    Parameters(syn locals: Vec<Local<'input>>, syn has_varargs: bool)
        -> Declared ++ "," ("," dots:"...")? => { (Declared.local, dots.span.is_some()) }
        |  dots:"..."? => { (Vec::new(), dots.span.is_some()) };

    #[name = "an expression"]
    Exp
        -> "nil" | "true" | "false" | Number | String | LongString | Table
        |  Prefix prec COMPLETE
        |  dots:"..." {
               if !Exp.context.has_varargs {
                   dots.report(Mistake::new(dots.span, "`...` outside a vararg function", "add `...` to the function's parameters"));
               }
           }
        |  #[node(AnonymousFunction)] "function" Body "end" where { Body.is_method = false; }
        |  Exp Operator Exp | Exp Comparison Exp prec "<" | Exp Product Exp prec "*"
        |  Unary Exp prec UNARY;

    #[name = "an operator"]
    inline Operator -> "or" | "and" | "|" | "~" | "&" | "<<" | ">>" | ".." | "+" | "-" | "^";
    #[name = "an operator"]
    Comparison -> "==" | "~=" | "<" | ">" | "<=" | ">=" | Foreign<ForeignOperator>;
    #[name = "an operator"]
    Product -> "*" | "/" | "//" | "%";
    Unary -> "not" | "#" | "-" | "~" | Foreign<ForeignNot>;
    Foreign<Token> -> Token {
        let message = format!("Lua has no `{}`", Foreign.text);
        Token.report(Mistake::new(Token.span, message, format!("write `{}`", Token.value)));
    };

    Table -> "{" (Field ++ ("," | ";") ("," | ";")?)? "}";
    #[name = "a field"]
    Field -> "[" Exp "]" "=" Exp | Name "=" Exp | Exp;

    Prefix(auto syn meaning: Meaning)
        -> Place
        |  Call => { Meaning::Other }
        |  "(" Exp ")" => { Meaning::Other };

    Call -> Prefix (":" Name)? Arguments;

    #[name = "arguments"]
    Arguments -> "(" Exp ** "," ")" | Table | String | LongString;

    Target -> Place { if let Some(mistake) = Place.meaning.unassignable(Place.span) { Place.report(mistake); } };

    Place(auto syn meaning: Meaning)
        -> Variable
        |  Prefix "." Name => {
               globals.extend((Prefix.meaning == Meaning::Environment).then_some(Name.text.as_bytes().into()));
               Meaning::Other
           }
        |  Prefix "[" Exp "]" => {
               globals.extend((Prefix.meaning == Meaning::Environment).then(|| constant_string(&source[Exp.span])).flatten());
               Meaning::Other
           };

    Variable(syn meaning: Meaning) -> Name {
        Variable.meaning = Variable.scope.meaning(Name.text);
        if Variable.meaning == Meaning::Global {
            globals.insert(Name.text.as_bytes().into());
        }
    };
}
