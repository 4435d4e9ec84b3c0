// The types of txc_top's optional ports: instruction fetch, devices and DMA. docs/integrate/io.md
// describes them.
package txc_io_pkg;
  import txc_pkg::*;

  // ---- Instruction fetch

  typedef struct packed {
    logic  valid;       // the core asks for the word that holds `addr`
    logic  invalidate;  // empties the instruction cache, ahead of a fetch in the same cycle
    addr_t addr;
  } fetch_req_t;

  typedef struct packed {
    logic  ready;  // the port takes the request, if there is one
    logic  valid;  // the response to the last request taken, for this cycle only
    logic  error;  // memory has failed the read, or the address is a device's
    word_t data;
  } fetch_rsp_t;

  // ---- Devices

  localparam int MaxDeviceRanges = 4;

  // Whole lines, which no cache holds.
  typedef struct packed {
    addr_t first;
    addr_t last;
  } device_range_t;

  typedef device_range_t [MaxDeviceRanges-1:0] device_map_t;

  // Every other page, from 0xf0030000 up. A wider address has ones above that.
  function automatic device_map_t default_device_map();
    for (int r = 0; r < MaxDeviceRanges; r++) begin
      addr_t first = ~addr_t'('h0ffc_ffff) + addr_t'('h2000) * addr_t'(r);
      default_device_map[r] = '{first: first, last: first + 'hfff};
    end
  endfunction

  // The signals of AXI4-Lite that its manager, txc_top, drives.
  typedef struct packed {
    logic awvalid;
    addr_t awaddr;
    logic [2:0] awprot;
    logic wvalid;
    logic [31:0] wdata;
    logic [3:0] wstrb;
    logic bready;
    logic arvalid;
    addr_t araddr;
    logic [2:0] arprot;
    logic rready;
  } device_req_t;

  // The signals of AXI4-Lite that the devices drive.
  typedef struct packed {
    logic awready;
    logic wready;
    logic bvalid;
    logic [1:0] bresp;
    logic arready;
    logic rvalid;
    logic [31:0] rdata;
    logic [1:0] rresp;
  } device_rsp_t;

  // ---- DMA

  localparam logic [1:0] BurstFixed = 0, BurstWrap = 2;
  localparam logic [1:0] RespOkay = 0, RespSlvErr = 2;

  // The signals of AXI4 that a DMA engine drives.
  typedef struct packed {
    logic awvalid;
    axi_id_t awid;
    addr_t awaddr;
    logic [7:0] awlen;
    logic [2:0] awsize;
    logic [1:0] awburst;
    logic wvalid;
    word_t wdata;
    bytes_t wstrb;
    logic wlast;
    logic bready;
    logic arvalid;
    axi_id_t arid;
    addr_t araddr;
    logic [7:0] arlen;
    logic [2:0] arsize;
    logic [1:0] arburst;
    logic rready;
  } dma_req_t;

  // The signals of AXI4 that its subordinate, txc_top, drives.
  typedef struct packed {
    logic awready;
    logic wready;
    logic bvalid;
    axi_id_t bid;
    logic [1:0] bresp;
    logic arready;
    logic rvalid;
    axi_id_t rid;
    word_t rdata;
    logic [1:0] rresp;
    logic rlast;
  } dma_rsp_t;

  // With tokens, only software can settle a conflict, so DMA asks a core to do that.
  typedef struct packed {
    logic  valid;  // DMA has met a token, and waits for `dma_resume_i`
    addr_t addr;   // the word that it needs
  } dma_trap_t;

  // ---- Inside txc_top

  // Fetch misses and DMA share an L1 of their own, which comes after those of the cores.
  function automatic logic has_io_l1(cfg_t cfg);
    return cfg.fetch_lines != 0 || cfg.dma_port != 0;
  endfunction

  // Home and the thread units take the I/O L1 for that of one more core.
  function automatic cfg_t with_io_l1(cfg_t cfg);
    if (has_io_l1(cfg)) cfg.cores++;
    return cfg;
  endfunction

  // It has two MSHRs and two ways, so that fetches go on while DMA waits for a transaction.
  function automatic cfg_t io_l1_cfg(cfg_t cfg);
    cfg.l1_sets = 1;
    cfg.l1_ways = 2;
    cfg.l1_mshrs = 2;
    cfg.l1_writebacks = 1;
    cfg.write_buffer = 1;
    cfg.write_entry_bytes = 8;
    return cfg;
  endfunction

  // What a client of the I/O L1 offers: a load or a store of one aligned word.
  typedef struct packed {
    logic valid;
    logic last;  // after this request, another client may have its turn
    intent_e intent;
    op_e op;
    addr_t addr;
    word_t data;
    bytes_t bytes;
  } io_request_t;

  typedef struct packed {
    logic taken;  // the L1 takes the client's request
    logic valid;  // the L1 answers one of the client's requests
    word_index_t index;  // that request's word, within its line
    status_e status;
    word_t data;
  } io_response_t;

  // The outcome of a core's access to a device.
  typedef struct packed {
    logic  done;
    logic  error;
    word_t data;
  } device_result_t;

endpackage
