// The L2's lookup stage: it decides what one step of a tracker does to a set. It has no state.
//
// A plain line here stands in for memory, and answers only when no cache owns the line. A version
// is an owner like those in the L1s. A set never holds both kinds for one address.
module txc_l2_lookup
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_policy_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    localparam int   Ways    = Cfg.l2_ways,
    localparam int   WayBits = index_bits(Ways)
) (
    input tracker_t tracker_i,
    input logic     again_i,    // the step was in this stage in the last cycle too
    input payload_t lcvid_i,

    input entry_t ways_i[Ways],
    input line_t stored_i[Ways],  // the same lines, before lazy commit
    input logic [Ways-1:0] same_tag_i,
    input logic [Ways-1:0] recent_i,
    input logic [Ways-1:0] locked_i,  // with `again_i`: the ways that other trackers have locked
    input logic way_may_free_i,  // another request may soon take a version out of this set
    input logic may_park_i,  // there is an overflow region
    input logic maybe_parked_i,  // the region may hold a version of this line

    output logic chooses_o,  // the step may need a victim
    output logic slow_o,  // the other outputs are not valid; repeat the lookup
    output l2_result_t result_o,
    output abort_t fault_o,
    output logic [WayBits-1:0] way_o,
    output logic write_tags_o,
    output entry_t ways_o[Ways],
    output logic [Ways-1:0] touch_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam cfg_t Policy = in_l2(Cfg);
  localparam logic UserTokens = Traits.has_tokens && !has_token_table(Cfg);

  request_t request;
  core_mask_t requester;
  logic token_op;

  assign request   = tracker_i.request;
  assign token_op  = Traits.has_tokens && request.kind == TokenOp;
  assign requester = !Traits.probes_all && !token_op ? core_mask_t'(1) << tracker_i.core : '0;

  // ---- The ways that hold the address

  match_t match [Ways];
  line_t  probed[Ways];
  logic [Ways-1:0] present, versions, copies, movable;
  logic [WayBits-1:0] copy_way, supplier;
  logic slow, has_copy;
  entry_t copy;
  probe_reply_t own_reply, reply;
  line_t fetched, held;
  home_rule_t served;

  for (genvar w = 0; w < Ways; w++) begin : g_way
    assign versions[w] = present[w] && is_version(Policy, ways_i[w].line);
    assign movable[w]  = rank(Policy, ways_i[w].line) != RankPinned;
  end

  txc_tag_match #(
      .Cfg  (Cfg),
      .Lines(Ways)
  ) u_match (
      .entries_i(ways_i),
      .stored_i,
      .same_tag_i,
      .payload_i(request.payload),
      .lcvid_i,
      .cascade_i(again_i),
      .present_o(present),
      .match_o  (match),
      .slow_o   (slow)
  );

  txc_priority_encoder #(
      .Width(Ways)
  ) u_copy (
      .bits_i (copies),
      .index_o(copy_way)
  );

  txc_snoop #(
      .Cfg  (Policy),
      .Lines(Ways)
  ) u_snoop (
      .entries_i (ways_i),
      .snooped_i (versions),
      .match_i   (match),
      .probe_i   (probe_for(Cfg, tracker_i)),
      .own_i     (1'b0),
      .view_i    ('0),
      .lines_o   (probed),
      .reply_o   (own_reply),
      .supplier_o(supplier)
  );

  assign chooses_o = tracker_i.step == Replace && request.kind != Flush &&
      !(request.kind == Put && has_copy);
  assign slow_o = (slow && tracker_i.step == Resolve) || (chooses_o && !again_i);
  assign has_copy = |copies;
  assign copies = present & ~versions;

  always_comb begin
    copy = '0;
    for (int w = 0; w < Ways; w++) if (copies[w]) copy |= ways_i[w];
  end

  assign reply = tracker_i.reply | own_reply;

  // A fetched line is served only once memory has said which tokens it has.
  assign fetched = carrying(E, tracker_i.tokens);
  assign held = tracker_i.step == Install ? fetched : has_copy ? copy.line : NoLine;
  assign served = on_serve(Cfg, held, reply, request, lcvid_i);

  // ---- The victim, and the line that replaces it

  logic victim_found;
  logic [WayBits-1:0] victim_way;
  logic [Ways-1:0] victims;
  rank_e unused_rank;
  entry_t victim, incoming;
  line_t put_line;

  txc_victim #(
      .Cfg (Policy),
      .Ways(Ways)
  ) u_victim (
      .ways_i,
      .recent_i,
      .candidates_i(movable & (request.kind == Flush ? present : ~locked_i)),
      .found_o     (victim_found),
      .way_o       (victim_way),
      .chosen_o    (victims),
      .victim_o    (victim),
      .rank_o      (unused_rank)
  );

  assign put_line = on_commit(Policy, request.line, lcvid_i);

  always_comb begin
    incoming = '{sharers: '0, addr: request.addr, line: NoLine};
    if (request.kind == Put) begin
      incoming.line = on_put(Cfg, has_copy ? copy.line : NoLine, put_line);
      if (has_copy) incoming.sharers = copy.sharers & ~requester;
    end else if (request.kind != Flush) begin
      // Allocate the way before the data arrives. The tracker's lock keeps other requests off it.
      incoming.line    = plain(E);
      incoming.sharers = requester;
    end
  end

  // ---- The versions that a flush parks in the overflow region, one by one

  logic flush_parks;
  logic [WayBits-1:0] pinned_way, parked_way;

  txc_priority_encoder #(
      .Width(Ways)
  ) u_pinned (
      .bits_i (present & ~movable),
      .index_o(pinned_way)
  );

  assign flush_parks = may_park_i && request.kind == Flush && tracker_i.parking != Full &&
      |(present & ~movable);
  assign parked_way = WayBits'(tracker_i.way);

  // ---- The step's effect

  always_comb begin
    result_o         = '0;
    result_o.verdict = Placed;
    fault_o          = '{valid: 1'b0, cause: CauseConflict};
    way_o            = copy_way;
    write_tags_o     = 1'b0;
    ways_o           = ways_i;
    touch_o          = '0;

    unique case (tracker_i.step)
      Resolve: begin
        result_o.given = served.given;
        if (Traits.has_tokens) result_o.tokens = tokens_in(held);

        if (is_committed(Policy, request.payload, lcvid_i)) begin
          result_o.verdict = Refuse;
        end else if (reply.conflict) begin
          result_o.verdict = Refuse;
          fault_o.valid    = 1'b1;
        end else if (reply.denied) begin
          // One L1 denied the probe, but others may have given up the line, even with dirty data.
          result_o.verdict = Refuse;
          result_o.write = is_dirty(reply.given);
          write_tags_o = 1'b1;
          ways_o[copy_way].sharers = tracker_i.sharers;
          ways_o[copy_way].line = on_put(Cfg, copy.line, reply.given);
        end else if (is_valid(own_reply.given)) begin
          result_o.verdict      = Hit;
          result_o.read         = 1'b1;
          way_o                 = supplier;
          write_tags_o          = 1'b1;
          ways_o[supplier].line = needs_put(Policy, probed[supplier]) ? probed[supplier] : NoLine;
        end else if (has_copy && copy.sharers != '0 && !tracker_i.probed) begin
          result_o.verdict = AskSharers;
          result_o.sharers = copy.sharers;
        end else if (maybe_parked_i && !is_valid(reply.given) && !has_copy) begin
          result_o.verdict = AskRegion;
        end else begin
          if (is_valid(reply.given) && !token_op) result_o.verdict = Forwarded;
          else if (reply.newer) result_o.verdict = Uncached;
          else result_o.verdict = has_copy ? Hit : Absent;
          result_o.read            = result_o.verdict == Hit && !token_op;
          result_o.write           = token_op && is_dirty(reply.given);
          write_tags_o             = has_copy && !Traits.probes_all;
          touch_o                  = copies;
          ways_o[copy_way].sharers = tracker_i.sharers | requester;
          ways_o[copy_way].line    = served.copy;
        end
      end

      Replace: begin
        if (tracker_i.parking == Parked) begin
          // The L2 drops the version only now that the region has found room for it.
          result_o.verdict   = Wait;
          write_tags_o       = present[parked_way];
          ways_o[parked_way] = '0;
        end else if (flush_parks) begin
          result_o.verdict = AskRegion;
          result_o.given   = ways_i[pinned_way].line;
          result_o.way     = 5'(pinned_way);
          result_o.read    = 1'b1;
          way_o            = pinned_way;
        end else if (request.kind == Put && !is_valid(put_line)) begin
          // A commit killed this version on its way here. Keeping it would undo that commit.
          result_o.verdict = Uncached;
        end else if (request.kind == Put && has_copy) begin
          result_o.write   = is_dirty(put_line);
          write_tags_o     = 1'b1;
          ways_o[copy_way] = incoming;
        end else if (victim_found) begin
          result_o.victim  = victim.addr;
          result_o.sharers = victim.sharers;
          result_o.dirty   = is_dirty(victim.line);
          // A recall may bring tokens, and user bits reach memory only with the line's data.
          result_o.read    = is_dirty(victim.line) || (UserTokens && victim.sharers != '0);
          if (Traits.has_tokens) result_o.tokens = tokens_in(victim.line);
          result_o.write = request.kind == Put;
          way_o          = victim_way;
          write_tags_o   = 1'b1;
          if (request.kind != Flush) touch_o = victims;
          for (int w = 0; w < Ways; w++) if (victims[w]) ways_o[w] = incoming;
        end else if (request.kind != Flush && |movable) begin
          result_o.verdict = Wait;
        end else if (rank(Policy, incoming.line) == RankPinned) begin
          result_o.verdict = way_may_free_i ? Wait : may_park_i ? AskRegion : Refuse;
          result_o.given = incoming.line;
          fault_o = '{valid: !way_may_free_i && !may_park_i, cause: CauseCapacity};
        end else if (request.kind == Flush && maybe_parked_i) begin
          result_o.verdict = AskRegion;
        end else begin
          result_o.verdict = Uncached;
          result_o.victim  = request.addr;
          result_o.dirty   = is_dirty(incoming.line);
        end
      end

      Install: begin
        result_o.write = tracker_i.outcome != GrantError;
        result_o.given = served.given;
        write_tags_o = tracker_i.outcome == GrantError || Traits.has_tokens;
        ways_o[copy_way].line = served.copy;
        if (tracker_i.outcome == GrantError) ways_o[copy_way] = '0;
      end

      default: ;
    endcase
  end

endmodule
