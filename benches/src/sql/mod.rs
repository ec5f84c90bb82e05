//! A generated grammar in the shape of PostgreSQL's: 460 keywords in four classes, most of which can
//! also be names, hundreds of statements with optional clauses, and one grammar of expressions.
//! Wherever a name may stand, a row of the table has some 400 entries.

mod print;
mod sample;

use fastrand::Rng;
use std::ops::Range;

const UNRESERVED: Range<usize> = 0..305;
/// These can name a column, and have a form of call of their own.
const COLUMN_NAMES: Range<usize> = 305..355;
const FUNCTION_NAMES: Range<usize> = 355..380;
/// With the 16 words that the queries spell out, 80 are reserved.
const RESERVED: Range<usize> = 380..444;
const SPELLED: &str = "select from where group order by as and or not is null in case when end";
const VERBS: usize = 40;

/// From the loosest to the tightest. All associate to the left.
const LEVELS: &[&str] = &["or", "and", "not", "is", "= < > <= >= <>", "in", "||", "+ -", "* / %", "^", "::"];

/// Nonterminals start with a capital. An alternative starts with how often samples take it, and
/// the first of each rule leads out of the recursion.
const QUERIES: &str = "
    Script -> 1 Statement ; | 0 Script Statement ;
    ColumnName -> 90 name | 9 Unreserved | 1 ColumnKeyword
    FunctionName -> 90 name | 9 Unreserved | 1 FunctionKeyword
    Label -> 90 name | 7 Unreserved | 1 ColumnKeyword | 1 FunctionKeyword | 1 Reserved
    BareLabel -> 9 name | 1 BareKeyword
    Qualified -> 4 ColumnName | 1 ColumnName . Label
    Names -> 2 ColumnName | 1 Names , ColumnName
    Type -> 4 FunctionName | 1 FunctionName ( List )
    List -> 2 Expr | 1 List , Expr
    Primary -> 40 Qualified | 25 number | 15 string | 5 ( Expr ) | 10 Call | 1 case when Expr , Expr end
    Call -> 1 FunctionName ( ) | 6 FunctionName ( List ) | 1 Special
    Expr -> 150 Primary | 2 not Expr | 2 - Expr | 2 Expr is null | 6 Expr :: Type | 2 Expr in ( List ) | 1 Expr in ( Query )
    Query -> 1 select Targets From Where Group Order
    Targets -> 2 Target | 1 Targets , Target
    Target -> 12 Expr | 3 Expr as Label | 1 Expr BareLabel | 4 *
    From -> 1 | 3 from Tables
    Tables -> 4 Table | 1 Tables , Table
    Table -> 8 Qualified | 3 Qualified ColumnName | 1 Qualified as ColumnName | 1 ( Query ) as ColumnName
    Where -> 1 | 1 where Expr
    Group -> 9 | 1 group by List
    Order -> 4 | 1 order by List";

struct Production {
    head: String,
    body: Vec<String>,
    weight: u32,
}

/// The productions of one nonterminal are adjacent.
pub struct Grammar(Vec<Production>);

fn is_nonterminal(symbol: &str) -> bool {
    symbol.starts_with(char::is_uppercase)
}

fn keywords(class: Range<usize>) -> impl Iterator<Item = String> {
    class.map(|number| format!("kw{number}"))
}

impl Grammar {
    /// With about so many productions. PostgreSQL 15 has 3,100.
    pub fn new(productions: usize) -> Self {
        let mut grammar = Self(Vec::new());
        for (head, alternatives) in QUERIES.lines().filter_map(|line| line.trim().split_once(" -> ")) {
            for alternative in alternatives.split(" | ") {
                let (weight, body) = alternative.split_once(' ').unwrap_or((alternative, ""));
                grammar.add(head, weight.parse().expect("a weight comes first"), body);
            }
        }
        let operators = LEVELS.iter().flat_map(|level| level.split(' '));
        let binary = operators.filter(|operator| !["not", "is", "in", "::"].contains(operator));
        grammar.add_all("Expr", binary.map(|operator| format!("Expr {operator} Expr")));
        grammar.add_all("Unreserved", keywords(UNRESERVED));
        grammar.add_all("ColumnKeyword", keywords(COLUMN_NAMES));
        grammar.add_all("FunctionKeyword", keywords(FUNCTION_NAMES));
        grammar.add_all("Reserved", keywords(RESERVED).chain(SPELLED.split(' ').map(String::from)));
        grammar.add_all("BareKeyword", keywords(0..RESERVED.start + 40));
        grammar.add_all("Special", keywords(COLUMN_NAMES).map(|word| format!("{word} ( List )")));
        grammar.add_statements(productions);
        grammar.0.sort_by_key(|production| (production.head != "Script", production.head.clone()));
        grammar
    }

    /// Each statement has a verb, a noun, a name and up to three clauses. Half of a sample is queries.
    ///
    /// Two keywords may stand before the name, as `IF EXISTS` does. So each statement has a dense row of its own, which
    /// is what makes PostgreSQL's table large.
    fn add_statements(&mut self, productions: usize) {
        let rng = &mut Rng::with_seed(1974);
        let operands = ["Expr", "( List )", "Qualified", "( Names )", "ColumnName Type", "string", "number"];
        let mut count = 0;
        while self.0.len() < productions {
            let mut words: Vec<String> = keywords(UNRESERVED).chain(keywords(RESERVED)).collect();
            rng.shuffle(&mut words);
            let (object, prefix) = (format!("Object{count}x"), words.split_off(words.len() - 2).join(" "));
            self.add(&object, 3, "Qualified");
            self.add(&object, 1, &format!("{prefix} Qualified"));
            let mut statement = format!("kw{} kw{} {object}", count % VERBS, VERBS + count / VERBS);
            for (number, words) in words.chunks(4).take(rng.usize(1..=3)).enumerate() {
                let clause = format!("Clause{count}x{number}x");
                let mut operand = || operands[rng.usize(..operands.len())];
                let long = format!("{} {} {}", words[1], words[2], operand());
                self.add_all(&clause, [String::new(), format!("{} {}", words[0], operand()), long]);
                statement += &format!(" {clause}");
            }
            self.add("Statement", 1, &statement);
            count += 1;
        }
        self.add("Statement", count as u32, "Query");
    }

    /// `body` has spaces between its symbols.
    pub fn add(&mut self, head: &str, weight: u32, body: &str) {
        let place = self.0.iter().rposition(|production| production.head == head).map_or(self.0.len(), |last| last + 1);
        let body = body.split_whitespace().map(String::from).collect();
        self.0.insert(place, Production { head: head.into(), body, weight });
    }

    fn add_all(&mut self, head: &str, bodies: impl IntoIterator<Item = String>) {
        bodies.into_iter().for_each(|body| self.add(head, 1, &body));
    }

    fn rules(&self) -> impl Iterator<Item = &[Production]> {
        self.0.chunk_by(|one, next| one.head == next.head)
    }

    /// Sorted. A token's number is its place here.
    fn tokens(&self) -> Vec<&str> {
        let symbols = self.0.iter().flat_map(|production| &production.body).map(String::as_str);
        let tokens: std::collections::BTreeSet<&str> = symbols.filter(|symbol| !is_nonterminal(symbol)).collect();
        tokens.into_iter().collect()
    }
}
