#include "Api/Handles.h"
#include "Wording/RefusalText.h"

#include <algorithm>

namespace tailfit::api
{
namespace
{
/** Empty text selects the first. */
template <typename Enum>
Enum choiceCalled(std::string_view option, const std::string& name,
                  std::span<const std::string_view> names)
{
    const auto found = name.empty() ? names.begin() : std::ranges::find(names, name);
    if (found != names.end())
        return static_cast<Enum>(found - names.begin());

    std::string listed;
    for (const auto& choice : names)
        listed.append(listed.empty() ? "" : choice == names.back() ? " or " : ", ").append(choice);
    throw UsageError(std::string(option) + " must be " + listed + ", not '" + name + "'");
}

Measurement readToFit(const Sound& response, const FitOptions& options)
{
    return response.impl->read({layoutCalled(options.layout), options.secondFile,
                                options.joinsPartners, options.measurement,
                                options.azimuthDegrees});
}

Room::Impl imported(Measurement file, const ImportOptions& options, bool isRaw,
                    const Progress& progress)
{
    if (!isRaw)
        return {{importRoom(std::move(file), options, progress)}};
    auto raw = importRaw(file, options.keep, progress);
    return {{std::move(raw.room)}, std::move(raw.estimate), raw.sampleRate};
}
} // namespace

ImportOptions importOptionsOf(const FitOptions& options)
{
    const ImportOptions chosen{choiceCalled<Keep>("keep", options.keep, keepNames),
                               choiceCalled<FitMethod>("method", options.method, fitMethodNames)};
    if (options.raw && chosen.method != FitMethod::exact)
        throw UsageError("--raw needs --method exact");
    if (options.raw && chosen.keep == Keep::all)
        throw UsageError("--raw gives a model, so it cannot keep all");
    return chosen;
}

Take takeToFit(const Sound& response, const FitOptions& options)
{
    auto file = readToFit(response, options);
    return options.raw ? Take(std::move(file)) : takeOf(std::move(file), importOptionsOf(options));
}

Room fit(const Sound& response, const FitOptions& options, const Observer& observer)
{
    const auto importOptions = importOptionsOf(options);
    const auto progress = progressOf(observer);
    progress.report(0, "Reading");
    auto file = readToFit(response, options);

    const auto fileFindings = file.findings;
    const auto failure = "cannot fit " + response.impl->subject();
    if (firstFinding(fileFindings, FindingCode::layoutAmbiguous) != nullptr)
        throw Error(withFileWarnings(failure, fileFindings));
    try
    {
        auto room = asStored(imported(std::move(file), importOptions, options.raw, progress));
        report(room.impl->preset.room.findings, observer);
        return room;
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error& error)
    {
        throw Error(
            withFileWarnings(failure + ": " + causeText(error, Audience::command), fileFindings));
    }
}
} // namespace tailfit::api
