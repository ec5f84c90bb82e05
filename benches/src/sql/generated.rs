//! A generated grammar in the shape of PostgreSQL's: 460 keywords in four classes, most of which can
//! also be names, hundreds of statements with optional clauses, and one grammar of expressions.
//! Wherever a name may stand, a row of the table has some 400 entries.

use super::{Associativity, Grammar, Level};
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

/// Nonterminals start with a capital.
const QUERIES: &str = "
    Script -> Statement ; | Script Statement ;
    ColumnName -> name | Unreserved | ColumnKeyword
    FunctionName -> name | Unreserved | FunctionKeyword
    Label -> name | Unreserved | ColumnKeyword | FunctionKeyword | Reserved
    BareLabel -> name | BareKeyword
    Qualified -> ColumnName | ColumnName . Label
    Names -> ColumnName | Names , ColumnName
    Type -> FunctionName | FunctionName ( List )
    List -> Expr | List , Expr
    Primary -> Qualified | number | string | ( Expr ) | Call | case when Expr , Expr end
    Call -> FunctionName ( ) | FunctionName ( List ) | Special
    Expr -> Primary | not Expr | - Expr | Expr is null | Expr :: Type | Expr in ( List ) | Expr in ( Query )
    Query -> select Targets From Where Group Order
    Targets -> Target | Targets , Target
    Target -> Expr | Expr as Label | Expr BareLabel | *
    From -> empty | from Tables
    Tables -> Table | Tables , Table
    Table -> Qualified | Qualified ColumnName | Qualified as ColumnName | ( Query ) as ColumnName
    Where -> empty | where Expr
    Group -> empty | group by List
    Order -> empty | order by List";

fn keywords(class: Range<usize>) -> impl Iterator<Item = String> {
    class.map(|number| format!("kw{number}"))
}

impl Grammar {
    /// With about so many productions. PostgreSQL 15 has 3,100.
    pub fn new(productions: usize) -> Self {
        let level = |level: &&str| Level {
            associativity: Associativity::Left,
            tokens: level.split(' ').map(String::from).collect(),
        };
        let mut grammar = Self { productions: Vec::new(), levels: LEVELS.iter().map(level).collect() };
        for (head, alternatives) in QUERIES.lines().filter_map(|line| line.trim().split_once(" -> ")) {
            grammar.add_all(head, alternatives.split(" | ").map(|body| body.replace("empty", "")));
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
        grammar
    }

    /// Each statement has a verb, a noun, a name and up to three clauses.
    ///
    /// Two keywords may stand before the name, as `IF EXISTS` does. So each statement has a dense row of its own, which
    /// is what makes PostgreSQL's table large.
    fn add_statements(&mut self, productions: usize) {
        let rng = &mut Rng::with_seed(1974);
        let operands = ["Expr", "( List )", "Qualified", "( Names )", "ColumnName Type", "string", "number"];
        let mut count = 0;
        while self.productions.len() < productions {
            let mut words: Vec<String> = keywords(UNRESERVED).chain(keywords(RESERVED)).collect();
            rng.shuffle(&mut words);
            let (object, prefix) = (format!("Object{count}x"), words.split_off(words.len() - 2).join(" "));
            self.add(&object, "Qualified");
            self.add(&object, &format!("{prefix} Qualified"));
            let mut statement = format!("kw{} kw{} {object}", count % VERBS, VERBS + count / VERBS);
            for (number, words) in words.chunks(4).take(rng.usize(1..=3)).enumerate() {
                let clause = format!("Clause{count}x{number}x");
                let mut operand = || operands[rng.usize(..operands.len())];
                let long = format!("{} {} {}", words[1], words[2], operand());
                self.add_all(&clause, [String::new(), format!("{} {}", words[0], operand()), long]);
                statement += &format!(" {clause}");
            }
            self.add("Statement", &statement);
            count += 1;
        }
        self.add("Statement", "Query");
    }

    fn add_all(&mut self, head: &str, bodies: impl IntoIterator<Item = String>) {
        bodies.into_iter().for_each(|body| self.add(head, &body));
    }
}
