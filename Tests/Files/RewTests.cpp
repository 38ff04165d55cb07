#include "Files/Audio/AudioReader.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
std::string rewHeader(uint64_t length, const std::string& interval = "3.125E-5",
                      const std::string& scaling = "not normalised")
{
    return "* Impulse Response data saved by REW V5.31\r\n* IR is " + scaling +
           "\r\n* Measurement: Crypt\r\n0.25 // Peak value before normalisation\r\n" +
           "100 // Peak index\r\n" + std::to_string(length) + " // Response length\r\n" + interval +
           " // Sample interval (seconds)\r\n-1.0 // Start time (seconds)\r\n* Data start\r\n";
}
} // namespace

TEST_CASE("REW's text export gives its samples and its rate")
{
    const TemporaryFolder folder;
    const auto path = folder / "crypt.txt";
    const auto samples = smallRoom().channels[0];
    auto text = rewHeader(samples.size());
    for (const auto sample : samples)
        text += withDigits(sample, 9) + "\r\n";

    SECTION("as REW writes it") {}
    SECTION("with decimal commas")
    {
        std::replace(text.begin(), text.end(), '.', ',');
    }
    SECTION("with a byte-order mark, and no last line end")
    {
        text = "\xef\xbb\xbf" + text.substr(0, text.size() - 2);
    }

    writeFile(path, text);
    const auto read = readMeasurement(path);
    CHECK(looksLikeAudio(path));
    CHECK(read.response.signal.sampleRate == 32000);
    CHECK((read.response.signal.channels == std::vector<std::vector<float>>{samples}));
    CHECK(read.findings.empty());
}

TEST_CASE("REW's normalising is undone, and a rounded interval gives the usual rate")
{
    const TemporaryFolder folder;
    writeFile(folder / "a.txt", rewHeader(5, "2.2676E-5", "normalised") + "1.0\n-5E-1\n");
    const auto read = readMeasurement(folder / "a.txt");
    CHECK(read.response.signal.sampleRate == 44100);
    CHECK(read.response.signal.channels[0] == std::vector{0.25f, -0.125f});
    CHECK(read.findings.at(0).code == FindingCode::fileCut);
}

TEST_CASE("Text that is no usable response is refused by its cause")
{
    const TemporaryFolder folder;
    const auto path = folder / "bad.txt";
    const auto refuses = [&](const std::string& text, const std::string& cause)
    {
        writeFile(path, text);
        CHECK_THROWS_WITH(readMeasurement(path), ContainsSubstring(cause));
    };
    const auto ones = [](size_t count)
    {
        std::string lines;
        while (lines.size() < 2 * count)
            lines += "1\n";
        return lines;
    };

    refuses(rewHeader(2) + "1\nNaN\n", "line 11 is not a number");
    refuses(rewHeader(2) + "1\n" + std::string(100'000, '1'), "line 11 is too long");
    refuses(rewHeader(2) + "1\n1E300\n", "the limit is +100");
    refuses(rewHeader(2), "no samples");
    refuses(rewHeader(2, "0") + ones(2), "no sample interval");
    refuses(rewHeader(2, "1E-6") + ones(2), "1000000 Hz");
    refuses(rewHeader(UINT64_MAX) + ones(2), "limit of 120 s");
    refuses(rewHeader(2, "2.5E-4") + ones(484'000), "limit of 120 s");
    refuses("* Measurement data measured by REW V5.31\n", "export the impulse response");
    refuses(ones(100), "no sample rate");

    // A folder's other files are passed over, and not reported.
    CHECK_FALSE(looksLikeAudio(path));
    writeFile(folder / "a.heic", pack(24, 4, ByteOrder::big) + "ftypheic");
    CHECK_FALSE(looksLikeAudio(folder / "a.heic"));
}
} // namespace tailfit::test
