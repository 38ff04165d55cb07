#include "Editor/EditorFixture.h"
#include "Files/Audio/AudioWriter.h"
#include "Match/MadeRecordings.h"
#include "Match/Tone.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
struct MatchFixture : WindowFixture
{
    static Signal inRoom(const Signal& dry, double t60Seconds)
    {
        return recordThrough(dry, plainResponse(rate, 1, t60Seconds, 0), 50);
    }

    std::filesystem::path write(const std::string& name, const Signal& sound) const
    {
        writeAudio(folder / name, sound);
        return folder / name;
    }

    void choose(const juce::String& button, const std::filesystem::path& file)
    {
        user.click(button);
        user.type(ui::toFile(file).getFullPathName());
        user.press("return");
        user.settle();
    }

    /** Plays a mono sound on the plugin's track, and returns the output. */
    Signal playTrack(Signal sound)
    {
        sound.channels.push_back(sound.channels.front());
        const std::array channels{sound.channels[0].data(), sound.channels[1].data()};
        juce::AudioBuffer<float> buffer(channels.data(), 2, static_cast<int>(sound.numSamples()));
        juce::MidiBuffer midi;
        processor.processBlock(buffer, midi);
        return sound;
    }

    void listenTo(const juce::String& button, const Signal& sound)
    {
        user.click(button);
        playTrack(sound);
        CHECK(user.find<juce::Button>(button).getButtonText() == "Match now");
        user.click(button);
        user.settle();
    }

    const ui::UncertaintyBand& band() const
    {
        return user.find<ui::DecayPage>("Decay time against frequency").uncertainty();
    }
};

struct LastValue : juce::AudioProcessorParameter::Listener
{
    void parameterValueChanged(int, float position) override { value = position; }
    void parameterGestureChanged(int, bool) override {}
    std::optional<float> value;
};
} // namespace

TEST_CASE_METHOD(MatchFixture, "A dropped recording is matched, shows its range, and is one undo")
{
    dial("Mix").enter("30");
    CHECK(band().slices().empty());
    LastValue toldToHost;
    processor.parameter(Control::mix).addListener(&toldToHost);
    user.drop({write("Set.wav", inRoom(babble(rate, 10, 1), 0.8))});
    user.settle();
    CHECK_NOTHROW(runUntil([&] { return toldToHost.value == 1.0f; }));
    processor.parameter(Control::mix).removeListener(&toldToHost);

    CHECK_THAT(described("Notice"), ContainsSubstring("Matched Set as a recording"));
    CHECK(described("Presets") == "Set");
    CHECK(user.find<juce::Button>("Fit").getButtonText().startsWith("Confidence"));
    CHECK(control(Control::direct) == 0);
    const auto played = octaveT30(renderResponse(), 1000);
    CHECK(played == Approx(0.8).epsilon(0.2));

    REQUIRE_FALSE(band().slices().empty());
    const auto slice = band().sliceAt(1000);
    CHECK((slice.isExcited && slice.lowSeconds < played && played < slice.highSeconds));
    CHECK(slice.highSeconds < 2 * slice.lowSeconds);
    CHECK_FALSE(band().sliceAt(15000).isExcited);

    user.click("Undo");
    user.settle();
    CHECK(room().info.name == "Start");
    CHECK(control(Control::mix) == Approx(0.3));
    CHECK(band().slices().empty());
}

TEST_CASE_METHOD(MatchFixture, "A dropped poly file is matched by its boom, or as the user chooses")
{
    const auto dry = babble(rate, 8, 1);
    const auto lavalier = recordThrough(dry, plainResponse(rate, 1, 0.8, 12, 2), 50);
    user.drop({write("Poly.wav", polyOf({linearTimecode(rate, 8), lavalier, inRoom(dry, 0.8)}))});
    user.settle();
    CHECK_THAT(described("Notice"), ContainsSubstring("channel 3 of the 3"));
    user.click("Match");
    auto& channel = user.find<juce::ComboBox>("Channel");
    CHECK(channel.getText() == "Auto: Channel 3");
    const auto directRatioDb = [&] { return room().estimate()->bands[3].directRatioDb.value; };
    const auto boomDb = directRatioDb();

    channel.setSelectedItemIndex(2, juce::sendNotificationSync);
    user.settle();
    CHECK(directRatioDb() > boomDb + 6);

    auto& start = user.find<juce::TextEditor>("Start");
    const auto enter = [&](const juce::String& time)
    {
        start.setText(time, false);
        start.onReturnKey();
        user.settle();
    };
    enter("3");
    CHECK(firstFinding(room().findings, FindingCode::matchedBlindly)->numbers[0] ==
          Approx(5).margin(0.1));
    CHECK(channel.getText() == "Channel 2");
    enter("10:00:00:00");
    CHECK_THAT(described("Notice"), ContainsSubstring("no timecode"));
    CHECK(start.getText() == "0:03");
    enter("soon");
    CHECK_THAT(described("Notice"), ContainsSubstring("must be a time"));
}

TEST_CASE_METHOD(MatchFixture, "Learn matches the input, and says why if it cannot")
{
    user.click("Match");
    listenTo("Learn", Signal::silence(rate, 1, 1000));
    CHECK_THAT(described("Notice"), ContainsSubstring("no sound came in"));
    listenTo("Learn", babble(rate, 1, 1));
    CHECK_THAT(described("Notice"), ContainsSubstring("too short"));

    user.click("Learn");
    user.click("Cancel");
    user.settle();
    CHECK(user.find<juce::Button>("Learn").getButtonText() == "Learn");
    CHECK(room().info.name == "Start");

    listenTo("Learn", babble(rate, 8, 1));
    CHECK_THAT(described("Notice"), ContainsSubstring("too dry to show a room"));

    listenTo("Learn", inRoom(babble(rate, 10, 2), 1.2));
    CHECK(room().info.name == "Learned room");
    CHECK(octaveT30(renderResponse(), 1000) == Approx(1.2).epsilon(0.2));
}

TEST_CASE_METHOD(MatchFixture, "Match tone gives the input the recording's colour, until it is off")
{
    user.click("Match");
    CHECK(ui::reasonOf(user.find("Match tone")).contains("recording first"));
    const auto studio = babble(rate, 8, 5);
    auto muffled = babble(rate, 8, 6);
    auto& samples = muffled.channels.front();
    for (size_t n = 1; n < samples.size(); ++n)
        samples[n] = std::lerp(samples[n - 1], samples[n], 0.08f);
    choose("Open recording", write("Set.wav", inRoom(muffled, 0.5)));

    const auto worstErrorDb = [&]
    {
        processor.prepareToPlay(rate, 512);
        const auto heard = withLocation(room(), {playTrack(studio), ""}, nullptr);
        double worst = 0;
        for (size_t octave = 3; octave < 8; ++octave)
            worst = std::max(worst, std::abs(heard.estimate()->recordingDb[octave] -
                                             room().estimate()->recordingDb[octave]));
        return worst;
    };
    const auto plainDb = worstErrorDb();
    CHECK(plainDb > 8);

    listenTo("Match tone", studio);
    CHECK(worstErrorDb() < 3);
    CHECK(user.find<ui::FlatButton>("Match").isMarked());
    user.click("Match tone");
    CHECK_FALSE(hasMatchedTone(room()));
    CHECK(worstErrorDb() == Approx(plainDb).margin(0.1));
}

TEST_CASE_METHOD(MatchFixture, "Room tone plays a matched background, and keeps the host awake")
{
    user.click("Match");
    CHECK(ui::reasonOf(user.find("Room tone")).contains("matched"));
    choose("Open recording", write("Set.wav", inRoom(babble(rate, 8, 6), 0.5)));
    CHECK(ui::reasonOf(user.find("Room tone")).isEmpty());

    const auto peakOfSilence = [&]
    {
        processor.prepareToPlay(rate, 512);
        return std::ranges::max(playTrack(Signal::silence(rate, 1, 4000)).channels.front());
    };
    CHECK(peakOfSilence() == 0);
    processor.session().setControl(Control::roomTone, 0);
    CHECK(peakOfSilence() > 1e-5);
    CHECK(std::isinf(processor.getTailLengthSeconds()));
}

TEST_CASE_METHOD(MatchFixture, "A dry take turns the estimate into the room itself")
{
    const auto dry = babble(rate, 5, 3);
    user.click("Match");
    CHECK_FALSE(user.find("Add dry take").isEnabled());
    choose("Open recording", write("Return.wav", inRoom(dry, 0.4)));
    choose("Add dry take", write("Send.wav", dry));
    CHECK_THAT(described("Notice"), ContainsSubstring("against its dry take"));
    CHECK(band().slices().empty());
    CHECK(octaveT30(renderResponse(), 2000) == Approx(0.4).epsilon(0.1));
}
} // namespace tailfit::test
