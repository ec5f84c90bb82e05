//! Lua 5.4. The scope and the context go down as inherited attributes; declarations and forward
//! jumps come up as synthesized ones.

use super::jumps::{Effect, Jumps};
use super::lexical::{bad_escape, comment, constant_string, long_bracket};
use super::report::Mistake;
use super::scope::{Local, Meaning, Scope, Word};
use sdt_runtime::sdt;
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

/// The value of a chunk, if it has one, and its syntax errors.
pub fn repair<'input>(
    source: &'input [u8],
    globals: &mut BTreeSet<Cow<'input, [u8]>>,
    mistakes: &mut Vec<Mistake>,
) -> (Option<()>, Vec<sdt_runtime::Error<Mistake>>) {
    Lua::Chunk.repair(source, source, globals, mistakes, Scope::default(), Context::default())
}

sdt! {
    /// `source` is the input again, and `globals` takes the result. An action notes what is wrong in `mistakes`, and fails only
    /// past a limit.
    pub grammar Lua(source: &'input [u8], globals: &mut BTreeSet<Cow<'input, [u8]>>, mistakes: &mut Vec<Mistake>);
    input [u8];
    type Error = Mistake;

    skip r"[ \t\r\n\v\f]+";
    skip "--" extend comment;
    #[name = "a name"]
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name = "a number"]
    token Number = br"(?ix) ([0-9]+ \.? [0-9]* | \. [0-9]+) (e [+-]? [0-9]+)? | 0x ([0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+) (p [+-]? [0-9]+)?";
    // Longer than any number in it, so that `3x` and `1..2` are refused and not split.
    #[allow(unused)]
    #[name = "a malformed number"]
    token MalformedNumber = br"(?ix) (\.? [0-9] ([0-9a-f.] | e[+-])* | 0x ([0-9a-f.] | p[+-]?)*) [a-z_]?";
    #[name = "a string"]
    token String = br#"(?x) "([^"\\\r\n] | \\[^z\r\n] | \\z[\x20\t-\r]* | \\\r\n? | \\\n\r?)*"
                          | '([^'\\\r\n] | \\[^z\r\n] | \\z[\x20\t-\r]* | \\\r\n? | \\\n\r?)*'"# {
        mistakes.extend(bad_escape(String.text, String.span.end));
    };
    #[allow(unused)]
    #[name = "an unfinished string"]
    token UnfinishedString = br#""([^"\\\r\n]|\\.)*|'([^'\\\r\n]|\\.)*"#;
    #[name = "a string"]
    token LongString = r"\[=*\[" extend long_bracket;

    // Habits from other languages. A token with an attribute is never inserted, so no fix suggests these.
    token ForeignOperator(meant: &'static str) = r"!=|&&|\|\|" {
        ForeignOperator.meant = match ForeignOperator.text { b"!=" => "~=", b"&&" => "and", _ => "or" };
    };
    token ForeignNot(meant: &'static str) = "!" { ForeignNot.meant = "not"; };
    #[name = "\"=\""]
    token Update(operator: &'input [u8]) = r"([-+*/%]|\.\.)=" { Update.operator = &Update.text[..Update.text.len() - 1]; };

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

    pub Chunk -> Block { mistakes.extend(Block.jumps.lost()); };

    /// `inner` is the scope at the block's end, which the condition of `repeat` sees.
    Block(auto syn inner: Scope<'input>, syn jumps: Jumps<'input>)
        -> Statements where { Block.jumps = Statements.jumps; }
        |  Statements Return where { Return.scope = Statements.inner; Block.jumps = Statements.jumps.after(Effect::Plain, mistakes); };

    Statements(syn inner: Scope<'input>, syn jumps: Jumps<'input>)
        -> Statements1 Statement where {
               Statement.scope = Statements1.inner;
               Statements.inner = Statement.effect.apply(Statements1.inner, mistakes)?;
               Statements.jumps = Statements1.jumps.after(Statement.effect, mistakes);
           }
        |  empty where { Statements.inner = Statements.scope.clone(); Statements.jumps = Jumps::default(); };

    #[name = "a statement"]
    Return -> "return" Exp ** "," ";"?;

    #[name = "a statement"]
    Statement(syn effect: Effect<'input>)
        -> ";" => { Effect::Void }
        |  #[yields("(")] Call => { Effect::Plain }
        |  Target ++ "," "=" Exp ++ "," => { Effect::Plain }
        |  Target Update Exp => {
               let (target, operator) = (source[Target.span].escape_ascii(), Update.operator.escape_ascii());
               let help = format!("write `{target} = {target} {operator} ...`");
               mistakes.push(Mistake::new(Update.span, format!("Lua has no `{operator}=`"), help));
               Effect::Plain
           }
        |  "::" Identifier "::" => { Effect::Label(Identifier.word) }
        |  "goto" Identifier => { if Statement.scope.has_label(Identifier.word.text) { Effect::Plain } else { Effect::jump(Identifier.word) } }
        |  word:"break" => {
               if !Statement.context.may_break && !word.span.is_empty() {
                   mistakes.push(Mistake::new(word.span, "`break` outside a loop", "to leave a function, write `return`"));
               }
               Effect::Plain
           }
        |  "do" Block "end" => { Effect::leaving([Block.jumps]) }
        |  "if" Exp "then" Block1 ("elseif" Exp "then" Block2)* ("else" Block3)? "end"
           => { Effect::leaving([Block1.jumps].into_iter().chain(Block2.jumps).chain(Block3.jumps)) }
        |  "while" Exp "do" Block "end" where {
               Block.context = Statement.context.in_loop();
               Statement.effect = Effect::leaving([Block.jumps]);
           }
        |  "repeat" Block "until" Exp where {
               Block.context = Statement.context.in_loop();
               Exp.scope = Block.inner;
               Statement.effect = Effect::leaving([Block.jumps.after(Effect::Plain, mistakes)]);
           }
        |  "for" Loop "do" Block "end" where {
               Block.scope = Statement.scope.declaring(&Loop.variables)?;
               Block.context = Statement.context.in_loop();
               Statement.effect = Effect::leaving([Block.jumps]);
           }
        |  "function" Variable ("." field:Name)* (":" method:Name)? Body "end" where {
               Body.is_method = method.span.is_some();
               match field.text.first().or(method.text.as_ref()) {
                   Some(field) if Variable.meaning == Meaning::Environment => { globals.insert(Cow::Borrowed(field)); }
                   Some(_) => {}
                   None => mistakes.extend(Variable.meaning.unassignable(Variable.span)),
               }
               Statement.effect = Effect::Plain;
           }
        |  "local" "function" Declared Body "end" where {
               Body.scope = Statement.scope.declaring(std::slice::from_ref(&Declared.local))?;
               Body.is_method = false;
               Statement.effect = Effect::Locals(vec![Declared.local]);
           }
        |  "local" Attributed ++ "," ("=" Exp ++ ",")? => {
               mistakes.extend(Local::second_to_be_closed(&Attributed.local));
               Effect::Locals(Attributed.local)
           };

    Loop(syn variables: Vec<Local<'input>>)
        -> Declared "=" Exp "," Exp ("," Exp)? => { Local::of_loop(3, vec![Declared.local]) }
        |  Declared ++ "," "in" Exp ++ "," => { Local::of_loop(4, Declared.local) };

    Declared(syn local: Local<'input>) -> Identifier => { Local::new(Identifier.word) };
    Identifier(syn word: Word<'input>) -> Name => { Word { text: Name.text, span: Name.span } };

    Attributed(auto syn local: Local<'input>)
        -> Declared
        |  Declared "<" Identifier ">" => { Declared.local.with_attribute(Identifier.word, mistakes) };

    Body(inh is_method: bool)
        -> "(" Parameters ")" Block where {
               Block.scope = Body.scope.in_function(Body.is_method).declaring(&Parameters.locals)?;
               Block.context = Context { may_break: false, has_varargs: Parameters.has_varargs };
               mistakes.extend(Block.jumps.lost());
           };

    Parameters(syn locals: Vec<Local<'input>>, syn has_varargs: bool)
        -> Declared ++ "," ("," dots:"...")? => { (Declared.local, dots.span.is_some()) }
        |  dots:"..."? => { (Vec::new(), dots.span.is_some()) };

    #[name = "an expression"]
    Exp
        -> "nil" | "true" | "false" | Number | String | LongString | Table
        |  Prefix prec COMPLETE
        |  dots:"..." {
               if !Exp.context.has_varargs && !dots.span.is_empty() {
                   mistakes.push(Mistake::new(dots.span, "`...` outside a vararg function", "add `...` to the function's parameters"));
               }
           }
        |  "function" Body "end" where { Body.is_method = false; }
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
        let message = format!("Lua has no `{}`", source[Token.span.clone()].escape_ascii());
        mistakes.push(Mistake::new(Token.span, message, format!("write `{}`", Token.value)));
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

    Target -> Place { mistakes.extend(Place.meaning.unassignable(Place.span)); };

    Place(auto syn meaning: Meaning)
        -> Variable
        |  Prefix "." Name => {
               globals.extend((Prefix.meaning == Meaning::Environment).then_some(Name.text.into()));
               Meaning::Other
           }
        |  Prefix "[" Exp "]" => {
               globals.extend((Prefix.meaning == Meaning::Environment).then(|| constant_string(&source[Exp.span])).flatten());
               Meaning::Other
           };

    Variable(syn meaning: Meaning) -> Name {
        Variable.meaning = Variable.scope.meaning(Name.text);
        if Variable.meaning == Meaning::Global {
            globals.insert(Name.text.into());
        }
    };
}
