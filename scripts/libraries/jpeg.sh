# shellcheck shell=bash disable=SC2034,SC2154
package=libjpeg-turbo
version=1:2.1.5-2
sha256=d718ead0dfbcbc8523665c02a7f7152e31039ded641d022868722623bb3b486d
licences=(LICENSE.md README.ijg)

# JUCE needs this to link, though Tailfit has no JPEG image. A native build uses the system's headers,
# so it must have the same interface, which is version 8 on Ubuntu.
build() {
    local options=(-DENABLE_SHARED=OFF -DWITH_{SIMD,TURBOJPEG,ARITH_ENC,ARITH_DEC}=OFF)
    if [[ -z $host && $("$CC" -E -include jconfig.h - <<<JPEG_LIB_VERSION | tail -n 1) == 80 ]]; then
        options+=(-DWITH_JPEG8=ON)
    fi
    with_cmake "${options[@]}"
    if [[ $host ]]; then
        cp jpegint.h "$prefix/include" # JUCE asks for this private header.
    else
        rm "$prefix"/include/{jconfig,jerror,jmorecfg,jpeglib}.h
    fi
}
