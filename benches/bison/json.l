%option noyywrap nounput noinput never-interactive
%{
#include "parser.h"
#define VALUE(kind) yylval = (Value){kind, yyleng, {.text = yytext}}
%}
%%
[ \t\r\n]+
null   { VALUE(NULL_VALUE); return SCALAR; }
false  { VALUE(FALSE_VALUE); return SCALAR; }
true   { VALUE(TRUE_VALUE); return SCALAR; }
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?               { VALUE(NUMBER); return SCALAR; }
\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\"       { VALUE(STRING); return TEXT; }
.      return yytext[0];
