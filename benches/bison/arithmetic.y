%code requires { #include <stdint.h> }
%code {
int yylex(void);
void yyerror(const char *);
static uint64_t result, scale = 1;
uint64_t checksum(void) { return result; }
}
%define api.value.type {uint64_t}
%token NUM
%left '+' '-'
%left '*'
%%
start: 'p' plain { result = $2; } | 's' scaled { result = $2; };
plain: plain '+' plain { $$ = $1 + $3; }
     | plain '-' plain { $$ = $1 - $3; }
     | plain '*' plain { $$ = $1 * $3; }
     | '(' plain ')' { $$ = $2; }
     | NUM;
scaled: scaled '+' scaled { $$ = $1 + $3; }
      | scaled '-' scaled { $$ = $1 - $3; }
      | scaled '*' scaled { $$ = $1 * $3; }
      | '(' { scale += 2; } scaled ')' { scale -= 2; $$ = $3; }
      | NUM { $$ = $1 * scale; };
