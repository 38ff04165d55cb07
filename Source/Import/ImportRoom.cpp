#include "Import/ImportRoom.h"

#include "Fit/Exact/FitExact.h"
#include "Import/FidelityCheck.h"
#include "Import/Keeping.h"
#include "Import/Refusals.h"

namespace tailfit
{
namespace
{
/** Under Keep::automatic, a model with a lower score gives way to its samples. A higher limit would
    cost more rooms their Size, Density and microphones. */
constexpr double leastScoreOfModel = 0.7;

EarlyPart earlyPartFor(Keep keep)
{
    return keep == Keep::nothing ? EarlyPart::modelled : EarlyPart::measured;
}

Room fittedRoom(ModelFit fit, const Measurement& measurement, FitMethod method)
{
    auto room = modelledRoom(measurement.name, std::move(fit.sound), Fitted{method});
    room.info.credit = measurement.attribution.credit;
    room.info.licence = measurement.attribution.licence;
    room.isBinaural = measurement.isBinaural && room.model().layout == Layout::stereo;
    room.findings = measurement.findings;
    append(room.findings, fit.findings);
    return room;
}

/** Decides between the fitted model and the samples. */
class Importer
{
public:
    Importer(const Take& take, const ImportOptions& chosen, const Progress& progress)
        : measurement(take.measurement), options(chosen), keeper(take),
          isExact(options.method == FitMethod::exact), fitShare(isExact ? 0.95 : 0.45),
          rest(progress.part(fitShare, 1)),
          fit((isExact ? fitExact : fitSubband)(measurement.response, earlyPartFor(options.keep),
                                                progress.part(0, fitShare))),
          fitted(fittedRoom(fit, measurement, options.method))
    {
    }

    Room run(const RoomListener& onModelled) const
    {
        return keeper.withoutEmptyScore(choose(onModelled));
    }

private:
    Room choose(const RoomListener& onModelled) const
    {
        const auto isAutomatic = options.keep == Keep::automatic;
        if (options.keep == Keep::all || (isAutomatic && !keeper.isRoomLike()))
        {
            if (auto kept = keptWhole({FindingCode::extendedOnRequest}))
                return std::move(*kept);
            if (!isAutomatic)
                throw Error("the recording is too large to keep in a preset: shorten it, or keep "
                            "only its early part");
            return tooLargeToKeep(checkedModel(check()));
        }

        if (onModelled)
            onModelled(keeper.asModel(fitted));
        const auto checked = check();

        // `--method exact` always keeps its model of a room, even where it fits badly.
        const auto fault = isAutomatic && !isExact ? faultOf(checked) : std::nullopt;
        if (!fault)
            return checkedModel(checked);
        auto kept = keptWhole(*fault);
        return kept ? std::move(*kept) : tooLargeToKeep(checkedModel(checked));
    }

    ModelCheck check() const
    {
        return checkModel(std::get<Modelled>(fitted.sound), measurement.response.signal, fit.fade,
                          rest.part(0, 0.7));
    }

    std::optional<Finding> faultOf(const ModelCheck& checked) const
    {
        if (!keeper.isFollowedBy(checked.drawn))
            return Finding{FindingCode::extendedForShape};
        if (checked.comparedScore < leastScoreOfModel)
            return Finding{FindingCode::extendedForFidelity, {checked.fidelity.score.value_or(0)}};
        return std::nullopt;
    }

    Room checkedModel(const ModelCheck& checked) const
    {
        auto room = keeper.asModel(fitted);
        room.fidelity = checked.fidelity;
        append(room.findings, checked.findings);
        return room;
    }

    std::optional<Room> keptWhole(const Finding& reason) const
    {
        return keeper.asSamples(fitted, reason, rest.part(0.7, 1));
    }

    static Room tooLargeToKeep(Room room)
    {
        room.findings.push_back({FindingCode::tooLargeToKeep});
        return room;
    }

    const Measurement& measurement;
    ImportOptions options;
    Keeper keeper;
    bool isExact;
    double fitShare;
    Progress rest;
    ModelFit fit;
    Room fitted;
};
} // namespace

Take takeOf(Measurement file, const ImportOptions& options)
{
    return options.keep == Keep::all ? Take(std::move(file)) : selectTake(std::move(file));
}

Room importRoom(const Take& take, const ImportOptions& options, const Progress& progress,
                const RoomListener& onModelled)
{
    const auto doubts = options.keep == Keep::all ? Findings() : requireResponse(take);
    auto room = Importer(take, options, progress).run(onModelled);
    append(room.findings, doubts);
    progress.report(1, "Comparing");
    return room;
}

RawImport importRaw(const Measurement& file, Keep keep, const Progress& progress)
{
    auto exact = fitExactRaw(file.response, earlyPartFor(keep), progress.part(0, 0.95));
    auto room = fittedRoom(std::move(exact.fit), file, FitMethod::exact);
    const auto checked = checkModel(std::get<Modelled>(room.sound), file.response.signal, {},
                                    progress.part(0.95, 1));
    room.fidelity = checked.fidelity;
    append(room.findings, checked.findings);
    return {std::move(room), std::move(exact.estimate), exact.sampleRate};
}

Keep keptIn(const Room& room)
{
    const auto* modelled = std::get_if<Modelled>(&room.sound);
    return modelled == nullptr ? Keep::all : modelled->early.empty() ? Keep::nothing : Keep::early;
}
} // namespace tailfit
