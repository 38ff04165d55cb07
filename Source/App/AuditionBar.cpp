#include "App/AuditionBar.h"

#include "Dsp/Resample.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

namespace tailfit::app
{
namespace
{
/** A longer file is cut to this length, which limits the memory that it takes. */
constexpr double longestAuditionSeconds = 600;

Signal readForAudition(const std::filesystem::path& path, double sampleRate, Session& session,
                       const Progress& progress)
{
    AudioReader file(path);
    auto sound = Signal::silence(file.info().sampleRate, file.info().numChannels > 1 ? 2 : 1, 0);
    constexpr size_t samplesPerRead = 1 << 16;
    Signal block;
    while (sound.seconds() < longestAuditionSeconds)
    {
        progress.report(0, {});
        const auto count = file.read(block, samplesPerRead);
        if (count == 0)
            break;
        for (size_t c = 0; c < sound.numChannels(); ++c)
            std::copy_n(block.channels[c].begin(), count, std::back_inserter(sound.channels[c]));
    }

    if (file.read(block, 1) > 0)
        session.post(Message::Kind::note, "Only the first " + withDigits(longestAuditionSeconds) +
                                              " s of " + inQuotes(path.filename()) + " play.");
    else
        for (const auto& sentence : describe(file.findings(), Severity::warning, Audience::window))
            session.post(Message::Kind::warning, sentence);
    return resample(sound, sampleRate);
}
} // namespace

AuditionBar::AuditionBar(ui::ViewModel& owner, AudioRouter& routerToUse)
    : viewModel(owner), router(routerToUse), reader(ui::errorReporterFor(owner.session()))
{
    setTitle("Audition");
    ui::addChildren(*this, {&click, &clap, &drums, &file, &choose, &input, &measure, &settings});
    click.onClick = [this] { playSound(DrySound::click, click); };
    clap.onClick = [this] { playSound(DrySound::clap, clap); };
    drums.onClick = [this] { drums.getToggleState() ? stop() : playSound(DrySound::drums, drums); };
    choose.onClick = [this]
    {
        dialog.open("Choose a sound to play", ui::fromUtf8(audioWildcards()),
                    [this](const juce::StringArray& paths) { filesDropped(paths, 0, 0); });
    };
    file.setTitle("My file");
    file.onClick = [this]
    {
        if (file.getToggleState())
            stop();
        else
            path.empty() ? choose.onClick() : playFile();
    };

    input.setClickingTogglesState(true);
    input.setAccent(ui::colours::measured);
    input.onClick = [this] { router.isInputOn = input.getToggleState(); };
    measure.onClick = [this] { onMeasure(); };
    settings.onClick = [this] { onAudioSettings(); };
}

bool AuditionBar::canPlay()
{
    if (router.sampleRate() == 0)
        viewModel.session().post(Message::Kind::warning,
                                 "No audio device is running. Choose one under Audio settings.");
    return router.sampleRate() > 0;
}

void AuditionBar::playSound(DrySound sound, FlatButton& button)
{
    if (canPlay())
        start(makeDrySound(sound, router.sampleRate()), sound == DrySound::drums, button);
}

void AuditionBar::filesDropped(const juce::StringArray& paths, int, int)
{
    const juce::File chosen(paths[0]);
    path = ui::toPath(chosen);
    file.setButtonText(chosen.getFileNameWithoutExtension());
    playFile();
}

void AuditionBar::playFile()
{
    if (!canPlay())
        return;

    reader.run(this,
               [this, source = path, rate = router.sampleRate()](const Progress& progress)
               {
                   const auto sound = std::make_shared<Signal>(
                       readForAudition(source, rate, viewModel.session(), progress));
                   return [this, sound] { start(std::move(*sound), true, file); };
               });
}

void AuditionBar::start(Signal sound, bool loops, FlatButton& button)
{
    if (sound.sampleRate != router.sampleRate() || router.isMeasuring)
        return;

    clip = std::make_shared<Clip>();
    clip->sound = std::move(sound);
    clip->loops = loops;
    router.audition.play(clip);
    highlight(&button);
    startTimerHz(10);
}

void AuditionBar::stop()
{
    router.audition.play(nullptr);
    clip.reset();
    highlight(nullptr);
    stopTimer();
}

void AuditionBar::timerCallback()
{
    if (clip->hasFinished)
        stop();
}

void AuditionBar::highlight(const FlatButton* button)
{
    for (auto* each : {&click, &clap, &drums, &file})
    {
        each->setToggleState(each == button, juce::dontSendNotification);
        each->setIcon(each == button && clip->loops ? Icon::stop : Icon::play);
    }
}

void AuditionBar::resized()
{
    auto row = getLocalBounds().reduced(ui::canvasMargin, 11).withTrimmedLeft(80);
    for (auto* button : {&click, &clap, &drums})
        button->setBounds(row.removeFromLeft(90).withTrimmedRight(8));
    file.setBounds(row.removeFromLeft(140));
    choose.setBounds(row.removeFromLeft(38).withTrimmedLeft(4));
    input.setBounds(row.removeFromLeft(136).withTrimmedLeft(20));
    settings.setBounds(row.removeFromRight(132));
    measure.setBounds(row.removeFromRight(160).withTrimmedRight(8));
}

void AuditionBar::paint(juce::Graphics& g)
{
    const auto area = getLocalBounds().toFloat();
    g.fillAll(ui::colours::display);
    g.setColour(ui::colours::outline.withAlpha(0.7f));
    g.fillRect(area.withHeight(1));
    ui::drawTextLine(g, "AUDITION", area.withTrimmedLeft(ui::canvasMargin), ui::styles::heading,
                     ui::colours::hint);
}
} // namespace tailfit::app
