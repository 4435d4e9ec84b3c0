// The instruction caches and the DMA port, which share the core port of the I/O L1.
module txc_io_unit
  import txc_pkg::*;
  import txc_io_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,  // the parameters of txc_top
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  fetch_req_t fetch_i[Cores],  // each core's instruction fetch
    output fetch_rsp_t fetch_o[Cores],  // the responses

    input  dma_req_t  dma_i,        // from the DMA engine
    output dma_rsp_t  dma_o,        // to the DMA engine
    output dma_trap_t dma_trap_o,   // a DMA access waits for software
    input  logic      dma_resume_i, // it tries again

    // The core port of the I/O L1
    output logic req_valid_o,  // a client offers a request
    input logic req_ready_i,  // the port takes it
    output core_req_t req_o,  // its `id` is the client, and then the word within the line
    input logic rsp_valid_i,  // a response
    input core_rsp_t rsp_i,  // the response

    output logic idle_o  // no fetch and no burst is in progress
);

  // The clients are the cores' instruction caches, and then these two.
  localparam int DmaReads = Cores;
  localparam int DmaWrites = Cores + 1;
  localparam int Clients = Cores + 2;

  io_request_t requests[Clients], request;
  io_response_t responses[Clients];
  logic [Clients-1:0] want;
  logic [index_bits(Clients)-1:0] pick;
  logic [Cores-1:0] fetch_idle;
  logic taken, dma_idle;

  assign idle_o = &fetch_idle && dma_idle;

  // A client keeps its turn for a whole line, or the lines of several would evict each other.
  txc_arbiter #(
      .Clients(Clients)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (want),
      .able_i ('1),
      .valid_o(req_valid_o),
      .pick_o (pick),
      .take_i (taken && request.last)
  );

  assign request = requests[pick];
  assign taken = req_valid_o && req_ready_i;
  assign req_o = '{
          id: {5'(pick), word_in_line(request.addr)},
          hart: 1'b0,
          intent: request.intent,
          op: request.op,
          size: 2'd3,
          addr: request.addr,
          data: request.data,
          expected: word_t'(request.bytes),
          pc: '0
      };

  for (genvar n = 0; n < Clients; n++) begin : g_client
    assign want[n] = requests[n].valid;
    assign responses[n] = '{
            taken: taken && int'(pick) == n,
            valid: rsp_valid_i && int'(rsp_i.id[7:3]) == n,
            index: rsp_i.id[2:0],
            status: rsp_i.status,
            data: rsp_i.data
        };
  end

  for (genvar c = 0; c < Cores; c++) begin : g_core
    if (Cfg.fetch_lines != 0) begin : g_fetch
      txc_fetch_cache #(
          .Lines(Cfg.fetch_lines)
      ) u_cache (
          .clk_i,
          .rst_ni,
          .fetch_i(fetch_i[c]),
          .fetch_o(fetch_o[c]),
          .request_o(requests[c]),
          .response_i(responses[c]),
          .idle_o(fetch_idle[c])
      );
    end else begin : g_no_fetch
      logic unused;
      assign unused = ^{fetch_i[c], responses[c]};
      assign fetch_o[c] = '0;
      assign requests[c] = '0;
      assign fetch_idle[c] = 1'b1;
    end
  end

  if (Cfg.dma_port != 0) begin : g_dma
    txc_dma_port u_port (
        .clk_i,
        .rst_ni,
        .dma_i,
        .dma_o,
        .trap_o  (dma_trap_o),
        .resume_i(dma_resume_i),
        .read_o  (requests[DmaReads]),
        .read_i  (responses[DmaReads]),
        .write_o (requests[DmaWrites]),
        .write_i (responses[DmaWrites]),
        .idle_o  (dma_idle)
    );
  end else begin : g_no_dma
    logic unused;
    assign unused = ^{dma_i, dma_resume_i};
    assign {dma_o, dma_trap_o} = '0;
    assign requests[DmaReads] = '0;
    assign requests[DmaWrites] = '0;
    assign dma_idle = 1'b1;
  end

endmodule
