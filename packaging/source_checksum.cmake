# Writes OUTPUT, a C++ file that defines source_checksum() for the list SOURCES.
foreach(source ${SOURCES})
  file(SHA256 ${source} sum)
  string(APPEND sums ${sum})
endforeach()
string(SHA256 sum ${sums})
file(WRITE ${OUTPUT} "namespace txc { const char* source_checksum() { return \"${sum}\"; } }\n")
