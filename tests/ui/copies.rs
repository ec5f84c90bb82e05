use sdt_runtime::sdt;

struct Env(u8);

impl Env {
    fn grow(&mut self) {
        self.0 += 1;
    }
}

sdt! {
    grammar NotCopy;
    pub Target(inh env: Env, syn size: u8) -> "a" { B.env = Target.env; B.env.grow(); } B => { Target.env.0 };
    pub Source(inh env: Env) -> "a" { B.env = Source.env; Source.env.grow(); } B;
    B(inh env: Env) -> "b";
}

sdt! {
    grammar Moved;
    pub A(inh s: String) -> "a" { drop(A.s); drop(A.s); };
    pub Borrow(inh s: String) -> "a" { length(Borrow.s); };
}

fn length(text: &str) -> usize {
    text.len()
}

fn main() {}
