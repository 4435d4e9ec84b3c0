// What the proofs about one line share.
package txc_line_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  localparam int Caches = 3;

  typedef enum logic [2:0] {
    StepAccess,
    StepRequest,
    StepEvict,
    StepFlash,    // a transaction ends, or under HMTX commits
    StepSpill,
    StepAbort,    // only HMTX has this step and the next
    StepReset
  } step_e;

  // In each cycle, the solver may choose any step that the proof's assumptions allow.
  typedef struct packed {
    step_e kind;
    logic [1:0] cache;
    op_e op;
    request_e request;
    payload_t payload;
    tx_info_t requester;
    logic switches;
  } step_t;

  localparam probe_reply_t DenialReply = '{
      kept: 1'b1,
      denied: 1'b1,
      given: NoLine,
      tokens: NoTokens,
      default: '0
  };

  function automatic cfg_t cfg_of(int protocol, int variant = TwoBit);
    cfg_t cfg = DefaultCfg;
    cfg.protocol = protocol_e'(protocol);
    cfg.variant  = variant;
    return cfg;
  endfunction

endpackage
