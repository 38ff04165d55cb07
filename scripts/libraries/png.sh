# shellcheck shell=bash disable=SC2034,SC2154
package=libpng1.6
version=1.6.39-2+deb12u5
sha256=7b86211030a34deb6b0a2cd7e1d9db0fe92443fd30cab537fb89b1e7f7c9f188
licences=(LICENSE)

# A native build uses the system's headers and zlib. Windows takes zlib from libz-mingw-w64-dev.
build() {
    with_cmake -DPNG_{SHARED,TESTS,EXECUTABLES,TOOLS,HARDWARE_OPTIMIZATIONS}=OFF
    [[ $host ]] || rm -r "$prefix"/include/{libpng*,png*.h}
}
