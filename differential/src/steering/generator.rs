//! Makes a random grammar, and settles its conflicts with conditions.

use super::contract::{Contract, Items, Move, Rule};
use super::grammar::{CLOSER, Condition, Grammar, Part, Production, Subject, Token};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::Range;

const MAX_CONDITIONS: usize = 8;
const MAX_STATES: usize = 150;

/// Where a condition could stand: a production, and how many of its symbols and conditions come before.
type Place = (usize, usize);

enum Verdict {
    Sound,
    Conflict(Vec<Place>),
    /// The manual makes it a compile error, or it is too large.
    Useless,
}

pub fn grammar(seed: u64) -> Grammar {
    let rng = &mut Rng::with_seed(seed);
    loop {
        let mut grammar = skeleton(rng, seed.is_multiple_of(2));
        let mut places: Vec<Place> = grammar.productions.iter().map(|it| it.body.len()).enumerate().collect();
        places.iter_mut().for_each(|place| place.1 = rng.usize(..=place.1));
        for round in 0..MAX_CONDITIONS {
            let Some(place) = rng.choice(&places).copied() else { break };
            add_condition(&mut grammar, place, rng);
            match verdict(&grammar) {
                Verdict::Sound if round >= 2 => return with_actions(grammar, rng),
                Verdict::Conflict(more) => places = more,
                _ => break,
            }
        }
    }
}

fn skeleton(rng: &mut Rng, reads_attributes: bool) -> Grammar {
    let (nonterminal_count, mut productions) = (rng.usize(2..5), Vec::new());
    for head in 0..nonterminal_count {
        for number in 0..rng.usize(2..5) {
            let word = |rng: &mut Rng, words: Range<usize>| Part::Token(Token::Word(rng.usize(words)));
            let (own, other) = (Part::Nonterminal(head), rng.usize(..nonterminal_count));
            let body = match rng.usize(..10) {
                // So that each derives a sentence.
                _ if number == 0 && head + 1 == nonterminal_count => vec![word(rng, 0..3)],
                _ if number == 0 => vec![Part::Nonterminal(head + 1), word(rng, 0..3)][..rng.usize(1..3)].to_vec(),
                0 | 1 => vec![own, word(rng, 3..6), own],
                2 => vec![Part::Token(Token::Opener(productions.len())), Part::Nonterminal(other), Part::Token(CLOSER)],
                3 => vec![word(rng, 7..8), Part::Token(Token::Digit), Part::Counted(other), word(rng, 0..3)]
                    [..rng.usize(3..5)]
                    .to_vec(),
                _ => {
                    (0..rng.usize(..4))
                        .map(|_| {
                            if rng.bool() { word(rng, 0..5) } else { Part::Nonterminal(rng.usize(..nonterminal_count)) }
                        })
                        .collect()
                }
            };
            productions.push(Production { head, body, yields: rng.usize(..10) == 0 });
        }
    }
    Grammar { nonterminal_count, productions, reads_attributes }
}

fn add_condition(grammar: &mut Grammar, (index, dot): Place, rng: &mut Rng) {
    let body = &mut grammar.productions[index].body;
    let mut subjects = vec![Subject::Parameter, Subject::Lookahead];
    subjects.extend([Subject::Inherited; 2].into_iter().filter(|_| grammar.reads_attributes));
    for (back, part) in body[..dot].iter().rev().filter(|part| part.is_symbol()).enumerate() {
        subjects.extend((!matches!(part, Part::Counted(_))).then_some(Subject::Span(back)));
        subjects.extend(
            (grammar.reads_attributes && matches!(part, Part::Nonterminal(_))).then_some(Subject::Synthesized(back)),
        );
    }
    // The interpreter takes the digit for its count from the entry just below.
    let dot = dot - usize::from(matches!(body.get(dot), Some(Part::Counted(_))));
    let subject = rng
        .choice(subjects)
        .filter(|_| body.get(dot) != Some(&Part::Token(Token::Digit)))
        .unwrap_or(Subject::Parameter);
    body.insert(dot, Part::Condition(Condition { subject, bit: rng.u32(..2) }));
}

fn with_actions(mut grammar: Grammar, rng: &mut Rng) -> Grammar {
    for production in grammar.productions.iter_mut().filter(|_| !grammar.reads_attributes) {
        if rng.usize(..3) == 0 {
            production.body.insert(rng.usize(..=production.body.len()), Part::Action);
        }
    }
    grammar
}

/// Whether a nonterminal can start with itself after something empty, or be itself.
fn has_circle(contract: &Contract<'_>) -> bool {
    let is_empty = |part: &Part| match *part {
        Part::Nonterminal(inner) => contract.can_be_empty(inner),
        Part::Token(_) => false,
        _ => true,
    };
    // Head, first symbol, whether something comes before that, and whether nothing need follow it.
    let mut corners = BTreeSet::new();
    for Production { head, body, .. } in &contract.grammar.productions {
        for (index, part) in body.iter().enumerate().take_while(|&(index, _)| body[..index].iter().all(is_empty)) {
            if let &Part::Nonterminal(inner) = part {
                corners.insert((*head, inner, index > 0, body[index + 1..].iter().all(is_empty)));
            }
        }
    }
    for _ in 0..contract.grammar.nonterminal_count {
        for (one, other) in corners
            .clone()
            .into_iter()
            .flat_map(|it| corners.clone().into_iter().map(move |other| (it, other)))
            .collect::<Vec<_>>()
        {
            corners.extend((one.1 == other.0).then_some((one.0, other.1, one.2 || other.2, one.3 && other.3)));
        }
    }
    corners.iter().any(|&(head, inner, is_hidden, is_alone)| head == inner && (is_hidden || is_alone))
}

fn verdict(grammar: &Grammar) -> Verdict {
    let (contract, productions) = (Contract::new(grammar), &grammar.productions);
    let is_repeated = |(index, one): (usize, &Production)| {
        productions[..index].iter().any(|it| (it.head, &it.body) == (one.head, &one.body))
    };
    let mut parts = productions.iter().flat_map(|production| &production.body);
    if has_circle(&contract)
        || productions.iter().enumerate().any(is_repeated)
        || parts.any(|part| matches!(part, Part::Counted(inner) if contract.can_be_empty(*inner)))
    {
        return Verdict::Useless;
    }
    let mut tokens = grammar.tokens();
    tokens.insert(Token::End);
    let (mut seen, mut pending) = (BTreeSet::new(), vec![contract.start()]);
    while let Some(items) = pending.pop() {
        if items.is_empty() || !seen.insert(items.clone()) {
            continue;
        }
        let mut lists = items.iter().filter(|item| item.dot > 0).map(|&item| contract.next(item));
        if seen.len() > MAX_STATES
            || contract.counted(&items).is_some_and(|inner| lists.any(|it| it != Some(Part::Counted(inner))))
        {
            return Verdict::Useless;
        }
        for &token in &tokens {
            match contract.decide(&items, token) {
                None => return Verdict::Useless,
                Some(decision) if decision.moves.len() > 1 => {
                    return Verdict::Conflict(places(&contract, &items, token, &decision.moves));
                }
                Some(_) => {}
            }
        }
        pending.extend(contract.questions(&items).into_iter().map(|question| contract.after(&items, question)));
        let mut symbols: Vec<Part> =
            items.iter().filter_map(|&item| contract.next(item)).filter(|part| part.is_symbol()).collect();
        symbols.dedup();
        pending
            .extend(symbols.into_iter().map(|part| contract.advance(&items, |item| contract.next(item) == Some(part))));
    }
    Verdict::Sound
}

fn places(contract: &Contract<'_>, items: &Items, token: Token, moves: &[Move]) -> Vec<Place> {
    let involved = items.iter().filter(|&&item| match contract.next(item) {
        None => moves.contains(&Move::Reduce(item.rule)),
        next => moves.contains(&Move::Shift) && next == Some(Part::Token(token)),
    });
    involved
        .filter_map(|item| if let Rule::Written(index) = item.rule { Some((index, item.dot)) } else { None })
        .collect()
}
