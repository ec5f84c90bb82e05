use sdt_runtime::sdt;

sdt! {
    grammar OfAttribute;
    token Word(owned: String) = r"[a-z]+" { Word.owned = Word.text.into(); };
    pub S(syn out: usize) -> Word { let trimmed = Word.owned.trim(); } "!" => { trimmed.len() };
}

sdt! {
    grammar OfParameter(words: &mut Vec<String>);
    pub S(syn out: bool) -> "a" { let last = words.last(); } "!" => { last.is_some() };
}

fn main() {}
