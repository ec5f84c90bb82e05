//! Lua 5.4. The scope and the context go down as inherited attributes; declarations and forward
//! jumps come up as synthesized ones.

use super::jumps::{Effect, Jumps};
use super::lexical::{check_escapes, comment, constant_string, long_bracket};
use super::scope::{Local, Meaning, Problem, Scope};
use sdt_runtime::sdt;
use std::borrow::Cow;
use std::collections::BTreeSet;

/// What the surrounding code allows.
#[derive(Clone, Copy)]
struct Context {
    may_break: bool,
    has_varargs: bool,
}

impl Context {
    fn in_loop(self) -> Self {
        Self { may_break: true, ..self }
    }
}

sdt! {
    /// `source` is the input again, and `globals` takes the result.
    pub grammar Lua(source: &'input [u8], globals: &mut BTreeSet<Cow<'input, [u8]>>);
    input [u8];
    type Error = Problem;

    skip r"[ \t\r\n\v\f]+";
    skip "--" extend comment;
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    token Number = br"(?ix) ([0-9]+ \.? [0-9]* | \. [0-9]+) (e [+-]? [0-9]+)? | 0x ([0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+) (p [+-]? [0-9]+)?";
    // Longer than any number in it, so that `3x` and `1..2` are refused and not split.
    #[allow(unused)]
    token MalformedNumber = br"(?ix) (\.? [0-9] ([0-9a-f.] | e[+-])* | 0x ([0-9a-f.] | p[+-]?)*) [a-z_]?";
    token String = br#"(?x) "([^"\\\r\n] | \\[^z\r\n] | \\z[\x20\t-\r]* | \\\r\n? | \\\n\r?)*"
                          | '([^'\\\r\n] | \\[^z\r\n] | \\z[\x20\t-\r]* | \\\r\n? | \\\n\r?)*'"# {
        check_escapes(String.text, String.span.start)?;
    };
    token LongString = r"\[=*\[" extend long_bracket;

    // `f (g)()` is one statement, though `f` could also end one.
    nonassoc COMPLETE;
    nonassoc "(";
    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    pub Chunk -> Block where {
        Block.scope = Scope::default();
        Block.context = Context { may_break: false, has_varargs: true };
        Block.jumps.end_function()?;
    };

    /// `inner` is the scope at the block's end, which the condition of `repeat` sees.
    Block(auto inh scope: Scope<'input>, auto inh context: Context, auto syn inner: Scope<'input>, syn jumps: Jumps<'input>)
        -> Statements where { Block.jumps = Statements.jumps; }
        |  Statements Return where { Return.scope = Statements.inner; Block.jumps = Statements.jumps.after(Effect::Plain)?; };

    Statements(auto inh scope: Scope<'input>, auto inh context: Context, syn inner: Scope<'input>, syn jumps: Jumps<'input>)
        -> Statements1 Statement where {
               Statement.scope = Statements1.inner;
               Statements.inner = Statement.effect.apply(Statements1.inner)?;
               Statements.jumps = Statements1.jumps.after(Statement.effect)?;
           }
        |  empty where { Statements.inner = Statements.scope.clone(); Statements.jumps = Jumps::default(); };

    Return(inh scope: Scope<'input>, auto inh context: Context) -> "return" Exp ** "," ";"?;

    Statement(auto inh scope: Scope<'input>, auto inh context: Context, syn effect: Effect<'input>)
        -> ";" => { Effect::Void }
        |  Prefix prec COMPLETE => {
               Problem::unless(Prefix.meaning == Meaning::Call, Prefix.span.start, "expected a call or an assignment")?;
               Effect::Plain
           }
        |  Target ++ "," "=" Exp ++ "," => { Effect::Plain }
        |  "::" Name "::" => { Effect::Label(Name.text, Name.span.start) }
        |  "goto" Name => { if Statement.scope.has_label(Name.text) { Effect::Plain } else { Effect::jump(Name.text, Name.span.start) } }
        |  word:"break" => {
               Problem::unless(Statement.context.may_break, word.span.start, "`break` outside a loop")?;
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
               Statement.effect = Effect::leaving([Block.jumps.after(Effect::Plain)?]);
           }
        |  "for" Loop "do" Block "end" where {
               Block.scope = Statement.scope.declaring(&Loop.variables)?;
               Block.context = Statement.context.in_loop();
               Statement.effect = Effect::leaving([Block.jumps]);
           }
        |  "function" Variable ("." field:Name)* (":" method:Name)? Body where {
               Body.is_method = method.span.is_some();
               match field.text.first().or(method.text.as_ref()) {
                   Some(field) if Variable.meaning == Meaning::Environment => { globals.insert(Cow::Borrowed(field)); }
                   Some(_) => {}
                   None => Variable.meaning.check_assignable(Variable.span.start)?,
               }
               Statement.effect = Effect::Plain;
           }
        |  "local" "function" Declared Body where {
               Body.scope = Statement.scope.declaring(&[Declared.local])?;
               Body.is_method = false;
               Statement.effect = Effect::Locals(vec![Declared.local]);
           }
        |  "local" Attributed ++ "," ("=" Exp ++ ",")? => { Effect::Locals(Attributed.local) };

    Loop(auto inh scope: Scope<'input>, auto inh context: Context, syn variables: Vec<Local<'input>>)
        -> Declared "=" Exp "," Exp ("," Exp)? => { Local::of_loop(3, vec![Declared.local]) }
        |  Declared ++ "," "in" Exp ++ "," => { Local::of_loop(4, Declared.local) };

    Declared(syn local: Local<'input>) -> Name => { Local::new(Name.text, Name.span.start) };

    Attributed(auto syn local: Local<'input>)
        -> Declared
        |  Declared "<" Name ">" => { Declared.local.with_attribute(Name.text, Name.span.start)? };

    Body(auto inh scope: Scope<'input>, inh is_method: bool)
        -> "(" Parameters ")" Block "end" where {
               Block.scope = Body.scope.in_function(Body.is_method).declaring(&Parameters.locals)?;
               Block.context = Context { may_break: false, has_varargs: Parameters.has_varargs };
               Block.jumps.end_function()?;
           };

    Parameters(syn locals: Vec<Local<'input>>, syn has_varargs: bool)
        -> Declared ++ "," ("," dots:"...")? => { (Declared.local, dots.span.is_some()) }
        |  dots:"..."? => { (Vec::new(), dots.span.is_some()) };

    Exp(auto inh scope: Scope<'input>, auto inh context: Context)
        -> "nil" | "true" | "false" | Number | String | LongString | Table
        |  Prefix prec COMPLETE
        |  dots:"..." { Problem::unless(Exp.context.has_varargs, dots.span.start, "`...` outside a vararg function")?; }
        |  "function" Body where { Body.is_method = false; }
        |  Exp "or" Exp | Exp "and" Exp | Exp Comparison Exp prec "<"
        |  Exp "|" Exp | Exp "~" Exp | Exp "&" Exp | Exp "<<" Exp | Exp ">>" Exp | Exp ".." Exp
        |  Exp "+" Exp | Exp "-" Exp | Exp Product Exp prec "*" | Exp "^" Exp
        |  Unary Exp prec UNARY;

    Comparison -> "<" | ">" | "<=" | ">=" | "~=" | "==";
    Product -> "*" | "/" | "//" | "%";
    Unary -> "not" | "#" | "-" | "~";

    Table(auto inh scope: Scope<'input>, auto inh context: Context) -> "{" (Field ++ ("," | ";") ("," | ";")?)? "}";
    Field(auto inh scope: Scope<'input>, auto inh context: Context) -> "[" Exp "]" "=" Exp | Name "=" Exp | Exp;

    Prefix(auto inh scope: Scope<'input>, auto inh context: Context, auto syn meaning: Meaning)
        -> Place
        |  Prefix1 (":" Name)? Arguments => { Meaning::Call }
        |  "(" Exp ")" => { Meaning::Other };

    Arguments(auto inh scope: Scope<'input>, auto inh context: Context) -> "(" Exp ** "," ")" | Table | String | LongString;

    Target(auto inh scope: Scope<'input>, auto inh context: Context) -> Place { Place.meaning.check_assignable(Place.span.start)?; };

    Place(auto inh scope: Scope<'input>, auto inh context: Context, auto syn meaning: Meaning)
        -> Variable
        |  Prefix "." Name => {
               globals.extend((Prefix.meaning == Meaning::Environment).then_some(Name.text.into()));
               Meaning::Other
           }
        |  Prefix "[" Exp "]" => {
               globals.extend((Prefix.meaning == Meaning::Environment).then(|| constant_string(&source[Exp.span])).flatten());
               Meaning::Other
           };

    Variable(auto inh scope: Scope<'input>, syn meaning: Meaning) -> Name {
        Variable.meaning = Variable.scope.meaning(Name.text);
        if Variable.meaning == Meaning::Global {
            globals.insert(Name.text.into());
        }
    };
}
