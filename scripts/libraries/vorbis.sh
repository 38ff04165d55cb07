# shellcheck shell=bash disable=SC2034,SC2154
package=libvorbis
version=1.3.7-1
sha256=b25d27beb9162607c95cf58aa2b764d110bd1a1568d3926a96c523320b49171f
licences=(COPYING)
needs=(ogg)

build() { with_cmake; }
