// Private and shared mappings of a file.
#include <fcntl.h>
#include <sys/mman.h>

#include "show.h"

enum { kReadWrite = PROT_READ | PROT_WRITE };

static int byte_at(int file, off_t offset) {
  char byte;
  REQUIRE(pread(file, &byte, 1, offset) == 1);
  return byte;
}

int main(void) {
  int file = open("data", O_RDWR | O_CREAT, 0600);
  SHOW(pwrite(file, "first", 5, 0));
  SHOW(pwrite(file, "second", 6, kPage));

  char* private = mmap(NULL, 2 * kPage, kReadWrite, MAP_PRIVATE, file, 0);
  SHOW_TEXT(private);
  SHOW_TEXT(private + kPage);
  SHOW(private[2 * kPage - 1]);
  private[0] = 'F';
  SHOW(byte_at(file, 0));

  char* shared = mmap(NULL, kPage, kReadWrite, MAP_SHARED, file, kPage);
  SHOW_TEXT(shared);
  shared[0] = 'S';
  SHOW(msync(shared, kPage, MS_SYNC));
  SHOW(byte_at(file, kPage));
  shared[1] = 'E';
  shared[100] = 'x';  // past the file's end, so it is never written
  SHOW(munmap(shared, kPage));
  SHOW(byte_at(file, kPage + 1));
  SHOW(lseek(file, 0, SEEK_END));

  // A mapping outlives its descriptor.
  shared = mmap(NULL, kPage, kReadWrite, MAP_SHARED, file, 0);
  SHOW(close(file));
  SHOW_TEXT(shared);
  SHOW_TEXT(private);
  shared[4] = 'T';
  SHOW(munmap(shared, kPage));
  file = open("data", O_RDONLY);
  SHOW(byte_at(file, 4));

  TRY(mmap(NULL, kPage, kReadWrite, MAP_SHARED, file, 0));
  TRY(mmap(NULL, kPage, kReadWrite, MAP_PRIVATE, file, 0));
  TRY(mmap(NULL, kPage, PROT_READ, MAP_PRIVATE, file, 1));
  TRY(mmap(NULL, kPage, PROT_READ, MAP_PRIVATE, open("data", O_WRONLY), 0));
  TRY(mmap(NULL, kPage, PROT_READ, MAP_PRIVATE, open(".", O_RDONLY), 0));
  shared = mmap(NULL, kPage, PROT_READ, MAP_SHARED, file, 0);
  SHOW(mprotect(shared, kPage, kReadWrite));
  SHOW(msync(shared + 1, kPage, MS_SYNC));
  SHOW(unlink("data"));
  SHOW_TEXT(shared);
  return ends_with(0);
}
