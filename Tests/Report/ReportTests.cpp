#include "Report/HtmlReport.h"
#include "Report/Markup.h"
#include "Report/PlotScale.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <cmath>

namespace tailfit::test
{
namespace
{
Measurement reportedRoom()
{
    return {{decayingNoise(16000, 2, 0.9, 0.6, 1), Layout::stereo}, "Hall"};
}

size_t timesIn(std::string_view text, std::string_view part)
{
    size_t count = 0;
    for (auto at = text.find(part); at != text.npos; at = text.find(part, at + 1))
        ++count;
    return count;
}
} // namespace

TEST_CASE("A report holds the table and the figures, and needs no other file")
{
    const auto page = htmlReport(reportedRoom());
    for (const auto* part : {"<h1>Hall</h1>", "ISO 3382-1", "Decay time by frequency", "IACC",
                             "Measured: decay curves", "Measured: spectrogram"})
        CHECK(timesIn(page, part) > 0);

    constexpr std::string_view tile = "T30, mid bands<b>";
    CHECK(std::stod(page.substr(page.find(tile) + tile.size(), 4)) == Approx(0.6).margin(0.04));
    CHECK(timesIn(page, "href=") == timesIn(page, "href='data:image/png;base64,iVBORw0KGgo"));
    CHECK(timesIn(page, "src=") == 0);
}

TEST_CASE("Names, credits and notes stay plain text")
{
    const std::string text = "</title><script>'a' & \"b\"</script> Théâtre";
    auto measured = reportedRoom();
    measured.name = text;
    measured.findings = {{FindingCode::storedNote, {}, {text}}};

    Room room{.info = {text, text, text, text}};
    room.findings = {measured.findings.front(), {FindingCode::storedWarning, {}, {text}}};
    room.fidelity.bands = {{1000, 1.0, 1.2}, {2000, 1.0, 1.01}};

    constexpr std::string_view escaped = "&#60;/title&#62;&#60;script&#62;&#39;a&#39; &#38; "
                                         "&#34;b&#34;&#60;/script&#62; Théâtre";
    const auto alone = htmlReport(measured), fit = htmlReport(measured, room, measured.response);
    CHECK(timesIn(alone + fit, "<script") == 0);
    CHECK(timesIn(alone, escaped) == 3);
    CHECK(timesIn(fit, escaped) == 6);
    CHECK(timesIn(fit, "Drawn: spectrogram") > 0);
    CHECK(timesIn(fit, "<td class='miss'>") == 1);

    const auto svg = toSvg({text, {text}, {text}, {{text, {1, 2}, {3, 4}}}});
    CHECK(timesIn(svg, "<script") == 0);
}

TEST_CASE("The report of a kept recording says so, and shows no match")
{
    const auto measured = reportedRoom();
    Room room{.info = {"Gate"}, .sound = Sampled{}};
    room.fidelity.bands = {{1000, 1.0, 1.0}};
    const auto page = htmlReport(measured, room, measured.response);
    CHECK(timesIn(page, "Plays<b>as recorded") == 1);
    CHECK(timesIn(page, "Match<b>") + timesIn(page, "the model matches") == 0);
}

TEST_CASE("A file that supports few values still gets a report")
{
    auto measured = reportedRoom();
    auto& signal = measured.response.signal;

    SECTION("a dead first channel")
    {
        std::ranges::fill(signal.channels[0], 0.0f);
        CHECK(timesIn(htmlReport(measured), "<p>Channel 2.") == 1);
    }
    SECTION("three samples")
    {
        signal.channels = {{1, 0, 0}};
        CHECK(timesIn(htmlReport(measured), "T30, mid bands<b>&ndash;") == 1);
    }
    SECTION("but not one with none")
    {
        signal.channels = {{}};
        CHECK_THROWS_WITH(htmlReport(measured), ContainsSubstring("no samples"));
    }
}

TEST_CASE("Axes end on round numbers and pass over what they cannot show")
{
    const PlotScale linear({}, {0.3, std::nan(""), 9.2}, 0, 200);
    CHECK(linear.ticks() == std::vector<double>{0, 2, 4, 6, 8, 10});
    CHECK(linear.pixelOf(5) == Approx(100));

    const PlotScale logarithmic({"", 10, 1000, true}, {}, 0, 100);
    CHECK(logarithmic.ticks() == std::vector<double>{10, 100, 1000});
    CHECK(logarithmic.pixelOf(100) == Approx(50));
    CHECK_FALSE(logarithmic.canShow(0));

    CHECK(tickText(12500) == "12.5k");
    CHECK(fixedText(-0.004, 2) == "0.00");
    CHECK(fixedText(-1.5, 2) == "-1.50");
}
} // namespace tailfit::test
