// What software sees of txc_obi_bridge. docs/integrate/obi-bridge.md says how to use it.
package txc_bridge_pkg;
  import txc_pkg::*;

  // A load or a store with x0 as its base register reaches the last 2 kB of the address space.
  localparam logic [31:0] BridgeBase = 'hffff_f800;

  // The registers, by their words from BridgeBase.
  typedef enum logic [8:0] {
    BridgeBegin = 0,  // a load begins a transaction, and returns a begun_e
    BridgeCommit = 1,  // a load ends one; it returns 1 if software must commit it, and else 0
    BridgeDepth = 2,  // how many transactions are open, each nested in the last
    BridgeResumePc = 3,  // where to resume after an abort; it ignores a store unless the depth is 0
    BridgeResumeSp = 4,  // the same, for the stack pointer
    BridgeResumeFp = 5,  // the same, for the frame pointer
    BridgeAttempts = 6,  // a count for software, which each outermost begin clears
    BridgeMode = 7,  // a set of mode_e
    BridgeEnter = 8,  // a store says that a trap handler has begun, whose accesses are escapes
    BridgeLeave = 9,  // a store says that the handler has ended
    BridgeData = 10,  // the operand of an atomic or a command
    BridgeDataHigh = 11,  // the upper half of a command's operand
    BridgeExpected = 12,  // the `expected` of a compare-and-swap or a command
    BridgeExpectedHigh = 13,  // the upper half of a command's `expected`
    BridgeAddress = 14,  // a command's address
    BridgeCommand = 15,  // a store of a bridge_command_t runs that operation, and never faults
    BridgeOutcome = 16,  // a bridge_outcome_t, of the last command or bus error
    BridgeResult = 17,  // the `data` of that response
    BridgeResultHigh = 18,  // its upper half
    BridgeTaken = 19,  // with tokens, the cycle in which the port took that request
    BridgeAnswered = 20,  // and the cycle of its response
    BridgeNotice = 21,  // a bridge_notice_t
    BridgeTraits = 22,  // the protocol's traits_t
    BridgeInvalidate = 23  // a store empties the core's instruction cache
  } bridge_register_e;

  typedef enum logic [1:0] {
    BegunInHardware = 0,  // the core port has begun a transaction
    BegunInSoftware = 1,  // only the depth has changed, as ModeSoftware is set
    BegunNested = 2  // only the depth has changed, as a transaction was open
  } begun_e;

  typedef enum logic [2:0] {
    ModeEscape = 1,  // accesses are escapes, as a handler's are
    ModeTrapWrites = 2,  // each write but an escape is a bus error, for a handler to log
    ModeSoftware = 4  // a begin or a commit only counts the depth
  } mode_e;

  // Each alias is a copy of RAM's addresses, at this multiple of RAM's greatest size. A load from
  // an alias is an atomic on RAM.
  typedef enum logic [2:0] {
    AliasNone = 0,  // RAM itself
    AliasSwap = 1,  // OpSwap
    AliasAdd  = 2,  // OpAdd
    AliasAnd  = 3,  // OpAnd
    AliasOr   = 4,  // OpOr
    AliasXor  = 5,  // OpXor
    AliasCas  = 6   // OpCas
  } alias_e;

  typedef struct packed {
    intent_e intent;
    logic [1:0] size;
    op_e op;
  } bridge_command_t;

  typedef struct packed {
    logic unsent;  // the bridge itself has refused the access
    logic unreserved;
    logic took_token;
    status_e status;
  } bridge_outcome_t;

  typedef struct packed {
    logic   retry;
    cause_e cause;
    logic   valid;
  } bridge_notice_t;

  // The two halves of an OBI bus with 32 bits of address and data. Its manager is always ready for
  // a response.
  typedef struct packed {
    logic req;
    logic [31:0] addr;
    logic we;
    logic [3:0] be;
    logic [31:0] wdata;
  } obi_req_t;

  typedef struct packed {
    logic gnt;
    logic rvalid;
    logic err;
    logic [31:0] rdata;
  } obi_rsp_t;

endpackage
