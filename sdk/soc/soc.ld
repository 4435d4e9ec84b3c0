/* A program lies at the start of RAM, where the boot ROM jumps to. The heap follows it. */
ENTRY(_start)

PHDRS {
  text PT_LOAD FLAGS(5);
  data PT_LOAD;
  tls PT_TLS;
}

SECTIONS {
  . = 0x80000000;
  .start : {
    KEEP(*(.text.start))
    . = 0x80; /* where a loader looks for the arguments */
    KEEP(*(.arguments))
  } :text
  .text : { *(.text .text.*) } :text
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) } :text
  txc_restarts : { KEEP(*(txc_restarts)) } :text
  .init_array : ALIGN(4) {
    __init_array_start = .;
    KEEP(*(.preinit_array SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
    __init_array_end = .;
    __fini_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) .fini_array))
    __fini_array_end = .;
  } :text

  /* No line has both code and data, as a fetch would conflict with a transaction's store. */
  .tdata : ALIGN(64) { __tdata_start = .; *(.tdata .tdata.*) __tdata_end = .; } :data :tls
  .tbss : { *(.tbss .tbss.* .tcommon) __tbss_end = .; } :data :tls
  .data : ALIGN(64) {
    *(.data .data.*)
    __global_pointer$ = . + 0x800;
    *(.sdata .sdata.*)
  } :data
  .bss : ALIGN(4) { __bss_start = .; *(.sbss .sbss.* .bss .bss.* COMMON) . = ALIGN(64); } :data
  __heap_start = .;

  /DISCARD/ : { *(.eh_frame .eh_frame_hdr) }
}
