// A transaction's stores: an entry for each word, in the order of the first store to it.
//
// The buffer follows the L1's pipeline. The lookup stage searches and updates the addresses and
// byte masks, which are flops. The words are an SRAM, which the lookup stage reads and the data
// stage writes.
module txc_write_buffer
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter  int Entries   = 32,
    parameter  int Granule   = 4,
    localparam int CountBits = $clog2(Entries + 1)
) (
    input logic clk_i,
    input logic clear_i,

    // Lookup stage
    input logic search_i,
    input addr_t addr_i,
    output bytes_t bytes_o,  // the buffered bytes of the word at `addr_i`
    output marks_t granules_o,  // the granules of that word's line that have buffered bytes
    output logic full_o,  // a store to that word would find no room
    input bytes_t store_i,  // the bytes that the access stores

    // Data stage
    output word_t word_o,
    input  word_t word_i,

    // For a commit to go through the entries
    output logic [CountBits-1:0] count_o,
    input logic [CountBits-1:0] cursor_i,
    output addr_t cursor_addr_o,
    output logic cursor_first_in_line_o  // no earlier entry has the same line
);

  typedef logic [index_bits(Entries)-1:0] index_t;

  typedef struct packed {
    logic first_in_line;
    line_addr_t line;
    word_index_t word;
    bytes_t bytes;
  } tag_t;

  tag_t tags[Entries], stored, at_cursor;
  word_index_t word;
  index_t index, write_index_q;
  logic found, first_in_line, write_q;

  assign word = word_in_line(addr_i);

  // A word that is not found would take the next entry.
  always_comb begin
    {found, bytes_o, granules_o} = '0;
    first_in_line = 1'b1;
    index = index_t'(count_o);
    if (search_i) begin
      for (int e = 0; e < Entries; e++) begin
        if (CountBits'(e) < count_o && tags[e].line == line_of(addr_i)) begin
          granules_o |= marks_of(tags[e].word, tags[e].bytes, Granule);
          if (!found) first_in_line = tags[e].first_in_line && tags[e].word == word;
          if (tags[e].word == word) {found, bytes_o, index} = {1'b1, tags[e].bytes, index_t'(e)};
        end
      end
    end
  end

  assign full_o = !found && count_o == CountBits'(Entries);
  assign stored = '{
          first_in_line: first_in_line,
          line: line_of(addr_i),
          word: word,
          bytes: bytes_o | store_i
      };
  assign at_cursor = tags[index_t'(cursor_i)];
  assign cursor_first_in_line_o = at_cursor.first_in_line;
  assign cursor_addr_o = {at_cursor.line, at_cursor.word, 3'b0};

  for (genvar e = 0; e < Entries; e++) begin : g_entry
    tag_t tag_q;
    assign tags[e] = tag_q;
    always_ff @(posedge clk_i) if (store_i != '0 && index == index_t'(e)) tag_q <= stored;
  end

  always_ff @(posedge clk_i) begin
    if (clear_i) count_o <= '0;
    else if (store_i != '0 && !found) count_o <= count_o + 1'b1;
    write_q <= store_i != '0;
    write_index_q <= index;
  end

  txc_bypass_sram #(
      .Depth(Entries),
      .Width($bits(word_t))
  ) u_words (
      .clk_i,
      .read_i       (found),
      .read_index_i (index),
      .read_data_o  (word_o),
      .write_i      (write_q),
      .write_index_i(write_index_q),
      .write_data_i (word_i)
  );

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    stores_only_with_room : assert (store_i == '0 || !full_o);
  end
`endif

endmodule
