// Small things that a program may do, one for each run.
// usage: cases NAME [ARGUMENT...]
#define _GNU_SOURCE
#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <txcache.h>
#include <unistd.h>

#include "check.h"

static long* volatile nowhere = (long*)8;
static const long constant[2] = {1, 2};
static volatile long shared[2] __attribute__((aligned(64)));
static char** arguments;

static void echo(void) {
  for (char** argument = arguments; *argument != NULL; argument++) printf("<%s>", *argument);
  for (int next; (next = getchar()) != EOF;) putchar(next);
  fputs("to stderr\n", stderr);
}

static void exit_with(void) { exit(atoi(arguments[0])); }
static void fail_assertion(void) { assert(arguments[0] != NULL); }
static void load_wildly(void) { shared[0] = *nowhere; }
static void store_to_constant(void) { *(volatile long*)constant = 2; }
static void jump_wildly(void) { ((void (*)(void))shared)(); }
static void run_illegally(void) { __asm__ volatile(".word 0x04000053"); }
static void use_hmtx(void) { mtx_init(); }
static void end_nothing(void) { tx_end(); }

static void spin(void) {
  for (;;) shared[0]++;
}

static void recurse(void) {
  volatile char frame[1000];
  frame[0] = 0;
  if (shared[0] == 0) recurse();
  shared[1] = frame[0];
}

static void load_wildly_in_transaction(void) {
  tx_begin();
  load_wildly();
  tx_end();
}

static void deadlock(void) {
  static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&mutex);
  pthread_mutex_lock(&mutex);
}

// The file is left open, for the exit to flush.
static void use_file(void) {
  FILE* file = fopen(arguments[0], arguments[1]);
  if (file == NULL) exit(errno);
  arguments[1][0] == 'r' ? putchar(fgetc(file)) : fputs("written", file);
}

static void remove_file(void) { exit(remove(arguments[0]) == 0 ? 0 : errno); }

static void rename_file(void) { exit(rename(arguments[0], arguments[1]) == 0 ? 0 : errno); }

#define REFUSED(call) CHECK((call) == -1 && errno == EACCES)

static void try_each_change(void) {
  const char* path = arguments[0];
  REFUSED(truncate(path, 0));
  REFUSED(chmod(path, 0));
  REFUSED(utimensat(AT_FDCWD, path, NULL, 0));
  REFUSED(link(path, "hard"));
  REFUSED(symlink("elsewhere", path));
  REFUSED(mkdir(path, 0700));
  REFUSED(open(path, O_RDONLY | O_TRUNC));
  const int file = open(path, O_RDONLY);
  CHECK(fchmod(file, 0) == -1 && futimens(file, NULL) == -1 && ftruncate(file, 0) == -1);
  CHECK(mmap(NULL, 1, PROT_WRITE, MAP_SHARED, file, 0) == MAP_FAILED);
  CHECK(ftruncate(STDOUT_FILENO, 0) == -1 && fchmod(STDOUT_FILENO, 0) == -1);
}

// On a path that leads out of the working directory.
static void try_each_call(void) {
  try_each_change();
  REFUSED(chdir(arguments[0]));
  REFUSED(access(arguments[0], R_OK));
  REFUSED(openat(open("sub", O_RDONLY), "../../workshop", O_RDONLY));
  CHECK(opendir(arguments[0]) == NULL);
}

// The working directory's old name comes to lead outside.
static void replace_own_folder(void) {
  CHECK(mkdir("a", 0700) == 0 && chdir("a") == 0 && rename("../a", "../b") == 0);
  CHECK(symlink("..", "../a") == 0 && mkdir("new", 0700) == 0);
}

// A link leads outside through a path that is too long for the host to spell.
static void remove_through_long_path(void) {
  static char name[241], a[4096] = "A", b[4096] = "B", path[8192], up[100];
  memset(name, 'd', sizeof name - 1);
  for (int depth = 0; depth < 10; depth++) {
    CHECK(mkdir(a, 0700) == 0 && mkdir(b, 0700) == 0);
    strcat(strcat(a, "/"), name);
    strcat(strcat(b, "/"), name);
  }
  CHECK(mkdir(a, 0700) == 0 && mkdir(b, 0700) == 0 && symlink(a, "near") == 0);
  for (int depth = 0; depth < 23; depth++) strcat(up, "../");
  sprintf(path, "%s/up", b);
  CHECK(symlink(up, path) == 0 && rename("B", "near/B") == 0);
  sprintf(path, "near/%s/up", b);
  CHECK(symlink(path, "far") == 0);
  const int result = unlink("far/workshop");
  CHECK(rename("near/B", "B") == 0 && result == -1);
}

static void crash_with_mapped_file(void) {
  const int file = open(arguments[0], O_RDWR);
  for (int round = 0; round < 2000; round++)
    CHECK(munmap(mmap(NULL, 1, PROT_WRITE, MAP_SHARED, file, 0), 1) == 0);
  roi_begin();
  *(char*)mmap(NULL, 1, PROT_WRITE, MAP_SHARED, file, 0) = 'O';
  load_wildly();
}

static void make_lacking_calls(void) {
  for (int i = 0; i < 2; i++) CHECK(socket(AF_UNIX, SOCK_STREAM, 0) == -1 && errno == ENOSYS);
  CHECK(syscall(SYS_clone3, NULL, 0) == -1 && errno == EINVAL);
  CHECK(syscall(SYS_rseq, NULL, 0, 0, 0) == -1 && errno == ENOSYS);
  long extensions[2] = {4};  // riscv_hwprobe's key for them
  CHECK(syscall(258, extensions, 1, 0, NULL, 0) == 0 && extensions[1] == 3);
}

static void print_environment(void) {
  for (char** variable = environ; *variable != NULL; variable++) puts(*variable);
}

static void measure(void) {
  for (long left = atol(arguments[0]); left > 0; left--) shared[0]++;
  for (int region = 0; region < 2; region++) {
    roi_begin();
    __asm__ volatile(".rept 499\nnop\n.endr");
    roi_end();
    __asm__ volatile(".rept 100\nnop\n.endr");
  }
  printf("%ld\n", shared[0]);
}

static void print_then_measure(void) {
  puts("once");
  roi_begin();
  shared[0] = 1;
}

static void in_two_threads(void* (*work)(void*)) {
  pthread_t other;
  CHECK(pthread_create(&other, NULL, work, (void*)1) == 0);
  work(NULL);
  pthread_join(other, NULL);
}

// Each reads for longer than a miss takes, so that the other has the line too when it writes.
__attribute__((noinline)) static void* count_up(void* which) {
  for (int i = 0; i < 100; i++) {
    tx_begin();
    for (int step = 0; step < 30; step++) (void)shared[(intptr_t)which];
    shared[(intptr_t)which]++;
    tx_end();
  }
  return NULL;
}

static void* chatter(void* which) {
  for (int i = 0; i < 10; i++) printf("%s %s\n", which ? "aaaa" : "bbbb", which ? "aaaa" : "bbbb");
  return NULL;
}

static void* stay_in_transaction(void* unused) {
  for (tx_begin();;) shared[0]++;
  return unused;
}

static void share_falsely(void) { in_two_threads(count_up); }
static void print_at_once(void) { in_two_threads(chatter); }

static void exit_under_transactions(void) {
  pthread_t other;
  for (int i = 0; i < 5; i++) pthread_create(&other, NULL, stay_in_transaction, NULL);
  usleep(2);
}

static void* produce_or_consume(void* consumes) {
  for (int round = 0; round < 5000; round++) {
    while ((shared[0] != 0) != (consumes != NULL)) spin_pause();
    if (consumes != NULL) free((void*)shared[0]);
    shared[0] = consumes != NULL ? 0 : (long)malloc(1 << 20);
  }
  return NULL;
}

static void free_elsewhere(void) { in_two_threads(produce_or_consume); }

static void* nothing(void* unused) { return unused; }

// Each stack is larger than the last, so none can serve again.
static void join_many(void) {
  struct sysinfo before, after;
  CHECK(sysinfo(&before) == 0);
  for (size_t round = 0; round < 2000; round++) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, (8 << 20) + round * 4096);
    CHECK(pthread_create(&thread, &attributes, nothing, NULL) == 0 &&
          pthread_join(thread, NULL) == 0);
  }
  CHECK(sysinfo(&after) == 0 && before.freeram - after.freeram < 1 << 20);
}

static void* draw_if_second(void* is_second) {
  if (is_second) shared[0] = (long)(drand48() * 1e6);
  return NULL;
}

static void draw_in_thread(void) {
  srand48(42);
  in_two_threads(draw_if_second);
  CHECK(shared[0] == 744525);
}

static void move_between_harts(void) {
  for (int hart = 3; hart >= 0; hart--) {
    cpu_set_t harts;
    CPU_ZERO(&harts);
    CPU_SET(hart, &harts);
    CHECK(sched_setaffinity(0, sizeof harts, &harts) == 0 && sched_getcpu() == hart);
  }
}

static pthread_mutex_t robust;

static void* lock_if_second(void* is_second) {
  if (is_second) pthread_mutex_lock(&robust);
  return NULL;
}

static void die_with_mutex(void) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
  CHECK(pthread_mutex_init(&robust, &attributes) == 0);
  in_two_threads(lock_if_second);
  CHECK(pthread_mutex_lock(&robust) == EOWNERDEAD);
}

static void note_signal(int signal) {
  if (signal == SIGUSR1) raise(SIGUSR2);
  shared[0] = 100 * shared[0] + signal;
}

static void mask_in_handler(void) {
  struct sigaction action = {.sa_handler = note_signal};
  sigaddset(&action.sa_mask, SIGUSR2);
  CHECK(sigaction(SIGUSR1, &action, NULL) == 0 && sigaction(SIGUSR2, &action, NULL) == 0);
  raise(SIGUSR1);
  CHECK(shared[0] == 100 * SIGUSR1 + SIGUSR2);
}

static void* spin_until_signal(void* unused) {
  while (shared[0] == 0) continue;
  return unused;
}

// The signal is for the first thread, though that sleeps and has lost its hart.
static void pause_among_spinners(void) {
  pthread_t other;
  signal(SIGALRM, note_signal);
  for (int i = 0; i < 5; i++) CHECK(pthread_create(&other, NULL, spin_until_signal, NULL) == 0);
  ualarm(20, 0);
  CHECK(pause() == -1 && shared[0] == SIGALRM);
}

static long write_then_trap(void* unused) {
  shared[0] = 1;
  return *nowhere + (intptr_t)unused;
}

static long read_thread_id(void* unused) {
  return TXC_READ_CSR(TXC_CSR_THREAD_ID) + (intptr_t)unused;
}

static long allocate(void* unused) { return (long)malloc(8) + (intptr_t)unused; }

static void* allocate_if_second(void* is_second) {
  if (!is_second) return NULL;
  CHECK(mtx_init() == 0 && mtx_call(1, allocate, NULL) != 0 && mtx_commit_vid(1));
  mtx_leave();
  return NULL;
}

static void allocate_in_vid(void) { in_two_threads(allocate_if_second); }

static void trap_in_vid(void) {
  const long status = mtx_init();
  if (status == 0) mtx_call(1, write_then_trap, NULL);
  CHECK(status == (TXC_EXPLICIT | TXC_TRAPPED) && shared[0] == 0);
  CHECK(!mtx_begin(mtx_flight_size() + 1) && !mtx_commit_vid(2));
  TXC_WRITE_CSR(TXC_CSR_THREAD_ID, 7);
  CHECK(mtx_call(1, read_thread_id, NULL) == 7 && mtx_commit_vid(1) && mtx_last_committed() == 1);
  CHECK(mtx_reset() && mtx_last_committed() == 0);
  mtx_leave();
}

static void abort_with_no_handler(void) { mtx_abort(0); }

#define CASE(name) \
  { #name, name }
static const struct {
  const char* name;
  void (*run)(void);
} cases[] = {CASE(echo),
             CASE(exit_with),
             CASE(fail_assertion),
             CASE(load_wildly),
             CASE(store_to_constant),
             CASE(jump_wildly),
             CASE(run_illegally),
             CASE(use_hmtx),
             CASE(end_nothing),
             CASE(spin),
             CASE(recurse),
             CASE(load_wildly_in_transaction),
             CASE(deadlock),
             CASE(use_file),
             CASE(remove_file),
             CASE(rename_file),
             CASE(measure),
             CASE(print_then_measure),
             CASE(share_falsely),
             CASE(print_at_once),
             CASE(exit_under_transactions),
             CASE(try_each_call),
             CASE(try_each_change),
             CASE(replace_own_folder),
             CASE(remove_through_long_path),
             CASE(crash_with_mapped_file),
             CASE(pause_among_spinners),
             CASE(join_many),
             CASE(draw_in_thread),
             CASE(move_between_harts),
             CASE(die_with_mutex),
             CASE(mask_in_handler),
             CASE(make_lacking_calls),
             CASE(print_environment),
             CASE(free_elsewhere),
             CASE(allocate_in_vid),
             CASE(trap_in_vid),
             CASE(abort_with_no_handler)};

int main(int argc, char** argv) {
  CHECK(argc > 1);
  arguments = argv + 2;
  size_t i = 0;
  while (strcmp(cases[i].name, argv[1]) != 0) CHECK(++i < sizeof cases / sizeof *cases);
  cases[i].run();
  return 0;
}
