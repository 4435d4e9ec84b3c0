// Tells whether a line may have tokens in the token table. Each 4 kB page hashes to a bucket, which
// counts its lines that have tokens there. The counts are exact, so the filter empties again as the
// tokens come back.
module txc_token_filter
  import txc_pkg::*;
  import txc_token_pkg::*;
#(
    parameter int Clients = 1,
    parameter int Buckets = 1   // a power of two, up to 256
) (
    input logic clk_i,
    input logic rst_ni,

    input logic [Clients-1:0] want_i,
    input filter_request_t requests_i[Clients],
    output logic [Clients-1:0] taken_o,
    output logic maybe_o  // the line of the request taken last cycle may have tokens in the table
);

  localparam int LinesInPageBits = 6;

  typedef logic [index_bits(Buckets)-1:0] bucket_t;
  typedef logic [$bits(line_addr_t)-$clog2(Buckets):0] count_t;

  function automatic bucket_t bucket_of(line_addr_t line);
    line_addr_t page = line >> LinesInPageBits;
    return bucket_t'(page ^ page >> 8 ^ page >> 16) & bucket_t'(Buckets - 1);
  endfunction

  logic [index_bits(Clients)-1:0] pick;
  logic sweeping_q;  // after reset, it clears a count in each cycle
  logic taking;
  filter_op_e op_q;
  bucket_t bucket, bucket_q;
  count_t count, next_count;

  txc_arbiter #(
      .Clients(Clients)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i,
      .able_i ({Clients{!sweeping_q}}),
      .valid_o(taking),
      .pick_o (pick),
      .take_i (taking)
  );

  assign taken_o = Clients'(taking) << pick;
  assign bucket = bucket_of(requests_i[pick].line);
  assign maybe_o = count != '0;
  assign next_count = op_q == FilterAdd ? count + 1'b1 : count - 1'b1;

  txc_bypass_sram #(
      .Depth(Buckets),
      .Width($bits(count_t))
  ) u_counts (
      .clk_i,
      .read_i       (taking),
      .read_index_i (bucket),
      .read_data_o  (count),
      .write_i      (sweeping_q || op_q != FilterLookUp),
      .write_index_i(bucket_q),
      .write_data_i (sweeping_q ? '0 : next_count)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      sweeping_q <= 1'b1;
      op_q       <= FilterLookUp;
      bucket_q   <= '0;
    end else begin
      if (bucket_q == bucket_t'(Buckets - 1)) sweeping_q <= 1'b0;
      op_q <= taking ? requests_i[pick].op : FilterLookUp;
      bucket_q <= sweeping_q ? bucket_q + 1'b1 : bucket;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    table_was_zeros_at_reset : assert (op_q != FilterRemove || maybe_o);
  end
`endif

endmodule
