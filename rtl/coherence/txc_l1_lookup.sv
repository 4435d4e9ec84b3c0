// The L1's lookup stage: given a set and a job, what happens. It has no state, and asks the
// protocol about every line.
module txc_l1_lookup
  import txc_pkg::*;
  import txc_policy_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    localparam int   Ways    = Cfg.l1_ways,
    localparam int   Buffers = Cfg.l1_writebacks
) (
    // The job
    input job_e       job_i,
    input line_addr_t addr_i,
    input payload_t   payload_i,
    input logic       cascade_i,
    input op_e        op_i,
    input standing_t  standing_i,
    input probe_t     probe_i,
    input logic       probe_own_i,
    input grant_t     grant_i,
    input way_t       fill_way_i,

    // The cache
    input entry_t              ways_i       [   Ways],
    input line_t               stored_i     [   Ways],
    input logic     [Ways-1:0] recent_i,
    input logic     [Ways-1:0] reserved_i,
    input entry_t              buffers_i    [Buffers],
    input logic                buffer_free_i,
    input logic                mshr_free_i,
    input logic                frozen_i,
    input payload_t            lcvid_i,

    output decision_t            decision_o,
    output logic                 write_tags_o,
    output entry_t               ways_o      [   Ways],
    output logic      [Ways-1:0] touch_o,
    output line_t                buffers_o   [Buffers]
);

  localparam protocol_e P = Cfg.protocol;
  localparam int Lines = Ways + Buffers;

  typedef logic [index_bits(Ways)-1:0] index_t;

  // ---- Which lines hold the address: the ways, then the writeback buffers

  entry_t entries[Lines];
  line_t stored[Lines];
  match_t match[Lines];
  logic [Lines-1:0] present;
  logic [Ways-1:0] covering;
  logic slow, expired, hit, buffered;
  index_t hit_way;

  for (genvar w = 0; w < Ways; w++) begin : g_way
    assign entries[w]  = ways_i[w];
    assign stored[w]   = stored_i[w];
    assign covering[w] = present[w] && covers(P, ways_i[w].line, match[w]);
  end

  for (genvar b = 0; b < Buffers; b++) begin : g_buffer
    assign entries[Ways+b] = buffers_i[b];
    assign stored[Ways+b]  = buffers_i[b].line;
  end

  txc_match #(
      .Cfg  (Cfg),
      .Lines(Lines)
  ) u_match (
      .entries_i(entries),
      .stored_i (stored),
      .addr_i,
      .payload_i,
      .lcvid_i,
      .cascade_i,
      .present_o(present),
      .match_o  (match),
      .slow_o   (slow)
  );

  txc_first #(
      .Width(Ways)
  ) u_hit (
      .bits_i (covering),
      .index_o(hit_way)
  );

  assign hit = |covering;
  assign buffered = |present[Lines-1:Ways];
  assign expired = is_expired(P, payload_i, lcvid_i);

  // ---- What an access does to the line that it hits, and which line would make room

  match_t hit_match;
  access_rule_t rule;
  logic victim_found, victim_needs_put, victim_can_go;
  logic may_buffer, keep_pinned, old_can_go, keeps_both;
  rank_e victim_rank, old_rank;
  index_t victim_way;
  entry_t victim;

  assign hit_match = match[$clog2(Lines)'(hit_way)];
  assign rule = on_access(P, ways_i[hit_way].line, op_i, payload_i, hit_match);

  txc_victim #(
      .Protocol(P),
      .Ways    (Ways)
  ) u_victim (
      .ways_i,
      .recent_i,
      .candidates_i(is_maintenance(op_i) ? present[Ways-1:0] : ~reserved_i & ~covering),
      .found_o     (victim_found),
      .way_o       (victim_way)
  );

  assign victim = ways_i[victim_way];
  assign victim_rank = rank(P, victim.line);
  assign old_rank = rank(P, rule.old);
  assign victim_needs_put = needs_put(P, victim.line);

  // A pinned line may not fit in the L2. It stays while a fill is due that could be a better victim.
  assign may_buffer = buffer_free_i && standing_i.may_claim;
  assign keep_pinned = reserved_i != '0 && !is_maintenance(op_i);
  assign old_can_go = may_buffer && !(keep_pinned && old_rank == RankPinned);
  assign victim_can_go = victim_found &&
      (!victim_needs_put || (may_buffer && !(keep_pinned && victim_rank == RankPinned)));

  // A new version stays beside the old one, unless the old one is itself the best victim.
  assign keeps_both = victim_found && victim_rank <= old_rank;

  // ---- The access's fate

  action_e action;
  status_e status;
  logic evicts, may_miss, forwarded;

  // A miss waits for the line's own writeback, so that home sees the two in order.
  assign may_miss  = mshr_free_i && standing_i.may_claim && !buffered;
  assign forwarded = standing_i.forwards && !frozen_i && !standing_i.doomed && !expired;

  always_comb begin
    action = Stall;
    status = StatusOk;
    evicts = 1'b0;
    if (forwarded) begin
      action = Answer;
    end else if (frozen_i || standing_i.blocked) begin
      action = Pass;
    end else if (standing_i.doomed) begin
      action = Answer;
      status = StatusAbort;
    end else if (is_maintenance(op_i)) begin
      if (victim_found) begin
        evicts = victim_can_go;
        if (evicts) action = Again;
      end else if (op_i == OpEvict) begin
        if (!buffered) action = Answer;
      end else if (may_miss) begin
        action = Miss;
      end
    end else if (expired) begin
      action = Answer;
      status = StatusError;
    end else if (slow) begin
      action = Again;
    end else if (!hit || !rule.allowed) begin
      if (may_miss && (hit || victim_can_go)) action = Miss;
      evicts = action == Miss && !hit;
    end else if (!is_valid(rule.old)) begin
      action = Perform;
    end else if (!keeps_both) begin
      if (old_can_go) action = Perform;
    end else if (!victim_needs_put) begin
      action = Perform;
    end else if (victim_can_go) begin
      // The data array has one read port: the victim leaves now, and the copy is made next.
      evicts = 1'b1;
      action = Again;
    end
  end

  // ---- What a probe does to each line

  line_t probed[Lines];
  reply_t reply;
  logic [index_bits(Lines)-1:0] supplier;

  txc_snoop #(
      .Protocol(P),
      .Lines   (Lines)
  ) u_snoop (
      .entries_i (entries),
      .snooped_i (job_i == JobProbe ? present : '0),
      .match_i   (match),
      .probe_i,
      .own_i     (probe_own_i),
      .lines_o   (probed),
      .reply_o   (reply),
      .supplier_o(supplier)
  );

  // ---- The job's effect on the set

  always_comb begin
    decision_o   = '0;
    write_tags_o = 1'b0;
    touch_o      = '0;
    ways_o       = ways_i;
    for (int b = 0; b < Buffers; b++) buffers_o[b] = buffers_i[b].line;

    unique case (job_i)
      JobAccess: begin
        decision_o.action    = action;
        decision_o.status    = status;
        decision_o.forwarded = forwarded;
        decision_o.read_way  = evicts ? way_t'(victim_way) : way_t'(hit_way);
        decision_o.write_way = decision_o.read_way;
        if (evicts) begin
          if (victim_needs_put) decision_o.evicted = victim;
          ways_o[victim_way].line = NoLine;
          write_tags_o = 1'b1;
        end
        if (action == Perform) begin
          ways_o[hit_way].line = rule.next;
          if (is_valid(rule.old) && keeps_both) begin
            ways_o[hit_way].line = rule.old;
            ways_o[victim_way]   = '{sharers: '0, addr: addr_i, line: rule.next};
            decision_o.write_way = way_t'(victim_way);
          end else begin
            decision_o.evicted = '{sharers: '0, addr: addr_i, line: rule.old};
          end
          decision_o.write = is_write(op_i);
          decision_o.needs_sla = rule.needs_sla;
          write_tags_o = rule.next != ways_i[hit_way].line;
          touch_o = Ways'(1) << decision_o.write_way;
        end
        decision_o.read = action == Perform || is_valid(decision_o.evicted.line);
      end

      JobProbe: begin
        if (slow) begin
          decision_o.action = Again;
        end else if (!expired) begin
          decision_o.reply = reply;
          write_tags_o = |present[Ways-1:0];
          for (int w = 0; w < Ways; w++) ways_o[w].line = probed[w];
          for (int b = 0; b < Buffers; b++) buffers_o[b] = probed[Ways+b];
          decision_o.from_buffer = int'(supplier) >= Ways;
          decision_o.buffer = source_t'(int'(supplier) - Ways);
          decision_o.read = is_valid(reply.given) && !decision_o.from_buffer;
          decision_o.read_way = way_t'(supplier);
        end
      end

      JobGrant: begin
        if (grant_i.kind == GrantFill) begin
          ways_o[index_t'(fill_way_i)] = '{sharers: '0, addr: addr_i, line: grant_i.line};
          write_tags_o = 1'b1;
          decision_o.write = 1'b1;
          decision_o.write_way = fill_way_i;
        end else if (grant_i.kind != GrantRetry) begin
          decision_o.action = Answer;
          decision_o.status = grant_i.kind == GrantError ? StatusError : StatusOk;
        end
      end

      default: ;
    endcase
  end

endmodule
