// Folders, names, links and the attributes of files.
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "show.h"

static struct stat status;
static char top[PATH_MAX], buffer[PATH_MAX];

static void create(int folder, const char* name, const char* text) {
  const int file = openat(folder, name, O_WRONLY | O_CREAT, 0666);
  REQUIRE(write(file, text, strlen(text)) >= 0 && close(file) == 0);
}

static const char* below_top(const char* path) {
  if (!path) return strerrorname_np(errno);
  REQUIRE(strncmp(path, top, strlen(top)) == 0);
  return path + strlen(top);
}

static void list(const char* folder) {
  struct dirent** entries;
  const int count = scandir(folder, &entries, NULL, alphasort);
  for (int i = 0; i < count; ++i) print_line("  ", entries[i]->d_name);
}

static void use_folders(void) {
  SHOW(mkdir("d", 0777));
  SHOW(mkdir("d", 0777));
  SHOW(mkdir("x/y", 0777));
  const int folder = open("d", O_RDONLY | O_DIRECTORY);
  SHOW(mkdirat(folder, "e", 0700));
  create(folder, "f", "four");
  list("d");
  SHOW(chdir("d/e"));
  SHOW_TEXT(below_top(getcwd(buffer, sizeof buffer)));
  SHOW_TEXT(below_top(getcwd(buffer, 2)));
  SHOW_TEXT(below_top(realpath(".././f", buffer)));
  SHOW(chdir("../f"));
  SHOW(chdir("absent"));
  SHOW(fchdir(folder));
  SHOW(access("f", R_OK | W_OK));
  SHOW(chdir(top));
  SHOW(access("f", F_OK));
  SHOW(rmdir("d"));
  SHOW(rmdir("d/f"));
  SHOW(unlink("d/e"));
  TRY(openat(kClosedFile, "f", O_RDONLY));
  TRY(openat(open("d/f", O_RDONLY), "f", O_RDONLY));

  // A descriptor follows its folder to a new name.
  SHOW(rename("d", "moved"));
  SHOW(faccessat(folder, "f", R_OK, 0));
  SHOW(unlinkat(folder, "e", AT_REMOVEDIR));
  SHOW(renameat(folder, "f", AT_FDCWD, "f"));
  SHOW(rename("moved", "moved/inside"));
  SHOW(rename("f", "moved"));
  SHOW(rename("moved", "f"));
  SHOW(rename("absent", "g"));
}

static void use_links(void) {
  SHOW(link("f", "hard"));
  SHOW(link("f", "hard"));
  SHOW(symlink("f", "soft"));
  SHOW(symlink("../soft", "moved/up"));
  SHOW(symlink("loop", "loop"));
  SHOW(symlink("new", "dangling"));
  memset(buffer, 0, 16);
  SHOW(readlink("moved/up", buffer, 4));
  SHOW_TEXT(buffer);
  SHOW(readlink("f", buffer, 4));
  SHOW_TEXT(below_top(realpath("moved/up", buffer)));
  SHOW(stat("moved/up", &status));
  SHOW(status.st_nlink);
  SHOW(status.st_size);
  struct stat other;
  SHOW(stat("hard", &other));
  SHOW(other.st_ino == status.st_ino && other.st_dev == status.st_dev);
  SHOW(lstat("soft", &other));
  SHOW(other.st_ino == status.st_ino);
  SHOW(S_ISLNK(other.st_mode));
  SHOW(other.st_size);
  TRY(open("soft", O_RDONLY | O_NOFOLLOW));
  TRY(open("loop", O_RDONLY));
  SHOW(stat("dangling", &status));
  create(AT_FDCWD, "dangling", "through");
  SHOW(rename("new", "hard"));
  SHOW(unlink("soft"));
  SHOW(stat("f", &status));
  SHOW(status.st_nlink);
  list(".");
}

static void use_attributes(void) {
  const int file = open("f", O_RDONLY);
  SHOW(fstat(file, &status));
  SHOW(status.st_mode);
  SHOW(fstatat(AT_FDCWD, "moved", &status, 0));
  SHOW(status.st_mode & (S_IFMT | 0777));
  SHOW(access("f", X_OK));
  SHOW(access("f", 0100));
  SHOW(chmod("f", 0751));
  SHOW(access("f", X_OK));
  SHOW(fchmod(file, 0604));
  SHOW(chmod("absent", 0600));
  SHOW(utimensat(AT_FDCWD, "f", (struct timespec[]){{1000, 0}, {2000, 0}}, 0));
  SHOW(futimens(file, (struct timespec[]){{3000, 0}, {0, UTIME_OMIT}}));
  SHOW(futimens(file, (struct timespec[]){{0, -5}, {0, 0}}));
  SHOW(fstatat(file, "", &status, AT_EMPTY_PATH));
  SHOW(status.st_mode);
  SHOW(status.st_atime);
  SHOW(status.st_mtime);
  struct statx extended;
  SHOW(statx(AT_FDCWD, "f", 0, STATX_BASIC_STATS, &extended));
  SHOW(extended.stx_size);
  SHOW(extended.stx_mode);
  SHOW(extended.stx_mtime.tv_sec);
  SHOW(stat("", &status));
}

static int count_entries(DIR* folder) {
  int count = 0;
  while (readdir(folder)) ++count;
  return count;
}

static void read_a_folder_twice(void) {
  DIR* folder = opendir("moved");
  SHOW(count_entries(folder));
  create(dirfd(folder), "later", "");
  rewinddir(folder);
  SHOW(count_entries(folder));
  rewinddir(folder);
  SHOW(getdents64(dirfd(folder), buffer, 8));
  SHOW(getdents64(open("f", O_RDONLY), buffer, sizeof buffer));
  SHOW(closedir(folder));
}

int main(void) {
  REQUIRE(getcwd(top, sizeof top));
  umask(022);
  SHOW(umask(027));
  use_folders();
  use_links();
  use_attributes();
  read_a_folder_twice();
  return ends_with(0);
}
