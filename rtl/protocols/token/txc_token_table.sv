// The token table: a range of ordinary memory with an entry for each line, which holds the line's
// tokens while it is out of the L2. The tokens move: a victim's go into its entry, and a fetch
// takes them out again. So an entry is nearly always zero, and a filter lets a fetch skip reading
// most entries.
//
// Each tracker has its own AXI client for the entries. Its lock on a line also covers that line's
// entry.
module txc_token_table
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    input  tracker_t        trackers_i [Trackers],
    output token_transfer_t transfers_o[Trackers],

    // Memory
    output axi_request_t memory_o[Trackers],
    output line_data_t memory_data_o[Trackers],
    input axi_status_t memory_i[Trackers],
    input logic [Cfg.axi_data_bits-1:0] beat_i
);

  localparam int EntryBytes = txc_policy_pkg::client_bytes(Cfg);
  localparam int EntryBits = 8 * EntryBytes;
  localparam int TokenBits = txc_policy_pkg::token_bits(Cfg);

  typedef logic [$clog2(Cfg.axi_data_bits/EntryBits)-1:0] lane_t;

  function automatic addr_t entry_of(line_addr_t line);
    return Cfg.token_table_base + addr_t'(line) * EntryBytes;
  endfunction

  txc_token_pkg::filter_request_t requests[Trackers];
  logic [Trackers-1:0] want_filter, filter_taken;
  logic maybe_in_table;

  txc_token_filter #(
      .Clients(Trackers),
      .Buckets(Cfg.l2_sets < 256 ? Cfg.l2_sets : 256)
  ) u_filter (
      .clk_i,
      .rst_ni,
      .want_i(want_filter),
      .requests_i(requests),
      .taken_o(filter_taken),
      .maybe_o(maybe_in_table)
  );

  // The entry in this cycle's beat.
  lane_t   lane;
  tokens_t read_tokens;

  always_comb begin
    lane = '0;
    for (int t = 0; t < Trackers; t++)
    if (memory_i[t].beat_valid) lane |= lane_t'(trackers_i[t].request.addr);
  end

  assign read_tokens = tokens_t'(beat_i[lane*EntryBits+:TokenBits]);

  for (genvar t = 0; t < Trackers; t++) begin : g_tracker
    line_addr_t written_line;
    tokens_t written_tokens;

    txc_token_table_client u_client (
        .clk_i,
        .rst_ni,
        .tracker_i(trackers_i[t]),
        .transfer_o(transfers_o[t]),
        .want_filter_o(want_filter[t]),
        .filter_request_o(requests[t]),
        .filter_taken_i(filter_taken[t]),
        .maybe_in_table_i(maybe_in_table),
        .want_read_o(memory_o[t].want_read),
        .read_sent_i(memory_i[t].read_sent),
        .read_valid_i(memory_i[t].beat_valid),
        .read_tokens_i(read_tokens),
        .read_error_i(memory_i[t].beat_error),
        .want_write_o(memory_o[t].want_write),
        .written_line_o(written_line),
        .written_tokens_o(written_tokens),
        .write_sent_i(memory_i[t].write_sent),
        .write_confirmed_i(memory_i[t].write_confirmed)
    );

    assign memory_o[t].addrs = '{
            read: entry_of(trackers_i[t].request.addr),
            write: entry_of(written_line)
        };
    assign memory_data_o[t] = {(LineBits / EntryBits) {EntryBits'(written_tokens)}};
  end

endmodule
