/* Code and constants, and then data. The heap and the stacks come from the kernel. */
ENTRY(_start)

PHDRS {
  text PT_LOAD FLAGS(5);
  data PT_LOAD FLAGS(6);
  tls PT_TLS;
}

SECTIONS {
  . = 0x10000;
  .text : { *(.text .text.*) } :text
  .rodata : {
    *(.rodata .rodata.* .srodata .srodata.*)
    __txc_restarts_start = .;
    KEEP(*(.txc_restarts))
    __txc_restarts_end = .;
    . = ALIGN(8);
    __preinit_array_start = .;
    KEEP(*(.preinit_array))
    __preinit_array_end = .;
    __init_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
    __init_array_end = .;
    __fini_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) .fini_array))
    __fini_array_end = .;
  } :text
  /DISCARD/ : { *(.eh_frame .eh_frame.*) }

  . = ALIGN(4096);
  .tdata : {
    __txc_tls_start = .;
    *(.tdata .tdata.*)
    __txc_tdata_end = .;
  } :data :tls
  .tbss : { *(.tbss .tbss.* .tcommon) } :data :tls
  __txc_tls_end = ADDR(.tbss) + SIZEOF(.tbss);
  ASSERT(ALIGNOF(.tdata) <= 4096 && ALIGNOF(.tbss) <= 4096, "a thread-local variable is aligned to more than a page")

  .data ALIGN(64) : {
    *(.data .data.*)
    . = ALIGN(8);
    __global_pointer$ = . + 0x800;
    *(.sdata .sdata.*)
  } :data
  .bss : { *(.sbss .sbss.* .scommon) *(.bss .bss.* COMMON) } :data
}
