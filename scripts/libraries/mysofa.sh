# shellcheck shell=bash disable=SC2034,SC2154
package=libmysofa
version=1.3.3+dfsg-1 # This one is Debian 13's.
sha256=4132493ff13280969b8c27a12733f4ffd862c920e2c949964b826ba393965b2c
licences=(LICENSE)

# It also installs the MIT KEMAR head, which the programs embed. zlib is taken as for libpng.
build() {
    CFLAGS+=' -O2'
    with_cmake -DBUILD_TESTS=OFF -DBUILD_STATIC_LIBS=ON
}
