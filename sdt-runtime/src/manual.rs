//! The manual. Start with the [tutorial], and look for your job in the [cookbook].
//!
//! | To | Read |
//! |---|---|
//! | Learn | [Tutorial](tutorial), [Cookbook](cookbook), [Porting from Bison and LALRPOP](porting) |
//! | Write a grammar | [Language reference](language), [Actions and `where`](actions), [Ownership](ownership), [Conditions and counts](conditions), [Reusing rules](rules) |
//! | Read the text | [Tokens](tokens), [Modes, lines and bytes](lexing) |
//! | Use the parser | [Calling a parser](api), [Messages](messages), [Serving an editor](serving_editors) |
//! | Get unstuck | [Compile errors](compile_errors), [Seeing the translation](inspecting), [A grammar in your IDE](editors) |
//! | Look inside | [Evaluators](evaluators), [How the rewriting works](rewriting), [Architecture](architecture) |
//! | Plan | [Performance](performance), [Limits](limits) |

macro_rules! pages {
    ($($module:ident: $file:literal,)*) => {$(
        #[doc = sdt_macros::manual_page!($file)]
        pub mod $module {}
    )*};
}

pages! {
    actions: "actions.md",
    api: "api.md",
    architecture: "architecture.md",
    compile_errors: "compile-errors.md",
    conditions: "conditions.md",
    cookbook: "cookbook.md",
    editors: "editors.md",
    evaluators: "evaluators.md",
    inspecting: "inspecting.md",
    language: "language.md",
    lexing: "lexing.md",
    limits: "limits.md",
    messages: "messages.md",
    ownership: "ownership.md",
    performance: "performance.md",
    porting: "porting.md",
    rewriting: "rewriting.md",
    rules: "rules.md",
    serving_editors: "serving-editors.md",
    tokens: "tokens.md",
    tutorial: "tutorial.md",
}
