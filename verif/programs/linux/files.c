// Open files: their flags, offsets and descriptors.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/uio.h>

#include "show.h"

static char buffer[64];

// The file's bytes, with dots for zeros.
static const char* contents(const char* name) {
  const int file = open(name, O_RDONLY);
  const ssize_t size = read(file, buffer, sizeof buffer - 1);
  REQUIRE(size >= 0 && close(file) == 0);
  for (int i = 0; i < size; ++i) buffer[i] = buffer[i] ? buffer[i] : '.';
  buffer[size] = 0;
  return buffer;
}

static void read_and_write(int file) {
  SHOW(write(file, "hello, world", 12));
  SHOW(read(file, buffer, 5));
  SHOW(lseek(file, -5, SEEK_CUR));
  SHOW(read(file, buffer, 60));
  SHOW(pwrite(file, "J", 1, 0));
  SHOW(pread(file, buffer, 4, 10));
  SHOW(lseek(file, 3, SEEK_END));
  SHOW(write(file, "", 0));
  struct iovec out[] = {{"ab", 2}, {NULL, 0}, {"cde", 3}};
  SHOW(writev(file, out, 3));
  SHOW(pwritev(file, out, 1, 5));
  SHOW_TEXT(contents("a"));

  char head[4] = "", tail[32] = "";
  struct iovec in[] = {{head, 3}, {tail, 31}};
  SHOW(lseek(file, 1, SEEK_SET));
  SHOW(readv(file, in, 2));
  SHOW_TEXT(head);
  SHOW_TEXT(tail);
  SHOW(preadv(file, in, 2, 16));
  SHOW_TEXT(head);

  SHOW(ftruncate(file, 3));
  SHOW(lseek(file, 0, SEEK_CUR));
  SHOW(truncate("a", 6));
  SHOW(fsync(file));
  SHOW(fdatasync(file));
  SHOW_TEXT(contents("a"));
  SHOW(lseek(file, 5L << 30, SEEK_SET));
}

static void duplicate(int file) {
  const int copy = dup(file);
  SHOW(lseek(file, 2, SEEK_SET));
  SHOW(lseek(copy, 0, SEEK_CUR));
  SHOW(close(copy));
  SHOW(close(copy));
  SHOW(dup(file) == copy);
  SHOW(dup3(file, 100, O_CLOEXEC));
  SHOW(fcntl(100, F_GETFD));
  SHOW(fcntl(file, F_GETFD));
  SHOW(fcntl(100, F_DUPFD, 100));
  SHOW(fcntl(101, F_GETFD));
  SHOW(fcntl(file, F_DUPFD_CLOEXEC, 100));
  SHOW(fcntl(102, F_GETFD));
  SHOW(fcntl(102, F_SETFD, 0));
  SHOW(fcntl(102, F_GETFD));
  SHOW(dup2(file, 100));
  SHOW(fcntl(100, F_GETFD));
  SHOW(dup2(100, 100));
  SHOW(dup3(100, 100, 0));
  SHOW(dup3(kClosedFile, 100, 0));
  SHOW(fcntl(100, F_SETFL, O_APPEND));
  SHOW(fcntl(file, F_GETFL) & (O_ACCMODE | O_APPEND | O_CREAT));
  SHOW(write(file, "end", 3));
  SHOW_TEXT(contents("a"));

  const int saved = dup(STDOUT_FILENO);
  REQUIRE(dup2(file, STDOUT_FILENO) == STDOUT_FILENO);
  print_line("redirected", "");
  REQUIRE(dup2(saved, STDOUT_FILENO) == STDOUT_FILENO);
  SHOW_TEXT(contents("a"));
}

static void refuse(int file) {
  TRY(open("a", O_RDWR | O_CREAT | O_EXCL, 0600));
  TRY(open("absent", O_RDONLY));
  TRY(open("absent/b", O_WRONLY | O_CREAT, 0600));
  TRY(open("", O_RDONLY));
  TRY(open("a/b", O_RDONLY));
  TRY(open("a/", O_RDONLY));
  TRY(open("a", O_RDONLY | O_DIRECTORY));
  TRY(open(".", O_WRONLY));
  TRY(open(address(8), O_RDONLY));
  char long_name[300] = "";
  memset(long_name, 'n', sizeof long_name - 1);
  TRY(open(long_name, O_RDONLY));

  const int reader = open("a", O_RDONLY);
  SHOW(write(reader, "x", 1));
  SHOW(ftruncate(reader, 0));
  SHOW(read(reader, address(8), 1));
  SHOW(read(open("a", O_WRONLY), buffer, 1));
  SHOW(read(open(".", O_RDONLY), buffer, 1));
  SHOW(read(kClosedFile, buffer, 1));
  SHOW(write(-1, "x", 1));
  SHOW(write(file, address(8), 1));
  SHOW(writev(file, address(8), 1));
  SHOW(pread(file, buffer, 1, -1));
  SHOW(lseek(file, -1, SEEK_SET));
  SHOW(lseek(file, 0, 77));
  SHOW(ftruncate(file, -1));
  SHOW(fcntl(kClosedFile, F_GETFL));
  SHOW(fcntl(file, 9999));
  SHOW(fstat(file, address(8)));
  SHOW(ioctl(file, TCGETS, buffer));
}

static void use_stdio(void) {
  FILE* stream = fopen("a", "w+");
  SHOW(fprintf(stream, "%d %s\n", 42, "words"));
  SHOW(fseek(stream, 3, SEEK_SET));
  SHOW(fscanf(stream, "%9s", buffer));
  SHOW_TEXT(buffer);
  SHOW(ftell(stream));
  SHOW(fclose(stream));
}

int main(void) {
  const int file = open("a", O_RDWR | O_CREAT | O_EXCL, 0600);
  read_and_write(file);
  duplicate(file);
  refuse(file);
  use_stdio();
  SHOW(unlink("a"));
  SHOW(pread(file, buffer, 60, 0));
  return ends_with(0);
}
