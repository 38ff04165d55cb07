#include "Head/HeadFilters.h"

#include "Dsp/Maths.h"

#include <bit>

namespace tailfit
{
namespace
{
/** At another rate, a response fades out over this share of the band that both rates have. */
constexpr double rateTaperShare = 0.08;
constexpr size_t rateRingSamples = 16;

/** A direction this near to a measured one, as earDistance() counts, is that one. */
constexpr double sameDirectionDistance = 1e-6;

struct Neighbour
{
    size_t index;
    double weight;
};

/** Weights by inverse distance are linear between two neighbours. The next nearest sets the
    distance at which a weight is 0, so that none jumps as a source moves. */
std::vector<Neighbour> neighboursOf(const Head& head, const Vector3& direction, size_t count)
{
    std::vector<Neighbour> all(head.directions.size());
    for (size_t i = 0; i < all.size(); ++i)
        all[i] = {i, earDistance(head.directions[i], direction)};
    const auto numSorted = std::min(count + 1, all.size());
    std::ranges::partial_sort(all, all.begin() + static_cast<ptrdiff_t>(numSorted), {},
                              [](const Neighbour& n) { return std::pair(n.weight, n.index); });
    if (numSorted <= 2 || all.front().weight < sameDirectionDistance)
        return {{all.front().index, 1}};

    const auto least = (1 - 1e-3) / std::sqrt(all[numSorted - 1].weight);
    all.resize(numSorted - 1);
    double sum = 0;
    for (auto& neighbour : all)
        sum += neighbour.weight = 1 / std::sqrt(neighbour.weight) - least;
    for (auto& neighbour : all)
        neighbour.weight /= sum;
    return all;
}
} // namespace

HeadFilters::HeadFilters(const Head& headToUse, double sampleRate)
    : head(headToUse), rate(sampleRate), ownFft(headFftSize(head.sampleRate)),
      outputFft(headFftSize(rate)), extraSamples(rate < head.sampleRate ? rateRingSamples : 0)
{
    for (size_t ear = 0; ear < 2; ++ear)
    {
        const auto lead = headLeadSeconds * head.sampleRate;
        double product = 0, spread = 1e-9;
        for (size_t d = 0; d < head.directions.size(); ++d)
        {
            product += head.directions[d].y * (head.onsets[2 * d + ear] - lead);
            spread += square(head.directions[d].y);
        }
        onsetSlopes[ear] = std::clamp(product / spread, -lead, lead);
    }
}

size_t HeadFilters::leadSamples() const
{
    return toSamples(headLeadSeconds, rate) + extraSamples;
}

EarSpectra HeadFilters::spectraAt(const Vector3& direction, size_t numNeighbours) const
{
    const auto neighbours = neighboursOf(head, direction, numNeighbours);
    AlignedVector<float> padded(ownFft.size());
    AlignedVector<Complex> bins(ownFft.numBins());
    EarSpectra spectra{bins, bins};
    for (size_t ear = 0; ear < 2; ++ear)
    {
        auto& sum = spectra[ear];
        const auto transform = [&](size_t index, AlignedVector<Complex>& into)
        {
            std::ranges::copy(head.responseAt(index, ear), padded.begin());
            ownFft.forward(padded.data(), into.data());
        };
        if (neighbours.size() == 1)
        {
            transform(neighbours.front().index, sum);
            continue;
        }

        // The neighbours of a sparse head may lie further to one side than the source does.
        double onset = 0;
        for (const auto [index, weight] : neighbours)
            onset += weight * (head.onsets[2 * index + ear] +
                               onsetSlopes[ear] * (direction.y - head.directions[index].y));

        std::vector<float> magnitudes(bins.size());
        for (const auto [index, weight] : neighbours)
        {
            transform(index, bins);
            const auto radians =
                twoPi * (head.onsets[2 * index + ear] - onset) / static_cast<double>(ownFft.size());
            const Complex step(std::polar(1.0, radians));
            Complex turn = static_cast<float>(weight);
            for (size_t k = 0; k < bins.size(); ++k, turn = multiply(turn, step))
            {
                sum[k] += multiply(bins[k], turn);
                magnitudes[k] += static_cast<float>(weight) * std::sqrt(squaredMagnitude(bins[k]));
            }
        }
        for (size_t k = 0; k < sum.size(); ++k)
            sum[k] *= magnitudes[k] / std::sqrt(squaredMagnitude(sum[k]) + 1e-20f);
    }
    return spectra;
}

Signal HeadFilters::responsesOf(const EarSpectra& spectra) const
{
    const auto size = outputFft.size();
    const auto numShared = std::min(ownFft.numBins(), outputFft.numBins());
    const auto numTapered =
        size == ownFft.size() ? 0 : toSamples(rateTaperShare, static_cast<double>(numShared));

    auto responses = Signal::silence(rate, 2, toSamples(headSeconds, rate) + 2 * extraSamples);
    AlignedVector<float> samples(size);
    for (size_t ear = 0; ear < 2; ++ear)
    {
        AlignedVector<Complex> bins(outputFft.numBins());
        std::copy_n(spectra[ear].begin(), numShared, bins.begin());
        for (size_t k = 0; k < numTapered; ++k)
            bins[numShared - 1 - k] *= static_cast<float>(
                square(sineRise(static_cast<double>(k), 0, static_cast<double>(numTapered))));
        outputFft.inverse(bins.data(), samples.data());

        auto& response = responses.channels[ear];
        for (size_t n = 0; n < response.size(); ++n)
            response[n] = samples[(n + size - extraSamples) % size] / static_cast<float>(size);
    }
    return responses;
}

void addFiltered(Signal& sum, size_t firstChannel, std::span<const float> samples,
                 const Signal& filter, ptrdiff_t position, double gain)
{
    const auto numTaps = filter.numSamples();
    const auto end = position + std::ssize(samples) + static_cast<ptrdiff_t>(numTaps);
    if (samples.empty() || end <= 0)
        return;
    for (auto& channel : sum.channels)
        channel.resize(std::max(channel.size(), static_cast<size_t>(end)));

    const RealFft fft(std::bit_ceil(numTaps + std::min(samples.size(), 4 * numTaps)));
    const auto hop = fft.size() - numTaps;
    const auto scale = static_cast<float>(gain / static_cast<double>(fft.size()));
    AlignedVector<float> block(fft.size());
    AlignedVector<Complex> response(fft.numBins()), bins(fft.numBins());
    for (size_t c = 0; c < filter.numChannels(); ++c)
    {
        std::fill(std::ranges::copy(filter.channels[c], block.begin()).out, block.end(), 0.0f);
        fft.forward(block.data(), response.data());
        auto& output = sum.channels[firstChannel + c];
        for (size_t start = 0; start < samples.size(); start += hop)
        {
            const auto count = std::min(hop, samples.size() - start);
            std::fill(std::copy_n(&samples[start], count, block.begin()), block.end(), 0.0f);
            fft.forward(block.data(), bins.data());
            for (size_t k = 0; k < bins.size(); ++k)
                bins[k] = scale * multiply(bins[k], response[k]);
            fft.inverse(bins.data(), block.data());

            const auto offset = position + static_cast<ptrdiff_t>(start);
            for (auto n = std::max<ptrdiff_t>(-offset, 0);
                 n < static_cast<ptrdiff_t>(count + numTaps); ++n)
                output[static_cast<size_t>(offset + n)] += block[static_cast<size_t>(n)];
        }
    }
}
} // namespace tailfit
