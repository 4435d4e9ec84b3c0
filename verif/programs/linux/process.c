// What a process learns about itself and its machine.
#include <elf.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/utsname.h>

#include "show.h"

extern const Elf64_Ehdr __ehdr_start;

static void read_the_auxiliary_vector(void) {
  SHOW(getauxval(AT_PAGESZ));
  SHOW(getauxval(AT_CLKTCK));
  SHOW(getauxval(AT_SECURE));
  SHOW(getauxval(AT_PHENT));
  SHOW(getauxval(AT_PHNUM) == __ehdr_start.e_phnum);
  SHOW(getauxval(AT_PHDR) == (unsigned long)&__ehdr_start + __ehdr_start.e_phoff);
  SHOW(getauxval(AT_ENTRY) == __ehdr_start.e_entry);
  SHOW(getauxval(AT_UID) == getuid() && getauxval(AT_EUID) == geteuid());
  SHOW(getauxval(AT_GID) == getgid() && getauxval(AT_EGID) == getegid());
  SHOW(getauxval(AT_RANDOM) != 0 && getauxval(AT_EXECFN) != 0);
  for (const char* letter = "IMAFDC"; *letter; ++letter)
    SHOW(getauxval(AT_HWCAP) >> (*letter - 'A') & 1);
}

static void use_limits(void) {
  struct rlimit limit;
  SHOW(getrlimit(RLIMIT_STACK, &limit));
  SHOW(limit.rlim_cur >= 1 << 20 && limit.rlim_cur <= limit.rlim_max);
  SHOW(getrlimit(77, &limit));
  SHOW(setrlimit(RLIMIT_NOFILE, &(struct rlimit){65, 64}));
  SHOW(setrlimit(RLIMIT_NOFILE, &(struct rlimit){64, 100}));
  SHOW(getrlimit(RLIMIT_NOFILE, &limit));
  SHOW(limit.rlim_max);
  SHOW(sysconf(_SC_OPEN_MAX));
  SHOW(dup2(STDOUT_FILENO, 63));
  SHOW(dup2(STDOUT_FILENO, 64));
}

static void draw_random_bytes(void) {
  char first[32], second[32];
  SHOW(getrandom(first, sizeof first, 0));
  SHOW(getrandom(second, sizeof second, GRND_NONBLOCK));
  SHOW(memcmp(first, second, sizeof first) != 0);
  SHOW(getrandom(first, 1, 0x100));
  SHOW(getrandom(address(8), 1, 0));
}

int main(int argc, char** argv) {
  SHOW(argc);
  SHOW(argv[1] == NULL && environ[0] == NULL);
  SHOW((unsigned long)(argv - 1) % 16);

  struct utsname names;
  SHOW(uname(&names));
  SHOW_TEXT(names.sysname);
  SHOW_TEXT(names.machine);
  SHOW(uname(address(8)));

  cpu_set_t cpus;
  SHOW(sched_getaffinity(0, sizeof cpus, &cpus));
  SHOW(CPU_ISSET(sched_getcpu(), &cpus));
  SHOW(sched_setaffinity(0, sizeof cpus, &cpus));
  SHOW(sched_getaffinity(0, 1, &cpus));
  SHOW(sysconf(_SC_PAGESIZE));
  SHOW(sysconf(_SC_PHYS_PAGES) > 0);
  SHOW(syscall(9999));

  read_the_auxiliary_vector();
  use_limits();
  draw_random_bytes();
  return ends_with(0);
}
