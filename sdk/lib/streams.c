// The standard streams, and what picolibc's stdio lacks: locks, a whole call's output in one piece,
// and a flush of every file at the exit. txcc has the linker wrap the functions that need it.
#include <stdarg.h>
#include <stdio-bufio.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime.h"

int __real_vfprintf(FILE* stream, const char* format, va_list arguments);
int __real_fputs(const char* text, FILE* stream);
int __real_puts(const char* text);
size_t __real_fwrite(const void* items, size_t size, size_t count, FILE* stream);
int __real_fflush(FILE* stream);
FILE* __real_fdopen(int file, const char* mode);
int __real_fclose(FILE* stream);

// ---- picolibc's locks. A null one, as of stdin, stands for the library's own.

struct __lock {
  pthread_mutex_t mutex;
};
struct __lock __lock___libc_recursive_mutex = {{.type = PTHREAD_MUTEX_RECURSIVE}};

static pthread_mutex_t* mutex_of(_LOCK_T lock) {
  return &(lock != NULL ? lock : &__lock___libc_recursive_mutex)->mutex;
}

void __retarget_lock_init(_LOCK_T* lock) {
  *lock = malloc(sizeof **lock);
  if (*lock != NULL) (*lock)->mutex = (pthread_mutex_t){.type = PTHREAD_MUTEX_RECURSIVE};
}
void __retarget_lock_close(_LOCK_T lock) { free(lock); }
void __retarget_lock_acquire(_LOCK_T lock) { pthread_mutex_lock(mutex_of(lock)); }
void __retarget_lock_release(_LOCK_T lock) { pthread_mutex_unlock(mutex_of(lock)); }
void __retarget_lock_acquire_recursive(_LOCK_T lock) { __retarget_lock_acquire(lock); }
void __retarget_lock_release_recursive(_LOCK_T lock) { __retarget_lock_release(lock); }

// ---- The console. Threads share nothing here: each gathers one call's output, and writes that.

static __thread struct {
  int holds;
  int length;
  char bytes[1024];
} gathered;

static int put_on_console(char byte, FILE* stream);

static char input_buffer[4096];
static struct __file_bufio input = FDEV_SETUP_BUFIO(STDIN_FILENO, input_buffer, sizeof input_buffer,
                                                    read, write, lseek, close, __SRD, 0);
static FILE output = FDEV_SETUP_STREAM(put_on_console, NULL, NULL, _FDEV_SETUP_WRITE);
static FILE errors = FDEV_SETUP_STREAM(put_on_console, NULL, NULL, _FDEV_SETUP_WRITE);

FILE* const stdin = &input.xfile.cfile.file;
FILE* const stdout = &output;
FILE* const stderr = &errors;

static bool is_console(const FILE* stream) { return stream == &output || stream == &errors; }
static bool is_file(const FILE* stream) {
  return !is_console(stream) && (stream->flags & __SBUF) != 0;
}

STANDARD int fileno(FILE* stream) {
  if (is_console(stream)) return stream == &output ? STDOUT_FILENO : STDERR_FILENO;
  return is_file(stream) ? ((struct __file_bufio*)stream)->fd : -1;
}

static void write_gathered(FILE* stream) {
  if (gathered.length > 0) write(fileno(stream), gathered.bytes, gathered.length);
  gathered.length = 0;
}

static int put_on_console(char byte, FILE* stream) {
  gathered.bytes[gathered.length++] = byte;
  if (gathered.holds == 0 || gathered.length == sizeof gathered.bytes) write_gathered(stream);
  return (unsigned char)byte;
}

static void hold(FILE* stream) {
  if (is_console(stream)) gathered.holds++;
  if (is_file(stream)) __bufio_lock(stream);
}

static long let_go(FILE* stream, long result) {
  if (is_console(stream) && --gathered.holds == 0) write_gathered(stream);
  if (is_file(stream)) __bufio_unlock(stream);
  return result;
}

#define IN_ONE_PIECE(stream, call) (hold(stream), let_go(stream, call))

int __wrap_vfprintf(FILE* stream, const char* format, va_list arguments) {
  return IN_ONE_PIECE(stream, __real_vfprintf(stream, format, arguments));
}
int __wrap_fputs(const char* text, FILE* stream) {
  return IN_ONE_PIECE(stream, __real_fputs(text, stream));
}
int __wrap_puts(const char* text) { return IN_ONE_PIECE(stdout, __real_puts(text)); }
size_t __wrap_fwrite(const void* items, size_t size, size_t count, FILE* stream) {
  return IN_ONE_PIECE(stream, __real_fwrite(items, size, count, stream));
}

// ---- Open files

static struct open_file {
  FILE* stream;
  struct open_file* next;
} * open_files;

FILE* __wrap_fdopen(int file, const char* mode) {
  struct open_file* entry = malloc(sizeof *entry);
  FILE* stream = entry != NULL ? __real_fdopen(file, mode) : NULL;
  if (stream == NULL) {
    free(entry);
    return NULL;
  }
  __LIBC_LOCK();
  *entry = (struct open_file){stream, open_files};
  open_files = entry;
  __LIBC_UNLOCK();
  return stream;
}

int __wrap_fclose(FILE* stream) {
  if (stream == stdin) return close(STDIN_FILENO);  // it is not on the heap
  __LIBC_LOCK();
  struct open_file** link = &open_files;
  while (*link != NULL && (*link)->stream != stream) link = &(*link)->next;
  struct open_file* entry = *link;
  if (entry != NULL) *link = entry->next;
  __LIBC_UNLOCK();
  free(entry);
  return __real_fclose(stream);
}

int __wrap_fflush(FILE* stream) {
  if (stream != NULL) return __real_fflush(stream);
  int result = 0;
  __LIBC_LOCK();
  for (struct open_file* entry = open_files; entry != NULL; entry = entry->next)
    result |= __real_fflush(entry->stream);
  __LIBC_UNLOCK();
  return result;
}

__attribute__((destructor(101))) static void flush_at_exit(void) {
  if (open_files != NULL) __wrap_fflush(NULL);
}
