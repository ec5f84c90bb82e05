//! C11 after preprocessing, by the standard's annex A, with the GNU extensions that system headers use.
//!
//! A name is one token. Conditions tell a type from the rest once it has been shifted, so every declaration and every
//! scope before it has been seen to its end.

use super::declarations::{Declared, Shape, Specified};
use super::scopes::{Binding, Kind, Scopes};
use sdt_runtime::{Error, sdt};

/// What the file scope declares, in order.
pub fn parse(source: &str) -> Result<Vec<Binding<'_>>, Error> {
    let mut scopes = Scopes::default();
    C::parse(source, &mut scopes).map(|()| scopes.declared())
}

sdt! {
    grammar C(scopes: &mut Scopes<'input>);

    skip r"[ \t\x0B\x0C]+";
    skip r"//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    // A line marker counts only at the start of a line. No line break comes before the first.
    fragment Marker = r"#[ \t]*([0-9]|line[ \t]|pragma|ident[ \t])[^\r\n]*";
    skip r"[\r\n][ \t]*{Marker}?";
    #[name = "a line marker"]
    token FirstMarker = r"{Marker}";
    #[allow(unused)]
    #[name = "a directive for the preprocessor"]
    token Directive = r"#[ \t]*[a-z]+";

    token Const = r"const|__const(__)?";
    token Qualifier = r"volatile|restrict|__(volatile|restrict)(__)?";
    token Inline = r"inline|__inline(__)?";
    token Signed = r"signed|__signed(__)?";
    token Alignof = r"_Alignof|__alignof(__)?";
    token Typeof = r"__typeof(__)?";
    #[name = "\"__asm__\""]
    token Asm = r"__asm(__)?";
    #[name = "\"__attribute__\""]
    token AttributeWord = r"__attribute(__)?";

    fragment Hex = r"[0-9a-fA-F]";
    fragment Universal = r"\\u{Hex}{4}|\\U{Hex}{8}";
    #[name = "a name"]
    token Id = r"([_$\p{XID_Start}]|{Universal})([$\p{XID_Continue}]|{Universal})*";
    token Integer = r"(0[0-7]*|[1-9][0-9]*|0[xX]{Hex}+|0[bB][01]+)([uU]([lL]|ll|LL)?|([lL]|ll|LL)[uU]?)?[ij]?";
    token Floating = r"(?x)
        ( ([0-9]*\.[0-9]+|[0-9]+\.)([eE][-+]?[0-9]+)? | [0-9]+[eE][-+]?[0-9]+
        | 0[xX]({Hex}*\.{Hex}+|{Hex}+\.?)[pP][-+]?[0-9]+
        ) [ij]? ([lLqQ]|[fF](16|32x?|64x?|128)?)? [ij]?";
    #[allow(unused)]
    #[name = "a malformed number"]
    token Malformed = r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][-+])*";
    token Character = r"[LuU]?'([^'\\\r\n]|\\[^\r\n])+'";
    #[name = "a string"]
    token String = r#"(L|u|U|u8)?"([^"\\\r\n]|\\[^\r\n])*""#;

    // With their digraphs.
    #[name = "\"{\""] token OpenBrace = r"\{|<%";
    #[name = "\"}\""] token CloseBrace = r"\}|%>";
    #[name = "\"[\""] token OpenBracket = r"\[|<:";
    #[name = "\"]\""] token CloseBracket = r"\]|:>";

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";

    // ---- Names ----

    TypedefName(syn specified: Specified)
        -> Id if { scopes.is_type(Id.text) } => { Specified::type_of(scopes.is_function(Id.text)) };

    // `__typeof__(f)` is a function type. This comes before `Variable`, so it is asked first.
    FunctionName -> Id if { scopes.is_function(Id.text) };

    Variable -> Id if { !scopes.is_type(Id.text) };

    // ---- External definitions ----

    pub Unit -> FirstMarker? External*;

    #[name = "a declaration"]
    External
        -> Declaration
        |  Head Declaration* Block { scopes.close(Head.parameters_start); }
        |  "__extension__" External
        |  Asm "(" String+ ")" ";"
        |  ";";

    // An attribute after the declarator makes it a declaration.
    Head(syn parameters_start: usize)
        -> #[yields] Specifiers<Storage> Declarator if { matches!(Declarator.declared.shape, Shape::Function(_)) } => {
               scopes.declare(Declarator.declared.binding(Specifiers.specified)?);
               if let Shape::Function(parameters) = Declarator.declared.shape {
                   parameters.into_iter().rev().for_each(|parameter| scopes.declare(parameter));
               }
               Declarator.declared.offset + 1
           };

    // ---- Declarations ----

    #[name = "a declaration"]
    Declaration
        -> Specifiers<Storage> (InitDeclarator ++ ("," Attribute*))? ";" where { InitDeclarator.specified = Specifiers.specified; }
        |  StaticAssertion;

    StaticAssertion -> "_Static_assert" "(" Conditional "," String+ ")" ";";

    InitDeclarator(auto inh specified: Specified) -> Declaring (Asm "(" String+ ")")? Attribute* ("=" Initializer)?;

    // A name is in scope from the end of its declarator on, and so in its own initializer.
    Declaring(auto inh specified: Specified) -> Declarator { scopes.declare(Declarator.declared.binding(Declaring.specified)?); };

    // `X` is what may stand beside the type.
    Specifiers<X>(syn specified: Specified)
        -> Specifiers1<X>? Type => { Specifiers1.specified.unwrap_or_default().and(Type.specified) }
        |  Specifiers1<X>? X => { Specifiers1.specified.unwrap_or_default().and(X.value) }
        |  TypedefName => { TypedefName.specified }
        |  Specifiers1<X> Id if { !Specifiers1.specified.has_type && scopes.is_type(Id.text) } => {
               Specifiers1.specified.and(Specified::type_of(scopes.is_function(Id.text)))
           };

    #[name = "a specifier"]
    Storage(auto syn specified: Specified)
        -> "typedef" => { Specified::TYPEDEF }
        |  ("extern" | "static" | "auto" | "register" | "_Thread_local" | "__thread" | Inline | "_Noreturn") => { Specified::default() }
        |  Modifier;

    #[name = "a specifier"]
    Modifier(syn specified: Specified)
        -> TypeQualifier => { Specified::default() }
        // It comes with a type, which may be a name such as `_Float32`.
        |  ("_Complex" | "__complex__" | "_Imaginary") => { Specified::default() }
        |  "_Alignas" "(" (TypeName | Conditional) ")" => { Specified::default() };

    // Before `(`, `_Atomic` is a type specifier.
    #[name = "a specifier"]
    TypeQualifier -> Const | Qualifier | #[yields("(")] "_Atomic" | Attribute;

    #[name = "a type"]
    Type(syn specified: Specified)
        -> ("void" | "char" | "short" | "int" | "long" | "float" | "double" | Signed | "unsigned" | "_Bool" | "__int128" | "__auto_type")
           => { Specified::TYPE }
        |  (Record | Enumeration | "_Atomic" "(" TypeName ")" | Typeof "(" Expression ")") => { Specified::TYPE }
        |  Typeof "(" TypeName ")" => { Specified::type_of(TypeName.is_function) }
        |  Typeof "(" FunctionName ")" => { Specified::type_of(true) };

    RecordWord(syn kind: Kind) -> "struct" Attribute* => { Kind::Struct } | "union" Attribute* => { Kind::Union };

    Record
        -> RecordWord Id
        |  RecordWord (Defined OpenBrace | OpenBrace) Member* CloseBrace where { Defined.kind = RecordWord.kind; };

    Defined(inh kind: Kind) -> Id { scopes.declare(Binding { name: Id.text, kind: Defined.kind, offset: Id.span.start }); };

    #[name = "a member"]
    Member
        -> Specifiers<Modifier> (MemberDeclarator ++ ",")? ";" { Specifiers.specified.makes_function(&Shape::Plain)?; }
        |  StaticAssertion
        |  "__extension__" Member
        |  ";";

    MemberDeclarator -> (Declarator | Declarator? ":" Conditional) Attribute*;

    EnumWord(syn kind: Kind) -> "enum" Attribute* => { Kind::Enum };

    Enumeration
        -> EnumWord Id
        |  EnumWord (Defined OpenBrace | OpenBrace) Enumerator ++ "," ","? CloseBrace where { Defined.kind = EnumWord.kind; };

    Enumerator -> Id Attribute* ("=" Conditional)? {
        scopes.declare(Binding { name: Id.text, kind: Kind::Enumerator, offset: Id.span.start });
    };

    Attribute -> AttributeWord "(" "(" AttributeItem? ("," AttributeItem?)* ")" ")";
    AttributeItem -> (Id | Const) ("(" (Assignment | TypedefName) ** "," ")")?;

    // ---- Declarators ----

    #[name = "a declarator"]
    Declarator(auto syn declared: Declared<'input>)
        -> Direct
        |  Pointer Direct => { Direct.declared.with(Shape::PointerOrArray) };

    Direct(auto syn declared: Declared<'input>)
        -> Id => { Declared { name: Id.text, offset: Id.span.start, shape: Shape::Plain } }
        |  "(" Declarator ")"
        |  Direct1 Suffix => { Direct1.declared.with(Suffix.shape) }
        |  Direct1 "(" Variable ++ "," ")" => { Direct1.declared.with(Shape::Function(Vec::new())) };

    Pointer -> ("*" TypeQualifier*)+;

    Suffix(syn shape: Shape<'input>)
        -> OpenBracket Size CloseBracket => { Shape::PointerOrArray }
        |  open:"(" (Parameter ++ "," ("," "...")?)? ")" => { Shape::Function(scopes.close(open.span.start)) };

    Size -> TypeQualifier* (Assignment | "*" | "static" Assignment)? | "static" TypeQualifier+ Assignment;

    // In `int (T)`, a typedef name is the parameter of a function, and not the name of this one.
    #[name = "a parameter"]
    Parameter
        -> Specifiers<Storage> Declaring Attribute* where { Declaring.specified = Specifiers.specified; }
        |  Specifiers<Storage> Abstract? { Specifiers.specified.makes_function(&Shape::Plain)?; };

    #[name = "a type"]
    TypeName(syn is_function: bool)
        -> Specifiers<Modifier> Abstract? => { Specifiers.specified.makes_function(&Abstract.shape.unwrap_or(Shape::Plain))? };

    #[name = "a declarator"]
    Abstract(auto syn shape: Shape<'input>)
        -> DirectAbstract
        |  Pointer DirectAbstract? => { DirectAbstract.shape.unwrap_or(Shape::Plain).or(Shape::PointerOrArray) };

    DirectAbstract(auto syn shape: Shape<'input>)
        -> "(" Abstract ")"
        |  Suffix
        |  DirectAbstract1 Suffix => { DirectAbstract1.shape.or(Suffix.shape) };

    Initializer -> Assignment | Initializers;
    Initializers -> OpenBrace (Initialized ++ "," ","?)? CloseBrace;
    Initialized -> (Designator+ "=")? Initializer;
    Designator -> "." Id | OpenBracket Conditional ("..." Conditional)? CloseBracket;

    // ---- Statements ----

    Block -> OpenBrace ("__label__" Id ++ "," ";")* Item* CloseBrace { scopes.close(OpenBrace.span.start); };

    #[name = "a statement"]
    Item -> LocalDeclaration | Statement;
    LocalDeclaration -> Declaration | "__extension__" LocalDeclaration;

    #[name = "a statement"]
    Statement
        -> (Id | "case" Conditional ("..." Conditional)? | "default") ":" Attribute* Statement
        |  Block
        |  Expression? ";"
        |  Control { scopes.close(Control.span.start); }
        |  ("goto" (Id | "*" Expression) | "continue" | "break" | "return" Expression?) ";"
        |  Asm (Qualifier | Inline | "goto")* "(" String+ (":" AsmOperand ** ",")* ")" ";";

    // Each of these is a scope, and so is each statement in it.
    Control
        -> #[yields("else")] "if" "(" Expression ")" Substatement
        |  "if" "(" Expression ")" Substatement "else" Substatement
        |  ("switch" | "while") "(" Expression ")" Substatement
        |  "do" Substatement "while" "(" Expression ")" ";"
        |  "for" "(" (LocalDeclaration | Expression? ";") Expression? ";" Expression? ")" Substatement;

    #[name = "a statement"]
    Substatement -> Attribute* Statement { scopes.close(Substatement.span.start); };

    AsmOperand -> (OpenBracket Id CloseBracket)? String+ "(" Expression ")" | String+ | Id;

    // ---- Expressions ----

    #[name = "an expression"]
    Expression -> Assignment | Expression "," Assignment;

    #[name = "an expression"]
    Assignment -> Conditional | Unary AssignmentOperator Assignment;

    #[name = "an operator"]
    AssignmentOperator -> "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";

    #[name = "an expression"]
    Conditional -> Binary | Binary "?" Expression? ":" Conditional;

    #[name = "an expression"]
    Binary -> Cast | Binary Operator Binary;

    #[name = "an operator"]
    inline Operator -> "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>" | "+" | "-" | "*" | "/" | "%";

    #[name = "an expression"]
    Cast -> Unary | "(" TypeName ")" Cast;

    #[name = "an expression"]
    Unary
        -> Postfix
        |  ("++" | "--" | "sizeof" | Alignof) Unary
        |  ("&" | "*" | "+" | "-" | "~" | "!" | "__extension__" | "__real__" | "__imag__") Cast
        |  ("sizeof" | Alignof) "(" TypeName ")"
        |  "&&" Id;

    Postfix -> Primary | Postfix PostfixOperator | "(" TypeName ")" Initializers;

    #[name = "an operator"]
    PostfixOperator -> OpenBracket Expression CloseBracket | "(" Assignment ** "," ")" | ("." | "->") Id | "++" | "--";

    Primary
        -> Variable | Integer | Floating | Character | String+
        |  "(" (Expression | Block) ")"
        |  "_Generic" "(" Assignment ("," (TypeName | "default") ":" Assignment)+ ")"
        |  "__builtin_va_arg" "(" Assignment "," TypeName ")"
        |  "__builtin_offsetof" "(" TypeName "," Id Designator* ")"
        |  "__builtin_types_compatible_p" "(" TypeName "," TypeName ")";
}
