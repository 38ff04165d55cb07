#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/FileSystem.h"
#include "Files/FileVariants.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("A path may be long and in any script")
{
    const TemporaryFolder folder;
    const auto relative = longPathInManyScripts();
    const auto deep = folder / relative;
    REQUIRE(relative.u16string().size() > 300);
    makeFolders(deep);
    makeFolders(deep);

    const std::string name = "Зал 🎻";
    const auto left = deep / pathFromUtf8(name + " L.wav");
    const auto right = deep / pathFromUtf8(name + " R.wav");
    const auto room = smallRoom();
    writeAudio(left, room);
    writeAudio(left, Signal{room.sampleRate, {room.channels[0]}});
    writeAudio(right, Signal{room.sampleRate, {room.channels[1]}});

    CHECK(toUtf8(left.stem()) == name + " L");
    CHECK((readMeasurement(right).response.signal.channels == room.channels));
    CHECK(listFolderTree(folder.path()).files ==
          std::vector{relative / left.filename(), relative / right.filename()});
    CHECK(isSameFile(left, deep / ".." / deep.filename() / left.filename()));
    CHECK_FALSE(isSameFile(left, right));
    CHECK_THROWS_WITH(readFile(deep / pathFromUtf8("無"), 1),
                      ContainsSubstring("無': no such file"));
}

TEST_CASE("A file's status tells files, folders and devices apart")
{
    const TemporaryFolder folder;
    writeFile(folder / "a", "12345");
    CHECK(statusOf(folder / "a").kind == FileKind::regular);
    CHECK(statusOf(folder / "a").numBytes == 5);
    CHECK(statusOf(folder.path()).kind == FileKind::folder);
    for (const auto* name : {"b", "b/c", "a/c", "what?"})
        CHECK(statusOf(folder / name).kind == FileKind::missing);
    CHECK_THROWS_WITH(makeFolders(folder / "a" / "c"), ContainsSubstring("cannot make the folder"));

#ifdef _WIN32
    const auto* nowhere = "NUL";
#else
    const auto* nowhere = "/dev/null";
#endif
    REQUIRE(statusOf(nowhere).kind == FileKind::device);
    CHECK_NOTHROW(writeFile(nowhere, "bytes"));
}

#ifdef _WIN32
// Wine does not keep Windows' limit on length, so the prefix that lifts it is checked by itself.
TEST_CASE("Windows is given paths in their extended form")
{
    CHECK((extendedPath("C:/Rooms/./Old/../Hall.wav") == LR"(\\?\C:\Rooms\Hall.wav)"));
    CHECK((extendedPath(LR"(\\studio\rooms\Hall.wav)") == LR"(\\?\UNC\studio\rooms\Hall.wav)"));
    CHECK((extendedPath(LR"(\\?\C:\Hall.wav)") == LR"(\\?\C:\Hall.wav)"));
    CHECK((extendedPath("Hall.wav") == extendedPath(".") + LR"(\Hall.wav)"));
}

TEST_CASE("A file that is held open is not replaced, and the message says why")
{
    const TemporaryFolder folder;
    writeFile(folder / "a", "earlier");
    const auto reader = OpenFile::forReading(folder / "a");
    CHECK_THROWS_WITH(writeFile(folder / "a", "later"), ContainsSubstring("is using it"));
    CHECK(contentsOf(folder / "a") == "earlier");
    CHECK(namesIn(folder.path()) == std::vector<std::string>{"a"});
}
#endif
} // namespace tailfit::test
