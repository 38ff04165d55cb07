#include "Files/Audio/AudioWriter.h"
#include "Session/Jobs.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Matching the same file again says what is lost")
{
    const TemporaryFolder folder;
    const auto take = folder / "take.wav";
    writeAudio(take, whiteNoise(16000, 1, 4, 1));
    const auto lost = [&](const Room& room, const std::filesystem::path& file)
    {
        auto present = asLoaded(room);
        present.recording = std::make_shared<const RecordedSound>(take);
        return lostInRematch(present, file);
    };

    Room room;
    CHECK(lost(room, take).empty());
    room.location = {.toneDb = LocationBands{}};
    CHECK_THAT(lost(room, take), ContainsSubstring("matched tone"));
    CHECK(lost(room, folder / "other.wav").empty());
    room.findings.push_back({FindingCode::pairRecovered});
    CHECK_THAT(lost(room, take), ContainsSubstring("dry take"));
}
