#include "Files/Preset/RoomJson.h"

#include "Dsp/Maths.h"
#include "Files/Preset/ChannelJson.h"
#include "Files/Preset/EstimateJson.h"
#include "Files/Preset/FindingsJson.h"
#include "Files/Preset/LocationJson.h"
#include "Files/Preset/PresetFields.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/ReportJson.h"
#include "Files/Preset/SampledJson.h"
#include "Files/Preset/SoundFieldJson.h"
#include "Files/Text.h"
#include "Model/DecayCurve.h"
#include "Model/LayoutConversion.h"

namespace tailfit
{
namespace
{
constexpr NumberField sampleRateField{"sample_rate", limits::lowestSampleRate,
                                      limits::highestSampleRate, fields::decimals, 0};

constexpr std::array<std::pair<std::string_view, std::string RoomInfo::*>, 4> infoFields{{
    {"name", &RoomInfo::name},
    {"category", &RoomInfo::category},
    {"credit", &RoomInfo::credit},
    {"licence", &RoomInfo::licence},
}};

constexpr std::array<std::pair<std::string_view, std::string FitSource::*>, 4> fitSourceFields{{
    {"name", &FitSource::name},
    {"fingerprint", &FitSource::fingerprint},
    {"options", &FitSource::options},
    {"labels", &FitSource::labels},
}};

Json fitSourceToJson(const Origin& origin)
{
    auto json = Json::object();
    if (const auto* fitted = std::get_if<Fitted>(&origin); fitted != nullptr && fitted->source)
        for (const auto& [key, member] : fitSourceFields)
            json.add(key, Json::text(validUtf8(*fitted->source.*member, limits::longestTextBytes)));
    return json;
}

std::optional<FitSource> fitSourceFromJson(const JsonField& info)
{
    const auto json = info.find("fitted_from");
    if (!json)
        return std::nullopt;

    FitSource source;
    for (const auto& [key, member] : fitSourceFields)
        source.*member = json->textOr(key);
    return source;
}

Json infoToJson(const RoomInfo& info, const Origin& origin)
{
    auto json = Json::tallObject();
    for (const auto& [key, member] : infoFields)
        json.add(key, Json::text(validUtf8(info.*member, limits::longestTextBytes)));
    json.add("method", Json::text(methodName(origin)));
    json.addUnlessEmpty("tags", Json::listOf(info.tags, Json::text));
    if (!info.description.empty())
        json.add("description", Json::text(validUtf8(info.description, limits::longestTextBytes)));
    json.addUnlessEmpty("fitted_from", fitSourceToJson(origin));
    return json;
}

Origin originFromJson(const JsonField& room)
{
    const auto info = room.find("info"), field = room.find("field"), report = room.find("report");
    const auto method = info ? info->textOr("method") : "";
    if (auto recipe = field ? recipeFromJson(*field) : std::nullopt)
        return Designed{std::move(recipe)};
    if (auto estimate = report ? readEstimate(*report) : RoomEstimate(); !estimate.bands.empty())
        return estimate;
    if (method == "design")
        return Designed{};

    const auto index = std::ranges::find(fitMethodNames, method) - fitMethodNames.begin();
    if (index < std::ssize(fitMethodNames))
        return Fitted{static_cast<FitMethod>(index), fitSourceFromJson(*info)};
    return Authored{method};
}

Json earlyToJson(const EarlyModel& early, const EarlySamples& samples)
{
    auto json = Json::object();
    fields::imageRate.write(json, early.imageRate);
    fields::flight.write(json, early.flightSeconds);
    fields::mixing.write(json, early.mixingSeconds);
    if (early.riseEndSeconds > 0)
    {
        fields::riseStart.write(json, std::min(early.riseStartSeconds, early.riseEndSeconds));
        fields::riseEnd.write(json, early.riseEndSeconds);
    }
    if (samples.needsReshaping)
        json.add("reshape_measured", Json::boolean(true));
    return json;
}

EarlyModel earlyFromJson(const JsonField& json)
{
    const EarlyModel usual;
    const EarlyModel early{fields::imageRate.find(json).value_or(usual.imageRate),
                           fields::flight.find(json).value_or(usual.flightSeconds),
                           fields::mixing.find(json).value_or(usual.mixingSeconds),
                           fields::riseStart.find(json).value_or(0),
                           fields::riseEnd.find(json).value_or(0)};
    if (early.riseStartSeconds > early.riseEndSeconds)
        json[fields::riseStart.key].fail("must not be later than rise_end");
    return early;
}

Json coherenceSpanToJson(const CoherenceSpan& span)
{
    std::vector<double> real, imaginary;
    for (const auto pair : span.pairs)
    {
        real.push_back(std::isnan(pair.real()) ? 0 : pair.real());
        imaginary.push_back(std::isnan(pair.imag()) ? 0 : pair.imag());
    }

    auto json = Json::object();
    fields::spanStart.write(json, span.startSeconds);
    fields::realParts.writeList(json, real, real.size());
    fields::imaginaryParts.writeList(json, imaginary, imaginary.size());
    return json;
}

std::vector<CoherenceSpan> coherenceSpansFromJson(const JsonField& json, size_t numChannels)
{
    const auto numPairs = pairIndex(numChannels, 0);
    std::vector<CoherenceSpan> spans;
    for (const auto& item : json.items(0, fields::maxCoherenceSpans))
    {
        CoherenceSpan span{fields::spanStart.read(item), {}};
        if (!spans.empty() && span.startSeconds < spans.back().startSeconds)
            item[fields::spanStart.key].fail("must not be earlier than the span before it");

        const auto real = fields::realParts.readList(item, numPairs, numPairs);
        const auto imaginary = fields::imaginaryParts.readList(item, numPairs, numPairs);
        for (size_t i = 0; i < numPairs; ++i)
            span.pairs.emplace_back(std::complex(real[i], imaginary[i]));
        spans.push_back(std::move(span));
    }
    return spans;
}

Layout layoutFromJson(const JsonField& json, size_t numChannels)
{
    const auto layout = parseLayout(json.text());
    if (!layout)
        json.fail("must be one of " + layoutNames());
    if (*layout != withoutMatrix(*layout))
        json.fail("must not be " + layoutName(*layout) + ", which only audio files have");
    if (*layout != Layout::discrete && numChannelsOf(*layout) != numChannels)
        json.fail("needs " + counted(numChannelsOf(*layout), "channel") + ", but the room has " +
                  std::to_string(numChannels));
    return layout == Layout::binaural ? Layout::stereo : *layout;
}

/** Returns the channel's highest level after checking it. Values that are each in range can
    still multiply to an excessive level. */
double checkedLevelDb(const ChannelModel& channel, std::span<const float> earlySamples,
                      const JsonField& json)
{
    auto highestDb = fields::quietestDb;
    const auto check = [&](std::string_view list, size_t index, double db)
    {
        if (!(db <= fields::loudestRoomDb))
            json.itemsOf(list, limits::maxJsonValues)[index].fail(
                "is too loud: its gain passes the limit of " + withDigits(fields::loudestRoomDb) +
                " dB");
        highestDb = std::max(highestDb, db);
    };

    for (size_t b = 0; b < channel.bands.size(); ++b)
        check("bands", b, powerToDb(DecayCurve(channel.bands[b]).totalEnergy()));
    for (size_t b = 0; b < channel.octaves.size(); ++b)
        check("octaves", b, powerToDb(DecayCurve(channel.octaves[b]).totalEnergy()));
    for (size_t i = 0; i < channel.modes.size(); ++i)
        check(fields::modes.key, i,
              gainToDb(channel.modes[i].amplitude * channel.modes[i].t60Seconds / sixtyDecibels));
    for (const auto& reflection : channel.reflections)
        for (const double db : reflection.gainsDb)
            highestDb = std::max(highestDb, db);
    auto peak = 0.0f;
    for (const auto sample : earlySamples)
        peak = std::max(peak, std::abs(sample));
    return std::max(highestDb, gainToDb(peak));
}

void checkDrawLength(const RoomModel& room, const JsonField& channels)
{
    const auto samplesPerSecond = room.sampleRate * static_cast<double>(room.channels.size());
    const auto maxSeconds = static_cast<double>(limits::mostSamples) / samplesPerSecond;
    if (maxSeconds < longestResponseSeconds && responseSeconds(room) > maxSeconds)
        channels.fail("ring for too long: at this rate, " +
                      counted(room.channels.size(), "channel") + " may last " +
                      withDecimals(maxSeconds, 1) + " s");
}

Modelled modelFromJson(const JsonField& json)
{
    Modelled modelled;
    auto& room = modelled.model;
    room.sampleRate = std::round(sampleRateField.read(json));

    const auto channels = json["channels"];
    auto highestDb = fields::quietestDb;
    for (const auto& item : channels.items(1, limits::maxChannels))
    {
        const auto& channel = room.channels.emplace_back(channelFromJson(item, room.sampleRate));
        const auto& samples =
            modelled.early.channels.emplace_back(earlySamplesFromJson(item, room.sampleRate));
        highestDb = std::max(highestDb, checkedLevelDb(channel, samples, item));
    }
    if (highestDb < fields::quietestRoomDb && !json.find("recording"))
        channels.fail("are all silent");

    room.layout = layoutFromJson(json["layout"], room.channels.size());
    if (const auto early = json.find("early"))
    {
        room.early = earlyFromJson(*early);
        modelled.early.needsReshaping = early->booleanOr("reshape_measured", false);
    }

    const auto numBands = numBandsAt(room.sampleRate);
    if (!json.itemsOf("coherence", numBands).empty())
        for (const auto& band : json["coherence"].items(numBands, numBands))
            room.coherence.push_back(coherenceSpansFromJson(band, room.channels.size()));

    if (const auto field = json.find("field"))
        room.field = soundFieldFromJson(*field);
    checkDrawLength(room, channels);
    return modelled;
}
} // namespace

RoomInfo infoFromJson(const JsonField& json)
{
    RoomInfo info;
    for (const auto& [key, member] : infoFields)
        info.*member = json.textOr(key);
    info.description = json.textOr("description");

    std::string tags;
    for (const auto& tag : json.itemsOf("tags", maxTags))
        tags.append(tag.text()).append(",");
    info.tags = parseTags(tags);
    return info;
}

void addRoomToJson(Json& object, const Room& room, const JsonField* readFrom)
{
    const auto& model = room.model();
    const EarlySamples none;
    const auto* modelled = std::get_if<Modelled>(&room.sound);
    const auto& early = modelled != nullptr ? modelled->early : none;

    object.add("info", infoToJson(room.info, room.origin));
    sampleRateField.write(object, model.sampleRate);
    object.add("layout", Json::text(layoutName(model.layout)));
    if (room.isBinaural)
        object.add("binaural", Json::boolean(true));
    if (room.levelling == Levelling::balanced)
        object.add("balanced", Json::boolean(true));
    if (room.balanceLimitDb != usualBalanceLimitDb)
        object.add("balance_limit_db", Json::number(room.balanceLimitDb));
    if (room.attackMakeUp != 1)
        object.add("attack_make_up", Json::number(room.attackMakeUp));
    if (room.distanceCues != 1)
        object.add("distance_cues", Json::number(room.distanceCues));
    if (room.salt != 0)
        object.add("salt", Json::exact(static_cast<double>(room.salt)));
    object.addUnlessEmpty("report", reportToJson(room));
    if (room.location)
        object.add("location", locationToJson(*room.location));
    object.add("early", earlyToJson(model.early, early));
    object.addUnlessEmpty("field", soundFieldToJson(model.field, room.recipe()));

    auto channels = Json::tallList();
    for (size_t c = 0; c < model.channels.size(); ++c)
        channels.add(channelToJson(model.channels[c], early.of(c), model.sampleRate));
    object.add("channels", std::move(channels));
    object.addUnlessEmpty("coherence", Json::listOf(
                                           model.coherence,
                                           [](const std::vector<CoherenceSpan>& spans)
                                           { return Json::listOf(spans, coherenceSpanToJson); },
                                           Json::tallList()));
    addPlaybackToJson(object, room.sound, readFrom);
}

Room roomFromJson(const JsonField& json)
{
    const auto info = json.find("info");
    Room room{info ? infoFromJson(*info) : RoomInfo(), soundFromJson(json, modelFromJson(json)),
              originFromJson(json)};
    room.isBinaural =
        room.model().layout == Layout::stereo &&
        json.booleanOr("binaural", parseLayout(json["layout"].text()) == Layout::binaural);
    if (json.booleanOr("balanced", false))
        room.levelling = Levelling::balanced;
    room.balanceLimitDb = std::round(json.numberOr("balance_limit_db", usualBalanceLimitDb, 0, 48));
    room.attackMakeUp = json.numberOr("attack_make_up", 1, 0, 1);
    room.distanceCues = json.numberOr("distance_cues", 1, 0, 1);
    if (const auto location = json.find("location"))
        room.location = locationFromJson(*location);
    room.salt = static_cast<uint32_t>(json.numberOr("salt", 0, 0, UINT32_MAX));
    if (const auto report = json.find("report"))
    {
        room.fidelity = fidelityFromJson(*report);
        room.findings = readFindings(*report);
        if (playsAsRecorded(room))
            room.fidelity.score.reset();
    }
    return room;
}
} // namespace tailfit
