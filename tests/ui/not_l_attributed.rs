use sdt_runtime::sdt;

sdt! {
    grammar RightSibling;
    pub A(inh in: u32, syn val: u32)
        -> "1" L M where { L.in = A.in; M.in = L.val; A.val = M.val; }
        |  "2" Q R where { Q.in = R.val; R.in = A.in; A.val = Q.val; };
    L(inh in: u32, syn val: u32) -> "l" => { L.in };
    M(inh in: u32, syn val: u32) -> "m" => { M.in };
    Q(inh in: u32, syn val: u32) -> "q" => { Q.in };
    R(inh in: u32, syn val: u32) -> "r" => { R.in };
}

sdt! {
    grammar BothReasons;
    pub A(syn s: u32) -> B C where { A.s = B.b; B.i = C.c + A.s; };
    B(inh i: u32, syn b: u32) -> "b" => { 1 };
    C(syn c: u32) -> "c" => { 2 };
}

sdt! {
    grammar Indirect;
    pub A
        -> "1" B C where { let width: usize = format!("{}", C.c).len(); B.i = width; }
        |  "2" B C where { B.i = (0..3).map(|n| n + C.c).sum(); }
        |  "3" B where { B.i = A.span.len(); }
        |  "4" B where { B.i = B.b; }
        |  "5" (C B)* where { B.i = C.c.len(); };
    B(inh i: usize, syn b: usize) -> "b" => { 1 };
    C(syn c: usize) -> "c" => { 2 };
}

fn main() {
    let _: u32 = RightSibling::parse("2qr", 1).unwrap();
}
