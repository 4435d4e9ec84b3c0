// What kind of protocol a machine has. The shared RTL builds its optional parts by these traits, and
// never asks for a protocol by name.
package txc_traits_pkg;
  import txc_pkg::*;

  typedef struct packed {
    // [[[cog sv.trait_fields() ]]]
    // Home has no directory, and probes every L1.
    logic probes_all;
    // A line has a version for each VID, and a transaction may span threads.
    logic keeps_versions;
    // A speculative load may take its data from a store that is still queued.
    logic forwards_stores;
    // Each transaction belongs to one thread.
    logic thread_transactions;
    // The L1 marks what a transaction reads, and a write buffer holds its stores.
    logic buffers_writes;
    // A transaction may refuse a probe, so that the requester must ask again.
    logic denies_requests;
    // A marked line may be lost, and is compared with its old data on its return.
    logic validates_values;
    // A line's tokens go with it to the L2 and memory, and handlers settle conflicts.
    logic has_tokens;
    // The tokens of a line name their thread, or count its readers.
    logic counts_tokens;
    // Home may mark a grant, so that the L1 gives the line back and the access traps.
    logic bounces_misses;
    // Two harts may share a core and its L1.
    logic shares_l1;
    // [[[end]]]
  } traits_t;

  function automatic traits_t traits_of(cfg_t cfg);
    traits_t traits = '0;
    // [[[cog sv.trait_values() ]]]
    traits.probes_all = cfg.protocol == Hmtx;
    traits.keeps_versions = cfg.protocol == Hmtx;
    traits.forwards_stores = cfg.protocol == Hmtx;
    traits.thread_transactions = cfg.protocol inside {BestEffort, Dptm, TokenTm, LiteTm, Rtm};
    traits.buffers_writes = cfg.protocol inside {BestEffort, Dptm, Rtm};
    traits.denies_requests = cfg.protocol inside {BestEffort, Dptm};
    traits.validates_values = cfg.protocol == Dptm;
    traits.has_tokens = cfg.protocol inside {TokenTm, LiteTm};
    traits.counts_tokens = cfg.protocol == TokenTm;
    traits.bounces_misses = cfg.protocol == LiteTm;
    traits.shares_l1 = cfg.protocol inside {TokenTm, LiteTm};
    // [[[end]]]
    return traits;
  endfunction

endpackage
