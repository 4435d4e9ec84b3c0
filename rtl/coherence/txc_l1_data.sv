// The L1's data array and the arithmetic on it. One way is read while the lookup stage decides; in
// the next cycle the line is changed and written back, to the same way or, as a new version, another.
module txc_l1_data
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,

    // Lookup stage
    input line_addr_t addr_i,
    input decision_t  decision_i,

    // Data stage
    input core_req_t req_i,
    input logic unreserved_i,
    input overlay_t overlay_i,
    input logic fill_i,
    input line_data_t fill_data_i,
    output line_data_t line_o,  // as read
    input line_data_t line_i,  // the same, but for what Seer adds
    output word_t loaded_o,
    output word_t stored_o,  // the whole word, as the job leaves it
    output line_data_t written_o
);

  localparam int Depth = Cfg.l1_sets * Cfg.l1_ways;

  typedef logic [index_bits(Depth)-1:0] index_t;

  function automatic index_t index_of(line_addr_t addr, way_t way);
    return index_t'(data_index(Cfg.l1_sets, addr, int'(way)));
  endfunction

  logic   write_q;
  index_t write_index_q;

  always_ff @(posedge clk_i) begin
    write_q       <= decision_i.write;
    write_index_q <= index_of(addr_i, decision_i.write_way);
  end

  txc_bypass_sram #(
      .Depth(Depth),
      .Width(LineBits)
  ) u_array (
      .clk_i,
      .read_i       (decision_i.read),
      .read_index_i (index_of(addr_i, decision_i.read_way)),
      .read_data_o  (line_o),
      .write_i      (write_q),
      .write_index_i(write_index_q),
      .write_data_i (written_o)
  );

  logic [$clog2(LineBits)-1:0] word_lsb;
  logic [5:0] shift;
  word_t word, mask, sign, result;
  logic less;

  assign word_lsb = {overlay_i.alone ? overlay_i.index : req_i.addr[OffsetBits-1:3], 6'b0};
  assign shift = {req_i.addr[2:0], 3'b0};
  assign mask = size_mask(req_i.size);
  assign word = merge(line_i[word_lsb+:64], overlay_i.data, overlay_i.bytes);
  assign loaded_o = word >> shift & mask;

  // With their sign bits inverted, signed numbers compare as unsigned ones do.
  assign sign = req_i.op inside {OpMin, OpMax} ? mask ^ mask >> 1 : '0;
  assign less = (loaded_o ^ sign) < (req_i.data & mask ^ sign);

  always_comb begin
    unique case (req_i.op)
      OpAdd: result = loaded_o + req_i.data;
      OpXor: result = loaded_o ^ req_i.data;
      OpAnd: result = loaded_o & req_i.data;
      OpOr: result = loaded_o | req_i.data;
      OpMin, OpMinU: result = less ? loaded_o : req_i.data;
      OpMax, OpMaxU: result = less ? req_i.data : loaded_o;
      OpLr: result = loaded_o;
      OpSc: result = unreserved_i ? loaded_o : req_i.data;
      OpCas: result = loaded_o == (req_i.expected & mask) ? req_i.data : loaded_o;
      default: result = req_i.data;
    endcase
  end

  assign stored_o = overlay_i.alone ? word : word & ~(mask << shift) | (result & mask) << shift;

  always_comb begin
    written_o = line_i;
    if (fill_i) written_o = fill_data_i;
    else if (!overlay_i.aside) written_o[word_lsb+:64] = stored_o;
  end

endmodule
