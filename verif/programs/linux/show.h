// For programs that print what they observe, to be compared with a run under QEMU. Each line is
// one write, which costs less than stdio and is not lost if the program dies. Build them with
// -D_GNU_SOURCE.
#pragma once

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static inline void print_line(const char* before, const char* after) {
  char line[512];
  char* end = stpcpy(stpcpy(stpcpy(line, before), after), "\n");
  if (write(STDOUT_FILENO, line, end - line) != end - line) _exit(99);
}

static inline void print_number(const char* label, long number) {
  char digits[24] = "";
  char* first = digits + sizeof digits - 1;
  unsigned long rest = number < 0 ? -(unsigned long)number : (unsigned long)number;
  do {
    *--first = (char)('0' + rest % 10);
  } while (rest /= 10);
  if (number < 0) *--first = '-';
  print_line(label, first);
}

static inline void print_error(const char* label, int error) {
  const char* name = error == 0 ? "ok" : strerrorname_np(error);
  print_line(label, name ? name : "an unknown error");
}

static inline void print_result(const char* label, long result) {
  result == -1 ? print_error(label, errno) : print_number(label, result);
}

// A number; after -1, errno.
#define SHOW(call) print_result(#call " = ", (long)(call))
// Only whether it failed, for a call that returns an address or a descriptor.
#define TRY(call) print_error(#call " = ", (long)(call) == -1 ? errno : 0)
// For a call that returns its error, as those of pthreads do.
#define SHOW_ERROR(call) print_error(#call " = ", call)
#define SHOW_TEXT(text) print_line(#text " = ", text)
// Prints only if the condition is false. The test fails when that happens under QEMU too.
#define REQUIRE(condition) ((condition) ? (void)0 : (print_line("false: ", #condition), _exit(98)))

// The last line, by which the test knows that the program ran to its end.
static inline int ends_with(int status) {
  print_number("ends with ", status);
  return status;
}

// Hides a wrong argument from the compiler's warnings.
static inline void* address(long number) {
  void* volatile pointer = (void*)number;
  return pointer;
}

enum { kPage = 4096, kClosedFile = 200 };
