// The break and anonymous mappings.
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "show.h"

enum { kReadWrite = PROT_READ | PROT_WRITE, kAnonymous = MAP_PRIVATE | MAP_ANONYMOUS };

static char* map(size_t pages) {
  char* start = mmap(NULL, pages * kPage, kReadWrite, kAnonymous, -1, 0);
  REQUIRE(start != MAP_FAILED && (uintptr_t)start % kPage == 0);
  return start;
}

// Each page starts with its number, from 1.
static char* map_numbered(int pages) {
  char* start = map(pages);
  for (int page = 0; page < pages; ++page) start[page * kPage] = (char)(page + 1);
  return start;
}

static void move_the_break(void) {
  char* start = sbrk(0);
  char* page = (char*)(((uintptr_t)start + kPage - 1) & -kPage);
  SHOW(brk(page + 3 * kPage));
  SHOW((char*)sbrk(0) - page);
  SHOW(page[2 * kPage]);
  page[5] = page[2 * kPage] = 7;
  SHOW(brk(page + kPage));
  SHOW(brk(page + 3 * kPage + 1));
  SHOW(page[5]);
  SHOW(page[2 * kPage]);
  SHOW((char*)syscall(SYS_brk, 0) - page);
  SHOW((char*)syscall(SYS_brk, kPage) - page);
  SHOW(brk(start));
}

static void punch_and_fill(void) {
  char* p = map_numbered(5);
  SHOW(munmap(p + kPage, 2 * kPage));
  SHOW(munmap(p + kPage, kPage));
  SHOW(p[0] + p[3 * kPage]);
  SHOW(mprotect(p + kPage, kPage, PROT_READ));
  SHOW(msync(p, 3 * kPage, MS_SYNC));
  SHOW(mmap(p + kPage, kPage, kReadWrite, kAnonymous | MAP_FIXED_NOREPLACE, -1, 0) == p + kPage);
  SHOW(p[kPage]);
  // Some versions of QEMU map elsewhere, where Linux gives EEXIST.
  SHOW(mmap(p, kPage, kReadWrite, kAnonymous | MAP_FIXED_NOREPLACE, -1, 0) == p);
  SHOW(mmap(p, kPage, kReadWrite, kAnonymous, -1, 0) == p);
  SHOW(p[0]);
  SHOW(mmap(p + 2 * kPage, kPage + 1, kReadWrite, kAnonymous | MAP_FIXED, -1, 0) == p + 2 * kPage);
  SHOW(p[3 * kPage]);
  SHOW(p[4 * kPage]);
  SHOW(munmap(p, 5 * kPage));
}

// A system call tells what a page allows, with no signal.
static void protect(void) {
  int ends[2];
  REQUIRE(pipe(ends) == 0);
  char* p = map_numbered(3);
  SHOW(mprotect(p + kPage, 1, PROT_READ));
  SHOW(write(ends[1], p + kPage, 1));
  SHOW(read(ends[0], p + 2 * kPage - 1, 1));
  SHOW(mprotect(p + kPage, kPage, PROT_NONE));
  SHOW(write(ends[1], p + kPage, 1));
  SHOW(++p[0] + ++p[2 * kPage]);
  SHOW(mprotect(p, 3 * kPage, kReadWrite));
  SHOW(++p[kPage]);
}

static void remap(void) {
  char* p = map_numbered(4);
  TRY(mremap(p, kPage, 2 * kPage, 0));
  SHOW(mremap(p, 4 * kPage, 3 * kPage, 0) == p);
  SHOW(msync(p + 3 * kPage, kPage, MS_SYNC));
  char* moved = mremap(p, 2 * kPage, 40 * kPage, MREMAP_MAYMOVE);
  REQUIRE(moved != MAP_FAILED);
  SHOW(moved == p);
  SHOW(moved[kPage]);
  SHOW(moved[2 * kPage] + moved[39 * kPage]);
  SHOW(p[2 * kPage]);
  char* target = map_numbered(3);
  SHOW(mremap(moved + kPage, kPage, kPage, MREMAP_MAYMOVE | MREMAP_FIXED, target) == target);
  SHOW(target[0]);
  SHOW(target[2 * kPage]);
  SHOW(msync(moved + kPage, kPage, MS_SYNC));
}

static void discard(void) {
  char* p = map_numbered(3);
  SHOW(madvise(p, 3 * kPage, MADV_WILLNEED));
  SHOW(madvise(p + kPage, kPage, MADV_DONTNEED));
  SHOW(p[0]);
  SHOW(p[kPage]);
  SHOW(p[2 * kPage]);
  SHOW(madvise(p + 1, kPage, MADV_DONTNEED));

  // Dirty lines of an unmapped page may still be in a cache.
  long stale = 0;
  for (int round = 0; round < 6; ++round) {
    char* page = map(2);
    for (int i = 0; i < 2 * kPage; i += 61) stale += page[i]++;
    REQUIRE(munmap(page, 2 * kPage) == 0);
  }
  SHOW(stale);
}

static void reserve_64_gigabytes(void) {
  const size_t step = 1UL << 33;
  char* p = mmap(NULL, 8 * step, PROT_NONE, kAnonymous | MAP_NORESERVE, -1, 0);
  REQUIRE(p != MAP_FAILED);
  for (int i = 0; i < 8; ++i) {
    REQUIRE(mprotect(p + i * step, kPage, kReadWrite) == 0);
    p[i * step] += (char)(i + 1);
  }
  for (int i = 0; i < 8; ++i) SHOW(p[i * step]);
  SHOW(munmap(p, 8 * step));
}

static void allocate(void) {
  char* volatile large = calloc(1, 8 << 20);
  large[5 << 20] = 9;
  large = realloc(large, 24 << 20);
  SHOW(large[5 << 20] + large[6 << 20]);
  free(large);
}

static void refuse(void) {
  char* p = map(1);
  TRY(mmap(NULL, 0, PROT_READ, kAnonymous, -1, 0));
  TRY(mmap(NULL, kPage, PROT_READ, MAP_ANONYMOUS, -1, 0));
  TRY(mmap(p + 1, kPage, PROT_READ, kAnonymous | MAP_FIXED, -1, 0));
  TRY(mmap(NULL, 1UL << 62, PROT_READ, kAnonymous, -1, 0));
  TRY(mmap(NULL, kPage, PROT_READ, MAP_PRIVATE, kClosedFile, 0));
  SHOW(munmap(p + 1, kPage));
  SHOW(munmap(p, 0));
  SHOW(mprotect(p + 1, kPage, PROT_READ));
  SHOW(mprotect(p, kPage, 0x1000));
  TRY(mremap(p, kPage, kPage, MREMAP_FIXED, p + kPage));
}

int main(void) {
  move_the_break();
  punch_and_fill();
  protect();
  remap();
  discard();
  reserve_64_gigabytes();
  allocate();
  refuse();
  return ends_with(0);
}
