#pragma once

#include "Model/Layout.h"

#include <string>

namespace tailfit
{
/** What a file's name or description says about its layout. The text is split into lower-case
    words, so that "TrueStereo", "true_stereo" and "True Stereo" all match. */
class LayoutWords
{
public:
    static LayoutWords ofName(std::string_view fileName);
    static LayoutWords ofDescription(std::string_view description);

    /** Returns the layout of so many channels that the words name in full. */
    std::optional<Layout> layoutFor(size_t numChannels) const;

    // These leave something open, or may mean something else, so the sound must settle it.
    bool saysAmbisonic() const;
    bool saysMidSide() const { return hasAny({"mid side", "midside", "mid and side"}); }
    bool saysMs() const;
    bool saysAcn() const { return hasAny({"acn"}); }
    bool saysQuad() const { return hasAny({"quad"}); }
    bool saysLcrs() const { return hasAny({"lcrs"}); }
    bool saysBinaural() const { return hasAny({"binaural", "brir", "dummy head", "kemar"}); }

private:
    explicit LayoutWords(std::string_view text);

    bool hasAny(std::initializer_list<std::string_view> phrases) const;
    std::optional<Layout> speakersFor(size_t numChannels) const;
    std::optional<Layout> ambisonicsFor(size_t numChannels) const;

    std::string spaced = " ";
    bool isName = false, isAmbFile = false, hasMsAsTitle = false;
};

/** Returns nothing if no order has so many channels. */
std::optional<Layout> ambisonicsWith(size_t numChannels, AmbisonicNorm norm = AmbisonicNorm::sn3d);

/** Returns the first named layout of so many speakers, with or without an LFE among them. */
std::optional<Layout> speakersWith(size_t numChannels, bool withLfe);
} // namespace tailfit
