# shellcheck shell=bash disable=SC2034,SC2154
package=fftw3
version=3.3.10-1
sha256=5c6a64c8047e33f122fb1eebd4316178e3da86da16de70da0527906adcf22924
licences=(COPYING COPYRIGHT)

# Single precision, with the SSE2 and AVX code that Debian's own build has, so that both systems make
# the same plans. FFTW's CMake build would use AVX in files that every processor runs. Its Makefiles
# take four times as long as this, which leaves out the codelets for real data: Tailfit plans only
# complex transforms.
build() {
    local table
    ./configure --host="$host" --enable-{single,sse2,avx} --disable-{fortran,doc} --with-our-malloc
    {
        echo '#include "kernel/ifftw.h"'
        for table in r2cf r2cb r2r sse2 avx; do
            echo "const solvtab X(solvtab_rdft_$table) = {SOLVTAB_END};"
        done
    } >rdft/no-codelets.c

    # Reading the header of intrinsics would take longer than compiling a codelet.
    cp config.h intrinsics.h
    echo '#include <immintrin.h>' >>intrinsics.h
    # shellcheck disable=SC1003,SC2016 # This is Make's syntax.
    printf '%s\n' \
        'sources := $(wildcard $(addsuffix /*.c, api kernel simd-support dft dft/scalar \' \
        '    dft/scalar/codelets dft/simd/sse2 dft/simd/avx rdft rdft/scalar reodft))' \
        'libfftw3f.a: $(sources:.c=.o); $(AR) rcs $@ $^' \
        'CPPFLAGS = -I.' \
        'dft/simd/avx/%.o: CPPFLAGS += -mavx -include intrinsics.h' \
        '$(filter dft/simd/avx/%, $(sources:.c=.o)): intrinsics.h.gch' \
        'intrinsics.h.gch: intrinsics.h; $(CC) $(CFLAGS) -mavx -o $@ $<' >Makefile.complex

    # GCC cannot align the stack for AVX on Windows (its bug 54412), so no move may rely on that.
    make -f Makefile.complex -j "$jobs" AR="$host-ar" \
        CFLAGS="$CFLAGS -O2 -fno-schedule-insns -Wa,-muse-unaligned-vector-move"
    cp libfftw3f.a "$prefix/lib"
    cp api/fftw3.h "$prefix/include"
}
