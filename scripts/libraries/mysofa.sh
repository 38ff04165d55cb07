# shellcheck shell=bash disable=SC2034,SC2154
package=libmysofa
version=1.3.1~dfsg0-1
sha256=5af4a5d833fbfbe20ca8c325a4d6ee99a6ae14ecc9fa42e91782c1cff82c2415
licences=(LICENSE)

# It also installs the MIT KEMAR head, which the programs embed. zlib is taken as for libpng.
build() {
    CFLAGS+=' -O2'
    with_cmake -DBUILD_TESTS=OFF -DBUILD_STATIC_LIBS=ON
}
