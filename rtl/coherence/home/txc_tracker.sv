// Serves one coherence request at home. It locks the request's line, and the victim's line until
// memory has confirmed the writeback. So no other request touches either line meanwhile, and a read
// never overtakes a write.
//
// One line buffer serves throughout: a victim has left it before the fetched line arrives, and a
// Put's data trades places with its victim's.
module txc_tracker
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input  settings_t  settings_i,
    input  payload_t   lcvid_i,
    output tracker_t   tracker_o,
    output line_data_t data_o,

    // `start_i` settles too late to enable many flops. So the tracker that would start next copies
    // the offered request in every cycle, and leaves Idle only on `start_i`.
    input logic       next_i,
    input logic       start_i,
    input core_id_t   core_i,
    input request_t   request_i,
    input line_data_t request_data_i, // a Put's data, a cycle after `start_i`

    // Prober
    output logic         want_probe_o,
    input  logic         supplied_i,       // an L1 supplies the line's data in this cycle
    input  line_data_t   supplied_data_i,
    input  logic         probe_done_i,
    input  probe_reply_t reply_i,
    input  core_mask_t   kept_i,           // the L1s that kept a copy

    // L2
    output logic       want_l2_o,
    input  logic       l2_done_i,
    input  l2_result_t l2_result_i,
    input  line_data_t l2_data_i,

    // Overflow region
    output logic       want_region_o,
    input  logic       region_done_i,
    input  l2_result_t region_result_i,
    input  line_data_t region_data_i,

    // Memory
    output logic                                    want_read_o,
    input  logic                                    read_sent_i,
    input  logic                                    beat_valid_i,
    input  logic            [Cfg.axi_data_bits-1:0] beat_i,
    input  logic                                    beat_last_i,
    input  logic                                    beat_error_i,
    output logic                                    want_write_o,
    input  logic                                    write_sent_i,
    input  logic                                    write_confirmed_i,
    input  token_transfer_t                         tokens_i,

    output logic want_grant_o,
    input logic granted_i  // the L1 has applied the grant
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam logic Table = txc_policy_pkg::has_token_table(Cfg);

  typedef struct packed {
    logic started;  // the tracker started in the last cycle
    logic dirty;  // the victim must be written to memory
    logic placed;  // the L2 has a way waiting for the fetched data
    logic fetched;  // the last beat of the fetch has arrived
    logic l2_hit;  // the grant must wait for `l2_latency` to pass
    logic writing;  // memory has yet to confirm the victim's write
    logic [1:0] l2_read;  // the line buffer takes the L2's data in the next cycle; in this one
    logic [1:0] l2_write;  // the same for the L2, which takes the line buffer's
  } flags_t;

  tracker_t t_d, t_q;
  flags_t flags_d, flags_q;
  logic [$bits(settings_i.l2_latency)-1:0] delay_q;
  logic l2_transfer, retiring, must_recall;
  step_e after_victim;
  op_e   token_op;

  assign tracker_o = t_q;
  assign token_op = txc_policy_pkg::token_op_of(Cfg, request_i.payload);
  assign l2_transfer = {flags_q.l2_read, flags_q.l2_write} != '0;
  assign after_victim = t_q.request.kind inside {Put, Flush} ? Grant : Fetch;
  assign retiring = (flags_q.writing && !write_confirmed_i) || tokens_i.busy;

  // With no directory, the L2 cannot tell which L1s have the line that a Flush names. So once the
  // L2's own copy has reached memory, the Flush asks them all.
  assign must_recall = Traits.probes_all && t_q.request.kind == Flush && !t_q.probed;

  // The next step in evicting a victim, once no L1 has a copy.
  function automatic step_e eviction_step(tokens_t tokens, logic dirty);
    if (Table && tokens != NoTokens) return Spill;
    return dirty && !t_q.request.discards ? Write : after_victim;
  endfunction

  assign want_probe_o = t_q.step inside {Probe, Recall};
  assign want_l2_o = t_q.step inside {Resolve, Replace, Install};
  assign want_region_o = t_q.step == Overflow && !l2_transfer;
  assign want_write_o = t_q.step == Write && !l2_transfer;
  assign want_read_o = t_q.step == Fetch && delay_q == '0;

  // The L2 has done with the line buffer before the L1 needs it, or another request fills it.
  assign want_grant_o = t_q.step == Grant && !(flags_q.l2_hit && delay_q != '0) &&
      !(t_q.request.kind == Flush && (flags_q.writing || tokens_i.spilling || must_recall));

  always_comb begin
    t_d = t_q;
    flags_d = flags_q;
    flags_d.started = 1'b0;
    flags_d.l2_read = {l2_done_i && l2_result_i.read, flags_q.l2_read[1]};
    flags_d.l2_write = {l2_done_i && l2_result_i.write, flags_q.l2_write[1]};
    if (write_confirmed_i) flags_d.writing = 1'b0;

    unique case (t_q.step)
      Idle:
      if (next_i) begin
        t_d = '0;
        flags_d = '0;
        flags_d.started = start_i;
        t_d.core = core_i;
        t_d.request = request_i;
        if (request_i.kind inside {Put, Flush}) begin
          t_d.step = Replace;
          t_d.outcome = GrantDone;
        end else if (Traits.has_tokens && request_i.kind == TokenOp) begin
          t_d.step = token_op == OpUnbusy ? Grant : Resolve;
          t_d.outcome = GrantDone;
        end else begin
          t_d.step = Traits.probes_all ? Probe : Resolve;
          t_d.outcome = GrantFill;
          if (Traits.probes_all) t_d.sharers = '1;
        end
        if (!start_i) t_d.step = Idle;
      end

      Probe:
      if (probe_done_i) begin
        t_d.step = Resolve;
        t_d.probed = 1'b1;
        t_d.reply = reply_i;
        t_d.sharers = kept_i;
      end

      Resolve:
      if (l2_done_i) begin
        t_d.given = l2_result_i.given;
        t_d.lcvid = lcvid_i;
        t_d.sharers = l2_result_i.sharers;
        t_d.tokens = l2_result_i.tokens;
        flags_d.l2_hit = l2_result_i.verdict == Hit;
        unique case (l2_result_i.verdict)
          AskSharers: t_d.step = Probe;
          Absent:     t_d.step = Replace;
          Uncached:   t_d.step = Fetch;
          AskRegion:  t_d.step = Overflow;
          default:    t_d.step = Grant;
        endcase
      end

      Replace:
      if (l2_done_i) begin
        t_d.starved = l2_result_i.verdict == Wait;
        t_d.victim = l2_result_i.victim;
        t_d.sharers = l2_result_i.sharers;
        t_d.tokens = l2_result_i.tokens;
        flags_d.dirty = l2_result_i.dirty;
        flags_d.placed = l2_result_i.verdict == Placed;
        if (t_q.parking == Parked) t_d.parking = Untried;
        if (l2_result_i.verdict == AskRegion) begin
          t_d.step  = Overflow;
          t_d.given = l2_result_i.given;
          t_d.way   = l2_result_i.way;
          t_d.lcvid = lcvid_i;
        end else if (l2_result_i.sharers != '0) t_d.step = Recall;
        else if (!t_d.starved) t_d.step = eviction_step(l2_result_i.tokens, l2_result_i.dirty);
      end

      Overflow:
      if (region_done_i) begin
        t_d.step   = Grant;
        t_d.given  = region_result_i.given;
        t_d.victim = t_q.request.addr;
        if (t_q.request.kind == Flush && parks(t_q)) begin
          t_d.step = Replace;
          t_d.parking = region_result_i.verdict == Placed ? Parked : Full;
        end else if (region_result_i.dirty) begin
          t_d.step = Write;
        end else begin
          if (region_result_i.verdict == Absent) t_d.step = Replace;
          if (region_result_i.verdict == Uncached) t_d.step = Fetch;
          if (region_result_i.verdict == Refuse) t_d.outcome = GrantRetry;
          if (region_result_i.verdict == Unreadable) t_d.outcome = GrantError;
        end
      end

      Recall:
      if (probe_done_i) begin
        t_d.tokens = txc_policy_pkg::fuse_at_home(Cfg, t_q.tokens, reply_i.tokens);
        flags_d.dirty |= is_dirty(reply_i.given) || (!Table && t_d.tokens != t_q.tokens);
        t_d.step = eviction_step(t_d.tokens, flags_d.dirty);
      end

      Spill: if (tokens_i.spill_sent) t_d.step = eviction_step(NoTokens, flags_q.dirty);

      Write:
      if (write_sent_i) begin
        t_d.step = after_victim;
        flags_d.writing = 1'b1;
      end

      Fetch:
      if (read_sent_i) begin
        t_d.step   = Receive;
        t_d.tokens = NoTokens;
      end

      Receive: begin
        if ((beat_valid_i && beat_error_i) || tokens_i.failed) t_d.outcome = GrantError;
        if (tokens_i.arrived) t_d.tokens = tokens_i.tokens;
        if (beat_valid_i && beat_last_i) flags_d.fetched = 1'b1;
        if (flags_d.fetched && tokens_i.known) t_d.step = flags_q.placed ? Install : Grant;
      end

      Install:
      if (l2_done_i) begin
        t_d.step = Grant;
        if (Traits.has_tokens) t_d.given = l2_result_i.given;
      end

      Grant:
      if (must_recall && !flags_q.writing && !l2_transfer) begin
        t_d.step = Recall;
        t_d.probed = 1'b1;
        t_d.victim = t_q.request.addr;
        t_d.sharers = '1;
        flags_d.dirty = 1'b0;
      end else if (granted_i) begin
        t_d.step = retiring ? Retire : Idle;
      end

      default: if (!retiring) t_d.step = Idle;
    endcase

    if (l2_done_i && l2_result_i.verdict == Refuse) t_d.outcome = GrantRetry;
    t_d.victim_held = t_d.step inside {Recall, Spill, Write} || flags_d.writing ||
        tokens_i.spilling;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      t_q     <= '0;
      flags_q <= '0;
      delay_q <= '0;
    end else begin
      t_q     <= t_d;
      flags_q <= flags_d;
      if (next_i) delay_q <= settings_i.l2_latency;
      else if (delay_q != '0) delay_q <= delay_q - 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (flags_q.started && t_q.request.kind == Put) data_o <= request_data_i;
    else if (supplied_i) data_o <= supplied_data_i;
    else if (flags_q.l2_read[0]) data_o <= l2_data_i;
    else if (region_done_i && region_result_i.read) data_o <= region_data_i;
    else if (beat_valid_i) data_o <= {beat_i, data_o[LineBits-1:Cfg.axi_data_bits]};
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    starts_only_when_idle : assert (!start_i || t_q.step == Idle);
    read_data_was_asked_for : assert (!beat_valid_i || t_q.step == Receive);
    write_response_was_asked_for : assert (!write_confirmed_i || flags_q.writing);
  end
`endif

endmodule
