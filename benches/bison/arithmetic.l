%option noyywrap nounput noinput never-interactive
%{
#include "parser.h"
extern int start_token;
%}
%%
  if (start_token) { int token = start_token; start_token = 0; return token; }
[ \n]+
[0-9]+  { yylval = 0; for (int index = 0; index < yyleng; index++) yylval = yylval * 10 + (yytext[index] - '0'); return NUM; }
.       return yytext[0];
