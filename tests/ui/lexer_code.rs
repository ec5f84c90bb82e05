use sdt_runtime::sdt;

sdt! {
    grammar Failing;
    skip Comment = r"#[0-9]+" { Comment.text[1..].parse::<u8>()?; };
    pub S -> "a";
}

sdt! {
    grammar Walked(log: &mut Vec<String>);
    evaluate tree;
    skip Comment = r"#.*" { log.push(Comment.text.into()); };
    pub S -> "a" { log.clear(); };
}

sdt! {
    grammar Waiting(tags: &mut Vec<String>);
    token Body = "<" extend |_, rest| rest.find(tags.last()?.as_str());
    pub S -> { tags.push("!".into()); } S1 Body | "a";
}

fn main() {}
