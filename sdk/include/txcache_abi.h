/* The numbers that programs and txsim agree on. docs/riscv.md says what each means. */
#ifndef TXCACHE_ABI_H
#define TXCACHE_ABI_H

/* funct7 of an R-type instruction with opcode custom-0 and funct3 0. */
enum txc_instruction {
  TXC_TX_BEGIN = 0,
  TXC_TX_COMMIT = 1,
  TXC_TX_ABORT = 2,
  TXC_TX_SERIAL = 3,
  TXC_MTX_INIT = 8,
  TXC_MTX_BEGIN = 9,
  TXC_MTX_COMMIT = 10,
  TXC_MTX_ABORT = 11,
  TXC_MTX_RESET = 12,
  TXC_MTX_LEAVE = 13,
  TXC_ROI_BEGIN = 16,
  TXC_ROI_END = 17
};

/* The bits of an abort status. Exactly one of the first four is set. */
enum txc_abort_status {
  TXC_CONFLICT = 1 << 0,
  TXC_CAPACITY = 1 << 1,
  TXC_EXPLICIT = 1 << 2,
  TXC_OTHER = 1 << 3,
  TXC_RETRY = 1 << 4,   /* another attempt may well succeed */
  TXC_TRAPPED = 1 << 5, /* the explicit abort stands for a trap or a system call */
  TXC_CODE_SHIFT = 8    /* the low byte of an explicit abort's operand lies here */
};

enum txc_csr {
  TXC_CSR_THREAD_ID = 0x800,
  TXC_CSR_HANDLER = 0x801,
  TXC_CSR_PC_LOW = 0x802,
  TXC_CSR_PC_HIGH = 0x803,
  TXC_CSR_FLIGHT_SIZE = 0xcc0,
  TXC_CSR_LCVID = 0xcc1,
  TXC_CSR_DEPTH = 0xcc2
};

/* Those below 1000 are Linux's. A failed one returns minus its errno. */
enum txc_system_call {
  TXC_SYS_CLOSE = 57,
  TXC_SYS_SEEK = 62,
  TXC_SYS_READ = 63,
  TXC_SYS_WRITE = 64,
  TXC_SYS_EXIT_THREAD = 93,
  TXC_SYS_EXIT = 94,
  TXC_SYS_YIELD = 124,
  TXC_SYS_OPEN = 1000,    /* path, txc_open_flags */
  TXC_SYS_SIZE = 1001,    /* descriptor; fails unless that is a regular file's */
  TXC_SYS_REMOVE = 1002,  /* path */
  TXC_SYS_MAP = 1003,     /* bytes; returns the address of that many zeros */
  TXC_SYS_SPAWN = 1004,   /* pc, sp, a0 */
  TXC_SYS_SLEEP = 1005,   /* 4-byte word or 0, the value to sleep on, deadline; 1 if that passed */
  TXC_SYS_WAKE = 1006,    /* word, the most threads to wake */
  TXC_SYS_SETTING = 1007, /* txc_setting */
  TXC_SYS_RENAME = 1008,  /* path, path */
  TXC_SYS_LEAVE = 1009    /* word; ends the thread, and then clears and wakes that */
};

enum txc_open_flags {
  TXC_OPEN_READ = 1 << 0,
  TXC_OPEN_WRITE = 1 << 1,
  TXC_OPEN_CREATE = 1 << 2,
  TXC_OPEN_TRUNCATE = 1 << 3,
  TXC_OPEN_APPEND = 1 << 4,
  TXC_OPEN_EXCLUSIVE = 1 << 5
};

enum txc_setting {
  TXC_SETTING_HARTS,
  TXC_SETTING_ATTEMPTS, /* of a transaction, before it takes the lock */
  TXC_SETTING_BACKOFF,
  TXC_SETTING_SEED
};

#endif
