/* Drives a parser on ready tokens. Each line of the file is a sentence, as the numbers of its tokens.
   It parses them all twice, and prints the nanoseconds of the second time and a checksum of the rules.
   With the argument `valid` it prints the valid sentences, and on stderr how many rules they use. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int yyparse(void);
extern const int first_token;

enum { MAX_TOKENS = 1 << 24, MAX_REDUCTIONS = 1 << 27 };
static short *tokens, *tokens_end, *next;
static unsigned short *log_start;
unsigned short *log_end;

int yylex(void) { return *next++; }
void yyerror(const char *message) { (void)message; }

/* Adds the sentence to the tokens, with a 0 for its end. */
static void decode(char *line) {
  while (*line != '\n') *tokens_end++ = first_token + strtol(line, &line, 10);
  *tokens_end++ = 0;
}

static void parse_all(void) {
  log_end = log_start;
  for (next = tokens; next < tokens_end;)
    if (yyparse()) exit(1);
}

__attribute__((noinline)) static long timed_work(void) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  parse_all();
  clock_gettime(CLOCK_MONOTONIC, &end);
  return (end.tv_sec - start.tv_sec) * 1000000000 + end.tv_nsec - start.tv_nsec;
}

static void print_valid(FILE *file) {
  static char is_used[1 << 16];
  int used = 0;
  char *line = NULL;
  for (size_t size; getline(&line, &size, file) > 0;) {
    next = tokens_end = tokens;
    log_end = log_start;
    decode(line);
    if (yyparse()) continue;
    fputs(line, stdout);
    for (unsigned short *rule = log_start; rule < log_end; rule++) {
      used += !is_used[*rule];
      is_used[*rule] = 1;
    }
  }
  fprintf(stderr, "%d", used);
}

int main(int count, char **arguments) {
  FILE *file = count == 3 ? fopen(arguments[1], "r") : NULL;
  tokens_end = tokens = calloc(MAX_TOKENS, sizeof *tokens);
  log_start = calloc(MAX_REDUCTIONS, sizeof *log_start);
  if (!file || !tokens || !log_start) return 2;
  if (!strcmp(arguments[2], "valid")) {
    print_valid(file);
    return 0;
  }
  char *line = NULL;
  for (size_t size; getline(&line, &size, file) > 0;) decode(line);
  parse_all();
  long time = timed_work();
  uint64_t sum = 0;
  for (unsigned short *rule = log_start; rule < log_end; rule++) sum = (sum << 5 | sum >> 59) ^ *rule;
  printf("%ld %" PRIu64 "\n", time, sum);
}
