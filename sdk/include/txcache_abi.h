/* The numbers that programs and txsim agree on. docs/simulate/riscv-cores.md says what each means.
 */
#ifndef TXCACHE_ABI_H
#define TXCACHE_ABI_H

/* funct7 of an R-type instruction with opcode custom-0 and funct3 0. */
enum txc_instruction {
  TXC_TX_BEGIN = 0,
  TXC_TX_COMMIT = 1,
  TXC_TX_ABORT = 2,
  TXC_TX_SERIAL = 3,
  TXC_TX_RELEASE = 4,
  TXC_TX_WAIT = 5,
  TXC_TX_PAUSE_LOG = 6,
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
  /* [[[cog cpp.abort_bits() ]]] */
  TXC_CONFLICT = 1 << 0,
  TXC_CAPACITY = 1 << 1,
  TXC_EXPLICIT = 1 << 2,
  TXC_OTHER = 1 << 3,
  /* [[[end]]] */
  TXC_RETRY = 1 << 4,   /* another attempt may well succeed */
  TXC_TRAPPED = 1 << 5, /* the explicit abort stands for a trap or a system call */
  TXC_CODE_SHIFT = 8    /* the low byte of an explicit abort's operand lies here */
};

enum txc_csr {
  /* [[[cog cpp.register_csrs(4, 0x800, 0xcc0) ]]] */
  TXC_CSR_THREAD_ID = 0x800,
  TXC_CSR_HANDLER = 0x801,
  TXC_CSR_PC_LOW = 0x802,
  TXC_CSR_PC_HIGH = 0x803,
  TXC_CSR_FLIGHT_SIZE = 0xcc0,
  TXC_CSR_LCVID = 0xcc1,
  /* [[[end]]] */
  TXC_CSR_DEPTH = 0xcc2,
  TXC_CSR_HARTS = 0xcc3,
  TXC_CSR_THREADS = 0xcc4,
  TXC_CSR_ATTEMPTS = 0xcc5,
  TXC_CSR_BACKOFF = 0xcc6,
  TXC_CSR_SEED = 0xcc7
};

#endif
