#pragma once

extern "C"
{
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

// A distribution's FFmpeg brings over a hundred libraries with it, and loading them takes half as
// long as a fit. So it is loaded at its first call: inside our namespace, these names hide its own.
#if defined(TAILFIT_SHARED_FFMPEG) && defined(__linux__)
#include <algorithm>
#include <array>

namespace tailfit
{
/** Throws Error if the library cannot be loaded. */
void* ffmpegSymbol(const char* name);

template <size_t size>
struct SymbolName
{
    constexpr explicit SymbolName(const char (&text)[size])
    {
        std::copy_n(text, size, letters.begin());
    }

    std::array<char, size> letters{};
};

template <SymbolName name, typename Result, typename... Arguments>
struct LateFunction
{
    static Result call(Arguments... arguments)
    {
        static const auto function =
            reinterpret_cast<Result (*)(Arguments...)>(ffmpegSymbol(name.letters.data()));
        return function(arguments...);
    }
};

template <SymbolName name, typename Result, typename... Arguments>
LateFunction<name, Result, Arguments...> lateFunctionLike(Result (*)(Arguments...));

// NOLINTBEGIN(bugprone-macro-parentheses, readability-identifier-naming)
#define TAILFIT_LATE(name)                                                                         \
    inline constexpr auto name = &decltype(lateFunctionLike<SymbolName(#name)>(&::name))::call;
TAILFIT_LATE(av_channel_layout_channel_from_index)
TAILFIT_LATE(av_dict_free)
TAILFIT_LATE(av_dict_get)
TAILFIT_LATE(av_dict_set)
TAILFIT_LATE(av_find_input_format)
TAILFIT_LATE(av_frame_alloc)
TAILFIT_LATE(av_frame_free)
TAILFIT_LATE(av_free)
TAILFIT_LATE(av_get_exact_bits_per_sample)
TAILFIT_LATE(av_get_packed_sample_fmt)
TAILFIT_LATE(av_log_set_level)
TAILFIT_LATE(av_malloc)
TAILFIT_LATE(av_max_alloc)
TAILFIT_LATE(av_packet_alloc)
TAILFIT_LATE(av_packet_free)
TAILFIT_LATE(av_packet_unref)
TAILFIT_LATE(av_read_frame)
TAILFIT_LATE(av_sample_fmt_is_planar)
TAILFIT_LATE(av_seek_frame)
TAILFIT_LATE(av_strdup)
TAILFIT_LATE(av_strerror)
TAILFIT_LATE(avcodec_alloc_context3)
TAILFIT_LATE(avcodec_find_decoder)
TAILFIT_LATE(avcodec_flush_buffers)
TAILFIT_LATE(avcodec_free_context)
TAILFIT_LATE(avcodec_get_name)
TAILFIT_LATE(avcodec_open2)
TAILFIT_LATE(avcodec_parameters_to_context)
TAILFIT_LATE(avcodec_receive_frame)
TAILFIT_LATE(avcodec_send_packet)
TAILFIT_LATE(avformat_alloc_context)
TAILFIT_LATE(avformat_close_input)
TAILFIT_LATE(avformat_find_stream_info)
TAILFIT_LATE(avformat_open_input)
TAILFIT_LATE(avio_alloc_context)
TAILFIT_LATE(avio_context_free)
#undef TAILFIT_LATE
// NOLINTEND(bugprone-macro-parentheses, readability-identifier-naming)
} // namespace tailfit
#endif
