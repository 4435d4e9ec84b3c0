// Included ahead of Verilator's runtime. A failed assertion would otherwise print to standard
// output and end the process; these send it to the model library instead.
#pragma once

int txc_capture_printf(const char* format, ...);

#define VL_PRINTF txc_capture_printf
#define VL_USER_STOP
#define VL_USER_FATAL
