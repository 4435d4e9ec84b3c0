// Output from an iteration. It waits in a draft of the thread's own, where an abort undoes it. Once
// committed, it waits again until the round ends: the C library's stores to a stream would abort
// any VID that has read a neighbour of theirs.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "loop.h"

enum { kDraftBytes = 16 << 20 };

struct piece {
  FILE* stream;
  size_t bytes;
  char text[];
};

// The committed pieces of one iteration.
struct batch {
  struct batch* next;
  size_t bytes;
  char pieces[];
};

static __thread char* draft;
static __thread size_t drafted;
static struct {
  OWN_LINE struct batch* first;
  struct batch* last;
} kept;

// With a final zero, and so that the next piece is aligned.
static size_t room_for(size_t text_bytes) {
  return (sizeof(struct piece) + text_bytes + sizeof(long)) / sizeof(long) * sizeof(long);
}

// If there is no room, the iteration runs again with no VID, and then needs none.
static char* append(FILE* stream, size_t bytes) {
  if (draft == MAP_FAILED || bytes > kDraftBytes || drafted + room_for(bytes) > kDraftBytes)
    mtx_abort(0);
  struct piece* piece = (struct piece*)(draft + drafted);
  *piece = (struct piece){stream, bytes};
  drafted += room_for(bytes);
  return piece->text;
}

static void write_pieces(const char* pieces, size_t bytes) {
  for (const char* end = pieces + bytes; pieces != end;) {
    const struct piece* piece = (const struct piece*)pieces;
    fwrite(piece->text, 1, piece->bytes, piece->stream);
    pieces += room_for(piece->bytes);
  }
}

void __txc_open_draft(void) {
  draft = mmap(NULL, kDraftBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

void __txc_close_draft(void) {
  if (draft != MAP_FAILED) munmap(draft, kDraftBytes);
}

void __txc_keep_output(void) {
  if (drafted == 0) return;
  struct batch* batch = malloc(sizeof *batch + drafted);
  if (batch == NULL) {
    __txc_flush_output();
    write_pieces(draft, drafted);
  } else {
    *batch = (struct batch){.bytes = drafted};
    memcpy(batch->pieces, draft, drafted);
    *(kept.first == NULL ? &kept.first : &kept.last->next) = batch;
    kept.last = batch;
  }
  drafted = 0;
}

void __txc_flush_output(void) {
  while (kept.first != NULL) {
    struct batch* batch = kept.first;
    kept.first = batch->next;
    write_pieces(batch->pieces, batch->bytes);
    free(batch);
  }
}

void mtx_write(const void* data, size_t bytes, FILE* stream) {
  if (__txc_iterates) {
    memcpy(append(stream, bytes), data, bytes);
  } else {
    fwrite(data, 1, bytes, stream);
  }
}

int mtx_fprintf(FILE* stream, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length =
      __txc_iterates ? vsnprintf(NULL, 0, format, arguments) : vfprintf(stream, format, arguments);
  va_end(arguments);
  if (!__txc_iterates || length < 0) return length;
  va_start(arguments, format);
  vsnprintf(append(stream, length), length + 1U, format, arguments);
  va_end(arguments);
  return length;
}
