/* What picolibc's stdio.h lacks. */
#pragma GCC system_header
#include_next <stdio.h>

#if __POSIX_VISIBLE >= 200809
_ssize_t getdelim(char** line, size_t* capacity, int delimiter, FILE* stream);
_ssize_t getline(char** line, size_t* capacity, FILE* stream);
#endif
