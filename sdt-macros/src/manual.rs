//! Gives rustdoc the pages of the manual. Their links name Markdown files, so that they work in the
//! repository, and here become paths of modules.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::path::PathBuf;
use syn::LitStr;

/// The text of the page with this file name, as a string literal.
pub fn page(name: TokenStream) -> syn::Result<TokenStream> {
    let name: LitStr = syn::parse2(name)?;
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let read = |folder: &str| std::fs::read_to_string(package.join(folder).join(name.value()));
    // In a checkout, `docs` is a symbolic link, which Git may not have made on Windows.
    let text = read("docs").or_else(|_| read("../docs")).map_err(|error| syn::Error::new(name.span(), error))?;
    Ok(with_module_links(&text).to_token_stream())
}

fn with_module_links(text: &str) -> String {
    let mut pieces = text.split("](");
    let mut result = pieces.next().unwrap_or_default().to_string();
    let is_stem = |stem: &str| stem.chars().all(|letter| letter.is_ascii_lowercase() || letter == '-');
    for piece in pieces {
        result += &match piece.split_once(".md") {
            Some((stem, rest)) if is_stem(stem) => format!("](crate::manual::{}{rest}", stem.replace('-', "_")),
            _ => format!("]({piece}"),
        };
    }
    result
}

#[test]
fn only_links_to_pages_change() {
    let text = "[a](compile-errors.md#names), [b](#here) in x.md, f[0](1), [c](https://example.org/d.md)";
    let expected = text.replace("compile-errors.md", "crate::manual::compile_errors");
    assert_eq!(with_module_links(text), expected);
}
