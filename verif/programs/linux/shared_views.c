// A shared mapping and its file are one memory, with no msync between.
#include <fcntl.h>
#include <sys/mman.h>

#include "show.h"

int main(void) {
  const int file = open("data", O_RDWR | O_CREAT, 0600);
  SHOW(ftruncate(file, kPage));
  char* view = mmap(NULL, kPage, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  strcpy(view, "stored");
  char text[8] = "";
  SHOW(pread(file, text, 6, 0));
  SHOW_TEXT(text);
  SHOW(pwrite(file, "written", 7, 0));
  SHOW_TEXT(view);

  volatile char* other = mmap(NULL, kPage, PROT_READ, MAP_SHARED, file, 0);
  SHOW(other[0]);
  view[0] = 'W';
  SHOW(other[0]);
  return ends_with(0);
}
