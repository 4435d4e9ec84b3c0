// Counts the words of a file, and ranks them: files, getopt, strings, malloc and qsort.
// usage: words [-n MOST] [-m LEAST_LENGTH] FILE
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct word {
  char* text;
  int count;
  int first_line;
  struct word* next;
};

static struct word* buckets[61];
static struct word** all;
static size_t distinct;

static void note(const char* text, int line) {
  unsigned hash = 2166136261U;
  for (const char* c = text; *c != '\0'; c++) hash = (hash ^ (unsigned char)*c) * 16777619U;
  struct word** link = &buckets[hash % 61];
  while (*link != NULL && strcmp((*link)->text, text) != 0) link = &(*link)->next;
  if (*link == NULL) {
    *link = calloc(1, sizeof **link);
    (*link)->text = strdup(text);
    (*link)->first_line = line;
    all = realloc(all, ++distinct * sizeof *all);
    all[distinct - 1] = *link;
  }
  (*link)->count++;
}

static int by_rank(const void* one, const void* other) {
  const struct word* a = *(struct word* const*)one;
  const struct word* b = *(struct word* const*)other;
  return a->count != b->count ? b->count - a->count : strcmp(a->text, b->text);
}

int main(int argc, char** argv) {
  size_t most = 10;
  size_t least_length = 1;
  for (int flag; (flag = getopt(argc, argv, "n:m:")) != -1;)
    *(flag == 'n' ? &most : &least_length) = strtoul(optarg, NULL, 0);

  const int missing = fopen("no such file", "r") == NULL && errno == ENOENT;
  FILE* file = fopen(argv[optind], "r");
  struct stat status;
  if (file == NULL || stat(argv[optind], &status) != 0) return 3;
  fseek(file, 0, SEEK_END);
  printf("%s: %ld bytes, or %ld; missing %d\n", argv[optind], ftell(file), (long)status.st_size,
         missing);
  rewind(file);

  char* line = NULL;
  size_t capacity = 0;
  int lines = 0;
  while (getline(&line, &capacity, file) > 0) {
    lines++;
    for (char* c = line; *c != '\0'; c++) *c = isalpha((unsigned char)*c) ? tolower(*c) : ' ';
    for (char* text = strtok(line, " "); text != NULL; text = strtok(NULL, " ")) {
      if (strlen(text) >= least_length) note(text, lines);
    }
  }
  rewind(file);
  char first[16];
  int number;
  double fraction;
  if (fscanf(file, "%15s %d %lf", first, &number, &fraction) == 3)
    printf("[%-8s|%+05d|%8.3f]\n", first, number, fraction);
  fclose(file);

  qsort(all, distinct, sizeof *all, by_rank);
  for (size_t i = 0; i < distinct && i < most; i++)
    printf("%2zu. %-*s %4d  line %#x\n", i + 1, 12, all[i]->text, all[i]->count,
           all[i]->first_line);
  printf("%d lines, %zu words", lines, distinct);
  putchar('\n');
  return 0;
}
