// The parts of stdio that picolibc 1.8 lacks, or does differently from the standard.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime.h"

FILE* __real_fopen(const char* path, const char* mode);
long __real_ftell(FILE* stream);
int __real_fseek(FILE* stream, long offset, int whence);

FILE* __wrap_fopen(const char* path, const char* mode) {
  if (strchr(mode, 'x') == NULL || access(path, F_OK) != 0) return __real_fopen(path, mode);
  errno = EEXIST;
  return NULL;
}

// ---- Positions, which lie before a byte that has been pushed back

long __wrap_ftell(FILE* stream) {
  const long position = __real_ftell(stream);
  return position > 0 && stream->unget != 0 ? position - 1 : position;
}

int __wrap_fseek(FILE* stream, long offset, int whence) {
  const int result =
      __real_fseek(stream, offset - (whence == SEEK_CUR && stream->unget != 0), whence);
  if (result == 0) stream->unget = 0;
  return result;
}

STANDARD off_t ftello(FILE* stream) { return __wrap_ftell(stream); }
STANDARD int fseeko(FILE* stream, off_t offset, int whence) {
  return __wrap_fseek(stream, offset, whence);
}
STANDARD int fgetpos(FILE* stream, fpos_t* position) {
  return (*position = __wrap_ftell(stream)) < 0;
}
STANDARD int fsetpos(FILE* stream, fpos_t* position) {
  return __wrap_fseek(stream, *position, SEEK_SET);
}

// ---- Lines, of which the last may have no end

STANDARD char* fgets(char* line, int capacity, FILE* stream) {
  if (capacity < 1) return NULL;
  int length = 0;
  for (int next = 0; length < capacity - 1 && next != '\n'; line[length++] = (char)next) {
    if ((next = getc(stream)) != EOF) continue;
    if (length == 0) return NULL;
    break;
  }
  line[length] = '\0';
  return line;
}

STANDARD ssize_t getdelim(char** line, size_t* capacity, int delimiter, FILE* stream) {
  size_t length = 0;
  for (int next = 0; (length == 0 || next != delimiter) && (next = getc(stream)) != EOF;) {
    if (*line == NULL || length + 2 > *capacity) {
      char* longer = realloc(*line, 2 * length + 120);
      if (longer == NULL) return -1;
      *line = longer;
      *capacity = 2 * length + 120;
    }
    (*line)[length++] = (char)next;
    (*line)[length] = '\0';
  }
  return length > 0 ? (ssize_t)length : -1;
}

STANDARD ssize_t getline(char** line, size_t* capacity, FILE* stream) {
  return getdelim(line, capacity, '\n', stream);
}
