# cmake -DBUNDLE=<folder> -DURI=<plugin> -P AddLv2Class.cmake
file(APPEND "${BUNDLE}/dsp.ttl" "\n<${URI}> a lv2:ReverbPlugin .\n")
