//! The syntax tree. Its nodes and fields have the names of those in CPython's `ast`.

// The tree is whole, though this program prints little of it.
#![allow(dead_code)]

use std::borrow::Cow;
use std::ops::Range;

pub type Span = Range<usize>;
pub type Block<'a> = Vec<Stmt<'a>>;
pub type Boxed<'a> = Box<Expr<'a>>;

pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
}

pub enum StmtKind<'a> {
    FunctionDef(Box<Function<'a>>),
    ClassDef(Box<Class<'a>>),
    Return(Option<Expr<'a>>),
    Delete(Vec<Expr<'a>>),
    Assign { targets: Vec<Expr<'a>>, value: Expr<'a> },
    AugAssign { target: Boxed<'a>, op: Operator, value: Boxed<'a> },
    AnnAssign { target: Boxed<'a>, annotation: Boxed<'a>, value: Option<Boxed<'a>>, simple: bool },
    For { is_async: bool, target: Boxed<'a>, iter: Boxed<'a>, body: Block<'a>, orelse: Block<'a> },
    While { test: Boxed<'a>, body: Block<'a>, orelse: Block<'a> },
    If { test: Boxed<'a>, body: Block<'a>, orelse: Block<'a> },
    With { is_async: bool, items: Vec<WithItem<'a>>, body: Block<'a> },
    Match { subject: Boxed<'a>, cases: Vec<MatchCase<'a>> },
    Raise { exc: Option<Boxed<'a>>, cause: Option<Boxed<'a>> },
    Try(Box<Try<'a>>),
    Assert { test: Boxed<'a>, msg: Option<Boxed<'a>> },
    Import(Vec<Alias<'a>>),
    ImportFrom { module: Option<Cow<'a, str>>, names: Vec<Alias<'a>>, level: usize },
    Global(Vec<&'a str>),
    Nonlocal(Vec<&'a str>),
    Expr(Expr<'a>),
    Pass,
    Break,
    Continue,
}

pub struct Function<'a> {
    pub is_async: bool,
    pub name: &'a str,
    pub args: Parameters<'a>,
    pub body: Block<'a>,
    pub decorator_list: Vec<Expr<'a>>,
    pub returns: Option<Boxed<'a>>,
}

pub struct Class<'a> {
    pub name: &'a str,
    pub bases: Vec<Expr<'a>>,
    pub keywords: Vec<Keyword<'a>>,
    pub body: Block<'a>,
    pub decorator_list: Vec<Expr<'a>>,
}

pub struct Try<'a> {
    pub is_star: bool,
    pub body: Block<'a>,
    pub handlers: Vec<ExceptHandler<'a>>,
    pub orelse: Block<'a>,
    pub finalbody: Block<'a>,
}

pub struct ExceptHandler<'a> {
    pub class: Option<Boxed<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
    pub span: Span,
}

pub struct WithItem<'a> {
    pub context_expr: Expr<'a>,
    pub optional_vars: Option<Boxed<'a>>,
}

pub struct MatchCase<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Boxed<'a>>,
    pub body: Block<'a>,
}

pub struct Alias<'a> {
    pub name: Cow<'a, str>,
    pub asname: Option<&'a str>,
    pub span: Span,
}

#[derive(Default)]
pub struct Parameters<'a> {
    pub posonlyargs: Vec<Parameter<'a>>,
    pub args: Vec<Parameter<'a>>,
    pub vararg: Option<Box<Parameter<'a>>>,
    pub kwonlyargs: Vec<Parameter<'a>>,
    pub kwarg: Option<Box<Parameter<'a>>>,
}

pub struct Parameter<'a> {
    pub name: &'a str,
    pub annotation: Option<Boxed<'a>>,
    pub default: Option<Boxed<'a>>,
    pub span: Span,
}

pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// Without the parentheses around it, unless they make it a tuple or a generator.
    pub span: Span,
    pub is_parenthesized: bool,
    /// Of the longest path down to a leaf.
    pub height: u16,
}

pub enum ExprKind<'a> {
    BoolOp { op: BoolOperator, values: Vec<Expr<'a>> },
    NamedExpr { target: Boxed<'a>, value: Boxed<'a> },
    BinOp { left: Boxed<'a>, op: Operator, right: Boxed<'a> },
    UnaryOp { op: UnaryOperator, operand: Boxed<'a> },
    Lambda { args: Box<Parameters<'a>>, body: Boxed<'a> },
    IfExp { test: Boxed<'a>, body: Boxed<'a>, orelse: Boxed<'a> },
    Dict(Vec<DictItem<'a>>),
    Set(Vec<Expr<'a>>),
    ListComp(Boxed<'a>, Vec<Comprehension<'a>>),
    SetComp(Boxed<'a>, Vec<Comprehension<'a>>),
    DictComp(Box<DictItem<'a>>, Vec<Comprehension<'a>>),
    GeneratorExp(Boxed<'a>, Vec<Comprehension<'a>>),
    Await(Boxed<'a>),
    Yield(Option<Boxed<'a>>),
    YieldFrom(Boxed<'a>),
    Compare { left: Boxed<'a>, comparators: Vec<(Comparison, Expr<'a>)> },
    Call(Box<Call<'a>>),
    FormattedValue { value: Boxed<'a>, conversion: Option<char>, format_spec: Option<Boxed<'a>> },
    JoinedStr(Vec<Expr<'a>>),
    Constant(Constant<'a>),
    Attribute { value: Boxed<'a>, attr: &'a str, ctx: Context },
    Subscript { value: Boxed<'a>, slice: Boxed<'a>, ctx: Context },
    Starred { value: Boxed<'a>, ctx: Context },
    Name { id: &'a str, ctx: Context },
    List { elts: Vec<Expr<'a>>, ctx: Context },
    Tuple { elts: Vec<Expr<'a>>, ctx: Context },
    Slice { lower: Option<Boxed<'a>>, upper: Option<Boxed<'a>>, step: Option<Boxed<'a>> },
}

pub struct Call<'a> {
    pub func: Expr<'a>,
    pub args: Vec<Expr<'a>>,
    pub keywords: Vec<Keyword<'a>>,
}

pub enum Constant<'a> {
    None,
    Ellipsis,
    Bool(bool),
    Int(u64),
    /// In base 2^32, with the lowest digit first.
    BigInt(Box<[u32]>),
    Float(f64),
    Imaginary(f64),
    /// In UTF-8, but a lone surrogate is encoded like any other code point.
    Str(Cow<'a, [u8]>),
    Bytes(Cow<'a, [u8]>),
}

pub struct DictItem<'a> {
    /// `None` for `**value`.
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

pub struct Keyword<'a> {
    /// `None` for `**value`.
    pub arg: Option<&'a str>,
    pub value: Expr<'a>,
    pub span: Span,
}

pub struct Comprehension<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iter: Expr<'a>,
    pub ifs: Vec<Expr<'a>>,
}

pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

pub enum PatternKind<'a> {
    Value(Boxed<'a>),
    Singleton(Constant<'a>),
    Sequence(Vec<Pattern<'a>>),
    Mapping { items: Vec<(Expr<'a>, Pattern<'a>)>, rest: Option<&'a str> },
    Class { cls: Boxed<'a>, patterns: Vec<Pattern<'a>>, keywords: Vec<(&'a str, Pattern<'a>)> },
    Star(Option<&'a str>),
    As { pattern: Option<Box<Pattern<'a>>>, name: Option<&'a str> },
    Or(Vec<Pattern<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Context {
    Load,
    Store,
    Del,
}

#[derive(Clone, Copy, Debug)]
pub enum BoolOperator {
    And,
    Or,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
    FloorDiv,
}

#[derive(Clone, Copy, Debug)]
pub enum UnaryOperator {
    Invert,
    Not,
    UAdd,
    USub,
}

#[derive(Clone, Copy, Debug)]
pub enum Comparison {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}
