// The reference SoC's addresses and device registers. docs/integrate/soc.md describes them.
package txc_soc_pkg;

  localparam int MaxSocCores = 8;
  localparam int FewestCyclesPerBit = 4;  // of the UART

  localparam logic [31:0] RomBase = 'h0001_0000;
  localparam logic [31:0] DeviceBase = 'h1000_0000;
  localparam logic [31:0] RamBase = 'h8000_0000;
  localparam int RamBits = 27;  // log2 of RAM's greatest size

  // For txc_top, all but RAM is a device. So any other address gives an error, and is never cached.
  localparam int SocDeviceRanges = 2;

  function automatic txc_io_pkg::device_map_t soc_device_map(int ram_bytes);
    txc_io_pkg::device_map_t map = '0;
    map[0] = '{first: '0, last: txc_pkg::addr_t'(RamBase) - 1'b1};
    map[1] = '{first: txc_pkg::addr_t'(RamBase) + txc_pkg::addr_t'(ram_bytes), last: '1};
    return map;
  endfunction

  function automatic txc_traits_pkg::traits_t traits_of_protocol(int protocol);
    txc_pkg::cfg_t cfg = txc_pkg::DefaultCfg;
    cfg.protocol = txc_pkg::protocol_e'(protocol);
    return txc_traits_pkg::traits_of(cfg);
  endfunction

  // Each device has 4 kB, in this order from DeviceBase. Its registers are whole words.
  typedef enum logic [1:0] {
    DeviceControl = 0,  // the cores' interrupts, and what software must know of the SoC
    DeviceTimer = 1,  // counts cycles
    DeviceUart = 2,  // eight data bits, no parity, one stop bit
    DeviceDma = 3  // copies memory
  } device_e;

  typedef logic [9:0] register_index_t;

  typedef enum register_index_t {
    ControlCores = 0,  // how many cores there are
    ControlRamBytes = 1,  // how much RAM software may use
    ControlWake = 2,  // a write raises the software interrupt of each core whose bit is set
    ControlWoken = 3,  // a write lowers them
    ControlStop = 4,  // a write raises IrqStop on each core whose bit is set, until reset
    ControlDmaTrap = 5,  // the address at which DMA has met a token; a write lets it try again
    ControlNote = 6,  // a write shows a note_t on the output `note_o`
    ControlVariant = 7  // txc_top's parameter Variant
  } control_register_e;

  typedef enum register_index_t {
    TimerNow = 0,  // the cycles since reset
    TimerNowHigh = 1,  // their upper half
    TimerCompare = 2,  // when core 0's interrupt comes; a pair follows for each other core
    TimerCompareHigh = 3  // its upper half, which is all ones after reset
  } timer_register_e;

  typedef enum register_index_t {
    UartData = 0,  // a write sends a byte, unless one is being sent; a read takes the byte received
    UartSending = 1,  // 1 while a byte is being sent
    UartReceived = 2  // 1 while a byte waits to be read; the next one overwrites it
  } uart_register_e;

  typedef enum register_index_t {
    DmaSource = 0,  // the address of the next word to read, a multiple of 8
    DmaTarget = 1,  // the address of the next word to write, a multiple of 8
    DmaWords  = 2,  // the 8-byte words left to copy; a write starts a copy, unless one is running
    DmaFailed = 3   // 1 if an error has ended the last copy
  } dma_register_e;

  // Ibex's fast interrupts.
  typedef enum logic [1:0] {
    IrqAbort = 0,  // an abort is pending
    IrqStop = 1,  // the program has ended
    IrqDmaTrap = 2  // DMA has met a token; only core 0 is told
  } irq_e;

  // The devices' interrupts to one core.
  typedef struct packed {
    logic wake;
    logic timer;
    logic stop;
    logic dma_trap;
  } core_irqs_t;

  // What software tells a testbench, or a board's lights.
  typedef enum logic [7:0] {
    NoteExit = 0,  // the program has ended, with the status in `value`
    NoteCrash = 1,  // the same, but after a fault that the runtime has printed
    NoteRoiBegin = 2,  // a region of interest begins
    NoteRoiEnd = 3,  // it ends
    NoteFallback = 4  // a transaction has committed under the lock
  } note_kind_e;

  typedef struct packed {
    logic [7:0] value;
    note_kind_e kind;
  } note_t;

  // An access to a device's register. A read is answered in the same cycle.
  typedef struct packed {
    logic reads;
    logic writes;
    register_index_t index;
    logic [31:0] data;
  } register_access_t;

  function automatic txc_pkg::settings_t default_settings();
    txc_pkg::settings_t settings = '0;
    settings.retry_delay = 16;
    return settings;
  endfunction

endpackage
