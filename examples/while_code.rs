//! Three-address code for loops. Where to jump next is passed down, so nothing is patched later.
//!
//!     cargo run --example while_code -- "while (i < n) while (j < i) j = k;"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

#[derive(Clone, Copy, Debug)]
struct Label(u32);

fn fresh(count: &mut u32) -> Label {
    *count += 1;
    Label(*count)
}

sdt! {
    grammar Loops(labels: &mut u32, code: &mut Vec<String>);
    inspect;

    skip r"\s+";
    token Name = r"[a-z0-9]+";

    pub P -> S where { S.next = fresh(labels); code.push(format!("L{}:", S.next.0)); };

    S(inh next: Label)
        -> "while" "(" {
               let begin: Label = fresh(labels);
               code.push(format!("L{}:", begin.0));
               C.true = fresh(labels);
               C.false = S.next;
           }
           C ")" { code.push(format!("L{}:", C.true.0)); S1.next = begin; }
           S1
        |  to:Name "=" from:Name ";" {
               code.push(format!("    {} = {}", to.text, from.text));
               code.push(format!("    goto L{}", S.next.0));
           };

    C(inh true: Label, inh false: Label)
        -> Name1 "<" Name2 {
               code.push(format!("    if {} < {} goto L{}", Name1.text, Name2.text, C.true.0));
               code.push(format!("    goto L{}", C.false.0));
           };
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "while (i < n) while (j < i) j = k;",
    explanation: Loops::explain(),
    trace: |input| Loops::P.trace(input, &mut 0, &mut Vec::new()),
    translate: |input| {
        let mut code = Vec::new();
        Loops::parse(input, &mut 0, &mut code)?;
        Ok(code.join("\n"))
    },
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    let code = EXAMPLE.check_on_hard_input().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(code, "L2: if i < n goto L3 goto L1 L3: L4: if j < i goto L5 goto L2 L5: j = k goto L4 L1:");
}
