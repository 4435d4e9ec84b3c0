// The layout of the overflow region in memory, and the jobs of txc_hmtx_overflow.
//
// The region is a hash table of versions, with linear probing. A bucket has eight slots. The slots'
// data come first, a line each, and then a line of tags for each bucket. Tags of all zeros are an
// empty bucket.
package txc_hmtx_overflow_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  localparam int MaxSizeBits = 24;
  localparam int SlotBits = 3;
  localparam int Slots = 1 << SlotBits;

  typedef logic [SlotBits-1:0] slot_t;
  typedef logic [MaxSizeBits-SlotBits-1:0] bucket_t;

  // A version as it was parked: commits are applied on reading. It has no `spec` bit, so that eight
  // tags with the widest addresses fit a line.
  typedef struct packed {
    line_addr_t addr;
    payload_t mod;
    payload_t high;
    moesi_e state;
  } tag_t;

  function automatic tag_t tag_of(line_addr_t addr, txc_hmtx_pkg::version_t line);
    return '{addr: addr, mod: line.mod, high: line.high, state: line.state};
  endfunction

  function automatic line_t line_in(tag_t tag);
    return tag.state == I ? NoLine : txc_hmtx_pkg::version(tag.state, tag.mod, tag.high);
  endfunction

  typedef struct packed {
    logic    valid;
    bucket_t bucket;
  } link_t;

  typedef struct packed {
    link_t next;  // the buckets in use form a list, so that a walk skips the others
    logic listed;  // this bucket is on the list
    logic overflowed;  // a version found this bucket full, so a search goes on to the next
    tag_t [Slots-1:0] tags;
  } bucket_tags_t;

  // Each bank of home has an equal part of the region, which it lays out as if that were the whole.
  function automatic settings_t part_of_bank(cfg_t cfg, settings_t settings, bank_t bank);
    line_addr_t lines_before = line_addr_t'(bank) * (line_addr_t'(Slots) + 1'b1);
    settings.overflow_size -= 5'($clog2(cfg.banks));
    settings.overflow_base += lines_before << (settings.overflow_size - 5'(SlotBits));
    return settings;
  endfunction

  function automatic bucket_t bucket_mask(settings_t settings);
    return ~(bucket_t'('1) << (settings.overflow_size - 5'(SlotBits)));
  endfunction

  // Four neighbouring lines share a bucket, and a stride of any power of two spreads out.
  function automatic bucket_t first_bucket(settings_t settings, line_addr_t addr);
    return bucket_t'(addr >> 2 ^ addr >> 9 ^ addr >> 16) & bucket_mask(settings);
  endfunction

  function automatic line_addr_t data_addr(settings_t settings, bucket_t bucket, slot_t slot);
    return settings.overflow_base + line_addr_t'({bucket, slot});
  endfunction

  function automatic line_addr_t tags_addr(settings_t settings, bucket_t bucket);
    line_addr_t data_lines = line_addr_t'(1) << settings.overflow_size;
    return settings.overflow_base + (data_lines | line_addr_t'(bucket));
  endfunction

  // ---- An engine's work

  typedef enum logic [1:0] {
    Park,
    Search,
    Tidy,
    Drain
  } job_e;

  typedef enum logic [3:0] {
    Waiting,
    Lock,  // wait until no other engine holds the bucket
    ReadTags,
    Scan,
    ReadData,
    WriteData,
    LeaveBucket,
    WriteTags,
    NextBucket,
    Answer
  } state_e;

  typedef struct packed {
    job_e kind;
    payload_t lcvid;
    bucket_t bucket;
    slot_t slot;

    logic found;  // this bucket has a slot to park in, or a line to take out
    logic untidy;  // a scanned slot holds committed data, so a tidy would make room
    logic overtaken;  // another job has freed a slot since this one began
    logic failed;  // the job has given up, as it cannot read the region

    probe_reply_t reply;
  } job_t;

  function automatic job_t new_job(job_e kind, payload_t lcvid, bucket_t bucket);
    return '{kind: kind, lcvid: lcvid, bucket: bucket, reply: '0, default: '0};
  endfunction

endpackage
