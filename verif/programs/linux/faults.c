// Signals that instructions raise, and the registers across their handlers.
#include <fenv.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>

#include "show.h"

static sigjmp_buf escape;
static siginfo_t last;
static uintptr_t last_pc;
static char* page;

static void leave(int number, siginfo_t* info, void* context) {
  last = *info;
  last_pc = ((ucontext_t*)context)->uc_mcontext.__gregs[REG_PC];
  siglongjmp(escape, number);
}

static void handle(int number, void (*handler)(int, siginfo_t*, void*)) {
  const struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  REQUIRE(sigaction(number, &action, NULL) == 0);
}

#define SHOW_SIGNAL(statement)                    \
  do {                                            \
    last.si_signo = 0;                            \
    if (sigsetjmp(escape, 1) == 0) statement;     \
    print_number(#statement ": ", last.si_signo); \
  } while (0)

static void access_badly(void) {
  SHOW_SIGNAL((void)*(volatile char*)address(24));
  SHOW(last.si_code == SEGV_MAPERR && last.si_addr == address(24));
  REQUIRE(mprotect(page + kPage, kPage, PROT_READ) == 0);
  SHOW_SIGNAL(*(volatile char*)(page + kPage + 5) = 1);
  SHOW(last.si_code == SEGV_ACCERR && last.si_addr == page + kPage + 5);
  SHOW_SIGNAL(__atomic_fetch_add((int*)(page + kPage), 0, __ATOMIC_RELAXED));
  SHOW_SIGNAL(__asm__ volatile("sd zero, -4(%0)" : : "r"(page + kPage) : "memory"));
  REQUIRE(mprotect(page + kPage, kPage, PROT_NONE) == 0);
  SHOW_SIGNAL(__asm__ volatile("ld zero, -4(%0)" : : "r"(page + kPage) : "memory"));
  SHOW_SIGNAL(((void (*)(void))page)());
  SHOW(last.si_addr == page && last_pc == (uintptr_t)page);
  SHOW_SIGNAL(*(volatile char*)access_badly = 0);
}

// Only encodings that no extension has taken, as QEMU's default processor has many. Nor
// what needs machine mode, which a program has under txsim.
static void run_illegally(void) {
  SHOW_SIGNAL(__asm__ volatile(".2byte 0"));
  SHOW((uintptr_t)last.si_addr == last_pc && *(uint16_t*)last_pc == 0);
  SHOW_SIGNAL(__asm__ volatile("csrw cycle, zero"));
  SHOW_SIGNAL(__asm__ volatile(".insn r 0x53, 5, 1, ft0, ft0, ft0" : : : "ft0"));
  SHOW_SIGNAL(__asm__ volatile("fsrmi 6; fadd.d ft0, ft0, ft0, dyn" : : : "ft0"));
  fesetround(FE_TONEAREST);
  SHOW_SIGNAL(__asm__ volatile(".option push; .option norvc; ebreak; .option pop"));
  SHOW(last.si_code == TRAP_BRKPT && *(uint32_t*)last_pc == 0x100073);
  SHOW_SIGNAL(__asm__ volatile("c.ebreak"));
}

static void unprotect(int number, siginfo_t* info, void* context) {
  (void)number, (void)context;
  REQUIRE(mprotect((void*)((uintptr_t)info->si_addr & -kPage), kPage, PROT_READ | PROT_WRITE) == 0);
  fesetround(FE_DOWNWARD);
  __asm__ volatile("fsflagsi 31; fmv.d.x ft3, zero; li t3, 0" : : : "ft3", "t3");
}

// The store runs again, and what the handler did to the registers is undone.
static void resume(void) {
  handle(SIGSEGV, unprotect);
  long integer, floating, fcsr;
  __asm__ volatile(
      "li t3, 77; fmv.d.x ft3, t3; fsrmi 3; fsflagsi 5; sb t3, 0(%3);"
      "mv %0, t3; fmv.x.d %1, ft3; fscsr %2, zero"
      : "=r"(integer), "=r"(floating), "=r"(fcsr)
      : "r"(page + kPage)
      : "t3", "ft3", "memory");
  SHOW(page[kPage]);
  SHOW(integer);
  SHOW(floating);
  SHOW(fcsr);
}

static void emulate(int number, siginfo_t* info, void* context) {
  (void)info;
  mcontext_t* registers = &((ucontext_t*)context)->uc_mcontext;
  registers->__gregs[REG_PC] += 2;
  registers->__gregs[28] += number;
  registers->__fpregs.__d.__f[3] *= 2;
}

static void edit_the_context(void) {
  handle(SIGILL, emulate);
  long integer, floating;
  __asm__ volatile("li t3, 100; fmv.d.x ft3, t3; .2byte 0; mv %0, t3; fmv.x.d %1, ft3"
                   : "=r"(integer), "=r"(floating)
                   :
                   : "t3", "ft3");
  SHOW(integer);
  SHOW(floating);
}

static int recurse(int levels) {
  volatile char frame[1000];
  frame[0] = 1;
  return levels == 0 ? 0 : recurse(levels - 1) + frame[0];
}

static void* overflow_the_stack(void* unused) {
  static char stack[32768];
  REQUIRE(sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL) == 0);
  SHOW_SIGNAL(recurse(1000));
  return unused;
}

int main(void) {
  page = mmap(NULL, 2 * kPage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  handle(SIGSEGV, leave);
  handle(SIGILL, leave);
  handle(SIGTRAP, leave);
  access_badly();
  run_illegally();

  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, 1 << 17);
  pthread_t thread;
  REQUIRE(pthread_create(&thread, &small, overflow_the_stack, NULL) == 0);
  REQUIRE(pthread_join(thread, NULL) == 0);

  resume();
  edit_the_context();
  return ends_with(0);
}
