// For any one word, the write buffer returns what was last stored, and a commit finds that word.
module txc_write_buffer_proof
  import txc_pkg::*;
#(
    parameter  int Entries    = 4,
    parameter  int EntryBytes = 16,
    localparam int Words      = EntryBytes / 8,
    localparam int CountBits  = $clog2(Entries + 1)
) (
    input logic   clk_i,
    input addr_t  any_i,
    input logic   ends_i,
    input logic   search_i,
    input logic   again_i,
    input addr_t  addr_i,
    input bytes_t store_i,
    input word_t  word_i
);

  typedef logic [CountBits-1:0] count_t;
  typedef logic [index_bits(Entries)-1:0] index_t;
  typedef logic [index_bits(Entries*Words)-1:0] row_t;

  logic rst_ni, clears, slow, full, in_block, is_its, has_entry_q, stores_q, reads_q, may_repeat_q;
  addr_t addr, at_cursor;
  bytes_t bytes, bytes_q, word_bytes, old_bytes_q;
  word_t word, word_q;
  count_t count, place_q;
  logic [Words-1:0] cursor_words;

  txc_proof_reset #(
      .chosen_t(addr_t)
  ) u_reset (
      .clk_i,
      .any_i,
      .rst_no  (rst_ni),
      .chosen_o(addr)
  );

  txc_write_buffer #(
      .Entries(Entries),
      .EntryBytes(EntryBytes)
  ) u_dut (
      .clear_i(clears),
      .bytes_o(bytes),
      .slow_o(slow),
      .granules_o(),
      .in_line_o(),
      .full_o(full),
      .word_bytes_o(word_bytes),
      .word_o(word),
      .count_o(count),
      .cursor_i(place_q),
      .cursor_addr_o(at_cursor),
      .cursor_words_o(cursor_words),
      .*
  );

  int offset;  // of the word in its block
  row_t row;
  logic [1:0] halves;
  logic is_whole;

  assign clears = ends_i || !rst_ni;
  assign in_block = search_i && addr_i / EntryBytes == addr / EntryBytes;
  assign is_its = search_i && addr_i >> 3 == addr >> 3;
  assign offset = int'(addr[5:3]) % Words;
  assign row = row_t'(int'(place_q) * Words + offset);
  assign halves = {|bytes_q[7:4], |bytes_q[3:0]};
  assign is_whole = bytes_q == {{4{halves[1]}}, {4{halves[0]}}};

  always_ff @(posedge clk_i) begin
    has_entry_q <= !clears && (has_entry_q || (in_block && store_i != '0));
    bytes_q <= clears ? '0 : bytes_q | (is_its ? store_i : '0);
    old_bytes_q <= bytes_q;
    stores_q <= !clears && is_its && store_i != '0;
    reads_q <= rst_ni && is_its;
    may_repeat_q <= !clears && is_its && store_i == '0;
    if (!has_entry_q) place_q <= count;
    if (stores_q) word_q <= word_i;
  end

  always_comb begin
    assume (store_i == '0 || (search_i && !full));
    if (again_i && is_its) assume (may_repeat_q);
    if (rst_ni) begin
      if (is_its && !slow) knows_its_bytes : assert (bytes == bytes_q);
      if (reads_q) overlays_its_bytes : assert (word_bytes == old_bytes_q);
      if (reads_q && old_bytes_q != '0) loses_nothing : assert (word == word_q);
      if (full)
        is_full_only_for_a_new_block :
        assert (int'(count) == Entries && !(in_block && has_entry_q));
      if (has_entry_q) begin
        commit_finds_its_block :
        assert (place_q < count && at_cursor == addr / EntryBytes * EntryBytes);
        commit_drains_it_if_written : assert (cursor_words[offset] == (bytes_q != '0));
      end

      assert (int'(count) <= Entries && (!stores_q || (reads_q && bytes_q != '0)));
      assert (has_entry_q || bytes_q == '0);
      if (may_repeat_q) assert (reads_q && old_bytes_q == bytes_q);
      if (may_repeat_q && u_dut.again_q) assert (u_dut.bytes_q == bytes_q);
      for (int e = 0; e < Entries; e++) begin
        automatic logic has_it = addr_t'(u_dut.tags[e].block) == addr / EntryBytes;
        if (e < int'(count)) assert (has_it == (has_entry_q && e == int'(place_q)));
      end
      if (has_entry_q) begin
        assert (u_dut.tags[index_t'(place_q)].halves[offset] == halves);
        assert (u_dut.tags[index_t'(place_q)].ragged || is_whole);
      end
      if (bytes_q != '0) begin
        assert (stores_q == (u_dut.store_q != '0 && u_dut.row_q == row));
        if (stores_q)
          assert ((old_bytes_q | u_dut.store_q) == bytes_q);
          else assert (u_dut.u_words.u_sram.cells[row] == {bytes_q, word_q});
      end

      is_rewritten_when_full :
      cover (int'(count) == Entries && old_bytes_q != '0 && stores_q && word != word_i);
      takes_a_third_lookup : cover (is_its && again_i && bytes == 8'h21);
    end
  end

endmodule
