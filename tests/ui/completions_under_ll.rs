sdt_runtime::sdt! {
    grammar Predictive(depth: u32);
    evaluate ll;
    pub S -> "(" S? ")";
}

fn main() {
    let _ = Predictive::S.completions("(", 0);
}
