#include "Editor/EditorFixture.h"
#include "Files/Audio/AudioWriter.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
struct EnvelopeFixture : WindowFixture
{
    ui::EnvelopePage& page() const { return user.find<ui::EnvelopePage>("Level against time"); }
    ui::EnvelopeHandle& handle(const juce::String& name) const
    {
        return user.find<ui::EnvelopeHandle>(name + " handle");
    }

    void dragTo(const juce::String& name, double seconds)
    {
        user.drag(handle(name), {page().xAt(seconds) - handle(name).anchor().x, 0});
        user.settle();
    }

    /** The level of the rendered sound between two times. */
    double heardDb(double fromSeconds, double toSeconds)
    {
        const auto samples = renderResponse().channels[0];
        double sum = 1e-30;
        for (auto n = toSamples(fromSeconds, rate); n < toSamples(toSeconds, rate); ++n)
            sum += square<double>(samples[n]);
        return powerToDb(sum);
    }
};

struct HandleGestures : juce::AudioProcessorParameter::Listener
{
    void parameterValueChanged(int, float) override {}
    void parameterGestureChanged(int, bool starts) override { text += starts ? "(" : ")"; }
    std::string text;
};
} // namespace

TEST_CASE_METHOD(EnvelopeFixture, "The sound starts and ends where its handles are dragged to")
{
    editor.setWidth(ui::Editor::smallestWidth);
    user.click("Envelope");
    user.settle();
    HandleGestures gestures;
    processor.parameter(Control::gate).addListener(&gestures);
    dragTo("Pre-delay", 0.05);
    dragTo("Gate", 0.2);
    processor.parameter(Control::gate).removeListener(&gestures);
    CHECK(gestures.text == "()");
    CHECK(dial("Decay").getDescription().startsWith("0.15 s, gated"));

    CHECK(heardDb(0, 0.047) < heardDb(0.047, 0.06) - 60);
    CHECK(heardDb(0.203, 0.3) < heardDb(0.185, 0.197) - 40);
    user.settle();
    CHECK(page().playedDbAt(0.04) < -60);
    CHECK(page().playedDbAt(0.18) > -45);
    CHECK(page().playedDbAt(0.21) < -60);

    user.click("Undo");
    CHECK_FALSE(processor.controls().isOn(Control::gate));
    CHECK(control(Control::preDelay) == Approx(50).margin(1));
}

TEST_CASE_METHOD(EnvelopeFixture, "Early and Tail are dragged by the decibels of the plot")
{
    user.click("Envelope");
    user.settle();
    const auto earlyDb = heardDb(0.002, 0.012), tailDb = heardDb(0.15, 0.25);
    user.drag(handle("Tail"), {0, 40});
    REQUIRE(control(Control::tail) < -8);
    CHECK(heardDb(0.15, 0.25) - tailDb == Approx(control(Control::tail)).margin(0.3));
    CHECK(heardDb(0.002, 0.012) == Approx(earlyDb).margin(0.3));

    user.drag(handle("Early"), {0, 20});
    CHECK(control(Control::early) == Approx(control(Control::tail) / 2).margin(0.1));
    user.type("-3");
    user.press("return");
    CHECK(control(Control::early) == Approx(-3));
    user.click(handle("Early"), {}, 2);
    CHECK(control(Control::early) == 0);
}

TEST_CASE_METHOD(EnvelopeFixture,
                 "Reversed, Gate's handle is the peak and Attack runs back from it")
{
    user.click("Envelope");
    user.settle();
    user.click("Reverse the envelope");
    user.settle();
    dragTo("Gate", 0.2);
    CHECK(control(Control::gate) == Approx(200).margin(2));
    CHECK(heardDb(0.17, 0.2) > heardDb(0.01, 0.04) + 20);
    CHECK(heardDb(0.205, 0.3) < heardDb(0.17, 0.2) - 60);

    user.settle();
    dragTo("Attack", 0.12);
    CHECK(control(Control::attack) == Approx(80).margin(3));
    CHECK(heardDb(0.19, 0.2) < heardDb(0.15, 0.16) - 6);
}

TEST_CASE_METHOD(EnvelopeFixture, "A synced gate's handle moves from note to note")
{
    editor.viewModel().set(Control::gateSync, *infoOf(Control::gateSync).fromText("1/8"));
    user.click("Envelope");
    user.settle();
    CHECK(user.tryFind("Gate handle") == nullptr);
    const auto note = [&] { return infoOf(Control::gateSync).toText(control(Control::gateSync)); };
    dragTo("Gate sync", 0.13);
    CHECK(note() == "1/16");
    CHECK(editor.viewModel().heardTime().seconds == Approx(0.125));
    user.press("cursor right");
    CHECK(note() == "1/16d");
}

TEST_CASE_METHOD(EnvelopeFixture, "A recorded gate shows its length, and no node that does nothing")
{
    auto gate = whiteNoise(rate, 2, 0.36, 1);
    for (auto& channel : gate.channels)
    {
        for (auto& sample : channel)
            sample *= 0.1f;
        channel.resize(toSamples(0.6, rate));
    }
    writeAudio(folder / "gate.wav", gate, Layout::stereo);
    user.drop({folder / "gate.wav"});
    user.settle();
    CHECK(dial("Decay").getDescription() == "0.36 s, as recorded");
    CHECK(user.tryFind("Level against time") != nullptr);

    user.click("Decay");
    CHECK(user.tryFind("Curve node 3") == nullptr);
    user.click("Stage");
    user.drag(user.find("Stage view"), {40, -40});
    CHECK(control(Control::distance) == 1);
}

TEST_CASE_METHOD(WindowFixture, "The decay page follows the music, and takes no audio at rest")
{
    auto& page = user.find<ui::DecayPage>("Decay time against frequency");
    const auto& tap = processor.session().player().wetTap();
    constexpr size_t point = 100;
    const auto step = twoPi * ui::LiveSpectrum::hzAt(point) / rate;
    juce::AudioBuffer<float> buffer(2, 800);
    juce::MidiBuffer midi;
    int n = 0;
    const auto tapsBlock = [&](double gain)
    {
        for (int i = 0; i < buffer.getNumSamples(); ++i, ++n)
            for (const auto c : {0, 1})
                buffer.setSample(c, i, static_cast<float>(gain * std::sin(step * n)));
        const auto before = tap.position();
        processor.processBlock(buffer, midi);
        return tap.position() != before;
    };

    CHECK_FALSE(tapsBlock(0));
    runUntil([&] { return tapsBlock(0.2) && page.liveTail().heightAt(point) > 0.6f; });
    runUntil([&] { return tapsBlock(0.2) && page.liveTail().heightAt(point + 40) < 0.05f; });
    runUntil([&] { return !tapsBlock(0); });
    CHECK(page.liveTail().isResting());

    runUntil([&] { return tapsBlock(0.2); });
    user.click("Stage");
    tapsBlock(0.2);
    runFor(100);
    CHECK_FALSE(tapsBlock(0.2));
}
} // namespace tailfit::test
