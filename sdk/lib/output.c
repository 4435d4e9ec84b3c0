// Output from an iteration. It waits in the thread's own memory, where an abort undoes it.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "loop.h"

struct piece {
  struct piece* next;
  FILE* stream;
  size_t bytes;
  char text[];
};

static __thread struct piece* first;
static __thread struct piece* last;

// It has room for a final zero.
static char* append(FILE* stream, size_t bytes) {
  struct piece* piece = malloc(sizeof *piece + bytes + 1);
  if (piece == NULL) abort();  // in a VID this only aborts, and the iteration is run again outside
  *piece = (struct piece){.stream = stream, .bytes = bytes};
  *(first == NULL ? &first : &last->next) = piece;
  return (last = piece)->text;
}

void __txc_flush_output(void) {
  while (first != NULL) {
    struct piece* piece = first;
    first = piece->next;
    fwrite(piece->text, 1, piece->bytes, piece->stream);
    free(piece);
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
  const int length = __txc_iterates ? vsnprintf(NULL, 0, format, arguments)
                                    : vfprintf(stream, format, arguments);
  va_end(arguments);
  if (!__txc_iterates || length < 0) return length;
  va_start(arguments, format);
  vsnprintf(append(stream, length), length + 1U, format, arguments);
  va_end(arguments);
  return length;
}
