# shellcheck shell=bash disable=SC2034,SC2154
package=highway
version=1.0.3-3+deb12u1
sha256=e85a23bede87aaf121fc530d30ccfa30d0d9e5620ea51736578620e5d3245401
licences=(LICENSE)

# The vector code is in the headers. The library only asks the processor what it can do.
build() { with_cmake -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF; }
