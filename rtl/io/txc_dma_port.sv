// The coherent AXI4 subordinate. It serves one read burst and one write burst at a time. The two
// are independent, as an engine that copies may hold its write data back until it has read them.
module txc_dma_port
  import txc_pkg::*;
  import txc_io_pkg::*;
(
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  dma_req_t  dma_i,    // from the DMA engine
    output dma_rsp_t  dma_o,    // to the DMA engine
    output dma_trap_t trap_o,   // an access waits for software
    input  logic      resume_i, // each such access tries again

    output io_request_t  read_o,   // loads, to the I/O L1
    input  io_response_t read_i,   // their responses
    output io_request_t  write_o,  // stores, to the I/O L1
    input  io_response_t write_i,  // their responses

    output logic idle_o  // no burst is in progress, unless it waits for software
);

  dma_trap_t read_trap, write_trap;
  word_t unused_data;
  logic unused_ready, unused_last;

  assign trap_o = write_trap.valid ? write_trap : read_trap;
  assign idle_o = (dma_o.arready || read_trap.valid) && (dma_o.awready || write_trap.valid);

  txc_dma_channel #(
      .Writes(1'b0)
  ) u_reads (
      .clk_i,
      .rst_ni,
      .burst_valid_i(dma_i.arvalid),
      .burst_ready_o(dma_o.arready),
      .id_i(dma_i.arid),
      .addr_i(dma_i.araddr),
      .len_i(dma_i.arlen),
      .size_i(dma_i.arsize),
      .burst_i(dma_i.arburst),
      .beat_valid_i(1'b0),
      .beat_ready_o(unused_ready),
      .data_i('0),
      .bytes_i('0),
      .reply_valid_o(dma_o.rvalid),
      .reply_ready_i(dma_i.rready),
      .id_o(dma_o.rid),
      .data_o(dma_o.rdata),
      .resp_o(dma_o.rresp),
      .last_o(dma_o.rlast),
      .request_o(read_o),
      .response_i(read_i),
      .trap_o(read_trap),
      .resume_i
  );

  txc_dma_channel #(
      .Writes(1'b1)
  ) u_writes (
      .clk_i,
      .rst_ni,
      .burst_valid_i(dma_i.awvalid),
      .burst_ready_o(dma_o.awready),
      .id_i(dma_i.awid),
      .addr_i(dma_i.awaddr),
      .len_i(dma_i.awlen),
      .size_i(dma_i.awsize),
      .burst_i(dma_i.awburst),
      .beat_valid_i(dma_i.wvalid),
      .beat_ready_o(dma_o.wready),
      .data_i(dma_i.wdata),
      .bytes_i(dma_i.wstrb),
      .reply_valid_o(dma_o.bvalid),
      .reply_ready_i(dma_i.bready),
      .id_o(dma_o.bid),
      .data_o(unused_data),
      .resp_o(dma_o.bresp),
      .last_o(unused_last),
      .request_o(write_o),
      .response_i(write_i),
      .trap_o(write_trap),
      .resume_i
  );

endmodule
