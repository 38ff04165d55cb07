# shellcheck shell=bash disable=SC2034,SC2154
package=libsoxr
version=0.1.3-4
sha256=ce1af0b2dda238ffb7ad2ccea606d132d4153a2bf1b63994fcebc7e0a8db8970
licences=(LICENCE COPYING.LGPL)

build() {
    CFLAGS+=' -O2'
    with_cmake -DBUILD_{TESTS,EXAMPLES}=OFF -DWITH_{OPENMP,LSR_BINDINGS,DEV_TRACE}=OFF \
        -DLIB_INSTALL_DIR="$prefix/lib"
}
