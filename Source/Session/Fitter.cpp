#include "Session/Fitter.h"

#include "Catalogue/Entry.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Audio/SofaFile.h"
#include "Files/Text.h"
#include "Session/SharedRooms.h"

namespace tailfit
{
namespace
{
/** The audio thread cannot notify, so the input is looked at this often. */
constexpr std::chrono::milliseconds inputPollInterval{30};

constexpr auto loadFailure = "The room could not be loaded";

std::string matchFailure(const std::filesystem::path& recording)
{
    return "The room of " + inQuotes(recording.filename()) + " could not be matched";
}

JobResult resultWithHead(std::shared_ptr<const Head> head)
{
    JobResult result{{}, {Message::Kind::note, "Rooms now play on the head " + head->name + "."}};
    result.head = std::move(head);
    return result;
}

std::string shownName(const LoadedRoom& room)
{
    if (room.take)
        return room.take->measurement.name;
    if (room.source.inMemory)
        return room.source.inMemory->name;
    return room.source.files.empty() ? "" : oneLine(toUtf8(room.source.files.front().stem()));
}

/** A set of files is listed under its first, whichever was opened. */
ListPlace placeInFolder(const MeasurementSource& source)
{
    Findings ignored;
    const auto second = source.files.size() == 2 ? source.files.back() : std::filesystem::path();
    return {keyOfFile(
                chooseFiles(source.files.front(), {source.layout, second}, ignored).files.front()),
            true};
}

/** Spares the host's next save the encoding of a new room, unless another is on its way. */
void encodeRoomsAhead(SceneStore& store)
{
    Scene held;
    if (const SceneStore::Access state(store); !state->current.fit.isBusy)
        held = {state->current.main, state->current.partner};
    for (const auto slot : {Slot::main, Slot::partner})
        if (held[slot].room)
            sharedTextOf(held[slot].room, slot);
}

/** Returns null if the room's files are gone, damaged or changed. */
std::shared_ptr<const Take> unchangedTake(const LoadedRoom& room)
{
    try
    {
        auto source = room.source;
        auto measurement = readSource(source);
        if (source != room.source)
            return nullptr;
        return std::make_shared<const Take>(takeOf(std::move(measurement), room.options));
    }
    catch (const std::exception&)
    {
        return nullptr;
    }
}
} // namespace

void Fitter::start(FitReporter::Ticket ticket, const std::string& whatFails, Job job)
{
    auto run = [this, ticket, failure = whatFails, work = std::move(job)]() mutable
    {
        try
        {
            const Progress progress([&](double fraction, std::string_view stage)
                                    { return reporter.report(ticket, fraction, stage); });
            progress.report(0, "Reading");
            reporter.complete(ticket, work(progress, failure));
            ignoringFailure([this] { encodeRoomsAhead(store); });
        }
        catch (const std::exception& error)
        {
            reporter.fail(ticket, failureSentence(failure, error));
        }
    };

    try
    {
        queue.add(std::move(run));
    }
    catch (const std::exception& error)
    {
        reporter.fail(ticket, failureSentence(whatFails, error));
    }
}

void Fitter::fit(LoadedRoom room, Slot slot)
{
    if (!room.room && !room.source.files.empty())
        room.place = {keyOfFile(room.source.files.front()), true};
    const auto ticket =
        reporter.begin({.slot = slot, .name = shownName(room), .place = room.place});
    start(ticket, loadFailure,
          [this, ticket, wanted = std::move(room)](const Progress& progress,
                                                   std::string& whatFails) mutable
          {
              if (const auto& files = wanted.source.files;
                  !wanted.room && files.size() == 1 && isSofaFile(files.front()))
                  if (auto head = readHeadUnlessRoom(files.front()))
                      return resultWithHead(std::move(head));

              if (wanted.take || readAsResponse(wanted, progress))
              {
                  if (!wanted.room && !wanted.source.files.empty())
                      wanted.place = placeInFolder(wanted.source);
                  return importedRoom(wanted, progress,
                                      [&](LoadedRoom modelled)
                                      { reporter.playUnchecked(ticket, std::move(modelled)); });
              }

              const auto& file = wanted.source.files.front();
              whatFails = matchFailure(file);
              return matchedRoom(file, {}, progress);
          });
}

void Fitter::load(FitStatus status, std::function<JobResult(const Progress&, const Preview&)> work)
{
    const auto ticket = reporter.begin(std::move(status));
    start(ticket, loadFailure,
          [this, ticket, job = std::move(work)](const Progress& progress, std::string&)
          {
              return job(progress, [&](LoadedRoom modelled)
                         { reporter.playUnchecked(ticket, std::move(modelled)); });
          });
}

void Fitter::loadHead(const std::filesystem::path& file)
{
    start(reporter.begin({.name = oneLine(toUtf8(file.stem()))}), "The head could not be loaded",
          [file](const Progress&, std::string&) { return resultWithHead(readHead(file)); });
}

void Fitter::refit(LoadedRoom room, const ImportOptions& options, std::optional<Layout> layout,
                   Slot slot)
{
    if (!room.take && room.source.isEmpty())
        return store.post(Message::Kind::error,
                          "Only a measurement can be fitted again, and this room is a preset.");

    const auto changesTake = (options.keep == Keep::all) != (room.options.keep == Keep::all);
    if ((layout != room.source.layout || changesTake) && !room.source.isEmpty())
        room.take.reset();
    room.source.layout = layout;
    room.options = options;
    fit(std::move(room), slot);
}

void Fitter::findTake(const LoadedRoom& restored)
{
    if (!restored.room || restored.take || restored.source.files.empty())
        return;

    queue.add(
        [this, restored]
        {
            if (auto take = sharedTake(restored, [&] { return unchangedTake(restored); }))
                return store.attachTake(restored, take);

            // The room plays without its measurement, so the loss changes the sound only under
            // Compare.
            const auto status = store.status();
            if (store.controls().all().isOn(Control::compare) && status.main.room == restored.room)
                store.post(Message::Kind::warning,
                           "This project was saved with Compare on, but the model plays now. " +
                               status.whyNoCompare());
        });
}

void Fitter::match(const LoadedRoom& present, const std::filesystem::path& recording,
                   const TakeSelection& selection)
{
    start(reporter.begin({.name = oneLine(toUtf8(recording.stem()))}), matchFailure(recording),
          [recording, selection, lost = lostInRematch(present, recording)](const Progress& progress,
                                                                           std::string&)
          {
              auto result = matchedRoom(recording, selection, progress);
              result.message.text += lost;
              return result;
          });
}

void Fitter::matchAgainst(const LoadedRoom& room, const std::filesystem::path& dry)
{
    if (!room.recording)
        return store.post(Message::Kind::error,
                          "A dry take needs its recording. Match that first.");

    start(reporter.begin({.name = room.recording->name}), "The pair could not be matched",
          [recording = room.recording, dry](const Progress& progress, std::string&)
          {
              const auto dryTake = recording->dryTake(dry, {}, progress.part(0, 0));
              return matchedRoom(recording, &dryTake, progress);
          });
}

void Fitter::listen(Listening purpose, std::shared_ptr<InputTap::Listener> input,
                    const LoadedRoom& room)
{
    {
        const std::lock_guard lock(inputMutex);
        newestInput = input;
    }

    const auto isForRoom = purpose == Listening::room;
    const auto ticket = reporter.begin({.name = "the input", .listening = purpose});
    start(ticket,
          isForRoom ? "The room of the input could not be matched"
                    : "The tone could not be matched",
          [this, ticket, isForRoom, room, heard = std::move(input)](const Progress& progress,
                                                                    std::string&)
          {
              do
                  progress.report(heard->fraction(), "Listening");
              while (!queue.idleUnless([&] { return heard->hasEnded(); }, inputPollInterval));
              reporter.endListening(ticket);

              auto sound = heard->finish();
              if (sound.numSamples() == 0)
                  throw Error("no sound came in, so play the track while Tailfit listens");
              if (!isForRoom)
                  return roomWithToneOf(room, std::move(sound));
              return matchedRoom(
                  std::make_shared<const RecordedSound>(std::move(sound), "Learned room"), nullptr,
                  progress);
          });
}

void Fitter::stopListening()
{
    const std::lock_guard lock(inputMutex);
    queue.resumeIf(
        [this]
        {
            const auto input = newestInput.lock();
            if (input)
                input->requestEnd();
            return input != nullptr;
        });
}
} // namespace tailfit
