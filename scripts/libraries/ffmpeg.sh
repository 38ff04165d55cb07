# shellcheck shell=bash disable=SC2034,SC2154
package=ffmpeg
version=7:5.1.9-0+deb12u1
sha256=055f82fca9a92f1d47216be2c2488d09373c7ca154806fbc36b0127c191d5104
licences=(LICENSE.md COPYING.LGPLv2.1)
needs=(opus)

# Only the demuxers and decoders that Files/Audio/MediaTracks.cpp allows. With no protocol built in,
# the library cannot open a file or a connection by itself. The demuxers ac3, eac3 and loas only
# recognise the unlabelled tracks of a transport stream.
build() {
    local cross=()
    [[ -z $host ]] || cross=(--target-os=mingw32 --arch=x86_64 --cross-prefix="$host-"
        --enable-w32threads)
    ./configure --prefix="$prefix" --cc="$CC" --pkg-config=pkg-config --pkg-config-flags=--static \
        --optflags=-O1 --enable-pic --disable-{all,autodetect,network,asm,debug} \
        --enable-{avcodec,avformat,libopus} "${cross[@]}" \
        --enable-demuxer={aac,ac3,caf,eac3,loas,matroska,mov,mp3,mpegts,mxf,wv} \
        --enable-parser={aac,aac_latm,ac3,flac,mpegaudio,opus,vorbis} \
        --enable-decoder={aac,aac_latm,ac3,alac,eac3,flac,libopus,s302m,vorbis,wavpack} \
        --enable-decoder=mp{1,2,3}float \
        --enable-decoder=pcm_{s8,u8,alaw,mulaw,bluray,{s16,s24,s32,f32,f64}{be,le}}
    make -j "$jobs" install-libs install-headers
}
