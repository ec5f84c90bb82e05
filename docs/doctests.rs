//! Compiles and runs the Rust examples of the manual.
#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../sdt-runtime/README.md")]
mod runtime_readme {}

#[doc = include_str!("tutorial.md")]
mod tutorial {}

#[doc = include_str!("language.md")]
mod language {}

#[doc = include_str!("conditions.md")]
mod conditions {}

#[doc = include_str!("rules.md")]
mod rules {}

#[doc = include_str!("lexing.md")]
mod lexing {}

#[doc = include_str!("messages.md")]
mod messages {}

#[doc = include_str!("compile-errors.md")]
mod compile_errors {}

#[doc = include_str!("evaluators.md")]
mod evaluators {}

#[doc = include_str!("rewriting.md")]
mod rewriting {}

#[doc = include_str!("inspecting.md")]
mod inspecting {}

#[doc = include_str!("porting.md")]
mod porting {}

#[doc = include_str!("cookbook.md")]
mod cookbook {}

#[doc = include_str!("actions.md")]
mod actions {}

#[doc = include_str!("ownership.md")]
mod ownership {}

#[doc = include_str!("tokens.md")]
mod tokens {}

#[doc = include_str!("api.md")]
mod api {}

#[doc = include_str!("serving-editors.md")]
mod serving_editors {}
