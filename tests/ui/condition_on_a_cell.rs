#![deny(deprecated)]

use std::{cell::RefCell, rc::Rc};

#[derive(Clone)]
struct Scope(Rc<RefCell<Vec<String>>>);

sdt_runtime::sdt! {
    grammar Hidden;
    skip " ";
    token Id = r"[a-z]+";
    auto inh scope: Scope;
    pub S -> "(" { println!("first"); } Declaration Use ";" | "(" Declaration Use "!";
    Declaration -> Id { Declaration.scope.0.borrow_mut().push(Id.text.into()); };
    Use -> Id if { Use.scope.0.borrow().iter().any(|name| name == Id.text) } | Id;
}

fn main() {}
