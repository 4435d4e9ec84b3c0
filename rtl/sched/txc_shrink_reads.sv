// One thread's read prediction: a Bloom filter of what each of its last few transactions has read,
// and a list of the lines that its current transaction has read again.
//
// A line is appended only if filter 0, the current transaction's, lacks it. So the list has no
// duplicates, is never searched, and can be an SRAM.
module txc_shrink_reads
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter int Window = 4,
    parameter int FilterBits = 512,
    parameter int Entries = 32
) (
    input logic clk_i,
    input logic rst_ni,

    input sched_settings_t settings_i,

    input line_access_t access_i,
    input logic shift_i,  // a transaction has committed, so each filter ages
    input logic empty_i,  // empties the list

    output position_t  count_o,
    input  logic       fetch_i,
    input  position_t  position_i,
    output line_addr_t line_o       // the line at `position_i`, a cycle after `fetch_i`
);

  typedef logic [FilterBits-1:0] filter_t;
  typedef logic [$clog2(FilterBits)-2:0] half_t;
  typedef logic [index_bits(Entries)-1:0] index_t;

  filter_t filters[Window];
  logic [Window-1:0] has;
  logic [$clog2(FilterBits)-1:0] low, high;
  logic [5:0] confidence;
  logic appends;

  assign low  = {1'b0, half_t'(access_i.hashes[0])};
  assign high = {1'b1, half_t'(access_i.hashes[1])};

  for (genvar age = 0; age < Window; age++) begin : g_filter
    assign has[age] = filters[age][low] && filters[age][high];
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      for (int age = 0; age < Window; age++) filters[age] <= '0;
    end else if (shift_i) begin
      filters[0] <= '0;
      for (int age = 1; age < Window; age++) filters[age] <= filters[age-1];
    end else if (access_i.reads) begin
      filters[0][low]  <= 1'b1;
      filters[0][high] <= 1'b1;
    end
  end

  always_comb begin
    confidence = '0;
    for (int age = 1; age < Window; age++) begin
      if (has[age]) confidence += 6'(settings_i.weights[age]);
    end
  end

  assign appends = access_i.reads && !has[0] && confidence >= 6'(settings_i.confidence) &&
      count_o < position_t'(Entries);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_o <= '0;
    else if (empty_i) count_o <= '0;
    else if (appends) count_o <= count_o + 1'b1;
  end

  txc_sram #(
      .Depth(Entries),
      .Width($bits(line_addr_t))
  ) u_lines (
      .clk_i,
      .read_i       (fetch_i && position_i < count_o),
      .read_index_i (index_t'(position_i)),
      .read_data_o  (line_o),
      .write_i      (appends),
      .write_index_i(index_t'(count_o)),
      .write_data_i (access_i.line)
  );

endmodule
