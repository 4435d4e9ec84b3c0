// The registers of one thread that software reads and writes: its ID (4.10), its abort handler (3.2)
// and its speculative PC range (5.2). The flight's size (4.11) and LCVID can only be read.
module txc_hmtx_registers
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter int Core    = 0,
    parameter int VidBits = 6
) (
    input logic clk_i,
    input logic rst_ni,

    input  core_req_t op_i,
    input  logic      execute_i,
    input  payload_t  lcvid_i,
    output logic      legal_o,     // the register exists and, for a write, can take the data
    output word_t     data_o,
    output logic      in_range_o,  // the operation's PC is in the speculative range
    output addr_t     handler_o
);

  addr_t thread_id_q, pc_low_q, pc_high_q, value, target;

  assign in_range_o = op_i.pc >= pc_low_q && op_i.pc <= pc_high_q;

  assign target = op_i.op == OpMtxInit ? RegHandler : op_i.addr;
  assign value = addr_t'(op_i.data);
  assign legal_o = op_i.op == OpRegRead ? target <= RegLcvid :
      target <= RegPcHigh && word_t'(value) == op_i.data;

  always_comb begin
    unique case (target)
      RegThreadId:   data_o = word_t'(thread_id_q);
      RegHandler:    data_o = word_t'(handler_o);
      RegPcLow:      data_o = word_t'(pc_low_q);
      RegPcHigh:     data_o = word_t'(pc_high_q);
      RegFlightSize: data_o = word_t'({VidBits{1'b1}});
      RegLcvid:      data_o = word_t'(lcvid_i);
      default:       data_o = '0;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      thread_id_q <= addr_t'(Core);
      handler_o   <= '0;
      pc_low_q    <= '0;
      pc_high_q   <= '1;
    end else if (execute_i && op_i.op inside {OpRegWrite, OpMtxInit}) begin
      if (target == RegThreadId) thread_id_q <= value;
      if (target == RegHandler) handler_o <= value;
      if (target == RegPcLow) pc_low_q <= value;
      if (target == RegPcHigh) pc_high_q <= value;
    end
  end

endmodule
