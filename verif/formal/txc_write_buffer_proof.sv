// For any one word, the write buffer returns what was last stored, and a commit finds that word.
module txc_write_buffer_proof
  import txc_pkg::*;
#(
    parameter  int Entries   = 4,
    localparam int CountBits = $clog2(Entries + 1)
) (
    input logic   clk_i,
    input addr_t  any_i,
    input logic   ends_i,
    input logic   search_i,
    input addr_t  addr_i,
    input bytes_t store_i,
    input word_t  word_i
);

  typedef logic [CountBits-1:0] count_t;
  typedef logic [index_bits(Entries)-1:0] index_t;

  logic rst_ni, full, is_its, stores_q, reads_q;
  addr_t addr, at_cursor;
  bytes_t bytes, bytes_q;
  word_t word, word_q;
  count_t count, place_q;

  txc_proof_reset #(
      .chosen_t(addr_t)
  ) u_reset (
      .clk_i,
      .any_i,
      .rst_no  (rst_ni),
      .chosen_o(addr)
  );

  txc_write_buffer #(
      .Entries(Entries)
  ) u_dut (
      .clear_i(ends_i || !rst_ni),
      .bytes_o(bytes),
      .granules_o(),
      .full_o(full),
      .word_o(word),
      .count_o(count),
      .cursor_i(place_q),
      .cursor_addr_o(at_cursor),
      .cursor_first_in_line_o(),
      .*
  );

  assign is_its = search_i && addr_i >> 3 == addr >> 3;

  always_ff @(posedge clk_i) begin
    bytes_q  <= ends_i || !rst_ni ? '0 : bytes_q | (is_its ? store_i : '0);
    stores_q <= rst_ni && !ends_i && is_its && store_i != '0;
    reads_q  <= rst_ni && is_its && bytes_q != '0;
    if (bytes_q == '0) place_q <= count;
    if (stores_q) word_q <= word_i;
  end

  always_comb begin
    assume (store_i == '0 || (search_i && !full));
    if (rst_ni) begin
      if (is_its) knows_its_bytes : assert (bytes == bytes_q);
      if (reads_q) loses_nothing : assert (word == word_q);
      if (full)
        is_full_only_for_a_new_word : assert (int'(count) == Entries && !(is_its && bytes_q != '0));
      if (bytes_q != '0) commit_finds_it : assert (place_q < count && at_cursor >> 3 == addr >> 3);

      assert (int'(count) <= Entries && (!stores_q || bytes_q != '0));
      for (int e = 0; e < Entries; e++) begin
        automatic logic has_it = {u_dut.tags[e].line, u_dut.tags[e].word} == addr[31:3];
        if (e < int'(count)) assert (has_it == (bytes_q != '0 && e == int'(place_q)));
      end
      if (bytes_q != '0) begin
        assert (u_dut.tags[index_t'(place_q)].bytes == bytes_q);
        assert (stores_q == (u_dut.write_q && u_dut.write_index_q == index_t'(place_q)));
        assert (stores_q || u_dut.u_words.u_sram.cells[index_t'(place_q)] == word_q);
      end

      is_rewritten_when_full :
      cover (int'(count) == Entries && reads_q && stores_q && word != word_i);
    end
  end

endmodule
