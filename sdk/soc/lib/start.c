// From the boot ROM to main(). From its top down, RAM has the token handlers' memory, the lock's
// undo log, and an area for each core. The heap has what the program leaves of the rest.
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

// Each part takes this share of RAM, if it is needed.
enum { kTokenShare = 4, kUndoShare = 16, kCoreShare = 16 };
enum { kHandlerStack = 4096, kBootStack = 1024 };

extern char __bss_start[], __heap_start[], __tdata_start[], __tdata_end[], __tbss_end[];
extern void (*__init_array_start[])(void), (*__init_array_end[])(void);
int main(int argc, char** argv);

struct core __txc_cores[TXC_MAX_SOC_CORES];
char* __txc_heap_end;

// A loader that finds the mark may put other arguments here. Each ends with a zero byte.
__attribute__((section(".arguments"))) struct {
  char mark[4];
  uint32_t count;
  char text[504];
} __txc_arguments = {{'a', 'r', 'g', 'v'}, 1, "program"};

static uint32_t whole_lines(uint32_t bytes) { return txc_line_of(bytes + TXC_LINE_BYTES - 1); }

// Core 0 runs this alone, on a stack at the start of the heap.
__attribute__((used)) static void prepare_memory(void) {
  memset(__bss_start, 0, __heap_start - __bss_start);

  const uint32_t ram = TXC_CONTROL(RAM_BYTES);
  const uint32_t tokens = has_tokens() ? ram / kTokenShare & ~0xfffU : 0;
  const uint32_t undo = may_restart() ? txc_line_of(ram / kUndoShare) : 0;
  // An odd number of lines less, so that the cores' stacks start in different sets.
  const uint32_t area = txc_line_of(ram / kCoreShare) - 9 * TXC_LINE_BYTES;
  char* top = (char*)TXC_RAM_BASE + ram - tokens;
  if (has_tokens()) __txc_tokens_init((uintptr_t)top, tokens);
  __txc_set_undo_log(top -= undo, undo);

  for (int number = 0; number < soc_cores(); number++, top -= area) {
    struct core* core = &__txc_cores[number];
    core->frame = (struct frame*)(top - whole_lines(sizeof *core->frame));
    core->stack = top - kHandlerStack - whole_lines(__tbss_end - __tdata_start);
    core->thread_data = core->stack;
    core->stage_stack = top - area + txc_line_of(area / 4);
    core->random = number + 1;
  }
  __txc_heap_end = top;
  if (top < __heap_start + kBootStack || this_core()->stack < this_core()->stage_stack) {
    __txc_send("the program does not fit in RAM beside its stacks\n");
    while (TXC_UART(SENDING)) continue;
    note(TXC_NOTE_CRASH, 128 + SIGSEGV);
    __txc_park();
  }
  TXC_CONTROL(WAKE) = ~1U;
}

void __txc_reset_thread_data(void) {
  char* data = this_core()->thread_data;
  memset(data, 0, __tbss_end - __tdata_start);
  memcpy(data, __tdata_start, __tdata_end - __tdata_start);
  __asm__ volatile("mv tp, %0" : : "r"(data) : "memory");
}

__attribute__((used, noreturn)) static void start_core(void) {
  const uint32_t fast = 1 << TXC_IRQ_ABORT | 1 << TXC_IRQ_STOP | 1 << TXC_IRQ_DMA_TRAP;
  TXC_BRIDGE(MODE) = usual_mode();
  CHANGE_CSR(w, mscratch, this_core()->frame);
  CHANGE_CSR(w, mtvec, __txc_trap_vectors);
  CHANGE_CSR(w, mie, 1 << kTimerIrq | fast << kFirstFastIrq);
  unmask_interrupts(kMstatusMie);
  if (soc_core() != 0) __txc_serve_threads();

  __txc_reset_thread_data();
  const int argc = __txc_arguments.count;
  char* argv[argc + 1];
  argv[0] = __txc_arguments.text;
  for (int n = 1; n < argc; n++) argv[n] = strchr(argv[n - 1], 0) + 1;
  argv[argc] = NULL;
  for (void (**constructor)(void) = __init_array_start; constructor != __init_array_end;)
    (*constructor++)();
  exit(main(argc, argv));
}

__attribute__((naked, section(".text.start"))) void _start(void) {
  __asm__(
      ".option push\n"
      ".option norelax\n"
      "la gp, __global_pointer$\n"
      ".option pop\n"
      "csrr s0, mhartid\n"
      "bnez s0, 1f\n"
      "la sp, __heap_start + %[boot_stack]\n"
      "call prepare_memory\n"
      "1: li t0, %[core_bytes]\n"
      "mul t0, t0, s0\n"
      "la t1, __txc_cores\n"
      "add t0, t0, t1\n"
      "lw sp, 0(t0)\n"
      "j start_core"
      :
      : [boot_stack] "i"(kBootStack), [core_bytes] "i"(sizeof(struct core)));
}
