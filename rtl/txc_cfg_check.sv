// Stops elaboration on a parameter of txc_top that the design does not support.
module txc_cfg_check
  import txc_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) ();

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam int Harts = Cfg.cores * Cfg.harts + int'(txc_io_pkg::has_io_l1(Cfg));

  function automatic logic outside(int value, int least, int most);
    return value < least || value > most;
  endfunction

  function automatic logic no_power_of_two(int value, int least, int most);
    return outside(value, least, most) || (value & (value - 1)) != 0;
  endfunction

  // [[[cog sv.parameter_checks() ]]]
  if (outside(Cfg.protocol, 0, 6)) begin : g_protocol
    $error("Protocol must be 0 to 6");
  end
  if (outside(Cfg.cores, 1, 64)) begin : g_cores
    $error("Cores must be 1 to 64");
  end
  if (no_power_of_two(Cfg.l1_sets, 1, 4096)) begin : g_l1_sets
    $error("L1Sets must be a power of two from 1 to 4096");
  end
  if (outside(Cfg.l1_ways, 1, 16)) begin : g_l1_ways
    $error("L1Ways must be 1 to 16");
  end
  if (outside(Cfg.l1_mshrs, 1, 16)) begin : g_l1_mshrs
    $error("L1Mshrs must be 1 to 16");
  end
  if (outside(Cfg.l1_writebacks, 1, 16)) begin : g_l1_writebacks
    $error("L1Writebacks must be 1 to 16");
  end
  if (no_power_of_two(Cfg.l2_sets, 1, 65536)) begin : g_l2_sets
    $error("L2Sets must be a power of two from 1 to 65536");
  end
  if (outside(Cfg.l2_ways, 1, 32)) begin : g_l2_ways
    $error("L2Ways must be 1 to 32");
  end
  if (no_power_of_two(Cfg.banks, 1, 16)) begin : g_banks
    $error("Banks must be a power of two from 1 to 16");
  end
  if (outside(Cfg.trackers, 1, 32)) begin : g_trackers
    $error("Trackers must be 1 to 32");
  end
  if (no_power_of_two(Cfg.axi_data_bits, 64, 256)) begin : g_axi_data_bits
    $error("AxiDataBits must be a power of two from 64 to 256");
  end
  if (outside(Cfg.fetch_lines, 0, 1024)) begin : g_fetch_lines
    $error("FetchLines must be 0 to 1024");
  end
  if (outside(Cfg.device_ranges, 0, 4)) begin : g_device_ranges
    $error("DeviceRanges must be 0 to 4");
  end
  if (outside(Cfg.dma_port, 0, 1)) begin : g_dma_port
    $error("DmaPort must be 0 to 1");
  end
  if (outside(Cfg.axi_prot, 0, 7)) begin : g_axi_prot
    $error("AxiProt must be 0 to 7");
  end
  if (outside(Cfg.vid_bits, 2, 8)) begin : g_vid_bits
    $error("VidBits must be 2 to 8");
  end
  if (outside(Cfg.sla_entries, 1, 32)) begin : g_sla_entries
    $error("SlaEntries must be 1 to 32");
  end
  if (outside(Cfg.overflow_engines, 1, 16)) begin : g_overflow_engines
    $error("OverflowEngines must be 1 to 16");
  end
  if (outside(Cfg.write_buffer, 1, 256)) begin : g_write_buffer
    $error("WriteBuffer must be 1 to 256");
  end
  if (no_power_of_two(Cfg.write_entry_bytes, 8, 64)) begin : g_write_entry_bytes
    $error("WriteEntryBytes must be a power of two from 8 to 64");
  end
  if (no_power_of_two(Cfg.mark_bytes, 4, 64)) begin : g_mark_bytes
    $error("MarkBytes must be a power of two from 4 to 64");
  end
  if (outside(Cfg.token_memory, 0, 1)) begin : g_token_memory
    $error("TokenMemory must be TokensInTable (0) or TokensInUser (1)");
  end
  if (outside(Cfg.log_queue, 1, 16)) begin : g_log_queue
    $error("LogQueue must be 1 to 16");
  end
  if (outside(Cfg.log_filter, 0, 64)) begin : g_log_filter
    $error("LogFilter must be 0 to 64");
  end
  if (outside(Cfg.token_eviction, 0, 1)) begin : g_token_eviction
    $error("TokenEviction must be EvictTokensLast (0) or EvictAnyLine (1)");
  end
  if (Cfg.token_table_base % 64 != 0) begin : g_token_table_base
    $error("TokenTableBase must be a multiple of 64");
  end
  if (outside(Cfg.harts, 1, 2)) begin : g_harts
    $error("Harts must be 1 to 2");
  end
  if (outside(Cfg.variant, 0, 2)) begin : g_variant
    $error("Variant must be TwoBit (0) or OneBit (1) or Rw (2)");
  end
  if (outside(Cfg.busy_buffers, 0, 16)) begin : g_busy_buffers
    $error("BusyBuffers must be 0 to 16");
  end
  if (outside(Cfg.reader_counts, 0, 16)) begin : g_reader_counts
    $error("ReaderCounts must be 0 to 16");
  end
  if (outside(Cfg.rereads, 0, 1)) begin : g_rereads
    $error("Rereads must be RereadTakesToken (0) or RereadWalks (1)");
  end
  if (outside(Cfg.sched_window, 2, 4)) begin : g_sched_window
    $error("SchedWindow must be 2 to 4");
  end
  if (no_power_of_two(Cfg.sched_filter_bits, 16, 4096)) begin : g_sched_filter_bits
    $error("SchedFilterBits must be a power of two from 16 to 4096");
  end
  if (outside(Cfg.sched_reads, 1, 256)) begin : g_sched_reads
    $error("SchedReads must be 1 to 256");
  end
  if (outside(Cfg.sched_writes, 1, 64)) begin : g_sched_writes
    $error("SchedWrites must be 1 to 64");
  end
  if (outside(Cfg.sched_threads, 0, 64)) begin : g_sched_threads
    $error("SchedThreads must be 0 to 64");
  end
  // [[[end]]]

  if (Cfg.harts > 1 && (!Traits.shares_l1 || Cfg.cores * Cfg.harts > MaxCores)) begin : g_sharing
    $error(
        "Harts must be 1, unless the protocol lets two share an L1, and there are up to 32 cores"
    );
  end
  if (Harts > $bits(core_mask_t) && Harts <= MaxCores) begin : g_mask_bits
    $error("TXC_MASK_BITS must be at least the number of harts, with one more for fetch or DMA");
  end
  if (Cfg.banks > Cfg.l2_sets) begin : g_empty_banks
    $error("Banks must be at most L2Sets");
  end
  if (Cfg.banks * Cfg.trackers > 128) begin : g_axi_ids
    $error("Banks times Trackers must be at most 128, as an AXI ID has eight bits");
  end
  if (outside(AddrBits, 32, 48)) begin : g_addr_bits
    $error("TXC_ADDR_BITS must be 32 to 48");
  end
  if ((Cfg.fetch_lines & (Cfg.fetch_lines - 1)) != 0) begin : g_fetch_sets
    $error("FetchLines must be 0, or a power of two");
  end
  if (txc_io_pkg::has_io_l1(Cfg) && (Cfg.cores == MaxCores || Cfg.harts > 1)) begin : g_io_l1
    $error("FetchLines and DmaPort need Cores to be at most 63, and Harts to be 1");
  end
  if (Cfg.sched_threads != 0 && !Traits.thread_transactions) begin : g_unschedulable
    $error("SchedThreads must be 0, as the protocol has no single-thread transactions");
  end
  if (Cfg.sched_threads != 0 && Cfg.sched_threads < Cfg.cores * Cfg.harts) begin : g_too_few
    $error("SchedThreads must be 0, or at least the number of harts");
  end

endmodule
