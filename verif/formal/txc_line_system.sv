// One line in three L1s, the L2 and memory, under a protocol with a directory. Every transition is
// the design's own function. This model joins them: one step is an access, or all that home does
// for one request. In place of data, a copy has a bit that says whether it is up to date.
module txc_line_system
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_policy_pkg::*;
  import txc_line_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input step_t              step_i,
    input tx_t   [Caches-1:0] tx_i,

    output line_t        [Caches-1:0] lines_o,
    output line_t                     home_o,
    output access_rule_t              rule_o,
    output logic                      performs_o,
    output logic         [Caches-1:0] aborts_o,
    output probe_reply_t              reply_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  typedef struct packed {
    logic  fresh;
    line_t line;
  } copy_t;

  copy_t [Caches-1:0] l1_q, l1_d;
  copy_t l2_q, l2_d, memory_q, memory_d, own;
  logic held, supplied_fresh;
  probe_t probe;
  request_t request;
  home_rule_t served;
  line_t [Caches-1:0] probed;

  assign own = l1_q[step_i.cache];
  assign home_o = l2_q.line;
  assign rule_o = on_access(Cfg, own.line, step_i.op, step_i.payload, '0, tx_i[step_i.cache]);
  assign performs_o = step_i.kind == StepAccess && own.line.state != I && rule_o.allowed &&
      rule_o.token.trap == TrapNone && !rule_o.token.needs_home;

  assign request = '{kind: step_i.request, payload: step_i.payload, line: NoLine, default: '0};
  assign probe = '{
          write: step_i.request == GetM,
          addr: '0,
          payload: step_i.payload,
          recall: 1'b0,
          requester: '0,
          at_home: tokens_in(l2_q.line).kind
      };
  assign served = on_serve(Cfg, l2_q.line, reply_o, request, '0);

  function automatic probe_reply_t merged(probe_reply_t a, probe_reply_t b);
    probe_reply_t both = a | b;
    if (Traits.has_tokens)
      both.tokens = txc_token_pkg::fuse(a.tokens, b.tokens, Traits.counts_tokens);
    return both;
  endfunction

  always_comb begin
    {reply_o, aborts_o, held} = '0;
    supplied_fresh = l2_q.fresh;
    for (int c = 0; c < Caches; c++) begin
      automatic line_t line = l1_q[c].line;
      automatic logic is_own = c == int'(step_i.cache);
      automatic conflict_e contest = on_conflict(Cfg, line, probe.write, step_i.requester, tx_i[c]);
      automatic conflict_e resolution = is_own ? ConflictYield : contest;
      automatic probe_rule_t rule = on_probe(Cfg, line, probe, is_own, '0, '0);
      if (resolution == ConflictDeny) rule = '{next: line, reply: DenialReply};
      lines_o[c] = line;
      probed[c]  = line;
      if (is_valid(line) && step_i.kind == StepRequest) begin
        probed[c] = rule.next;
        reply_o   = merged(reply_o, rule.reply);
        if (is_valid(rule.reply.given)) supplied_fresh = l1_q[c].fresh;
        aborts_o[c] = resolution == ConflictAbort;
        held |= resolution == ConflictHold;
      end
    end
  end

  always_comb begin
    {l1_d, l2_d, memory_d} = {l1_q, l2_q, memory_q};
    unique case (step_i.kind)
      StepAccess:
      if (performs_o) begin
        l1_d[step_i.cache].line = rule_o.next;
        if (is_write(step_i.op) && !rule_o.mode.buffered) begin
          for (int c = 0; c < Caches; c++) l1_d[c].fresh &= c == int'(step_i.cache);
          {l2_d.fresh, memory_d.fresh} = '0;
        end
      end

      StepRequest: begin
        for (int c = 0; c < Caches; c++) begin
          l1_d[c].line = aborts_o[c] ? on_flash(Cfg, probed[c], {harts_t'(1), 1'b0}) : probed[c];
        end
        l2_d.line = reply_o.denied ? on_put(Cfg, l2_q.line, reply_o.given) : served.copy;
        if (reply_o.denied && is_dirty(reply_o.given)) l2_d.fresh = supplied_fresh;
        if (!reply_o.denied && step_i.request != TokenOp)
          l1_d[step_i.cache] = {supplied_fresh, on_fill(Cfg, probed[step_i.cache], served.given)};
      end

      StepEvict: begin
        l1_d[step_i.cache].line = NoLine;
        if (needs_put(Cfg, own.line)) l2_d.line = on_put(Cfg, l2_q.line, own.line);
        if (is_dirty(own.line)) l2_d.fresh = own.fresh;
      end

      StepFlash:
      l1_d[step_i.cache].line = on_flash(Cfg, own.line, {harts_t'(1), harts_t'(step_i.switches)});

      // The L2 gives the line to memory, and reads it again.
      default: begin
        if (is_dirty(l2_q.line)) memory_d = {l2_q.fresh, l2_q.line.meta, E};
        l2_d = memory_d;
      end
    endcase

    // An array keeps only the bits that its protocol has, and nothing of a line that is gone.
    for (int c = 0; c < Caches; c++) l1_d[c].line = as_stored(l1_d[c].line);
  end

  localparam line_t StoredBits = line_t'((1 << l1_bits(Cfg)) - 1);

  function automatic line_t as_stored(line_t line);
    line_t stored = pack(Cfg, line) & StoredBits;
    return line.state == I ? NoLine : unpack(Cfg, stored);
  endfunction

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {l1_q, l2_q, memory_q} <= {{Caches{1'b0, NoLine}}, {2{1'b1, plain(E)}}};
    else {l1_q, l2_q, memory_q} <= {l1_d, l2_d, memory_d};
  end

  logic [Caches-1:0] valid, owning, writable, dirty, fresh;
  logic uses_line;

  assign uses_line = !rule_o.mode.predicted && !rule_o.mode.needs_no_line;

  for (genvar c = 0; c < Caches; c++) begin : g_cache
    assign valid[c] = is_valid(l1_q[c].line);
    assign owning[c] = valid[c] && l1_q[c].line.state != S;
    assign writable[c] = is_writable(l1_q[c].line);
    assign dirty[c] = is_dirty(l1_q[c].line);
    assign fresh[c] = l1_q[c].fresh;
  end

  always_comb begin
    assume (int'(step_i.cache) < Caches && step_i.kind <= StepSpill && !held);
    if (step_i.kind == StepRequest && step_i.request == GetS) assume (!is_valid(own.line));
    if (step_i.kind == StepRequest && step_i.request == GetM) assume (!is_writable(own.line));
    if (step_i.kind == StepEvict) assume (rank(Cfg, own.line) != RankPinned);

    if (rst_ni) begin
      one_writer_or_many_readers : assert (writable == '0 || $onehot(valid));
      one_owner : assert ($onehot0(owning));
      valid_copies_are_fresh : assert ((valid & ~fresh) == '0);
      no_store_is_lost : assert (dirty != '0 || l2_q.fresh);
      a_clean_l2_is_as_memory : assert (is_dirty(l2_q.line) || l2_q == memory_q);
      if (performs_o && is_access(step_i.op) && uses_line)
        accesses_see_the_last_store : assert (own.fresh);

      assert (is_writable(l2_q.line) && is_valid(l2_q.line) && memory_q.line.state == E);
      assert (l2_q.line.meta == (Traits.has_tokens ? metadata_t'(tokens_in(l2_q.line)) : '0));
      for (int c = 0; c < Caches; c++) begin
        assert (l1_q[c].line == as_stored(l1_q[c].line));
        assert (valid[c] || l1_q[c].line.state == I ||
                (Traits.validates_values && l1_q[c].line.state == Stale));
      end

      all_share_a_dirty_line : cover (&valid && dirty != '0);
      a_store_reaches_memory :
      cover (step_i.kind == StepSpill && memory_d.fresh && !memory_q.fresh);
    end
  end

endmodule
