// Watches the overflow engine that it is bound into, and reports the region as one more cache.
module txc_hmtx_engine_monitor
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_hmtx_overflow_pkg::*;
  import txc_trace_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  bucket_tags_t read_q, written;
  logic reading, reading_q;
  int first_slot;

  assign reading = txc_hmtx_overflow_engine.state_q == ReadTags;
  assign written = bucket_tags_t'(txc_hmtx_overflow_engine.write_data_o);
  assign first_slot = Slots * int'(txc_hmtx_overflow_engine.job_q.bucket) +
      (int'(txc_home_bank.bank_i) << txc_hmtx_overflow_engine.settings_i.overflow_size);

  // Only the slots that change are reported: a drain may write the others in the next flight.
  always @(posedge clk_i) begin
    reading_q <= reading;
    if (reading_q && !reading) read_q <= txc_hmtx_overflow_engine.tags;
    if (txc_hmtx_overflow_engine.confirmed_i && txc_hmtx_overflow_engine.state_q == WriteTags) begin
      for (int s = 0; s < Slots; s++) begin
        if (written.tags[s] != read_q.tags[s]) begin
          trace_entry(sink_i, TraceLine, RegionUnit, first_slot + s, entry_t'({
                      written.tags[s].addr, line_in(written.tags[s])}));
        end
      end
    end
  end

endmodule

bind txc_hmtx_overflow_engine txc_hmtx_engine_monitor u_hmtx_engine_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
