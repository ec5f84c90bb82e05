/* The syntax of examples/lua/grammar.rs, without its tokens for the habits of other languages.
   Prefix comes before Statement, so that a call goes on where it could also end a statement. */
%start Block
%nonassoc COMPLETE
%nonassoc "("
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right UNARY
%right "^"
%%
Block: Statements | Statements Return ;
Statements: Statements Statement | ;
Return: "return" | "return" ";" | "return" Exps | "return" Exps ";" ;
Prefix: Place | Call | "(" Exp ")" ;
Call: Prefix Arguments | Prefix ":" "Name" Arguments ;
Place: "Name" | Prefix "." "Name" | Prefix "[" Exp "]" ;
Arguments: "(" ")" | "(" Exps ")" | Table | "String" | "LongString" ;
Statement: ";"
    | Call
    | Targets "=" Exps
    | "::" "Name" "::"
    | "goto" "Name"
    | "break"
    | "do" Block "end"
    | "if" Branches "end"
    | "if" Branches "else" Block "end"
    | "while" Exp "do" Block "end"
    | "repeat" Block "until" Exp
    | "for" Loop "do" Block "end"
    | "function" Path Body "end"
    | "function" Path ":" "Name" Body "end"
    | "local" "function" "Name" Body "end"
    | "local" Locals
    | "local" Locals "=" Exps
    ;
Branches: Exp "then" Block | Branches "elseif" Exp "then" Block ;
Targets: Place | Targets "," Place ;
Path: "Name" | Path "." "Name" ;
Loop: "Name" "=" Exp "," Exp | "Name" "=" Exp "," Exp "," Exp | Names "in" Exps ;
Names: "Name" | Names "," "Name" ;
Locals: Attributed | Locals "," Attributed ;
Attributed: "Name" | "Name" "<" "Name" ">" ;
Body: "(" Parameters ")" Block ;
Parameters: Names | Names "," "..." | "..." | ;
Exps: Exp | Exps "," Exp ;
Exp: "nil" | "true" | "false" | "Number" | "String" | "LongString" | Table | "..."
    | Prefix %prec COMPLETE
    | "function" Body "end"
    | Exp "or" Exp | Exp "and" Exp | Exp "|" Exp | Exp "~" Exp | Exp "&" Exp | Exp "<<" Exp | Exp ">>" Exp
    | Exp ".." Exp | Exp "+" Exp | Exp "-" Exp | Exp "^" Exp
    | Exp Comparison Exp %prec "<"
    | Exp Product Exp %prec "*"
    | Unary Exp %prec UNARY
    ;
Comparison: "==" | "~=" | "<" | ">" | "<=" | ">=" ;
Product: "*" | "/" | "//" | "%" ;
Unary: "not" | "#" | "-" | "~" ;
Table: "{" "}" | "{" Fields "}" | "{" Fields "," "}" | "{" Fields ";" "}" ;
Fields: Field | Fields "," Field | Fields ";" Field ;
Field: "[" Exp "]" "=" Exp | "Name" "=" Exp | Exp ;
