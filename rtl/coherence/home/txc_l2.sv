// One bank's part of the L2 and its directory: a pipeline that does one tracker's step a cycle.
//
//   issue    pick a tracker, and read its set's tags
//   lookup   decide, write the tags, and read one way's data
//   data     hand that data to the tracker, and write the tracker's own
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
    output logic       replacing_o,  // a victim is being chosen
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

  // ---- Issue

  logic wanted, issue, slow, again, decided;
  logic valid_q, cascade_q;
  tracker_id_t pick, id_d, id_q;
  logic [Trackers-1:0] in_lookup;

  assign in_lookup = Trackers'(valid_q) << id_q;
  assign again = valid_q && slow;
  assign decided = valid_q && !slow;
  assign issue = wanted && !again && !walking_o && !stall_i;
  assign id_d = again ? id_q : pick;

  txc_arbiter #(
      .Clients(Trackers)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (want_i & ~in_lookup),
      .able_i ('1),
      .valid_o(wanted),
      .pick_o (pick),
      .take_i (issue)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q   <= 1'b0;
      cascade_q <= 1'b0;
      id_q      <= '0;
    end else begin
      valid_q   <= issue || again;
      cascade_q <= again;
      id_q      <= id_d;
    end
  end

  // ---- Lookup

  tracker_t tracker;
  entry_t ways[Ways], next_ways[Ways];
  line_t stored[Ways];
  logic [Ways-1:0] recent, locked, touch;
  logic [index_bits(Ways)-1:0] way;
  logic write_tags, way_may_free;
  abort_t fault;

  assign tracker = trackers_i[id_q];
  assign addr_o = tracker.request.addr;
  assign replacing_o = valid_q && tracker.step == Replace;
  assign done_o = decided ? in_lookup : '0;
  assign fault_o = '{valid: decided && fault.valid, cause: fault.cause};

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
      .flash_i    ('0),
      .busy_o     (walking_o),
      .read_i     (issue || again),
      .read_addr_i(trackers_i[id_d].request.addr),
      .ways_o     (ways),
      .stored_o   (stored),
      .recent_o   (recent),
      .write_i    (decided && write_tags),
      .ways_i     (next_ways),
      .touch_i    (decided ? touch : '0)
  );

  txc_l2_lookup #(
      .Cfg(Cfg)
  ) u_lookup (
      .tracker_i     (tracker),
      .cascade_i     (cascade_q),
      .lcvid_i       (broadcast_i.lcvid),
      .ways_i        (ways),
      .stored_i      (stored),
      .recent_i      (recent),
      .locked_i      (locked),
      .way_may_free_i(way_may_free),
      .may_park_i,
      .maybe_parked_i,
      .slow_o        (slow),
      .result_o,
      .fault_o       (fault),
      .way_o         (way),
      .write_tags_o  (write_tags),
      .ways_o        (next_ways),
      .touch_o       (touch)
  );

  // ---- Data. A way being written belongs to a locked line, so no read meets the write.

  logic write_q;
  index_t index, write_index_q;
  tracker_id_t writer_q;

  assign index = index_t'(data_index(Sets, within_bank(Cfg, addr_o), int'(way)));

  always_ff @(posedge clk_i) begin
    write_q       <= decided && result_o.write;
    write_index_q <= index;
    writer_q      <= id_q;
  end

  txc_sram #(
      .Depth(Depth),
      .Width(LineBits)
  ) u_data (
      .clk_i,
      .read_i       (decided && result_o.read),
      .read_index_i (index),
      .read_data_o  (data_o),
      .write_i      (write_q),
      .write_index_i(write_index_q),
      .write_data_i (tracker_data_i[writer_q])
  );

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    read_never_meets_a_write :
    assert (!(write_q && decided && result_o.read && index == write_index_q));
  end
`endif

endmodule
