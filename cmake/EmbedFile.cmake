# Run as a script: writes the file INPUT to OUTPUT as C++, in embeddedWords and embeddedBytes. Words
# compile much faster than single bytes. They are little-endian, as every target is.

cmake_minimum_required(VERSION 3.22)

file(SIZE "${INPUT}" bytes)
file(READ "${INPUT}" digits HEX)
math(EXPR padding "(8 - ${bytes} % 8) % 8")
string(REPEAT "00" ${padding} zeros)
string(REGEX REPLACE "(..)(..)(..)(..)(..)(..)(..)(..)" "0x\\8\\7\\6\\5\\4\\3\\2\\1,\n" words
       "${digits}${zeros}")
file(WRITE "${OUTPUT}"
     "constexpr size_t embeddedBytes = ${bytes};\nconst uint64_t embeddedWords[] = {\n${words}};\n")
