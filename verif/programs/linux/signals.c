// Signals that the program sends to itself: actions, masks, queues and stacks.
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/syscall.h>

#include "show.h"

static volatile int calls, depth, deepest;
static siginfo_t last;
static sigset_t mask_in_handler, mask_in_context;
static pthread_t handling_thread;
static char alternate[32768];
static volatile int was_on_alternate, stack_flags, stack_error;
static sem_t handled;

static sigset_t* only(int number) {
  static __thread sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, number);
  return &set;
}

static int is_blocked(int number) {
  sigset_t set;
  REQUIRE(sigprocmask(SIG_BLOCK, NULL, &set) == 0);
  return sigismember(&set, number);
}

static int is_pending(int number) {
  sigset_t set;
  REQUIRE(sigpending(&set) == 0);
  return sigismember(&set, number);
}

static void note(int number, siginfo_t* info, void* context) {
  REQUIRE(number == info->si_signo);
  ++calls;
  last = *info;
  sigprocmask(SIG_BLOCK, NULL, &mask_in_handler);
  mask_in_context = ((ucontext_t*)context)->uc_sigmask;
  handling_thread = pthread_self();
  stack_t stack;
  sigaltstack(NULL, &stack);
  stack_flags = stack.ss_flags;
  was_on_alternate = (size_t)((char*)&stack - alternate) < sizeof alternate;
  if (was_on_alternate && sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL))
    stack_error = errno;
  sem_post(&handled);
}

static void raise_again(int number, siginfo_t* info, void* context) {
  (void)info, (void)context;
  if (++depth > deepest) deepest = depth;
  if (++calls < 3) raise(number);
  --depth;
}

static void handle(int number, void (*handler)(int, siginfo_t*, void*), int flags) {
  const struct sigaction action = {
      .sa_sigaction = handler, .sa_mask = *only(SIGHUP), .sa_flags = SA_SIGINFO | flags};
  REQUIRE(sigaction(number, &action, NULL) == 0);
  calls = deepest = 0;
}

static void deliver(void) {
  handle(SIGUSR1, note, 0);
  SHOW(raise(SIGUSR1));
  SHOW(last.si_code);
  SHOW(sigismember(&mask_in_handler, SIGUSR1));  // QEMU 7.2 ignores sa_mask, so SIGHUP is not shown
  SHOW(sigismember(&mask_in_context, SIGUSR1) + is_blocked(SIGUSR1) + is_blocked(SIGHUP));
  SHOW(kill(getpid(), SIGUSR1));
  SHOW(last.si_code);
  SHOW(last.si_pid == getpid() && last.si_uid == getuid());
  SHOW(kill(getpid(), 0));
  SHOW(calls);

  handle(SIGUSR1, raise_again, 0);
  SHOW(raise(SIGUSR1) == 0 && calls == 3 ? deepest : 0);
  handle(SIGUSR1, raise_again, SA_NODEFER);
  SHOW(raise(SIGUSR1) == 0 && calls == 3 ? deepest : 0);
  handle(SIGUSR1, note, SA_RESETHAND);
  SHOW(raise(SIGUSR1));
  SHOW(signal(SIGUSR1, SIG_IGN) == SIG_DFL);
  SHOW(raise(SIGUSR1) + raise(SIGCHLD) + raise(SIGURG) + raise(SIGWINCH));
  SHOW(calls);
}

// Real-time signals queue, and the others merge.
static void block(int number) {
  handle(number, note, 0);
  SHOW(sigprocmask(SIG_BLOCK, only(number), NULL));
  for (int i = 1; i <= 3; ++i) REQUIRE(sigqueue(getpid(), number, (union sigval){i}) == 0);
  SHOW(is_pending(number));
  SHOW(calls);
  SHOW(sigprocmask(SIG_UNBLOCK, only(number), NULL));
  SHOW(is_pending(number));
  SHOW(calls);
  SHOW(last.si_value.sival_int);
  SHOW(last.si_code == SI_QUEUE);
}

static void wait_for_pending(void) {
  handle(SIGUSR2, note, 0);
  sigprocmask(SIG_BLOCK, only(SIGUSR2), NULL);
  raise(SIGUSR2);
  SHOW(sigsuspend(only(SIGTERM)));
  SHOW(calls);
  SHOW(is_blocked(SIGUSR2) - is_blocked(SIGTERM));
  raise(SIGUSR2);
  int number = 0;
  SHOW_ERROR(sigwait(only(SIGUSR2), &number));
  SHOW(number);
  SHOW(sigtimedwait(only(SIGUSR2), NULL, &(struct timespec){0, 10000}));
  raise(SIGUSR2);
  signal(SIGUSR2, SIG_IGN);
  SHOW(is_pending(SIGUSR2));
  SHOW(calls);
}

static void change_stacks(void) {
  handle(SIGUSR1, note, SA_ONSTACK);
  raise(SIGUSR1);
  SHOW(stack_flags);
  SHOW(sigaltstack(&(stack_t){.ss_sp = alternate, .ss_size = 100}, NULL));
  SHOW(sigaltstack(&(stack_t){.ss_sp = alternate, .ss_size = 9000, .ss_flags = 64}, NULL));
  SHOW(sigaltstack(&(stack_t){.ss_sp = alternate, .ss_size = sizeof alternate}, NULL));
  raise(SIGUSR1);
  SHOW(was_on_alternate);
  SHOW(stack_flags);
  SHOW_ERROR(stack_error);
  handle(SIGUSR1, note, 0);
  raise(SIGUSR1);
  SHOW(was_on_alternate);
}

static void* take_signals(void* unused) {
  REQUIRE(is_blocked(SIGUSR1));  // as it was in the creator
  while (calls < 2) sigsuspend(only(SIGUSR2));
  int number = 0;
  REQUIRE(sigwait(only(SIGUSR2), &number) == 0 && number == SIGUSR2);
  return unused;
}

static void send_to_a_thread(void) {
  handle(SIGUSR2, note, 0);
  handle(SIGUSR1, note, 0);
  sem_init(&handled, 0, 0);
  sigprocmask(SIG_BLOCK, only(SIGUSR1), NULL);
  pthread_t thread;
  REQUIRE(pthread_create(&thread, NULL, take_signals, NULL) == 0);
  SHOW_ERROR(pthread_kill(thread, SIGUSR1));
  SHOW(sem_wait(&handled) == 0 && pthread_equal(handling_thread, thread));
  SHOW(kill(getpid(), SIGUSR1));
  SHOW(sem_wait(&handled) == 0 && pthread_equal(handling_thread, thread));
  SHOW_ERROR(pthread_kill(thread, SIGUSR2));
  SHOW_ERROR(pthread_join(thread, NULL));
  SHOW(calls);
}

static void count(int number) {
  (void)number;
  ++calls;
}

// The handler runs between the LR and the SC, which must not store over the handler's count.
static void interrupt_a_reservation(void) {
  signal(SIGUSR1, count);
  calls = 0;
  register long process __asm__("a0") = getpid();
  register long number __asm__("a1") = SIGUSR1;
  register long call __asm__("a7") = SYS_kill;
  long failed;
  __asm__ volatile("lr.w %0, (%4); ecall; sc.w %0, %0, (%4)"
                   : "=&r"(failed), "+r"(process)
                   : "r"(number), "r"(call), "r"(&calls)
                   : "memory");
  SHOW(failed != 0);
  SHOW(calls);
}

static void refuse(void) {
  const struct sigaction ignore = {.sa_handler = SIG_IGN};
  SHOW(sigaction(SIGKILL, &ignore, NULL));
  SHOW(sigaction(SIGSTOP, &ignore, NULL));
  SHOW(syscall(SYS_rt_sigaction, 65, NULL, NULL, 8));
  SHOW(syscall(SYS_rt_sigaction, SIGUSR1, 8, NULL, 8));
  SHOW(syscall(SYS_rt_sigprocmask, SIG_BLOCK, only(SIGUSR1), NULL, 4));
  SHOW(sigprocmask(77, only(SIGUSR1), NULL));
  SHOW(kill(getpid(), 65));
}

int main(void) {
  sigprocmask(SIG_SETMASK, only(SIGWINCH), NULL);
  sem_init(&handled, 0, 0);
  interrupt_a_reservation();
  deliver();
  block(SIGUSR1);
  block(SIGRTMIN + 1);
  wait_for_pending();
  change_stacks();
  send_to_a_thread();
  refuse();
  return ends_with(0);
}
