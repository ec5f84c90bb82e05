use sdt_runtime::sdt;

sdt! {
    grammar InOneProduction;
    pub A(syn s: u32) -> B where { A.s = B.i; B.i = A.s + 1; };
    B(inh i: u32) -> "b";
}

sdt! {
    grammar UnderGraph;
    evaluate graph;
    pub A(syn s: u32) -> B where { A.s = B.i; B.i = A.s + 1; };
    B(inh i: u32) -> "b";
}

sdt! {
    grammar AcrossProductions;
    evaluate graph;
    pub A(syn s: u32) -> B C where { A.s = B.b; B.i = C.c + A.s; };
    B(inh i: u32, syn b: u32) -> "b" => { 1 } | "(" D ")" where { D.i = B.i + 1; B.b = D.d; };
    C(syn c: u32) -> "c" => { 2 };
    D(inh i: u32, syn d: u32) -> "d" => { D.i };
}

sdt! {
    grammar InOnePass;
    pub A -> B where { B.i = B.b; };
    B(inh i: u32, syn b: u32) -> "b" => { B.i };
}

fn main() {}
