// The corners of the C library in which one library differs from another.
// usage: library ... FILE, which starts with a word and a number, and has no final line end
#include <pthread.h>

#include "check.h"

static void* draw(void* unused) {
  printf("%d ", rand());
  printf("%ld\n", random());
  return unused;
}

static void print_random_numbers(void) {
  draw(NULL);
  const unsigned seeds[] = {0, 42, 0x7fffffff, 0xdeadbeef};
  for (int i = 0; i < 4; i++) {
    pthread_t thread;
    srand(seeds[i]);
    pthread_create(&thread, NULL, draw, NULL);
    pthread_join(thread, NULL);
  }
}

static void print_positions(FILE* file) {
  fpos_t position;
  int number;
  CHECK(fscanf(file, "%*s %d", &number) == 1 && fgetpos(file, &position) == 0);
  printf("%d %ld", number, ftell(file));
  CHECK(fseek(file, 2, SEEK_CUR) == 0);
  printf(" %c", getc(file));
  CHECK(fsetpos(file, &position) == 0);
  ungetc(getc(file), file);
  printf(" %ld\n", ftell(file));
  rewind(file);
  printf("%c\n", getc(file));
}

static void print_last_lines(FILE* file) {
  char line[12];
  CHECK(fseek(file, -30, SEEK_END) == 0);
  while (fgets(line, sizeof line, file) != NULL) printf("<%s>", line);
  printf(" %d\n", feof(file) != 0);
}

int main(int argc, char** argv) {
  print_random_numbers();
  FILE* file = fopen(argv[argc - 1], "r");
  CHECK(file != NULL);
  print_positions(file);
  print_last_lines(file);
  CHECK(fclose(file) == 0 && fclose(stdin) == 0);
  return 0;
}
