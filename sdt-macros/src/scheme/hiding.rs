//! Finds the names that placement has put behind another `let` of the same name.
//!
//! With a parameter `n`, `where { A.a = n + A.b; let n = 20; A.b = n; }` runs its first rule last,
//! where `n` would be 20. The function of that step reaches the parameter under another name.

use super::model::{Access, Hidden, Step};
use crate::grammar::{Grammar, Meaning, Role, ValueIndex};
use crate::rust::Identifier;
use crate::support::diagnostic::Diagnostic;
use crate::support::index::Idx;

pub fn hidden_names(grammar: &Grammar, step: &Step) -> Result<Vec<Hidden>, Diagnostic> {
    let code = &grammar.productions[step.production].code;
    let of_let = |value: ValueIndex| match &code.values[value].role {
        Role::Let { name, .. } => Some(Hidden { name: name.into(), meaning: Meaning::Let(value) }),
        _ => None,
    };
    let statements = || step.statements.iter().map(|&statement| &code.statements[statement]);
    let mut scope = FunctionScope { bound: Vec::new(), arguments: 0, hidden: Vec::new() };

    let parameters = statements().flat_map(|statement| statement.parameters()).map(|parameter| Hidden {
        name: (&grammar.header.parameters[parameter.index()].name).into(),
        meaning: Meaning::Parameter(parameter),
    });
    for argument in parameters.chain(step.inputs.iter().filter_map(|input| of_let(input.value))) {
        // The function declares the items of its blocks anew, inside the scope of its arguments.
        let mut items = statements().flat_map(|statement| code.items(statement.origin));
        if matches!(argument.meaning, Meaning::Let(_))
            && items.any(|item| item.declares(&argument.name.text) == Some(true))
        {
            scope.hide(argument);
        } else {
            scope.add_argument(argument);
        }
    }
    for statement in statements() {
        statement.variables.iter().for_each(|variable| scope.require(&variable.name, variable.meaning));
        scope.bound.extend(statement.defines.iter().filter_map(|defined| of_let(defined.value)));
    }
    let handed_back = step.inputs.iter().filter(|input| input.access == Access::Through).map(|input| input.value);
    for result in step.outputs.iter().copied().chain(handed_back).filter_map(of_let) {
        scope.require(&result.name, result.meaning);
    }

    let mut captures = statements().flat_map(|statement| &statement.variables).filter(|name| name.position.is_none());
    match captures.find(|capture| scope.hidden.iter().any(|hidden| hidden.is(&capture.name, capture.meaning))) {
        None => Ok(scope.hidden),
        Some(capture) => {
            let Identifier { text, span } = &capture.name;
            let message =
                format!("once the rules are placed, another `let {text}` hides the `{text}` of this format string");
            Err(Diagnostic::new(*span, message).help("give the two different names"))
        }
    }
}

/// The variables of a step's function, as rustc will see them.
struct FunctionScope {
    bound: Vec<Hidden>,
    /// How many of those are its arguments.
    arguments: usize,
    hidden: Vec<Hidden>,
}

impl FunctionScope {
    /// No two arguments can have one name.
    fn add_argument(&mut self, argument: Hidden) {
        match self.bound.iter().find(|known| known.name.is_same(&argument.name)) {
            Some(known) if known.meaning == argument.meaning => {}
            Some(_) => self.hide(argument),
            None => {
                self.bound.push(argument);
                self.arguments += 1;
            }
        }
    }

    fn require(&mut self, name: &Identifier, meaning: Meaning) {
        let namesakes: Vec<usize> =
            (0..self.bound.len()).filter(|&index| self.bound[index].name.is_same(name)).collect();
        if meaning == Meaning::Item {
            // Nothing inside the function can see past an argument, so that has to make way.
            for index in namesakes {
                let binding = self.bound[index].clone();
                match binding.meaning {
                    _ if index >= self.arguments => self.hide(Hidden { name: name.clone(), meaning }),
                    Meaning::Let(_) => self.hide(binding),
                    Meaning::Parameter(_) | Meaning::Item => {}
                }
            }
        } else if namesakes.last().is_some_and(|&last| self.bound[last].meaning != meaning) {
            self.hide(Hidden { name: name.clone(), meaning });
        }
    }

    fn hide(&mut self, name: Hidden) {
        if !self.hidden.iter().any(|known| known.is(&name.name, name.meaning)) {
            self.hidden.push(name);
        }
    }
}
