// Moves one tracker's tokens to and from the token table. It writes the victim's entry. It reads
// the fetched line's entry while the tracker reads the data, and clears the entry once the line is
// safely in the L2.
module txc_token_table_client
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_token_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  tracker_t        tracker_i,
    output token_transfer_t transfer_o,

    // Filter
    output logic want_filter_o,
    output filter_request_t filter_request_o,
    input logic filter_taken_i,
    input logic maybe_in_table_i,  // the filter's answer, a cycle after it takes the request

    // Memory
    output logic want_read_o,
    input logic read_sent_i,
    input logic read_valid_i,
    input tokens_t read_tokens_i,
    input logic read_error_i,
    output logic want_write_o,
    output line_addr_t written_line_o,
    output tokens_t written_tokens_o,
    input logic write_sent_i,
    input logic write_confirmed_i
);

  typedef enum logic [2:0] {
    ReadIdle,
    ReadFilter,  // the filter answers in this cycle
    ReadSend,
    ReadAwait,
    ReadDone,
    ReadClear    // the entry is to be cleared
  } read_e;

  typedef enum logic [1:0] {
    WriteIdle,
    WriteFilter,
    WriteSend,
    WriteAwait
  } write_e;

  read_e  read_q;
  write_e write_q;
  logic   clears_q;  // the write clears the fetched line's entry, and does not spill a victim
  logic counts, looks_up, took_tokens;

  assign counts = write_q == WriteFilter;
  assign looks_up = read_q == ReadIdle && tracker_i.step inside {Fetch, Receive} && !counts;
  assign took_tokens = tracker_i.tokens != NoTokens && tracker_i.outcome != GrantError;

  assign want_filter_o = counts || looks_up;
  assign filter_request_o = '{
          op: !counts ? FilterLookUp : clears_q ? FilterRemove : FilterAdd,
          line: counts ? written_line_o : tracker_i.request.addr
      };

  assign want_read_o = read_q == ReadSend && tracker_i.step == Receive;
  assign want_write_o = write_q == WriteSend;
  assign written_line_o = clears_q ? tracker_i.request.addr : tracker_i.victim;
  assign written_tokens_o = clears_q ? NoTokens : tracker_i.tokens;

  assign transfer_o = '{
          spill_sent: write_sent_i,
          spilling: write_q != WriteIdle && !clears_q,
          arrived: read_valid_i,
          tokens: read_tokens_i,
          failed: read_valid_i && read_error_i,
          known: read_q == ReadDone,
          busy: write_q != WriteIdle || read_q == ReadClear
      };

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      read_q   <= ReadIdle;
      write_q  <= WriteIdle;
      clears_q <= 1'b0;
    end else begin
      unique case (read_q)
        ReadIdle: if (looks_up && filter_taken_i) read_q <= ReadFilter;
        ReadFilter: read_q <= maybe_in_table_i ? ReadSend : ReadDone;
        ReadSend: if (read_sent_i) read_q <= ReadAwait;
        ReadAwait: if (read_valid_i) read_q <= ReadDone;
        ReadDone: if (tracker_i.step == Install) read_q <= took_tokens ? ReadClear : ReadIdle;
        default: if (write_q == WriteIdle) read_q <= ReadIdle;
      endcase

      unique case (write_q)
        WriteIdle: begin
          if (tracker_i.step == Spill || read_q == ReadClear) write_q <= WriteFilter;
          clears_q <= read_q == ReadClear;
        end
        WriteFilter: if (filter_taken_i) write_q <= WriteSend;
        WriteSend: if (write_sent_i) write_q <= WriteAwait;
        default: if (write_confirmed_i) write_q <= WriteIdle;
      endcase
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    ends_with_its_tracker :
    assert (tracker_i.step != Idle || (read_q == ReadIdle && write_q == WriteIdle));
  end
`endif

endmodule
