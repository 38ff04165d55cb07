# shellcheck shell=bash disable=SC2034,SC2154
package=flac
version=1.4.2+ds-2
sha256=2f855e77c68e3e9818b47553bb4f33918fb558fe9cf58b30a089a99f811d3beb
licences=(COPYING.Xiph)
needs=(ogg)

# CFLAGS has the hardening flags already.
build() {
    with_cmake -DBUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF -DINSTALL_MANPAGES=OFF \
        -DWITH_{FORTIFY_SOURCE,STACK_PROTECTOR,ASM}=OFF
}
