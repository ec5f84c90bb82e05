/* Parses the file twice, and prints the nanoseconds of the second parse and its checksum.
   The first warms the caches and the heap, as earlier rounds do for the other contestants. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void *yy_scan_buffer(char *base, size_t size);
int yyparse(void);
/* Also frees the result. */
uint64_t checksum(void);

/* The lexer returns this first, if it is not 0, to select a start symbol. */
int start_token;

void yyerror(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

__attribute__((noinline)) static long timed_work(void) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  yyparse();
  clock_gettime(CLOCK_MONOTONIC, &end);
  return (end.tv_sec - start.tv_sec) * 1000000000 + end.tv_nsec - start.tv_nsec;
}

int main(int count, char **arguments) {
  FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
  if (!file || fseek(file, 0, SEEK_END)) return 2;
  size_t size = ftell(file);
  char *text = calloc(size + 2, 1);
  rewind(file);
  if (fread(text, 1, size, file) != size) return 2;
  for (int round = 0; round < 2; round++) {
    start_token = arguments[2][0];
    yy_scan_buffer(text, size + 2);
    long time = 0;
    if (round == 0) yyparse(); else time = timed_work();
    uint64_t sum = checksum();
    if (round == 1) printf("%ld %" PRIu64 "\n", time, sum);
  }
}
