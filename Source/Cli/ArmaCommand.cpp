#include "Api/SpaceOptions.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/Table.h"
#include "Files/Preset/JsonWriter.h"
#include "Files/Text.h"
#include "Fit/LateReverb.h"

namespace tailfit::cli
{
namespace
{
std::string lateReverbText(const LateReverb& model)
{
    std::vector<Row> rows{{"Mixing time (s)", numberCell(model.room.mixingSeconds(), 4)},
                          {"Schroeder frequency (Hz)", numberCell(model.room.schroederHz(), 1)},
                          {"Mean absorption", numberCell(model.room.absorption(), 3)},
                          {"Variance of the response", withDigits(model.room.variance(), 4)},
                          {"Variance of the innovation", withDigits(model.arma.variance, 4)},
                          {"T30 of the model (s)", numberCell(model.t30Seconds(), 3)}};

    std::vector<Row> coefficients{{"", "Real", "Imaginary"}};
    for (const auto& [name, values] : {std::pair("AR ", model.arma.ar), {"MA ", model.arma.ma}})
        for (size_t i = 0; i < values.size(); ++i)
            coefficients.push_back({name + std::to_string(i + 1), numberCell(values[i].real(), 6),
                                    numberCell(values[i].imag(), 6)});
    return alignedTable(rows) + "\n" + alignedTable(coefficients);
}

Json lateReverbJson(const LateReverb& model)
{
    const auto pair = [](std::complex<double> z)
    { return Json::list().add(Json::exact(z.real())).add(Json::exact(z.imag())); };

    return Json::tallObject()
        .add("mixing_time", Json::number(model.room.mixingSeconds()))
        .add("schroeder_hz", Json::number(model.room.schroederHz()))
        .add("absorption", Json::number(model.room.absorption()))
        .add("response_variance", Json::number(model.room.variance()))
        .add("variance", Json::exact(model.arma.variance))
        .add("t30", Json::number(model.t30Seconds()))
        .add("ar", Json::listOf(model.arma.ar, pair, Json::tallList()))
        .add("ma", Json::listOf(model.arma.ma, pair, Json::tallList()));
}

class ArmaCommand final : public Command
{
public:
    Usage usage() override
    {
        const auto parseSize = [this](const std::string& text)
        {
            const auto [x, y, z] = parseMetres(text);
            if (!(x > 0 && y > 0 && z > 0))
                throw Error("every side must be longer than 0");
            room.volume = x * y * z;
            room.surface = 2 * (x * y + x * z + y * z);
        };

        return {"arma",
                "Model late reverberation as Leglaive, Badeau and Richard (2016) do",
                {{"--size", "LxWxH", "Length, width and height in metres", parseSize,
                  Presence::required},
                 {"--t60", "SECONDS", "The decay time", into(room.t60Seconds, 0.05, 60),
                  Presence::required},
                 {"--ar", "P", "The autoregressive order (default: 7)", into(arOrder, 1, 64)},
                 {"--ma", "Q", "The moving-average order (default: 2)", into(maOrder, 0, 64)},
                 rateArgument(room.sampleRate, "The sample rate (default: 16000)"),
                 {"-o,--output", "OUT.wav", "Also write a response drawn from the model",
                  into(output.path)},
                 {"--seed", "N", "Which draw (default: 1)", into(seed, 0, UINT32_MAX)},
                 jsonArgument(asJson)},
                "The room's frequency response is an ARMA process along frequency.\n\n"
                "The paper's example:\n"
                "  tailfit arma --size 10x6.6x3 --t60 0.25 -o late.wav"};
    }

    void run() override
    {
        output.check();
        const auto model = fitLateReverb(room, arOrder, maOrder);
        auto json = lateReverbJson(model);
        if (!output.path.empty())
            json.add("output_gain_db",
                     Json::decimals(output.save(drawLateReverb(model, seed), Layout::mono), 2));
        print(asJson ? json.dump() : lateReverbText(model));
    }

private:
    DiffuseRoom room;
    size_t arOrder = 7, maOrder = 2;
    uint64_t seed = 1;
    AudioOutput output;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makeArmaCommand()
{
    return std::make_unique<ArmaCommand>();
}
} // namespace tailfit::cli
