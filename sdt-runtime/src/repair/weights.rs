//! Every number by which `repair` chooses a fix or limits its work, with its reason.

// ---- What counts as a repair ----

/// How many tokens must fit, from the error on. Fewer let wrong fixes through, and more run into the next mistake.
pub const PARSE_CHECK: usize = 3;
/// The most tokens that a searched repair changes. The search grows exponentially with it.
pub const MAX_COST: usize = 5;
/// How far before an error a change of one token may lie. That reaches from the `then` of a short condition back to a
/// lost `if`.
pub const BACK_UP: usize = 8;

/// What it counts as to put another word in place of one that fitted, and to delete the error's line. Nobody wants the
/// first, so it comes after every fix at the error.
pub const REPLACE_WORD: usize = MAX_COST + 2;
pub const DELETE_LINE: usize = MAX_COST + 1;

// ---- Closing what is open, where that saves later errors ----

/// The most tokens that are inserted for that.
pub const MAX_CLOSERS: usize = 24;
/// An error within so many tokens of a fix may be its sequel.
pub const NEAR: usize = 16;
/// How many places are tried where the indentation asks for a closer. Each costs a pass over the input.
pub const MAX_SUSPECTS: usize = 3;
/// How far back the start of a line is looked for.
pub const MAX_LINE: usize = 512;

// ---- Finishing a line that was cut short, where that saves later errors ----

/// How many tokens and how many line breaks before an error that line may end.
pub const LOOK_BACK: usize = 48;
pub const MAX_LINES_BACK: usize = 3;
/// The most tokens that finish it.
pub const MAX_FINISHING: usize = 10;
/// How many lines of a comment or a string without an end are tried as its last.
pub const MAX_ENDLESS_LINES: usize = 32;
/// After so many tokens, an error is taken for a sequel only if it is at a closer.
pub const MAX_SEQUEL: usize = 128;
/// How many bytes past that error the parse must then get. Less could be luck.
pub const MIN_GAIN: usize = 64;

// ---- Ranking: the repair after which the parse gets furthest wins ----

/// The most tokens that two repairs are compared over. A lost bracket may show only at the end of a long function.
pub const HORIZON: usize = 2048;
/// After so many tokens, only so many of the likeliest repairs are followed. Most wrong ones have failed by then.
pub const FIRST_ROUNDS: usize = 8;
pub const MAX_FOLLOWED: usize = 32;
/// How many of those that still differ at the horizon are followed to their next error, however far that is.
pub const MAX_FOLLOWED_FAR: usize = 4;
/// How many of the tokens that a repair leaves missing at the end of the input count against it.
pub const MAX_MISSING: usize = 16;

// ---- Penalties: between repairs that get as far and change as many tokens, the lowest sum wins ----

/// A separator or a closer is what people leave out most, and inserting one invents nothing.
pub const INSERT_PUNCTUATION: usize = 1;
/// A keyword or an operator invents some meaning, and a name or a number invents more.
pub const INSERT_LITERAL: usize = 3;
pub const INSERT_OTHER: usize = 4;
/// On top of those, if code can tell that the token has no text, or if it opens a pair that must then be closed.
pub const INSERT_NOTICEABLE: usize = 1;
/// On top of those, for an operand or an operator where another would do as well.
pub const GUESS: usize = 4;
/// On top of those, if the token may make code fail. The value would be lost, so any other guess is better.
pub const MAY_FAIL: usize = 5;
/// Text that is no token can only go.
pub const DELETE_INVALID: usize = 0;
/// A literal is easily typed twice. It is still less likely to be too much than punctuation is to be missing.
pub const DELETE_LITERAL: usize = 2;
/// What a person has named or counted was meant.
pub const DELETE_OTHER: usize = 10;
/// On top of that for a literal, if it starts a line. The line before is likelier to be unfinished.
pub const DELETE_AT_LINE_START: usize = 8;
/// A trailing comma is likelier than any guess at what could follow it, so this is less than a guessed literal.
pub const DELETE_TRAILING_SEPARATOR: usize = 6;
/// For deleting the operator of `1 + ;`, or all of `a = ;`. Deleting the `;` alone would join two statements.
pub const DELETE_DANGLING: usize = 1;
/// For each end at which a replacement differs from the token that was typed, since `=` is nearer to `==` than to `<`.
pub const REPLACE_END: usize = 3;
/// For an edit before the error, with one more for each token between. It loses to any single edit at the error.
pub const BEFORE_THE_ERROR: usize = 12;

/// How many slips of the finger may lie between a word and a keyword of this length. Short words are all near each
/// other.
pub const fn allowed_slips(length: usize) -> usize {
    match length {
        0..3 => 0,
        3..6 => 1,
        _ => 2,
    }
}

// ---- The fallback, where the search finds nothing ----

/// How many tokens from the error on are skipped in one fix, and how many are inserted before any token but the end.
pub const MAX_SKIPPED: usize = 32;
pub const MAX_INSERTED: usize = 64;
/// At the end of the input, the tokens and the steps that closing each entry of the stack may take.
pub const TOKENS_PER_ENTRY: usize = 16;
pub const STEPS_PER_ENTRY: usize = 256;
/// After so many errors at one place, only deleting is tried. A guard may undo what the search has counted on.
pub const MAX_STALLS: usize = 3;
/// How far down the stack is searched for an `error` production, which then skips in the fallback's place.
pub const RECOVERY_DEPTH: usize = 256;

// ---- Conditions and counts, which the search cannot ask ----

/// How many stacks one repair is followed with, each for other answers.
pub const MAX_STACKS: usize = 8;

/// How many inserted tokens conditions may turn down at one place before that counts towards `MAX_STALLS`.
pub const MAX_REFUSALS: usize = 8;

/// How many elements of counted lists are inserted at one place. If more are missing, the count is likelier to be wrong.
pub const MAX_ELEMENTS: usize = 5;

// ---- Work: each limit is a constant for each error or each byte, so the whole is linear ----

/// Once half of the reading is used up: how many tokens are parsed ahead at a time. The number doubles, since recovery
/// from a failed action wastes them.
pub const MIN_AHEAD: usize = 4 * BACK_UP;
pub const MAX_AHEAD: usize = 2048;
/// The steps that each of those may take. A step is one look at the table.
pub const STEPS_PER_TOKEN: usize = 256;
/// How many links of dead stacks parsing ahead may leave before it drops them.
pub const SPARE_LINKS: usize = 1024;
/// How many links and guarded tokens it may hold. Input past `max_depth` must be refused within a bounded memory.
pub const MAX_HELD: usize = 1 << 17;
/// How many steps count as one byte read. A token that ends a long right-recursive list takes many.
pub const STEPS_AS_ONE_BYTE: usize = 4;
/// The steps of one stage of one search, and how many more for each entry of the stack, which one token may have to
/// pop.
pub const MAX_STEPS: usize = 200_000;
pub const SEARCH_STEPS_PER_ENTRY: usize = 8;
/// The steps that all searches together may take for each byte that has been parsed, and how many more.
pub const STEPS_PER_BYTE: usize = 64;
pub const SPARE_STEPS: usize = 2_000_000 / TEST_SCALE;
/// When those are spent, a stage still gets this many for each terminal and for so many more, to try each once.
pub const STEPS_PER_TERMINAL: usize = 16;
pub const SPARE_TERMINALS: usize = 16;
/// How often the input may be read ahead, and how many bytes more.
pub const PASSES: usize = 32;
pub const SPARE_BYTES: usize = (1 << 20) / TEST_SCALE;
/// Inside more `brackets` and blocks than this, each try costs too much to go on once reading ahead is used up.
pub const MAX_NESTING: usize = 256;
/// What is spare would hide how the work grows on inputs as short as those of this crate's own tests.
const TEST_SCALE: usize = if cfg!(test) { 100 } else { 1 };
