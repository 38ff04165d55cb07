# Run as a script: writes a hash of the files that LIST names to OUTPUT, as a C++ string.

cmake_minimum_required(VERSION 3.22)

file(READ "${LIST}" paths)
foreach(path IN LISTS paths)
    file(SHA1 "${path}" hash)
    string(APPEND hashes ${hash})
endforeach()
string(SHA1 hash "${hashes}")
file(WRITE "${OUTPUT}" "\"${hash}\"\n")
