// Runs the netlist beside the txc_top that it is bound into, on the same inputs but from its own
// power-up state. Each output must agree in each cycle; a payload, while it is valid.
module txc_gates_check
  import txc_pkg::*;
  import txc_io_pkg::*;
#(
    parameter int Cores = 1,
    parameter int Harts = 1,
    parameter int AxiDataBits = 64,
    parameter int UserBits = 1
) ();

  // Synthesis packs an array of ports, with its first element highest.
  core_req_t [Cores-1:0] req_i;
  core_rsp_t [Cores-1:0] packed_rsp;
  notice_t [Cores*Harts-1:0] packed_abort;
  core_rsp_t rsp_o[Cores];
  notice_t abort_o[Cores*Harts];
  fetch_req_t [Cores-1:0] fetch_i;
  fetch_rsp_t [Cores-1:0] packed_fetch;
  fetch_rsp_t fetch_o[Cores];
  device_req_t device_o;
  dma_rsp_t dma_o;
  dma_trap_t dma_trap_o;

  logic [Cores-1:0] req_ready_o, rsp_valid_o;
  logic axi_arvalid_o, axi_rready_o, axi_awvalid_o, axi_wvalid_o, axi_wlast_o, axi_bready_o;
  logic write_error_o, read_error_o, idle_o;
  axi_id_t axi_arid_o, axi_awid_o;
  addr_t axi_araddr_o, axi_awaddr_o, write_error_addr_o, read_error_addr_o;
  logic [7:0] axi_arlen_o, axi_awlen_o;
  logic [2:0] axi_arsize_o, axi_awsize_o, axi_arprot_o, axi_awprot_o;
  logic [1:0] axi_arburst_o, axi_awburst_o;
  logic [3:0] axi_arcache_o, axi_awcache_o;
  logic [AxiDataBits-1:0] axi_wdata_o;
  logic [AxiDataBits/8-1:0] axi_wstrb_o;
  logic [UserBits-1:0] axi_wuser_o;

  txc_gates u_gates (
      .clk_i        (txc_top.clk_i),
      .rst_ni       (txc_top.rst_ni),
      .settings_i   (txc_top.settings_i),
      .stall_i      (txc_top.stall_i),
      .req_valid_i  (txc_top.req_valid_i),
      .axi_arready_i(txc_top.axi_arready_i),
      .axi_rvalid_i (txc_top.axi_rvalid_i),
      .axi_rid_i    (txc_top.axi_rid_i),
      .axi_rdata_i  (txc_top.axi_rdata_i),
      .axi_rresp_i  (txc_top.axi_rresp_i),
      .axi_rlast_i  (txc_top.axi_rlast_i),
      .axi_ruser_i  (txc_top.axi_ruser_i),
      .axi_awready_i(txc_top.axi_awready_i),
      .axi_wready_i (txc_top.axi_wready_i),
      .axi_bvalid_i (txc_top.axi_bvalid_i),
      .axi_bid_i    (txc_top.axi_bid_i),
      .axi_bresp_i  (txc_top.axi_bresp_i),
      .device_i     (txc_top.device_i),
      .dma_i        (txc_top.dma_i),
      .dma_resume_i (txc_top.dma_resume_i),
      .fetch_o      (packed_fetch),
      .rsp_o        (packed_rsp),
      .abort_o      (packed_abort),
      .*
  );

  `define TXC_AGREES(port) \
  assert (port == txc_top.port) \
  else $error("the netlist has %s = %h, and the RTL %h", `"port`", port, txc_top.port);

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign req_i[Cores-1-c] = txc_top.req_i[c];
    assign rsp_o[c] = packed_rsp[Cores-1-c];
    assign fetch_i[Cores-1-c] = txc_top.fetch_i[c];
    assign fetch_o[c] = packed_fetch[Cores-1-c];

    always @(posedge txc_top.clk_i) begin
      if (txc_top.rst_ni) begin
        `TXC_AGREES(fetch_o[c].ready)
        `TXC_AGREES(fetch_o[c].valid)
        if (fetch_o[c].valid) `TXC_AGREES(fetch_o[c])
      end
      if (txc_top.rst_ni && rsp_valid_o[c]) `TXC_AGREES(rsp_o[c])
    end
  end

  for (genvar h = 0; h < Cores * Harts; h++) begin : g_hart
    assign abort_o[h] = packed_abort[Cores*Harts-1-h];

    always @(posedge txc_top.clk_i) begin
      if (txc_top.rst_ni) `TXC_AGREES(abort_o[h])
    end
  end

  always @(posedge txc_top.clk_i) begin
    if (txc_top.rst_ni) begin
      `TXC_AGREES(req_ready_o)
      `TXC_AGREES(rsp_valid_o)
      `TXC_AGREES(axi_arvalid_o)
      `TXC_AGREES(axi_rready_o)
      `TXC_AGREES(axi_awvalid_o)
      `TXC_AGREES(axi_wvalid_o)
      `TXC_AGREES(axi_bready_o)
      `TXC_AGREES(write_error_o)
      `TXC_AGREES(write_error_addr_o)
      `TXC_AGREES(read_error_o)
      `TXC_AGREES(read_error_addr_o)
      `TXC_AGREES(idle_o)
      `TXC_AGREES(device_o.awvalid)
      `TXC_AGREES(device_o.wvalid)
      `TXC_AGREES(device_o.arvalid)
      if (device_o.awvalid || device_o.wvalid) `TXC_AGREES(device_o)
      if (device_o.arvalid) `TXC_AGREES(device_o.araddr)
      `TXC_AGREES(dma_o.awready)
      `TXC_AGREES(dma_o.wready)
      `TXC_AGREES(dma_o.arready)
      `TXC_AGREES(dma_o.bvalid)
      `TXC_AGREES(dma_o.rvalid)
      `TXC_AGREES(dma_trap_o.valid)
      if (dma_o.bvalid) begin
        `TXC_AGREES(dma_o.bid)
        `TXC_AGREES(dma_o.bresp)
      end
      if (dma_o.rvalid) begin
        `TXC_AGREES(dma_o.rid)
        `TXC_AGREES(dma_o.rdata)
        `TXC_AGREES(dma_o.rresp)
        `TXC_AGREES(dma_o.rlast)
      end
      if (dma_trap_o.valid) `TXC_AGREES(dma_trap_o.addr)
      if (axi_arvalid_o) begin
        `TXC_AGREES(axi_arid_o)
        `TXC_AGREES(axi_araddr_o)
        `TXC_AGREES(axi_arlen_o)
        `TXC_AGREES(axi_arsize_o)
        `TXC_AGREES(axi_arburst_o)
        `TXC_AGREES(axi_arcache_o)
        `TXC_AGREES(axi_arprot_o)
      end
      if (axi_awvalid_o) begin
        `TXC_AGREES(axi_awid_o)
        `TXC_AGREES(axi_awaddr_o)
        `TXC_AGREES(axi_awlen_o)
        `TXC_AGREES(axi_awsize_o)
        `TXC_AGREES(axi_awburst_o)
        `TXC_AGREES(axi_awcache_o)
        `TXC_AGREES(axi_awprot_o)
      end
      if (axi_wvalid_o) begin
        `TXC_AGREES(axi_wdata_o)
        `TXC_AGREES(axi_wstrb_o)
        `TXC_AGREES(axi_wlast_o)
        `TXC_AGREES(axi_wuser_o)
      end
    end
  end

  `undef TXC_AGREES

endmodule

bind txc_top txc_gates_check #(Cores, Harts, AxiDataBits, UserBits) u_gates_check ();
