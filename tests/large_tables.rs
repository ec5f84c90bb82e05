//! A grammar whose table is too large to be stored plainly or to be compiled, against a parser written by hand.

use sdt_runtime::sdt;

/// Each statement takes all other keywords as names, so it has a long row of its own.
macro_rules! statements {
    ($($keyword:literal)*) => {
        const KEYWORDS: &[&str] = &[$($keyword),*];

        sdt! {
            grammar Statements;
            skip " ";
            token Id = r"[A-Z]";
            pub All(syn lengths: Vec<usize>) -> (Statement ";")* => { Statement.length };
            Statement(syn length: usize) -> "!" => { 0 } $(| $keyword ($keyword "!" | Sum) => { Sum.length.unwrap_or(0) })*;
            Sum(auto syn length: usize) -> Sum1 "+" Product => { Sum1.length + Product.length } | Product;
            Product(auto syn length: usize) -> Product1 "*" Name => { Product1.length * Name.length } | Name;
            Name(syn length: usize) -> Id => { 1 } $(| $keyword => { Name.text.len() })*;
        }
    };
}

statements!(
    "aa" "ab" "ac" "ad" "ae" "afternoon" "ag" "ah" "ai" "aj" "ak" "al" "am" "an" "ao" "ap" "aq" "ar" "as" "at" "au"
    "av" "aw" "ba" "bb" "bc" "bd" "be" "bf" "bg" "bh" "bi" "bj" "bk" "bl" "bm" "bn" "bo" "bp" "bq" "br" "bs" "bt" "bu"
    "bv" "bw" "ca" "cb" "cc" "cd" "ce" "cf" "cg" "ch" "ci" "cj" "ck" "cl" "cm" "cn" "co" "cp" "cq" "cr" "cs" "ct" "cu"
    "cv" "cw" "da" "db" "dc" "dd" "de" "df" "dg" "dh" "di" "dj" "dk" "dl" "dm" "dn" "do" "dp" "dq" "dr" "ds" "dt" "du"
    "dv" "dw" "ea" "eb" "ec" "ed" "ee" "ef" "eg" "eh" "eight" "ej" "ek" "el" "em" "en" "eo" "ep" "eq" "er" "es" "et"
    "eu" "ev" "ew" "fa" "fb" "fc" "fd" "fe" "ff" "fg" "fh" "fi" "fj" "fk" "fl" "fm" "fn" "fo" "fp" "fq" "fr" "fs" "ft"
    "fu" "fv" "fw" "ga" "gb" "gc" "gd" "ge" "gf" "gg" "gh" "gi" "gj" "gk" "gl" "gm" "gn" "go" "gp" "gq" "gr" "gs" "gt"
    "gu" "gv" "gw" "ha" "hb" "hc" "hd" "he" "hf" "hg" "hh" "hi" "hj" "hk" "hl" "hm" "hn" "ho" "hp" "hq" "hr" "hs" "ht"
    "hu" "hv" "hw"
);

/// The lengths, or the index of the first token that does not fit.
fn by_hand(tokens: &[&str]) -> Result<Vec<usize>, usize> {
    let (at, mut index, mut lengths) = (|index: usize| tokens.get(index).copied().unwrap_or(""), 0, Vec::new());
    while index < tokens.len() {
        let (mut sum, mut product) = (0, 1);
        if at(index) == "!" {
            index += 1;
        } else if !KEYWORDS.contains(&at(index)) {
            return Err(index);
        } else if at(index + 1) == at(index) && at(index + 2) == "!" {
            index += 3;
        } else {
            loop {
                if at(index + 1) != "X" && !KEYWORDS.contains(&at(index + 1)) {
                    return Err(index + 1);
                }
                (product, index) = (product * at(index + 1).len(), index + 2);
                if at(index) != "*" {
                    (sum, product) = (sum + product, 1);
                }
                if !["+", "*"].contains(&at(index)) {
                    break;
                }
            }
        }
        if at(index) != ";" {
            return Err(index);
        }
        lengths.push(sum);
        index += 1;
    }
    Ok(lengths)
}

#[test]
fn values_and_errors_agree_with_a_parser_by_hand() {
    let (mut rng, mut valid) = (fastrand::Rng::with_seed(29), 0);
    for round in 0..20 * KEYWORDS.len() {
        let mut tokens = vec![KEYWORDS[round % KEYWORDS.len()]];
        for _ in 0..rng.usize(1..4) {
            let names = [tokens[0], "X", KEYWORDS[rng.usize(..KEYWORDS.len())]];
            tokens.extend([names[rng.usize(..3)], ["+", "*"][rng.usize(..2)]]);
        }
        *tokens.last_mut().unwrap() = ";";
        if rng.bool() {
            let any = ["!", ";", "+", "X", KEYWORDS[rng.usize(..KEYWORDS.len())]];
            tokens.insert(rng.usize(..=tokens.len()), any[rng.usize(..any.len())]);
        }
        let text = tokens.join(" ");
        let offset = |index: usize| tokens[..index].iter().map(|token| token.len() + 1).sum::<usize>().min(text.len());
        let expected = by_hand(&tokens).map_err(offset);
        valid += usize::from(expected.is_ok());
        assert_eq!(Statements::parse(&text).map_err(|error| error.span().start), expected, "{text}");
    }
    assert!((5 * KEYWORDS.len()..15 * KEYWORDS.len()).contains(&valid), "{valid}");
}
