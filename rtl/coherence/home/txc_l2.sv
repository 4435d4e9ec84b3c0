// One bank's part of the L2 and its directory: a pipeline that does one tracker's step a cycle.
//
//   issue    pick a tracker, and read its set's tags
//   match    compare those with its address
//   lookup   decide, write the tags, and read one way's data
//   data     two cycles later: hand that data to the tracker, and write the tracker's own
//
// The data array is the largest SRAM, so each of its ports gets two cycles for an access.
module txc_l2
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    input  bank_t      bank_i,
    input  broadcast_t broadcast_i,
    input  logic       stall_i,
    output logic       walking_o,    // the tag array is busy with the reset sweep or an abort walk
    output logic       replacing_o,  // a Replace step is in the lookup stage
    output logic       choosing_o,   // it chooses a victim, so no line may be locked meanwhile
    output abort_t     fault_o,      // all transactions must abort

    // Overflow region
    input  logic       may_park_i,     // there is an overflow region
    output line_addr_t addr_o,         // the line in the lookup stage
    input  logic       maybe_parked_i, // the region may hold a version of `addr_o`

    input  tracker_t                  trackers_i    [Trackers],
    input  line_data_t                tracker_data_i[Trackers],
    input  logic       [Trackers-1:0] want_i,
    output logic       [Trackers-1:0] done_o,
    output l2_result_t                result_o,
    output line_data_t                data_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam int Ways = Cfg.l2_ways;
  localparam int Sets = sets_of_bank(Cfg);
  localparam int Depth = Sets * Ways;

  typedef logic [index_bits(Trackers)-1:0] tracker_id_t;
  typedef logic [index_bits(Depth)-1:0] index_t;

  // ---- Issue. A step waits until no step for its set is in the pipeline.

  logic wanted, issue, slow, waits, again, decided;
  logic matching_q, valid_q, again_q;
  tracker_id_t pick, match_id_q, id_q;
  logic [Trackers-1:0] in_match, in_lookup, waiting, set_is_free;
  tracker_t matched, tracker;

  function automatic logic same_set(line_addr_t a, line_addr_t b);
    return (within_bank(Cfg, a ^ b) & line_addr_t'(Sets) - 1'b1) == '0;
  endfunction

  assign in_match = Trackers'(matching_q) << match_id_q;
  assign in_lookup = Trackers'(valid_q) << id_q;
  assign waiting = want_i & ~in_match & ~in_lookup;
  assign matched = trackers_i[match_id_q];
  assign again = valid_q && (slow || waits);
  assign decided = valid_q && !again;
  assign issue = wanted && !again && !walking_o && !stall_i;

  always_comb begin
    set_is_free = '1;
    for (int t = 0; t < Trackers; t++) begin
      if (waiting[t]) begin
        if (matching_q && same_set(trackers_i[t].request.addr, matched.request.addr))
          set_is_free[t] = 1'b0;
        if (valid_q && same_set(trackers_i[t].request.addr, addr_o)) set_is_free[t] = 1'b0;
      end
    end
  end

  txc_arbiter #(
      .Clients(Trackers)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (waiting),
      .able_i (set_is_free),
      .valid_o(wanted),
      .pick_o (pick),
      .take_i (issue)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {matching_q, valid_q, again_q, match_id_q, id_q, tracker} <= '0;
    end else begin
      again_q <= again;
      if (!again) begin
        {matching_q, valid_q, match_id_q, id_q} <= {issue, matching_q, pick, match_id_q};
        if (matching_q) tracker <= matched;
      end
    end
  end

  // ---- Lookup

  entry_t ways[Ways], next_ways[Ways];
  line_t stored[Ways];
  logic [Ways-1:0] same_tag, recent, locked, locked_q, touch;
  logic [index_bits(Ways)-1:0] way;
  logic write_tags, chooses, way_may_free, way_may_free_q;
  abort_t fault;

  assign addr_o = tracker.request.addr;
  assign replacing_o = valid_q && tracker.step == Replace;
  assign choosing_o = valid_q && chooses;
  assign done_o = decided ? in_lookup : '0;
  assign fault_o = '{valid: decided && fault.valid, cause: fault.cause};

  // The choice of a victim takes two passes. The first finds the ways that trackers have locked.
  always_comb begin
    locked = '0;
    way_may_free = 1'b0;
    if (replacing_o) begin
      for (int w = 0; w < Ways; w++) begin
        for (int t = 0; t < Trackers; t++) begin
          if (is_valid(ways[w].line) && !in_lookup[t] && locks(trackers_i[t], ways[w].addr)) begin
            locked[w] = 1'b1;
            way_may_free |= trackers_i[t].step inside {Probe, Resolve};
          end
        end
      end
    end
  end

  always_ff @(posedge clk_i) {locked_q, way_may_free_q} <= {locked, way_may_free};

  txc_tags #(
      .Cfg       (Cfg),
      .InL1      (1'b0),
      .Sets      (Sets),
      .Ways      (Ways),
      .SharerBits(Traits.probes_all ? 0 : Cfg.cores),
      .BankBits  ($clog2(Cfg.banks))
  ) u_tags (
      .clk_i,
      .rst_ni,
      .bank_i,
      .broadcast_i,
      .flash_i     ('0),
      .busy_o      (walking_o),
      .hold_i      (again),
      .read_i      (issue),
      .read_addr_i (trackers_i[pick].request.addr),
      .match_addr_i(matched.request.addr),
      .addr_i      (addr_o),
      .ways_o      (ways),
      .stored_o    (stored),
      .same_tag_o  (same_tag),
      .recent_o    (recent),
      .write_i     (decided && write_tags),
      .ways_i      (next_ways),
      .retag_i     ('0),
      .touch_i     (decided ? touch : '0)
  );

  txc_l2_lookup #(
      .Cfg(Cfg)
  ) u_lookup (
      .tracker_i     (tracker),
      .again_i       (again_q),
      .lcvid_i       (broadcast_i.lcvid),
      .ways_i        (ways),
      .stored_i      (stored),
      .same_tag_i    (same_tag),
      .recent_i      (recent),
      .locked_i      (locked_q),
      .way_may_free_i(way_may_free_q),
      .may_park_i,
      .maybe_parked_i,
      .chooses_o     (chooses),
      .slow_o        (slow),
      .result_o,
      .fault_o       (fault),
      .way_o         (way),
      .write_tags_o  (write_tags),
      .ways_o        (next_ways),
      .touch_o       (touch)
  );

  // ---- Data. No read meets a write, as no step follows another of its set so closely.

  typedef struct packed {
    logic valid;
    index_t index;
    tracker_id_t writer;
  } write_t;

  index_t index;
  write_t due_q, write_q;
  logic read_q, may_read, may_write;

  assign index = index_t'(data_index(Sets, within_bank(Cfg, addr_o), int'(way)));

  // A Put reads only a victim, and so only in a second pass.
  assign may_read = tracker.step != Install && tracker.request.kind != Put;
  assign may_write = tracker.step != Resolve || is_dirty(tracker.reply.given);
  assign waits = (read_q && may_read) || (due_q.valid && may_write);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {read_q, due_q, write_q} <= '0;
    end else begin
      read_q <= decided && result_o.read;
      due_q.valid <= decided && result_o.write;
      if (valid_q) {due_q.index, due_q.writer} <= {index, id_q};
      write_q <= due_q;
    end
  end

  txc_sram #(
      .Depth(Depth),
      .Width(LineBits)
  ) u_data (
      .clk_i,
      .read_i       (decided && result_o.read),
      .read_index_i (index),
      .read_data_o  (data_o),
      .write_i      (write_q.valid),
      .write_index_i(write_q.index),
      .write_data_i (tracker_data_i[write_q.writer])
  );

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    read_never_meets_a_write :
    assert (!(decided && result_o.read &&
             ((due_q.valid && index == due_q.index) || (write_q.valid && index == write_q.index))));
    each_access_has_two_cycles :
    assert (!decided || !((read_q && result_o.read) || (due_q.valid && result_o.write)));
  end
`endif

endmodule
