// Two loops that one call each makes parallel. The first writes an array. The second is a pipeline
// whose iterations all read their text into one buffer: that is safe because each has its own
// version. usage: loops [sequential]
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <txcache.h>

enum { kRoots = 1024, kBlocks = 24, kBlockBytes = 96 };

// Conflicts are found by the line, so what the iterations write lies apart.
#define OWN_LINE _Alignas(64)

static OWN_LINE long roots[kRoots];

static void find_root(long index, void* unused) {
  (void)unused;
  long root = 0;
  while ((root + 1) * (root + 1) <= index * 16) root++;
  roots[index] = root;
}

struct reader {
  OWN_LINE uint32_t random;
  int blocks;
  unsigned char text[kBlockBytes];
};

static void* read_block(void* context) {
  struct reader* reader = context;
  if (reader->blocks++ == kBlocks) return NULL;
  for (int i = 0; i < kBlockBytes; i++)
    reader->text[i] = 'a' + (reader->random = reader->random * 1664525 + 1013904223) / (1U << 30);
  return reader;
}

// Prints how many pairs of the block's letters are out of order, and the most for one letter.
static void count_disorder(void* item, void* unused) {
  (void)unused;
  const struct reader* reader = item;
  int* counts = calloc(kBlockBytes, sizeof *counts);
  for (int first = 0; first < kBlockBytes; first++) {
    for (int second = first + 1; second < kBlockBytes; second++)
      counts[first] += reader->text[first] > reader->text[second];
  }
  int all = 0;
  int most = 0;
  for (int i = 0; i < kBlockBytes; i++) {
    all += counts[i];
    if (counts[i] > most) most = counts[i];
  }
  free(counts);
  mtx_fprintf(stdout, "block %d: %d, %d\n", reader->blocks, all, most);
}

int main(int argc, char** argv) {
  static struct reader reader = {.random = 1};
  roi_begin();
  if (argc > 1 && strcmp(argv[1], "sequential") == 0) {
    for (long index = 0; index < kRoots; index++) find_root(index, NULL);
    while (read_block(&reader) != NULL) count_disorder(&reader, NULL);
  } else {
    mtx_for(kRoots, find_root, NULL);
    mtx_pipeline(read_block, count_disorder, NULL, &reader);
  }
  roi_end();

  long sum = 0;
  for (int index = 0; index < kRoots; index++) sum += roots[index];
  printf("the roots add up to %ld\n", sum);
  return 0;
}
