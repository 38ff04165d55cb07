# shellcheck shell=bash disable=SC2034,SC2154
package=libsndfile
version=1.2.0-1+deb12u1
sha256=74686b038b925f4b238d0a37e36671e5b924fe1678083037494923140403fa8e
licences=(COPYING src/ALAC/LICENSE src/GSM610/COPYRIGHT)
needs=(ogg vorbis flac opus)

# FFmpeg reads MP3, which saves two libraries here.
build() {
    CFLAGS+=' -DFLAC__NO_DLL'
    with_cmake -DBUILD_{PROGRAMS,EXAMPLES,REGTEST}=OFF -DENABLE_{MPEG,CPACK,PACKAGE_CONFIG}=OFF \
        -DINSTALL_MANPAGES=OFF -DCMAKE_DISABLE_FIND_PACKAGE_{ALSA,Sndio,Speex,SQLite3}=ON
    grep 'define HAVE_EXTERNAL_XIPH_LIBS 1' objects/src/config.h
}
