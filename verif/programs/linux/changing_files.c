// Files and folders that change while they are mapped, open or the working directory.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "show.h"

static char* map(int file, size_t bytes) {
  char* pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  REQUIRE(pages != MAP_FAILED);
  return pages;
}

static void show_contents(int file) {
  char text[16] = "";
  SHOW(pread(file, text, sizeof text - 1, 0));
  SHOW_TEXT(text);
}

static void change_length(int file) {
  char* first = map(file, 2 * kPage);
  char* second = map(file, 2 * kPage);
  REQUIRE(ftruncate(file, 2 * kPage) == 0);
  first[5000] = 7;
  SHOW(second[5000]);
  REQUIRE(ftruncate(file, 2) == 0 && ftruncate(file, 2 * kPage) == 0);
  SHOW(first[3] + first[5000]);
  REQUIRE(munmap(first, 2 * kPage) == 0 && munmap(second, 2 * kPage) == 0);
  show_contents(file);
}

int main(void) {
  const int file = open("f", O_CREAT | O_RDWR | O_APPEND, 0644);
  REQUIRE(write(file, "hello", 5) == 5);
  char* page = map(file, kPage);
  page[0] = 'J';
  REQUIRE(munmap(page, kPage) == 0);
  show_contents(file);
  change_length(file);

  REQUIRE(unlink("f") == 0);
  SHOW(fchmod(file, 0600));
  int ends[2];
  REQUIRE(pipe(ends) == 0);
  const int copy = dup(ends[0]);
  REQUIRE(fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0);
  SHOW(read(copy, ends, 1));

  REQUIRE(mkdir("a", 0700) == 0 && chdir("a") == 0 && rename("../a", "../b") == 0);
  TRY(open("inside", O_CREAT | O_WRONLY, 0600));
  SHOW(access("../b/inside", F_OK));
  return ends_with(0);
}
