// txc_top with no C++ around it: two cores add to one counter, each addition a transaction.
module txc_example
  import txc_pkg::*;
#(
    parameter int Protocol = Dptm  // or BestEffort
);

  localparam int Cores = 2;
  localparam int Additions = 50;
  localparam addr_t Counter = 'h1000;
  localparam int NonSecure = 'b010;
  localparam settings_t Settings = '{retry_delay: 16, dptm: 0, sched: 0, default: 0};

  logic clk_i = 1'b0, rst_ni = 1'b0;
  logic [Cores-1:0] req_valid_i, req_ready_o, rsp_valid_o;
  core_req_t req_i[Cores];
  core_rsp_t rsp_o[Cores];

  logic axi_arvalid_o, axi_arready_i, axi_rvalid_i, axi_rready_o, axi_rlast_i;
  logic axi_awvalid_o, axi_awready_i, axi_wvalid_o, axi_wready_i, axi_wlast_o;
  logic axi_bvalid_i, axi_bready_o;
  axi_id_t axi_arid_o, axi_rid_i, axi_awid_o, axi_bid_i;
  addr_t axi_araddr_o, axi_awaddr_o;
  logic [2:0] axi_arprot_o, axi_awprot_o;
  logic [127:0] axi_rdata_i, axi_wdata_o;

  /* verilator lint_off PINCONNECTEMPTY */
  txc_top #(
      .Protocol(Protocol),
      .Cores   (Cores),
      .L1Ways(2),
      .L1Mshrs(2),
      .L2Ways(2),
      .Trackers(2),
      .WriteBuffer(4),
      .AxiProt(NonSecure)
  ) u_caches (
      .settings_i        (Settings),
      .stall_i           ('0),
      .axi_rresp_i       ('0),
      .axi_bresp_i       ('0),
      .axi_ruser_i       ('0),
      // The optional ports are not built.
      .fetch_i           ('{default: txc_io_pkg::fetch_req_t'(0)}),
      .device_i          ('0),
      .dma_i             ('0),
      .dma_resume_i      ('0),
      .fetch_o           (),
      .device_o          (),
      .dma_o             (),
      .dma_trap_o        (),
      // These cores learn of an abort from a response, and this memory expects whole lines.
      .abort_o           (),
      .axi_arlen_o       (),
      .axi_arsize_o      (),
      .axi_arburst_o     (),
      .axi_arcache_o     (),
      .axi_awlen_o       (),
      .axi_awsize_o      (),
      .axi_awburst_o     (),
      .axi_awcache_o     (),
      .axi_wstrb_o       (),
      .axi_wuser_o       (),
      .write_error_o     (),
      .write_error_addr_o(),
      .read_error_o      (),
      .read_error_addr_o (),
      .idle_o            (),
      .*
  );
  /* verilator lint_on PINCONNECTEMPTY */

  txc_example_memory u_memory (
      .clk_i,
      .rst_ni,
      .arvalid_i(axi_arvalid_o),
      .arready_o(axi_arready_i),
      .arid_i   (axi_arid_o),
      .araddr_i (axi_araddr_o),
      .rvalid_o (axi_rvalid_i),
      .rready_i (axi_rready_o),
      .rid_o    (axi_rid_i),
      .rdata_o  (axi_rdata_i),
      .rlast_o  (axi_rlast_i),
      .awvalid_i(axi_awvalid_o),
      .awready_o(axi_awready_i),
      .awid_i   (axi_awid_o),
      .awaddr_i (axi_awaddr_o),
      .wvalid_i (axi_wvalid_o),
      .wready_o (axi_wready_i),
      .wdata_i  (axi_wdata_o),
      .wlast_i  (axi_wlast_o),
      .bvalid_o (axi_bvalid_i),
      .bready_i (axi_bready_o),
      .bid_o    (axi_bid_i)
  );

  always_ff @(posedge clk_i) begin
    if (axi_arvalid_o) reads_are_non_secure : assert (axi_arprot_o == 3'(NonSecure));
    if (axi_awvalid_o) writes_are_non_secure : assert (axi_awprot_o == 3'(NonSecure));
  end

  logic [Cores-1:0] done;
  int aborts[Cores];

  for (genvar c = 0; c < Cores; c++) begin : g_core
    txc_example_core #(
        .Counter  (Counter),
        .Additions(Additions)
    ) u_core (
        .clk_i,
        .rst_ni,
        .req_valid_o(req_valid_i[c]),
        .req_ready_i(req_ready_o[c]),
        .req_o      (req_i[c]),
        .rsp_valid_i(rsp_valid_o[c]),
        .rsp_i      (rsp_o[c]),
        .done_o     (done[c]),
        .aborts_o   (aborts[c])
    );
  end

  initial forever #5 clk_i = !clk_i;

  initial begin
    int count;
    #20 rst_ni = 1'b1;
    for (int cycle = 0; cycle < 100_000 && done != '1; cycle++) @(posedge clk_i);
    count = int'(u_memory.beats[Counter/16]);
    if (done != '1 || count != Cores * Additions) $fatal(1, "FAIL: memory has %0d", count);
    $display("pass: memory has %0d, after %0d aborts", count, aborts[0] + aborts[1]);
    $finish;
  end

endmodule
