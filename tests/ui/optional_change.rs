#[derive(Clone, Copy)]
struct Depth(u32);

impl Depth {
    fn into_next(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }
}

sdt_runtime::sdt! {
    #[allow(deprecated)]
    grammar G;
    pub S(inh d: Depth) -> { A.d = S.d; A.d.0 += 1; B.d = A.d; } A C? B { let _ = S.d; } where { C.n = A.d.into_next(); };
    A(inh d: Depth) -> "a" { let _ = A.d; };
    B(inh d: Depth) -> "b" { let _ = B.d; };
    C(inh n: u32) -> "c" { let _ = C.n; };
}

fn main() {}
