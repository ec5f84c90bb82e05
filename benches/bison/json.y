%code requires {
#include <stdint.h>
#include <stdlib.h>
enum Kind { NULL_VALUE, FALSE_VALUE, TRUE_VALUE, NUMBER, STRING, ARRAY, OBJECT };
/* An object's items are its keys and values in turn. */
typedef struct Value { enum Kind kind; uint32_t length; union { const char *text; struct Value *items; }; } Value;
}
%code {
int yylex(void);
void yyerror(const char *);
static Value result;

static inline void push(Value *list, Value item) {
  uint32_t length = list->length, least = list->kind == OBJECT ? 8 : 4;
  if (length == 0) list->items = malloc(least * sizeof item);
  else if (length >= least && (length & (length - 1)) == 0) list->items = realloc(list->items, 2 * length * sizeof item);
  list->items[list->length++] = item;
}

static uint64_t sum(Value value) {
  uint64_t hash = value.kind;
  for (uint32_t index = 0; index < value.length && value.kind >= NUMBER; index++)
    hash = hash * 1000003 + (value.kind >= ARRAY ? sum(value.items[index]) : (unsigned char)value.text[index]);
  if (value.kind >= ARRAY) free(value.items);
  return hash;
}

uint64_t checksum(void) { return sum(result); }
}
%define api.value.type {Value}
%token SCALAR TEXT
%%
document: element { result = $1; };
element: SCALAR | TEXT
       | '[' ']' { $$ = (Value){ARRAY}; } | '[' elements ']' { $$ = $2; }
       | '{' '}' { $$ = (Value){OBJECT}; } | '{' members '}' { $$ = $2; };
elements: element { $$ = (Value){ARRAY}; push(&$$, $1); } | elements ',' element { $$ = $1; push(&$$, $3); };
members: TEXT ':' element { $$ = (Value){OBJECT}; push(&$$, $1); push(&$$, $3); }
       | members ',' TEXT ':' element { $$ = $1; push(&$$, $3); push(&$$, $5); };
