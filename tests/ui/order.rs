#![deny(deprecated, unfulfilled_lint_expectations)]

use sdt_runtime::sdt;

#[derive(Clone, Default)]
struct Env(Vec<u8>);

impl Env {
    fn declare(&mut self) -> usize {
        self.0.push(0);
        self.0.len()
    }
}

fn double(n: usize) -> usize {
    2 * n
}

sdt! {
    grammar Order(scopes: &mut Vec<()>, count: &mut usize);
    pub Parameter -> "{" B "}" where { scopes.push(()); B.depth = scopes.len(); scopes.pop(); };
    pub Reader(syn before: usize) -> B where { Reader.before = *count; B.depth = { *count += 1; *count }; };
    pub Right -> B C where { let mut n: usize = 0; n += C.size; B.depth = n; };
    pub Own -> B where { B.depth = 0; B.depth += B.span.len(); };
    pub Method(syn slot: usize) -> D where { D.env = Env::default(); Method.slot = D.env.declare(); };
    pub Borrowed(inh env: Env, syn env_out: Env) -> "b" D where {
        let slot = Borrowed.env.declare();
        D.env = Borrowed.env.clone();
        Borrowed.env_out = Env(vec![0; slot]);
    };
    pub Call(syn a: usize, syn b: usize) -> "c" where { Call.a = double(1); let double = |n| n; Call.b = double(1); };
    pub Label(syn size: usize) -> part:C { let part = part.size; Label.size = part + part.size; };
    pub Item(syn a: usize, syn b: usize) -> "i" { fn double(_: usize) -> usize { 0 } Item.a = double(1); } where { Item.b = double(1); };
    pub Check -> C B where { if C.size == 0 { Err("zero")? } B.depth = 10 / C.size; };
    pub Auto(inh depth: usize, syn out: usize) -> Inner where { Auto.depth += 1; Auto.out = Auto.depth; };
    Inner(auto inh depth: usize) -> ".";

    #[allow(deprecated)]
    pub Meant -> "{" B "}" where { scopes.push(()); B.depth = scopes.len(); };

    B(inh depth: usize) -> "b";
    C(syn size: usize) -> "c" => { 1 };
    D(inh env: Env) -> "d";
}

fn main() {
    double(0);
}
