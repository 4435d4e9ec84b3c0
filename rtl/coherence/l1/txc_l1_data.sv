// The L1's data array and the arithmetic on it. The lookup stage reads one way. The data stage
// modifies the line, and writes it to the same way, or to another if it is a new version.
//
// The array's data comes too late for the ALU. So an atomic takes two passes, and the ALU works on
// the word that the first has read.
module txc_l1_data
  import txc_pkg::*;
  import txc_coherence_pkg::*;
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
    input logic unreserved_i,  // the store-conditional fails
    input overlay_t overlay_i,
    input logic fill_i,
    input line_data_t fill_data_i,
    output line_data_t line_o,  // the line as the array has it
    input line_data_t line_i,  // `line_o`, with any bytes that Seer has refreshed
    input logic refreshed_i,  // there are such bytes, so an atomic's first pass is out of date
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

  word_index_t index;
  logic [5:0] shift;
  word_t word, word_q, mask;
  logic primes_q;

  assign index = overlay_i.is_store ? overlay_i.index : word_in_line(req_i.addr);
  assign shift = {req_i.addr[2:0], 3'b0};
  assign mask = size_mask(req_i.size);
  assign word = merge(line_i[64*index+:64], overlay_i.data, overlay_i.bytes);
  assign loaded_o = word >> shift & mask;

  always_ff @(posedge clk_i) begin
    primes_q <= decision_i.primes;
    if (primes_q) word_q <= word;
  end

  // The operands are shifted to the word's byte lanes, so that the result needs no shift.
  word_t lanes, old, operand, expected, sign, result;
  logic less;

  assign lanes = mask << shift;
  assign old = (refreshed_i ? word : word_q) & lanes;
  assign operand = req_i.data << shift & lanes;
  assign expected = req_i.expected << shift & lanes;

  // With their sign bits inverted, signed numbers compare as unsigned ones do.
  assign sign = req_i.op inside {OpMin, OpMax} ? lanes & ~(lanes >> 1) : '0;
  assign less = (old ^ sign) < (operand ^ sign);

  always_comb begin
    unique case (req_i.op)
      OpAdd:         result = old + operand;
      OpCas:         result = old == expected ? operand : old;
      OpXor:         result = old ^ operand;
      OpAnd:         result = old & operand;
      OpOr:          result = old | operand;
      OpMin, OpMinU: result = less ? old : operand;
      OpMax, OpMaxU: result = less ? operand : old;
      default:       result = operand;
    endcase
  end

  bytes_t bytes;
  word_t  data;

  always_comb begin
    {bytes, data} = {bytes_of(req_i), result};
    if (req_i.op == OpLr || unreserved_i) bytes = '0;
    if (overlay_i.is_store) {bytes, data} = {overlay_i.bytes, overlay_i.data};
  end

  assign stored_o = merge(word, data, bytes);

  always_comb begin
    written_o = fill_i ? fill_data_i : line_i;
    for (int w = 0; w < LineBits / 64; w++) begin
      if (!fill_i && !overlay_i.to_buffer && index == word_index_t'(w))
        written_o[64*w+:64] = merge(line_i[64*w+:64], data, bytes);
    end
  end

endmodule
